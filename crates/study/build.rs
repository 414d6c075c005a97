//! Names the commit that is being built, which each play log records.

use std::env;
use std::path::Path;
use std::process::Command;

/// Names the commit where git cannot, as in a source archive.
const COMMIT: &str = "RESCUE_ELITE_COMMIT";
const SOURCES: [&str; 5] =
    ["../../src", "../../crates", "../../assets", "../../Cargo.toml", "../../Cargo.lock"];

fn main() {
    println!("cargo::rerun-if-env-changed={COMMIT}");
    let commit = env::var(COMMIT).ok().or_else(commit);
    let build = commit.map_or_else(String::new, |commit| format!("+{commit}"));
    println!("cargo::rustc-env=RESCUE_ELITE_VERSION={}{build}", env!("CARGO_PKG_VERSION"));
}

/// Such as `5d3585c`, or `5d3585c.modified` if the sources differ from it.
fn commit() -> Option<String> {
    // Without this, a copy inside another project would name that project's commit.
    if !Path::new("../../.git").exists() || !Path::new("../../crates/study").exists() {
        return None;
    }
    let moves_of_head = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    for path in SOURCES.into_iter().chain([moves_of_head.as_str()]) {
        if Path::new(path).exists() {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    let changes = git(&[&["--no-optional-locks", "status", "--porcelain"][..], &SOURCES].concat())?;
    let mark = if changes.is_empty() { "" } else { ".modified" };
    Some(git(&["rev-parse", "--short=7", "HEAD"])? + mark)
}

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
