//! `play`: opens the game.

#[cfg(feature = "game")]
mod opened;

use std::path::PathBuf;

use rescue_levels::difficulty::Score;

use super::input::{self, Blueprint};
use super::wanted::Wanted;

/// The arguments that say what level to make.
const MAKING: [&str; 13] = [
    "layout",
    "seed",
    "rooms",
    "colors",
    "puzzle",
    "generator",
    "theme",
    "depth",
    "plans",
    "forks",
    "danger",
    "with",
    "resistance",
];

#[derive(clap::Args)]
pub(super) struct Play {
    /// A level file (native, classic or Tiled) or a level code to fly at once
    #[arg(conflicts_with_all = MAKING)]
    level: Option<PathBuf>,
    /// Fly the level with this seed at once
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    blueprint: Blueprint,
    /// Fly a level of this difficulty at once
    #[arg(long, value_name = "0..100", value_parser = input::score, conflicts_with_all = ["level", "study", "watch"])]
    difficulty: Option<Score>,
    /// Run the study that this file describes
    #[arg(long, value_name = "FILE", conflicts_with_all = MAKING, conflicts_with_all = ["level", "watch", "logs"])]
    study: Option<PathBuf>,
    /// Watch an attempt from a play log
    #[arg(long, value_name = "LOG", conflicts_with_all = MAKING, conflicts_with = "level")]
    watch: Option<PathBuf>,
    /// Which attempt to watch, counted from 1 [default: the last]
    #[arg(long, value_name = "N", requires = "watch")]
    attempt: Option<usize>,
    /// The folder of play logs for the heatmap overlays [default: your own]
    #[arg(long, value_name = "DIR")]
    logs: Option<PathBuf>,
    /// Where settings, progress and play logs are kept [default: the platform's data folder]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}
