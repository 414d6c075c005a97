//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use itertools::Itertools;
use rescue_levels::difficulty::Score;
use rescue_levels::generate::{Layout, LayoutRequest, generate_layout, level_named};
use rescue_levels::level::{Level, is_cave_text};
use rescue_platform::storage::{self, FileError};

use super::failure::Failure;
use super::output;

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
    if Layout::is_named(argument) {
        return Err(Failure::Error(format!(
            "{0}: is a layout of rooms, and not yet a level. To make a level of it, run: rescue-elite generate --layout {0} --out caves",
            argument.display()
        )));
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
    /// Use the rooms and doors of this Graphviz DOT file, or line of `graphs` output. A folder gives levels for each DOT file in it
    #[arg(long, value_name = "FILE|DIR", conflicts_with_all = ["rooms", "generator", "policy", "difficulty", "theme"])]
    pub layout: Option<PathBuf>,
}

impl Blueprint {
    /// The layout's file, or those in its folder. With no layout there is none.
    pub fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let Some(folder) = self.layout.as_ref().filter(|path| path.is_dir()) else {
            return Ok(Vec::from_iter(self.layout.clone()));
        };
        let mut files = storage::browse_for(folder, &["dot", "gv"])?;
        files.retain(|path| !path.is_dir());
        if files.is_empty() {
            return Err(Failure::Error(format!("{}: has no .dot or .gv file", folder.display())));
        }
        if let Some(twin) = files.iter().duplicates_by(|path| path.file_stem()).next() {
            return Err(Failure::Error(format!(
                "{}: another layout has the same name, and so would its levels. Rename one",
                twin.display()
            )));
        }
        Ok(files)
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
    mut request: LayoutRequest,
    seed: u64,
) -> Result<LayoutLevel, FileError> {
    request.seed = seed;
    let level = generate_layout(&request).map_err(|cause| FileError::new(path, cause))?;
    Ok(LayoutLevel {
        name: format!("{}-{seed}", path.file_stem().unwrap_or_default().display()),
        level,
    })
}
