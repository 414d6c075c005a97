//! The generators, and every size of each.

use rescue_elite::generate::Request;
use rescue_elite::graph::{Mechanics, PuzzleTarget};

pub const MECHANICS: [Mechanics; 4] =
    [Mechanics::NONE, Mechanics::DRAFTS, Mechanics::CELL, Mechanics::BOTH];

/// The generators that the arguments name, such as `generator-3`. If they name none, all three.
pub fn generators() -> Vec<u32> {
    let is_named =
        |number: &u32| std::env::args().any(|argument| argument == format!("generator-{number}"));
    let named: Vec<u32> = (1..=3).filter(is_named).collect();
    if named.is_empty() { vec![1, 2, 3] } else { named }
}

/// The standard requests of a size, with seed 1. Generator 3 has one for each set of mechanics that fits.
pub fn of_size(generator: u32, rooms: u8, colors: u8) -> Vec<Request> {
    let Ok(plain) = Request::new(1, rooms, colors) else { return Vec::new() };
    let targets = match generator {
        1 => return vec![plain],
        2 => vec![PuzzleTarget::STANDARD],
        _ => MECHANICS.map(|with| PuzzleTarget::STANDARD.with(with)).into(),
    };
    targets.into_iter().filter_map(|target| plain.with_puzzle(target).ok()).collect()
}

pub fn every_size(generator: u32) -> Vec<Request> {
    (2..=24)
        .flat_map(|rooms| (1..=4).flat_map(move |colors| of_size(generator, rooms, colors)))
        .collect()
}
