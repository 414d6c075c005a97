//! Results to standard output or to files, and progress to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use indicatif::{
    HumanCount, HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle,
};
use rescue_levels::graph::SearchProgress;
use rescue_levels::level::{Format, Level};
use rescue_platform::storage::{self, Existing};
use serde::Serialize;

use super::failure::Failure;

pub(super) fn line(text: impl Display) -> Result<(), Failure> {
    writeln!(io::stdout(), "{text}").map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Error(format!("standard output cannot be written: {error}")),
    })
}

pub(super) fn json_line(value: &impl Serialize) -> Result<(), Failure> {
    line(rescue_platform::json::to_text(value, 0).trim_end())
}

pub(super) fn warn(text: &str) {
    // With standard error closed there is nobody to tell.
    writeln!(io::stderr(), "warning: {text}").ok();
}

/// On Ctrl-C, finishes the files that are being written, so that no temporary file is left behind.
pub(super) fn end_cleanly_on_interrupt() {
    /// What a shell reports for a program that SIGINT ended.
    const INTERRUPTED: i32 = 130;
    // Without a handler Ctrl-C still ends the program, and every named file is still whole.
    ctrlc::set_handler(|| storage::after_writes(|| std::process::exit(INTERRUPTED))).ok();
}

/// It is shown only on a terminal. The time left appears once the first item is done.
pub(super) fn progress_bar(length: u64) -> ProgressBar {
    let left = |state: &ProgressState, text: &mut dyn std::fmt::Write| {
        if state.pos() > 0 {
            write!(text, ", {:#} left", HumanDuration(state.eta())).ok();
        }
    };
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}{left}{msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(length).with_finish(ProgressFinish::AndClear);
    bar.with_style(style.with_key("left", left))
}

/// Shows how far a long search has got, beside the count of finished items.
pub(super) fn show_search(bar: &ProgressBar, name: impl Display, progress: SearchProgress) {
    bar.set_message(format!(
        "; {name}: {} graphs, {:.0}% of its budget",
        HumanCount(progress.evaluations.into()),
        100.0 * progress.fraction()
    ));
}

#[derive(Args)]
pub(super) struct Overwrite {
    /// Replace files that exist
    #[arg(long, global = true)]
    pub force: bool,
}

impl Overwrite {
    fn existing(&self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Keep }
    }

    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        Ok(storage::write(path, bytes, self.existing())?)
    }

    pub fn write_level(&self, path: &Path, level: &Level, format: Format) -> Result<(), Failure> {
        Ok(level.write(path, format, self.existing())?)
    }
}

/// Reports a level that gave no result. With `--json` there is still one line for each input.
pub(super) fn unreadable(level: String, failure: Failure, is_json: bool) -> Result<(), Failure> {
    #[derive(serde::Serialize)]
    struct Unreadable<'a> {
        level: String,
        error: &'a str,
    }
    if let (true, Failure::Error(error)) = (is_json, &failure) {
        json_line(&Unreadable { level, error })?;
    }
    failure.report();
    Ok(())
}
