//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::Failure;
use super::output;
use crate::difficulty::{Aim, Score};
use crate::generate::{Layout, LayoutRequest, Request, generate_layout, level_named};
use crate::graph::{Mechanics, Policy, PuzzleTarget, Resistance, Search, Size};
use crate::level::{Danger, Level, PlayerBox, Theme, is_cave_text};
use crate::storage::{self, FileError};

fn is_pattern(argument: &Path) -> bool {
    !argument.exists() && !is_cave_text(argument) && argument.to_string_lossy().contains(['*', '?'])
}

/// Expands `*` and `?` where the shell has not. A pattern that matches nothing is kept.
pub(super) fn matching(arguments: &[PathBuf]) -> Vec<PathBuf> {
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let expanded = |argument: &PathBuf| {
        let pattern = argument.to_str().filter(|_| is_pattern(argument));
        let matches = pattern.and_then(|pattern| glob::glob_with(pattern, options).ok());
        let paths: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
        if paths.is_empty() { vec![argument.clone()] } else { paths }
    };
    arguments.iter().flat_map(expanded).collect()
}

/// Expands patterns and folders. An argument that gives no file is kept, so that [`level`] reports why.
pub(super) fn levels(arguments: &[PathBuf]) -> Vec<PathBuf> {
    let files = |path: PathBuf| storage::level_files(&path).unwrap_or_else(|_| vec![path]);
    matching(arguments).into_iter().flat_map(files).collect()
}

/// Reads a level file, or generates the level that a code names.
pub(super) fn level(argument: &Path) -> Result<Level, Failure> {
    if is_pattern(argument) {
        return Err(Failure::Error(format!("{}: matches no file", argument.display())));
    }
    storage::level_files(argument)?;
    Ok(level_named(argument, Path::new(""), output::warn)?)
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
    /// Rooms, from 2 to 24, or 3 to 16 with generator 3 [default: 6; 8 for a puzzle; or to suit --difficulty]
    #[arg(long, value_name = "N")]
    pub rooms: Option<u8>,
    /// Door colors, from 1 to 4, and fewer than rooms [default: to suit the rooms]
    #[arg(long, value_name = "N")]
    pub colors: Option<u8>,
    /// Make the standard puzzle of this size, with generator 2
    #[arg(long)]
    puzzle: bool,
    /// Make the standard puzzle of generator 3, with drafts, the cell, both (drafts,cell) or none
    #[arg(long, value_name = "MECHANICS")]
    with: Option<Mechanics>,
    /// The least resistance: a player who never plans takes this many times the fewest moves [default: the
    /// standard]; implies generator 3, with both mechanics unless --with names others
    #[arg(long, value_name = "N")]
    resistance: Option<Resistance>,
    /// The fewest moves that may finish the puzzle [default: the standard]; implies --puzzle
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,
    /// The fewest plans that the puzzle may have [default: the standard]; implies --puzzle
    #[arg(long, value_name = "N")]
    plans: Option<u8>,
    /// The fewest forks that the puzzle may have [default: the standard]; implies --puzzle
    #[arg(long, value_name = "N")]
    forks: Option<u8>,
    /// How many enemies there are [default: usual, or to suit --difficulty with --puzzle]
    #[arg(long, value_enum, value_name = "NAME")]
    pub danger: Option<Danger>,
    /// The look of the cave, which decides its hazards [default: any]; needs --with
    #[arg(long, value_enum, value_name = "NAME", requires = "with")]
    theme: Option<Theme>,
    /// The search for the room graph
    #[arg(long, value_enum, value_name = "NAME", default_value = "mcts")]
    search: Search,
    /// Start the search from a graph that this policy builds from the solution down
    #[arg(long, value_enum, value_name = "NAME")]
    policy: Option<Policy>,
}

impl Recipe {
    pub fn puzzle(&self) -> Option<PuzzleTarget> {
        let Self { plans, forks, with, resistance, .. } = *self;
        let depth = self.depth.map(|depth| u8::try_from(depth).unwrap_or(u8::MAX));
        let target = PuzzleTarget { depth, plans, forks, with, resistance };
        Some(target).filter(|target| self.puzzle || !target.is_standard())
    }

    pub fn is_classic(&self) -> bool {
        self.search == Search::MctsClassic
    }

    pub fn request(&self, seed: u64) -> Result<Request, Failure> {
        let plain = self.plain(seed)?;
        Ok(self.puzzle().map_or(Ok(plain), |target| plain.with_puzzle(target))?)
    }

    fn plain(&self, seed: u64) -> Result<Request, Failure> {
        let rooms = self.rooms.unwrap_or(if self.puzzle().is_some() { 8 } else { 6 });
        Ok(Request {
            search: self.search,
            policy: self.policy,
            theme: self.theme,
            danger: self.danger.unwrap_or_default(),
            ..Request::new(
                seed,
                rooms,
                self.colors.unwrap_or(self.puzzle().unwrap_or_default().usual_colors(rooms)),
            )?
        })
    }

    pub fn aim(&self, seed: u64, target: Score) -> Result<Aim, Failure> {
        if self.rooms.is_none() && self.colors.is_some() {
            return Err(Failure::Usage("with --difficulty, --colors needs --rooms".to_owned()));
        }
        let Request { size, search, policy, .. } =
            if self.rooms.is_some() { self.request(seed)? } else { self.plain(seed)? };
        Ok(Aim {
            seed,
            target,
            size: self.rooms.map(|_| size),
            search,
            policy,
            puzzle: self.puzzle(),
            danger: self.danger,
            theme: self.theme,
        })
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

/// A designer's rooms and doors, in place of a search for them.
#[derive(Args)]
pub(super) struct Blueprint {
    /// Use the rooms and doors of this Graphviz DOT file, or line of `graphs` output
    #[arg(long, value_name = "FILE", conflicts_with_all = ["rooms", "policy", "difficulty", "theme"])]
    pub layout: Option<PathBuf>,
}

impl Recipe {
    /// Warns of what the file has and a level cannot honour.
    pub fn layout_request(
        &self,
        path: &Path,
        player: Option<PlayerBox>,
    ) -> Result<LayoutRequest, Failure> {
        if let Some(colors) = self.colors {
            Size::new(Size::MAX_ROOMS, colors)?;
        }
        let layout = Layout::load(path)?;
        if let Some(warning) = layout.warning() {
            output::warn(&format!("{}: {warning}", path.display()));
        }
        Ok(LayoutRequest {
            colors: self.colors,
            puzzle: self.puzzle().unwrap_or_default(),
            danger: self.danger.unwrap_or_default(),
            search: self.search,
            player,
            ..LayoutRequest::new(layout, 0)
        })
    }
}

/// A level that was made from a layout.
pub(super) struct LayoutLevel {
    /// The name of the layout's file, and the seed.
    pub name: String,
    pub level: Level,
}

/// `request` is for the layout that was read from `path`.
pub(super) fn layout_level(
    path: &Path,
    request: LayoutRequest,
    seed: u64,
) -> Result<LayoutLevel, FileError> {
    let level = generate_layout(&LayoutRequest { seed, ..request })
        .map_err(|cause| FileError::new(path, cause))?;
    Ok(LayoutLevel {
        name: format!("{}-{seed}", path.file_stem().unwrap_or_default().display()),
        level,
    })
}
