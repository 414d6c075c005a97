//! The time and memory to read, check and draw a level of the usual size, and one of ten times that. Then the
//! time to check levels with drafts, hazards and the most sockets, up to the largest that a level may be.

use std::error::Error;
use std::time::Instant;

use rescue_elite::graph::RoomGraph;
use rescue_levels::level::{Format, Level, Picture, PictureOptions, check};
use serde_json::{Value, json};

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;

/// A chain of halls, each as large as a level of 8 rooms and with as many doors, people and enemies.
/// The doors are blue and red in turn, and each bay has both buttons.
fn halls(count: usize) -> Result<Level, Box<dyn Error>> {
    const SIDE: usize = 150;
    let row = |y: usize| -> String {
        let tile = |x: usize| {
            let is_rim = y.is_multiple_of(SIDE - 1) || x.is_multiple_of(count * SIDE - 1);
            let is_wall = x.is_multiple_of(25);
            if is_rim || (is_wall && y < SIDE - 12) {
                '#'
            } else if is_wall {
                ['0', '1'][x / 25 % 2]
            } else {
                '.'
            }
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

/// A grid of rooms of 32 by 24 tiles. Of the passages between them, up to 300 each have a door, a draft or a vent.
fn rooms(columns: usize, rows: usize, sockets: usize) -> Result<Level, Box<dyn Error>> {
    let count = columns * rows;
    let has = |room: usize, turn: usize| {
        (room % columns + room / columns) % (3 * count.div_ceil(900)) == turn
    };
    let tile = |x: usize, y: usize| {
        let (room, is_last) = (y / 24 * columns + x / 32, x / 32 + 1 == columns);
        match [x % 32, y % 24] {
            [2..28, 2..20] => '.',
            [30, 5..12] if !is_last && has(room, 0) => ['0', '1', '2', '3'][room / 3 % 4],
            [28..32, 5..12] if !is_last => '.',
            [0..2, 5..12] if x >= 32 => '.',
            [18..26, 20..24] if y / 24 + 1 < rows => '.',
            [18..26, 0..2] if y >= 24 => '.',
            _ => '#',
        }
    };
    let terrain: Vec<String> =
        (0..24 * rows).map(|y| (0..32 * columns).map(|x| tile(x, y)).collect()).collect();
    let put = |room: usize, [x, y]: [usize; 2], mut object: Value| {
        (object["x"], object["y"]) =
            (json!(256 * (room % columns) + x), json!(192 * (room / columns) + y));
        object
    };
    let spread = |number: usize, of: usize| (2 * number + 1) * count / (2 * of);
    let mut objects = vec![put(count - 1, [32, 24], json!({"kind": "exit"}))];
    for room in 0..count {
        if has(room, 1) && room % columns + 1 < columns {
            let draft = json!({"kind": "draft", "width": 32, "height": 56, "towards": "right"});
            objects.push(put(room, [232, 40], draft));
        }
        if has(room, 2) && room % columns + 1 < columns && room % 2 == 0 {
            objects.push(put(room, [120, 16], json!({"kind": "vent", "height": 32})));
        }
        if room % count.div_ceil(300).max(3) == 0 {
            objects.push(put(room, [24, 144], json!({"kind": "fuel_pad"})));
        }
    }
    objects.extend((0..10).map(|one| put(spread(one, 10), [88, 150], json!({"kind": "person"}))));
    objects.extend(
        (0..4).map(|color| {
            put(spread(color, 4), [32, 104], json!({"kind": "button", "color": color}))
        }),
    );
    objects.extend((0..sockets).map(|one| {
        let socket = json!({"kind": "socket", "color": one % 4, "cell": one == 0});
        put(spread(one, sockets), [104, 104], socket)
    }));
    let file = json!({"format": "rescue-elite-level", "version": 4, "start": {"x": 32, "y": 144}, "terrain": terrain, "objects": objects});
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
    for [columns, rows] in [[8, 10], [14, 18], [48, 64]] {
        for sockets in [0, RoomGraph::MAX_SOCKETS] {
            let (level, start) = (rooms(columns, rows, sockets)?, Instant::now());
            let passes = check(&level).passes();
            println!(
                "{} x {} tiles, {} objects, {sockets} sockets: check {:.0} ms, passes {passes}, peak {}",
                32 * columns,
                24 * rows,
                level.objects().len(),
                1e3 * start.elapsed().as_secs_f64(),
                figures::memory("VmHWM")
            );
        }
    }
    Ok(())
}
