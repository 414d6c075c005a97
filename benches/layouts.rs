//! How each stage grows with a layout's rooms, over 20 seeds. It takes each layout of a folder, and
//! with no argument grids that lack a quarter of their doors. A second argument names another search.

use std::error::Error;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use rescue_elite::Cancel;
use rescue_elite::graph::Search;
use rescue_elite::level::check;
use rescue_levels::generate::{Layout, LayoutRequest, Stage, generate_layout_with};

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;

const SEEDS: u64 = 20;

struct Named {
    name: String,
    layout: Layout,
}

/// Every row is a corridor, and every other room has a door to the row above.
fn grid(rooms: usize) -> Result<Named, Box<dyn Error>> {
    let width = rooms.isqrt() + 1;
    let mut text = String::new();
    for room in 1..rooms {
        if room % width > 0 {
            text += &format!("{} -- {room}\n", room - 1);
        }
        if room >= width && (room % width).is_multiple_of(2) {
            text += &format!("{} -- {room}\n", room - width);
        }
    }
    Ok(Named { name: "grid".to_owned(), layout: Layout::parse(&format!("graph {{ {text} }}"))? })
}

fn measure(Named { name, layout }: &Named, search: Search) -> Result<(), Box<dyn Error>> {
    let (mut totals, mut stages) = (Vec::<Duration>::new(), [Duration::ZERO; Stage::ALL.len()]);
    let mut sums = [0_u32; 4];
    for seed in 1..=SEEDS {
        let mut request = LayoutRequest::new(layout.clone(), seed);
        request.search = search;
        let start = Instant::now();
        let (mut current, mut since, mut caves) = (Stage::Graph, start, 0);
        let level = generate_layout_with(&request, &Cancel::default(), |progress| {
            stages[current as usize] += since.elapsed();
            (current, since, caves) = (progress.stage, Instant::now(), progress.attempt + 1);
        })?;
        stages[current as usize] += since.elapsed();
        totals.push(start.elapsed());
        let report = check(&level);
        assert!(report.is_fair(), "{name}, seed {seed}: {report:?}");
        let found = report.measures?;
        for (sum, figure) in sums.iter_mut().zip([caves, found.depth, found.plans, found.forks]) {
            *sum += figure;
        }
    }
    let [median, worst] = [0.5, 1.0].map(|share| figures::percentile(&totals, share));
    let stages = stages.map(|time| format!("{:.0}", time.as_secs_f64() * 1e3 / SEEDS as f64));
    let means = sums.map(|sum| format!("{:.1}", f64::from(sum) / SEEDS as f64));
    println!(
        "| {name} | {} | {median:.0} | {worst:.0} | {} | {} |",
        layout.room_names().len(),
        stages.join(" | "),
        means.join(" | ")
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let mut layouts: Vec<Named> = Vec::new();
    if let Some(folder) = arguments.next() {
        for path in glob::glob(&format!("{folder}/*.dot"))?.flatten() {
            match Layout::load(&path) {
                Ok(layout) => layouts.push(Named {
                    name: path.file_stem().unwrap_or_default().display().to_string(),
                    layout,
                }),
                Err(error) => println!("{error}"),
            }
        }
    } else {
        layouts = [10, 20, 30, 45, 62, 80].into_iter().map(grid).collect::<Result<_, _>>()?;
    }
    let search =
        arguments.next().map_or(Ok(Search::default()), |name| Search::from_str(&name, true))?;
    layouts.sort_by_key(|named| named.layout.room_names().len());
    let stages: Vec<String> = Stage::ALL.iter().map(Stage::to_string).collect();
    println!(
        "| layout | rooms | median ms | worst | {} | caves | depth | plans | forks |",
        stages.join(" | ")
    );
    layouts.iter().try_for_each(|named| measure(named, search))?;
    println!("peak memory {}", figures::memory("VmHWM"));
    Ok(())
}
