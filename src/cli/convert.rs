//! `convert`: writes a level in another format.

use std::path::PathBuf;

use super::failure::Failure;
use super::input;
use super::output::Overwrite;
use crate::level::Format;

#[derive(clap::Args)]
pub(super) struct Convert {
    /// A native file, a classic file or a level code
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
        self.overwrite.write(&self.out, input::level(&self.level)?.to_json(self.format).as_bytes())
    }
}
