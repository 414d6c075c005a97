//! The time and memory to read, check and draw a level of the usual size, and one of ten times that.

use std::error::Error;
use std::time::Instant;

use rescue_elite::level::{Format, Level, Picture, PictureOptions, check};
use serde_json::{Value, json};

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;

/// A chain of halls, each as large as a level of 8 rooms and with as many doors, people and enemies.
/// The doors are blue and red in turn, and each bay has both buttons.
fn halls(count: usize) -> Result<Level, Box<dyn Error>> {
    const SIDE: usize = 150;
    let row = |y: usize| -> String {
        let tile = |x: usize| match x {
            _ if y.is_multiple_of(SIDE - 1) || x.is_multiple_of(count * SIDE - 1) => '#',
            _ if !x.is_multiple_of(25) => '.',
            _ if y < SIDE - 12 => '#',
            _ => ['0', '1'][x / 25 % 2],
        };
        (0..count * SIDE).map(tile).collect()
    };
    let buttons = (0..12 * count).map(|index| json!({"kind": "button", "color": index % 2, "x": 200 * (index / 2) + 90, "y": 800 + 150 * (index % 2)}));
    let things = (0..6 * count).flat_map(|bay| {
        [("person", 1182), ("drone", 600)]
            .map(|(kind, y)| json!({"kind": kind, "x": 200 * bay + 100, "y": y}))
    });
    let objects: Vec<Value> =
        things.chain(buttons).chain([json!({"kind": "exit", "x": 40, "y": 40})]).collect();
    let terrain: Vec<String> = (0..SIDE).map(row).collect();
    let file = json!({"format": "rescue-elite-level", "version": 1, "start": {"x": 40, "y": 1100}, "terrain": terrain, "objects": objects});
    Ok(Level::from_json(&file.to_string())?)
}

fn milliseconds<T>(work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    figures::percentile(&[(); 5].map(time), 0.5)
}

fn main() -> Result<(), Box<dyn Error>> {
    for count in [1, 10] {
        let level = halls(count)?;
        let [native, classic] = [Format::Native, Format::Classic]
            .map(|format| level.to_json(format))
            .map(|text| milliseconds(|| Level::from_json(&text)));
        let checked = milliseconds(|| check(&level));
        let drawn = milliseconds(|| Picture::of(&level, PictureOptions::default()));
        println!(
            "size {count}: read native {native:.2} ms, read classic {classic:.2} ms, check {checked:.1} ms, draw {drawn:.0} ms, peak {}",
            figures::memory("VmHWM")
        );
    }
    Ok(())
}
