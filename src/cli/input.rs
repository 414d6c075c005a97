//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::path::Path;

use clap::Args;

use super::failure::Failure;
use crate::difficulty::{Aim, Score};
use crate::generate::{Request, level_named};
use crate::graph::{Policy, Search, Size};
use crate::level::Level;

/// Reads a native or a classic file, or generates the level that a code names.
pub(super) fn level(argument: &Path) -> Result<Level, Failure> {
    Ok(level_named(argument, Path::new(""))?)
}

pub(super) fn score(text: &str) -> Result<Score, &'static str> {
    text.parse()
        .ok()
        .filter(|points| (0.0..=100.0).contains(points))
        .map(Score::new)
        .ok_or("a difficulty runs from 0 to 100")
}

/// What level to make, apart from its seed.
#[derive(Args)]
pub(super) struct Recipe {
    /// Rooms, from 2 to 24 [default: 6, or to suit --difficulty]
    #[arg(long, value_name = "N")]
    pub rooms: Option<u8>,
    /// Door colors, from 1 to 4, and fewer than rooms [default: to suit the rooms]
    #[arg(long, value_name = "N")]
    pub colors: Option<u8>,
    /// The search for the room graph
    #[arg(long, value_enum, value_name = "NAME", default_value = "mcts")]
    search: Search,
    /// Start the search from a graph that this policy builds from the solution down
    #[arg(long, value_enum, value_name = "NAME")]
    policy: Option<Policy>,
}

impl Recipe {
    pub fn request(&self, seed: u64) -> Result<Request, Failure> {
        let rooms = self.rooms.unwrap_or(6);
        Ok(Request {
            search: self.search,
            policy: self.policy,
            ..Request::new(seed, rooms, self.colors.unwrap_or(Size::usual_colors(rooms)))?
        })
    }

    pub fn aim(&self, seed: u64, target: Score) -> Result<Aim, Failure> {
        if self.rooms.is_none() && self.colors.is_some() {
            return Err(Failure::Usage("with --difficulty, --colors needs --rooms".to_owned()));
        }
        let Request { size, search, policy, .. } = self.request(seed)?;
        Ok(Aim { seed, target, size: self.rooms.map(|_| size), search, policy })
    }
}

#[derive(Args)]
pub(super) struct Batch {
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many, for seeds N, N+1, ...
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub count: u64,
    /// Threads to use; the result is the same for any number [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl Batch {
    pub fn seeds(&self) -> impl Iterator<Item = u64> + use<> {
        let first = self.seed;
        (0..self.count).map(move |steps| first.wrapping_add(steps))
    }
}
