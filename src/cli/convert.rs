//! `convert`: writes a level in another format.

use std::path::PathBuf;

use rescue_levels::level::Format;

use super::failure::Failure;
use super::input;
use super::output::{self, Overwrite};

#[derive(clap::Args)]
pub(super) struct Convert {
    /// A level file (native, classic or Tiled) or a level code
    #[arg(value_name = "FILE")]
    level: PathBuf,
    #[arg(long, value_enum)]
    format: Format,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
        let level = input::level(&self.level)?;
        if self.format == Format::Classic {
            for warning in level.classic_warnings() {
                output::warn(&format!("{}: {warning}", self.level.display()));
            }
        }
        self.overwrite.write_level(&self.out, &level, self.format)
    }
}
