//! Requests for the tests of every crate.

use super::Request;
use crate::graph::{Mechanics, PuzzleTarget, Size};

/// Requests for standard levels. They take the three generators in turn, and cycle through each one's sizes and
/// mechanics.
pub fn of_every_kind(count: usize) -> impl Iterator<Item = Request> {
    (0..count).map(|index| {
        let seed = index as u64;
        let turn = index / 6;
        let size = Size::usual(4 + (turn * 5 % 21) as u8);
        match index % 6 {
            0 => Request::sized(seed, size),
            1 => Request::sized(seed, size).with_puzzle(PuzzleTarget::STANDARD).unwrap(),
            with => {
                let size = Size::usual(4 + (turn * 5 % 13) as u8);
                let target = PuzzleTarget::STANDARD.with(Mechanics::ALL[with - 2]);
                Request::sized(seed, size).with_puzzle(target).unwrap()
            }
        }
    })
}
