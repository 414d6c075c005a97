//! Feeds damaged files and codes to the readers, and what they accept to the checker and the report.
//!
//! `cargo bench --bench fuzz -- level|log|code SECONDS`. It mutates sound inputs at random, with no
//! coverage to guide it, and saves each input that panics or takes over 10 s.

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::{Duration, Instant};

use rand::RngExt;
use rand::seq::IndexedRandom;
use rescue_elite::difficulty::Model;
use rescue_elite::generate::Request;
use rescue_elite::level::{Format, Level, check};
use rescue_elite::random::{Random, stream};
use rescue_elite::study::{PlayLog, ReportRequest};
use serde_json::{Value, json};

const NUMBERS: [f64; 14] = [
    0.0,
    1.0,
    -1.0,
    2.0,
    4.0,
    23.0,
    255.0,
    0.5,
    65535.0,
    1e8,
    -1e8,
    2147483647.0,
    4294967295.0,
    1e19,
];
const CODE_LETTERS: &str = "RE0123456789-MPTre é\u{0}";

/// Changes one value somewhere in the tree.
fn mutate(value: &mut Value, random: &mut Random) {
    let goes_deeper = random.random_bool(0.93);
    match value {
        Value::Object(fields) if goes_deeper && !fields.is_empty() => {
            let index = random.random_range(0..fields.len());
            fields.values_mut().skip(index).take(1).for_each(|field| mutate(field, random));
        }
        Value::Array(items) if !items.is_empty() => {
            let index = random.random_range(0..items.len());
            match random.random_range(0..12) {
                0 => items.truncate(index),
                1 => items.insert(0, items[index].clone()),
                2 => _ = items.remove(index),
                _ => mutate(&mut items[index], random),
            }
        }
        Value::Number(number) if random.random() => {
            *value =
                json!(number.as_f64().unwrap_or(0.0) + f64::from(8 * random.random_range(-40..40)))
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::String(text) if goes_deeper => {
            *text = text.replacen(
                ['.', '#'],
                [".", "#", "%", "0", "3"].choose(random).unwrap_or(&"#"),
                random.random_range(0..99),
            )
        }
        _ => *value = json!(NUMBERS.choose(random)),
    }
}

fn damaged(sound: &Value, random: &mut Random) -> Vec<u8> {
    let mut value = sound.clone();
    (0..random.random_range(1..4)).for_each(|_| mutate(&mut value, random));
    let mut bytes = value.to_string().into_bytes();
    let at = random.random_range(0..bytes.len());
    match random.random_range(0..10) {
        0 => bytes.truncate(at),
        1 => bytes[at] = random.random(),
        _ => {}
    }
    bytes
}

fn damaged_code(random: &mut Random) -> Vec<u8> {
    let (mut code, letters): (Vec<char>, Vec<char>) =
        ("RE1-8-3-42-M3-P1-T500".chars().collect(), CODE_LETTERS.chars().collect());
    for _ in 0..random.random_range(1..5) {
        let (at, count) = (random.random_range(0..=code.len()), random.random_range(0..3));
        code.splice(
            at..(at + random.random_range(0..3)).min(code.len()),
            letters.sample(random, count).copied(),
        );
    }
    String::from_iter(code).into_bytes()
}

/// Returns whether the input was accepted.
fn read(reader: &str, bytes: &[u8], folder: &Path, random: &mut Random) -> bool {
    let path = folder.join("input.json");
    if reader == "code" {
        let request = String::from_utf8_lossy(bytes).parse::<Request>();
        return request
            .inspect(|request| assert_eq!(request.to_string().parse(), Ok(*request)))
            .is_ok();
    }
    std::fs::write(&path, bytes).expect("the temporary folder takes a file");
    if reader == "level" {
        let Ok(level) = Level::load(&path) else { return false };
        assert_eq!(Level::from_json(&level.to_json(Format::Native)).as_ref(), Ok(&level));
        std::hint::black_box((check(&level), Model::built_in().rate(&level)));
        return true;
    }
    // A report takes as long as hundreds of reads.
    let mut request = ReportRequest::new(vec![path.clone()], folder.join("report"));
    (request.levels, request.force) = (Some(folder.to_owned()), true);
    PlayLog::load(&path).is_ok() | (random.random_bool(0.1) && request.write(|_| {}).is_ok())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let [reader, seconds] = &arguments[..] else {
        println!("to fuzz, name a reader (level, log or code) and the seconds");
        return Ok(());
    };
    let (native, folder) = (include_str!("../tests/fixtures/level-1.json"), tempfile::tempdir()?);
    std::fs::write(folder.path().join("a.json"), native)?;
    let mishap =
        json!({"x": 99, "y": 99, "timestamp": 2, "restart": false, "path": [{"x": 90, "y": 99}]});
    let entry = json!({"levelId": "a.json", "rescued": 1, "pathTaken": [{"x": 9, "y": 9}, {"x": 20, "y": 9}], "deaths": [mishap], "damageTaken": [mishap, mishap]});
    let sound: [Value; 2] = match reader.as_str() {
        "level" => [
            serde_json::from_str(native)?,
            serde_json::from_str(&Level::from_json(native)?.to_json(Format::Classic))?,
        ],
        _ => [
            serde_json::from_str(include_str!("../tests/fixtures/log-1.json"))?,
            json!({"sessionId": "s", "levels": [entry]}),
        ],
    };
    let (end, random) =
        (Instant::now() + Duration::from_secs(seconds.parse()?), &mut stream(1, reader, 0));
    let (mut inputs, mut accepted, mut faults) = (0, 0, 0);
    while Instant::now() < end {
        let (start, bytes) = (
            Instant::now(),
            if reader == "code" {
                damaged_code(random)
            } else {
                damaged(&sound[inputs % 2], random)
            },
        );
        let result = catch_unwind(AssertUnwindSafe(|| read(reader, &bytes, folder.path(), random)));
        (inputs, accepted) = (inputs + 1, accepted + usize::from(matches!(result, Ok(true))));
        if result.is_err() || start.elapsed().as_secs() >= 10 {
            faults += 1;
            let path = format!("{}/fuzz-{reader}-{faults}.json", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&path, bytes)?;
            println!("{path} after {:.1?}", start.elapsed());
        }
    }
    println!("{reader}: {inputs} inputs, {accepted} accepted, {faults} faults");
    if faults == 0 { Ok(()) } else { Err("the readers have faults".into()) }
}
