//! A real `serve` process in a folder of its own, and participants who talk to it as the page does.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use serde_json::{Value, json};

/// One attempt of 51 s.
static LOG: LazyLock<Value> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../tests/fixtures/log-1.json")).unwrap_or_default()
});

/// Writes a site, and a study whose two conditions have the same level. `more` adds keys to it.
pub fn prepare(folder: &Path, more: Value) -> io::Result<()> {
    let conditions = ["a", "b"].map(|name| json!({"name": name, "levels": ["level.json"]}));
    let mut study = json!({"title": "Trial", "consent": "May we?", "conditions": conditions});
    for (key, value) in more.as_object().into_iter().flatten() {
        study[key] = value.clone();
    }
    if let Some(keys) = study.as_object_mut().filter(|keys| keys.contains_key("levels")) {
        keys.remove("conditions");
    }
    std::fs::create_dir_all(folder.join("site"))?;
    std::fs::write(folder.join("site/index.html"), "<head></head>")?;
    std::fs::write(folder.join("level.json"), LOG["levels"][0]["level"].to_string())?;
    std::fs::write(folder.join("study.json"), study.to_string())
}

/// A running `serve` process. Dropping this kills it.
pub struct Server {
    pub process: Child,
    pub address: SocketAddr,
}

impl Server {
    /// `flags` must give an `--address`.
    pub fn start(folder: &Path, flags: &str) -> io::Result<Self> {
        let mut process = Command::new(env!("CARGO_BIN_EXE_rescue-elite"))
            .args("serve --study study.json --site site --data-dir data".split(' '))
            .args(flags.split(' '))
            .current_dir(folder)
            .stdout(Stdio::piped())
            .spawn()?;
        let mut url = String::new();
        BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?)
            .read_line(&mut url)?;
        let address = url.trim().trim_start_matches("http://").trim_end_matches('/');
        Ok(Self { process, address: address.parse().map_err(io::Error::other)? })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub body: String,
}

impl Reply {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_default()
    }
}

pub struct Client {
    pub address: SocketAddr,
    pub secret: String,
    /// The participant's ID. It is empty until the client has enrolled.
    pub participant: String,
}

impl Client {
    pub fn new(address: SocketAddr, number: usize) -> Self {
        Self { address, secret: format!("{number:032}"), participant: String::new() }
    }

    /// `request` is a method and a path.
    pub fn call(&self, request: &str, body: &str) -> io::Result<Reply> {
        self.call_with_length(request, body, body.len())
    }

    pub fn call_with_length(&self, request: &str, body: &str, length: usize) -> io::Result<Reply> {
        let mut stream = TcpStream::connect(self.address)?;
        let head = format!(
            "Host: test\r\nAuthorization: Bearer {}\r\nContent-Length: {length}\r\nConnection: close",
            self.secret
        );
        stream.write_all(format!("{request} HTTP/1.1\r\n{head}\r\n\r\n{body}").as_bytes())?;
        let mut text = String::new();
        stream.read_to_string(&mut text)?;
        let (head, body) = text.split_once("\r\n\r\n").ok_or(io::ErrorKind::UnexpectedEof)?;
        Ok(Reply { status: head[9..12].parse().map_err(io::Error::other)?, body: body.to_owned() })
    }

    pub fn enrol(&mut self, parameters: &Value) -> io::Result<Reply> {
        let reply = self.call("PUT /api/participant", &parameters.to_string())?;
        reply.json()["participant"].as_str().unwrap_or_default().clone_into(&mut self.participant);
        Ok(reply)
    }

    pub fn folder(&self, root: &Path) -> PathBuf {
        root.join("data/logs").join(&self.participant)
    }

    /// The log of an attempt that claims the participant's first level, but holds another cave. The study must
    /// have no conditions.
    pub fn attempt_at_wrong_cave(&self) -> Value {
        let mut log = self.attempt("", 1);
        log["attempts"][0]["visit"] = json!({"position": 1});
        log
    }

    /// The log of an attempt at the participant's first level.
    pub fn attempt(&self, condition: &str, started: usize) -> Value {
        let mut log = LOG.clone();
        log["version"] = json!(3);
        log["participant"] = json!(self.participant);
        let attempt = &mut log["attempts"][0];
        attempt["started"] = json!(started);
        attempt["simulated"] = json!(true);
        attempt["visit"] = json!({"position": 1, "condition": condition});
        log
    }
}
