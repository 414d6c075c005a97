//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::path::Path;

use clap::Args;

use super::failure::Failure;
use crate::generate::{Request, level_named};
use crate::graph::Search;
use crate::level::Level;

/// Reads a native or a classic file, or generates the level that a code names.
pub(super) fn level(argument: &Path) -> Result<Level, Failure> {
    Ok(level_named(argument, Path::new(""))?)
}

#[derive(Args)]
pub(super) struct Batch {
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Rooms, from 2 to 24
    #[arg(long, value_name = "N")]
    rooms: u8,
    /// Door colors, from 1 to 4, and fewer than rooms
    #[arg(long, value_name = "N")]
    colors: u8,
    /// How many, for seeds N, N+1, ...
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub count: u64,
    /// The search for the room graph
    #[arg(long, value_enum, value_name = "NAME", default_value = "mcts")]
    pub search: Search,
    /// Threads to use; the result is the same for any number [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl Batch {
    pub fn requests(&self) -> Result<impl Iterator<Item = Request> + use<>, Failure> {
        let first =
            Request { search: self.search, ..Request::new(self.seed, self.rooms, self.colors)? };
        Ok((0..self.count).map(move |steps| first.later(steps)))
    }
}
