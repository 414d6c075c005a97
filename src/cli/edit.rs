//! `edit`: opens the editor.

#[cfg(feature = "game")]
mod opened;

use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Edit {
    /// A level file (native, classic or Tiled) or a level code. A file that does not exist yet starts blank
    level: Option<PathBuf>,
    /// Where settings, unsaved work and saved levels are kept [default: the platform's data folder]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}
