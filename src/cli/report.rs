//! `report`: turns play logs into a page, pictures and tables.

use std::path::PathBuf;

use rescue_report::ReportRequest;
use rescue_study::Participant;
use rescue_study::dataset::PATH_STEP;

use super::failure::Failure;
use super::output::{self, Overwrite};

#[derive(clap::Args)]
pub(super) struct Report {
    /// Native or classic play logs, folders of them, or a server's folder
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
    /// Leave out these participants
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    exclude: Vec<String>,
    /// Leave out those who did not reach the end of their study, or stopped early
    #[arg(long)]
    exclude_unfinished: bool,
    /// Leave out those who flew for fewer seconds than this in all, practice aside
    #[arg(long, value_name = "SECONDS")]
    exclude_under: Option<u32>,
    /// Begin each CSV file with a byte-order mark, which Excel needs for text that is not ASCII
    #[arg(long)]
    bom: bool,
    /// Also write whom to pay: each recruiter's ID, their link's parameters, and whether they finished, stopped or vanished. Do not share this file
    #[arg(long, value_name = "FILE")]
    payments: Option<PathBuf>,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Report {
    pub fn run(self) -> Result<(), Failure> {
        let mut request = ReportRequest::new(super::input::matching(&self.logs), self.out);
        request.levels = self.levels;
        request.path_step = self.path_step;
        request.force = self.overwrite.force;
        request.byte_order_mark = self.bom;
        request.payments = self.payments;
        request.exclusions.participants = self.exclude.into_iter().map(Participant).collect();
        request.exclusions.unfinished = self.exclude_unfinished;
        request.exclusions.under_seconds = self.exclude_under;
        let summary = request.write(output::warn)?;
        output::line(summary.page.display())
    }
}
