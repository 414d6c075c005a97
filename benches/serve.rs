//! 200 simulated clients upload at once while the server is killed and started again.
//! Then 100 make it generate their fresh caves, while newcomers enrol.

use std::collections::BTreeSet;
use std::error::Error;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use rescue_elite::study::{PlayLog, ReportRequest};
use serde_json::json;

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;
#[path = "support/study_server.rs"]
#[allow(dead_code)]
mod study_server;

use study_server::{Client, Reply, Server};

const CLIENTS: usize = 200;
const ATTEMPTS_OF_EACH: usize = 20;
const KILLS: usize = 10;

/// Uploads until the server confirms it, and returns how many tries failed.
fn until_confirmed(mut call: impl FnMut() -> io::Result<Reply>) -> usize {
    let mut failures = 0;
    loop {
        match call() {
            Ok(Reply { status: 200, .. }) => return failures,
            Ok(Reply { status: 429 | 503, .. }) | Err(_) => failures += 1,
            Ok(refusal) => panic!("{refusal:?}"),
        }
        thread::sleep(Duration::from_millis(200));
    }
}

const FRESH_CLIENTS: usize = 100;

fn main() -> Result<(), Box<dyn Error>> {
    uploads_and_kills()?;
    fresh_caves()
}

/// The server must make a client's cave before it can tell that their upload names another.
fn fresh_caves() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    study_server::prepare(folder.path(), json!({"levels": [{"like": "RE3-8-3-1"}]}))?;
    let server = Server::start(folder.path(), "--address 127.0.0.1:0")?;
    let enrol = |number: usize| {
        let mut client = Client::new(server.address, number);
        until_confirmed(|| client.enrol(&json!({})));
        client
    };
    let clients: Vec<Client> = (0..FRESH_CLIENTS).map(enrol).collect();
    let upload = |client: &Client| {
        let reply = client.call("POST /api/log", &client.attempt_at_wrong_cave().to_string());
        assert!(reply.is_ok_and(|reply| reply.status == 400));
    };
    for round in ["first", "second"] {
        let (start, mut longest) = (Instant::now(), Duration::ZERO);
        thread::scope(|scope| {
            let uploads: Vec<_> =
                clients.iter().map(|client| scope.spawn(|| upload(client))).collect();
            for newcomer in FRESH_CLIENTS..4 * FRESH_CLIENTS {
                thread::sleep(Duration::from_millis(100));
                let asked = Instant::now();
                enrol(newcomer);
                longest = longest.max(asked.elapsed());
                if uploads.iter().all(|upload| upload.is_finished()) {
                    break;
                }
            }
        });
        println!(
            "{FRESH_CLIENTS} {round} uploads on fresh caves take {:.1} s; the longest wait to enrol meanwhile is {:.2} s",
            start.elapsed().as_secs_f64(),
            longest.as_secs_f64()
        );
    }
    Ok(())
}

fn uploads_and_kills() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let root = folder.path();
    study_server::prepare(root, json!({"design": "within", "order": "fixed"}))?;
    let mut server = Server::start(root, "--address 127.0.0.1:0")?;
    let (address, total) = (server.address, CLIENTS * ATTEMPTS_OF_EACH);
    let [confirmed, failures, bytes] = [(); 3].map(|()| AtomicUsize::new(0));
    let take_part = |number: usize| {
        let mut client = Client::new(address, number);
        until_confirmed(|| client.enrol(&json!({"PROLIFIC_PID": number.to_string()})));
        for started in 0..ATTEMPTS_OF_EACH {
            let log = client.attempt("a", started).to_string();
            failures.fetch_add(
                until_confirmed(|| client.call("POST /api/log", &log)),
                Ordering::Relaxed,
            );
            bytes.fetch_add(log.len(), Ordering::Relaxed);
            confirmed.fetch_add(1, Ordering::Relaxed);
        }
        client
    };
    let (start, mut peak) = (Instant::now(), 0.0_f64);
    let clients = thread::scope(|scope| -> io::Result<Vec<Client>> {
        let clients: Vec<_> =
            (0..CLIENTS).map(|number| scope.spawn(move || take_part(number))).collect();
        for part in 1..=KILLS + 1 {
            while confirmed.load(Ordering::Relaxed) < total * part / (KILLS + 1) {
                thread::sleep(Duration::from_millis(5));
            }
            peak = peak.max(
                figures::megabytes(&server.process.id().to_string(), "VmHWM").unwrap_or(f64::NAN),
            );
            drop(server);
            server = Server::start(root, &format!("--address {address}"))?;
        }
        Ok(clients.into_iter().flat_map(|client| client.join()).collect())
    })?;
    let seconds = start.elapsed().as_secs_f64();

    let mut slots: BTreeSet<String> = BTreeSet::new();
    for client in &clients {
        let mut starts: Vec<u64> = Vec::new();
        for file in std::fs::read_dir(client.folder(root))? {
            let log = PlayLog::load(file?.path())?;
            starts.extend(log.attempts.iter().flat_map(|attempt| attempt.started));
            slots.extend(log.study.map(|study| json!(study)["standing"]["slot"].to_string()));
        }
        starts.sort();
        assert!(starts.into_iter().eq(0..ATTEMPTS_OF_EACH as u64), "{}", client.participant);
    }
    let report = ReportRequest::new(vec![root.join("data")], root.join("report"));
    assert_eq!(
        (report.write(|warning| panic!("{warning}"))?.attempts, slots.len()),
        (total, CLIENTS)
    );
    println!(
        "{total} attempts, each there once, after {KILLS} kills and {} failed uploads: {:.0} a second ({:.1} MB/s), peak memory {peak:.0} MB",
        failures.into_inner(),
        total as f64 / seconds,
        bytes.into_inner() as f64 / 1e6 / seconds,
    );
    Ok(())
}
