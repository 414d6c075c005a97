//! The time and memory of each command and of each slow action in the window, on a small input and on one ten times as
//! large. The seeds come from the clock, so nothing can be tuned to them. A word picks the rows that have it.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant, SystemTime};

use rescue_elite::game::rig::Rig;
use rescue_elite::generate::Request;

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;

const PROGRAM: &str = env!("CARGO_BIN_EXE_rescue-elite");

/// In `arguments`, `{n}` stands for the size and `{seed}` for the seed. A row can read what an earlier one wrote.
struct Row {
    name: &'static str,
    small: u32,
    arguments: &'static str,
}

const fn row(name: &'static str, small: u32, arguments: &'static str) -> Row {
    Row { name, small, arguments }
}

/// The first three rows write the input of the others, so they always run. Most rows begin at 32 levels,
/// because `difficulty fit` needs 30. The rows that draw a sheet begin at 16, because a sheet cannot hold 320.
const ROWS: [Row; 15] = [
    row("generate, levels", 32, "generate --seed {seed} --count {n} --out caves-{n}"),
    row("playtest, levels", 32, "playtest caves-{n} --out logs-{n}"),
    row(
        "generate --generator 2, levels",
        16,
        "generate --generator 2 --seed {seed} --count {n} --out old-{n}",
    ),
    row(
        "generate --difficulty, levels",
        2,
        "generate --difficulty 50 --seed {seed} --count {n} --out aimed-{n}",
    ),
    row("graphs, graphs", 50, "graphs --rooms 8 --colors 3 --seed {seed} --count {n}"),
    row("check, levels", 32, "check caves-{n}"),
    row("solve, levels", 32, "solve caves-{n}"),
    row("render to PNG, levels", 16, "render old-{n} --out sheet-{n}.png"),
    row("render to SVG, levels", 16, "render old-{n} --out sheet-{n}.svg"),
    row("replay --verify, logs", 32, "replay logs-{n} --verify"),
    row("report, caves", 32, "report logs-{n} --out report-{n}"),
    row("difficulty fit, logs", 32, "difficulty fit logs-{n} --out model-{n}.json"),
    row("experiment range, levels", 32, "experiment range caves-{n}"),
    row(
        "remix --method trp, levels",
        3,
        "remix RE3-8-3-{seed} --method trp --count {n} --out trp-{n}",
    ),
    row(
        "remix --method markov, levels",
        3,
        "remix RE3-8-3-{seed} --method markov --count {n} --out markov-{n}",
    ),
];

struct Cost {
    time: Duration,
    megabytes: f64,
}

fn run(row: &Row, size: u32, seed: u64, folder: &Path) -> Result<Cost, Box<dyn Error>> {
    let arguments =
        row.arguments.replace("{n}", &size.to_string()).replace("{seed}", &seed.to_string());
    let start = Instant::now();
    let mut child = Command::new(PROGRAM)
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let mut megabytes = 0.0;
    loop {
        megabytes = figures::megabytes(&child.id().to_string(), "VmHWM").unwrap_or(megabytes);
        match child.try_wait()? {
            Some(status) if status.success() => {
                return Ok(Cost { time: start.elapsed(), megabytes });
            }
            Some(_) => return Err(format!("this failed: rescue-elite {arguments}").into()),
            None => std::thread::sleep(Duration::from_millis(2)),
        }
    }
}

/// Runs the game from the request for a level to the start of its flight. That includes making, solving,
/// drawing and spawning the level.
fn open_level(request: Request, folder: &Path) -> Cost {
    let mut rig = Rig::new(folder, 60.0);
    (0..10).for_each(|_| rig.frame());
    let start = Instant::now();
    rig.ask_for(request);
    while !rig.is_flying(request) {
        rig.take_off();
        rig.frame();
    }
    Cost { time: start.elapsed(), megabytes: figures::megabytes("self", "VmRSS").unwrap_or(0.0) }
}

fn print(name: &str, sizes: [u32; 2], [small, large]: [Cost; 2]) {
    let seconds = [small.time, large.time].map(|time| time.as_secs_f64());
    println!(
        "| {name} | {} / {} | {:.2} / {:.2} | {:.1} | {:.0} / {:.0} | {:.1} |",
        sizes[0],
        sizes[1],
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0],
        small.megabytes,
        large.megabytes,
        large.megabytes / small.megabytes
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let is_wanted = |name: &str| word.as_ref().is_none_or(|word| name.contains(word.as_str()));
    let seed = SystemTime::UNIX_EPOCH.elapsed()?.as_secs() % 1_000_000;
    let folder = tempfile::tempdir()?;
    println!(
        "Seeds from {seed}.\n\n| Job, and what it counts | Small / large | Seconds | Growth | MB | Growth |"
    );
    println!("|---|---|---|---|---|---|");
    for (place, row) in ROWS.iter().enumerate() {
        if place < 3 || is_wanted(row.name) {
            let sizes = [row.small, 10 * row.small];
            let small = run(row, sizes[0], seed, folder.path())?;
            print(row.name, sizes, [small, run(row, sizes[1], seed, folder.path())?]);
        }
    }
    let name = "Opening a level in the window, rooms";
    if is_wanted(name) {
        let rooms = [2, 20];
        let requests = [Request::standard(seed, rooms[0])?, Request::standard(seed, rooms[1])?];
        let costs = requests.map(|request| open_level(request, folder.path()));
        print(name, rooms.map(u32::from), costs);
    }
    Ok(())
}
