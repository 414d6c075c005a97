//! `replay`: flies recorded input again.

#[cfg(feature = "game")]
mod flown;

use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Replay {
    /// Play logs, or folders of them
    #[arg(value_name = "LOG", required = true)]
    logs: Vec<PathBuf>,
    /// Compare each flight with its record, and name the first tick that differs
    #[arg(long)]
    verify: bool,
}
