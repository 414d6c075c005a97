//! Feeds damaged files and codes to the readers, and what they accept to the checker and the report.
//!
//! `cargo bench --bench fuzz -- level|log|code|dot|tiled|study SECONDS`. It mutates sound inputs at
//! random, with no coverage to guide it, and saves each input that panics or takes over 10 s. It fails
//! too if its memory ever passes 1 GB.

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::{Duration, Instant};

use rand::RngExt;
use rand::seq::IndexedRandom;
use rescue_elite::difficulty::Model;
use rescue_elite::generate::{Layout, Request};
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
const MARKS: [&str; 16] =
    ["{", "}", "\"", "\\", "<", ">", "&", "/*", "“", "\u{a0}", "--", ",", "+", "-", "\n", "NaN"];
const DOT: &str = r#"strict digraph G { node [shape=box] a [start=true, button="red,blue"]; rankdir=LR
    subgraph s { edge [color=red] b -> c:n, d } a -> { b "e" + "f" } -> <g> [color=none key=k] // note
    subgraph s { d -> a [style=invis] } c [people=2 enemies=1 label="s"] }"#;
/// A Tiled map that uses the features which our own maps never do.
const MAP: &str = r#"<map orientation="orthogonal" width="9" height="6" tilewidth="8" tileheight="8" infinite="1">
    <properties><property name="wraps" value="true"/><property name="corner_x">8</property></properties>
    <tileset firstgid="1" tilewidth="8" tileheight="8" objectalignment="top"><tileoffset x="0" y="0"/>
     <tile id="0" type="rock"/><tile id="1" class="person"><image width="8" height="10"/></tile></tileset>
    <group offsetx="8" offsety="0" visible="1"><layer name="a" opacity="1">
     <data encoding="csv"><chunk x="0" y="4" width="2" height="2">1,1,0,1</chunk></data></layer>
     <layer width="2" height="1"><data><tile gid="1"/><tile/></data></layer>
     <layer width="1" height="1"><data encoding="base64" compression="zlib">eJxjZGBgAAAACAAC</data></layer>
     <objectgroup><object id="1" type="start" x="8" y="8" width="26" height="14"/><object id="2" gid="2" x="40" y="8" rotation="90"/>
      <object id="3" type="exit" x="9" y="9"><polygon points="0,0 32,32"/></object><object id="4" template="heart.tx" x="1" y="2"/>
      <object id="5" type="hint" x="3" y="4"><text>a &amp; b</text></object></objectgroup></group></map>"#;
/// The most bytes that a repeated part may take. Without a limit, repeats of repeats would fill the memory.
const LONGEST_PART: usize = 4 << 20;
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
                3 if items[index].to_string().len() < 200 => {
                    items.extend(vec![items[index].clone(); 1 << random.random_range(0..12)])
                }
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

/// Changes a few words, numbers or stretches of a DOT or XML text.
fn damaged_text(sound: &str, random: &mut Random) -> Vec<u8> {
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '.';
    let mut parts: Vec<String> =
        sound.split_inclusive(|letter| !is_word(letter)).map(String::from).collect();
    for _ in 0..random.random_range(1..5) {
        let at = random.random_range(0..parts.len());
        let end = parts.len().min(at + random.random_range(1..40));
        let mark = parts[at].trim_start_matches(is_word).to_owned();
        let is_number = parts[at].starts_with(|letter: char| letter.is_ascii_digit());
        parts[at] = match random.random_range(0..12) {
            0 => String::new(),
            1 => {
                let stretch = parts[at..end].concat();
                stretch.repeat(
                    (1 << random.random_range(0..15)).min(LONGEST_PART / stretch.len().max(1)),
                )
            }
            2 => format!("{}{}", MARKS.choose(random).unwrap_or(&""), parts[at]),
            3..6 => {
                parts
                    .choose(random)
                    .map_or("", |other| other.trim_end_matches(|letter| !is_word(letter)))
                    .to_owned()
                    + &mark
            }
            6.. if is_number => {
                format!("{}{mark}", NUMBERS.choose(random).unwrap_or(&0.0))
            }
            _ => continue,
        };
    }
    parts.concat().into_bytes()
}

/// Reads a study as `check` does, which lists every problem and then checks the levels.
fn check_study(path: &Path) -> bool {
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        "ulimit -v 1000000; exec \"$0\" check \"$1\"",
        env!("CARGO_BIN_EXE_rescue-elite"),
    ]);
    let output = command.arg(path).output().expect("the program starts");
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.status.success()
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
    if reader == "dot" {
        return Layout::load(&path).is_ok();
    } else if reader == "study" {
        return check_study(&path);
    } else if reader == "level" || reader == "tiled" {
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
        println!("to fuzz, name a reader (level, log, code, dot, tiled or study) and the seconds");
        return Ok(());
    };
    let (native, folder) = (include_str!("../tests/fixtures/level-1.json"), tempfile::tempdir()?);
    std::fs::write(folder.path().join("a.json"), native)?;
    std::fs::write(
        folder.path().join("heart.tx"),
        r#"<template><object type="heart"/></template>"#,
    )?;
    let mishap =
        json!({"x": 99, "y": 99, "timestamp": 2, "restart": false, "path": [{"x": 90, "y": 99}]});
    let entry = json!({"levelId": "a.json", "rescued": 1, "pathTaken": [{"x": 9, "y": 9}, {"x": 20, "y": 9}], "deaths": [mishap], "damageTaken": [mishap, mishap]});
    let sound: [Value; 2] = match reader.as_str() {
        "level" => [
            serde_json::from_str(native)?,
            serde_json::from_str(&Level::from_json(native)?.to_json(Format::Classic))?,
        ],
        "study" => [
            serde_json::from_str(include_str!("../tests/fixtures/study-3.json"))?,
            serde_json::from_str(include_str!("../tests/fixtures/study-4.json"))?,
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
            match reader.as_str() {
                "code" => damaged_code(random),
                "dot" => {
                    damaged_text([DOT, include_str!("../levels/keep.dot")][inputs % 2], random)
                }
                "tiled" => damaged_text(
                    [MAP, MAP, include_str!("../tests/fixtures/map-1.tmx")][inputs % 3],
                    random,
                ),
                _ => damaged(&sound[inputs % 2], random),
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
    let peak = figures::megabytes("self", "VmHWM").unwrap_or(0.0);
    println!("{reader}: {inputs} inputs, {accepted} accepted, {faults} faults, peak {peak:.0} MB");
    if faults == 0 && peak < 1000.0 { Ok(()) } else { Err("the readers have faults".into()) }
}
