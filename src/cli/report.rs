//! `report`: turns play logs into a page, pictures and tables.

use std::path::PathBuf;

use super::failure::Failure;
use super::output::{self, Overwrite};
use crate::study::ReportRequest;
use crate::study::dataset::PATH_STEP;

#[derive(clap::Args)]
pub(super) struct Report {
    /// Native or classic play logs, or folders of them
    #[arg(value_name = "LOG", required = true)]
    logs: Vec<PathBuf>,
    /// The folder of the levels that classic logs name
    #[arg(long, value_name = "DIR")]
    levels: Option<PathBuf>,
    /// The folder for index.html, its pictures and the CSV files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Keep a point of each path every N ticks; a second has 60
    #[arg(long, value_name = "N", default_value_t = PATH_STEP, value_parser = clap::value_parser!(u32).range(1..=60))]
    path_step: u32,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Report {
    pub fn run(self) -> Result<(), Failure> {
        let Self { logs, levels, out, path_step, overwrite } = self;
        let summary = ReportRequest {
            logs: super::input::matching(&logs),
            levels,
            out,
            path_step,
            force: overwrite.force,
        }
        .write(output::warn)?;
        output::line(summary.page.display())
    }
}
