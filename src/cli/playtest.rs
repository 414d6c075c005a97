//! `playtest`: flies levels with the autopilot.

#[cfg(feature = "game")]
mod flown;

use std::path::PathBuf;

use clap::builder::{ArgPredicate, NonEmptyStringValueParser};
use rescue_levels::level::ObjectId;
use rescue_study::Skill;

use super::output::Overwrite;

/// The list has a name of its own, because clap takes a `Vec` to mean a flag that is repeated.
type Moves = Vec<ObjectId>;

/// An empty text is a list of no moves.
fn moves(text: &str) -> Result<Moves, std::num::ParseIntError> {
    let numbers = text.split(',').map(str::trim).filter(|number| !number.is_empty());
    numbers.map(|number| number.parse().map(ObjectId)).collect()
}

#[derive(clap::Args)]
pub(super) struct Playtest {
    /// Level files (native, classic or Tiled), folders of them, or level codes
    #[arg(value_name = "LEVEL", required_unless_present = "study")]
    levels: Vec<PathBuf>,
    /// Put simulated participants through this study, one for each run
    #[arg(long, value_name = "FILE", conflicts_with_all = ["levels", "checkpoints"])]
    study: Option<PathBuf>,
    /// How well the autopilot flies [default: expert; puzzled in a study]
    #[arg(
        long,
        value_enum,
        default_value = "expert",
        default_value_if("study", ArgPredicate::IsPresent, "puzzled"),
        hide_default_value = true
    )]
    skill: Skill,
    /// Make these moves and no others. Each is the index of a button, a socket or a draft, as `solve` prints it
    #[arg(long, value_name = "N,...", value_parser = moves, conflicts_with_all = ["study", "checkpoints"])]
    moves: Option<Moves>,
    /// What the logs call the pilot [default: its skill and seed]
    #[arg(long, value_name = "NAME", conflicts_with = "study", value_parser = NonEmptyStringValueParser::new())]
    name: Option<String>,
    /// Runs of each level. A run tries again after a death, 10 attempts at most
    #[arg(long, value_name = "N", default_value_t = 1)]
    runs: u32,
    /// After a death, go on from the last fuel pad, 50 attempts at most
    #[arg(long)]
    checkpoints: bool,
    /// Seeds the pilot's noise. Runs use N, N+1, ...
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// A folder for a play log of each run
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print one JSON object for each run
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    overwrite: Overwrite,
}
