//! `generate`: writes levels to a folder.

use std::path::PathBuf;

use super::failure::Failure;
use super::input::Batch;
use super::output::{self, Overwrite};
use crate::generate::{Request, generate};
use crate::level::Format;
use crate::threads;

#[derive(clap::Args)]
pub(super) struct Generate {
    #[command(flatten)]
    batch: Batch,
    #[arg(long, value_enum, default_value = "native")]
    format: Format,
    /// The folder for the files, each named after its level code
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Generate {
    pub fn run(self) -> Result<(), Failure> {
        let requests = self.batch.requests()?;
        let bar = output::progress_bar(self.batch.count);
        let make = |request: Request| -> Result<PathBuf, Failure> {
            let path = self.out.join(format!("{request}.json"));
            self.overwrite.write(&path, generate(request)?.to_json(self.format).as_bytes())?;
            bar.inc(1);
            Ok(path)
        };
        threads::in_order(requests, self.batch.threads, make, |path| {
            bar.suspend(|| output::line(path?.display()))
        })
    }
}
