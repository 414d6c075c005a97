//! `generate`: writes levels to a folder.

use std::fmt::Display;
use std::path::PathBuf;

use rescue_levels::difficulty::{Model, Score};
use rescue_levels::generate::{
    LayoutRequest, Progress, Report, SEARCHES, Stage, generate_reporting,
};
use rescue_levels::level::{Format, Level, PlayerBox};
use rescue_platform::threads::{self, Cancel};

use super::failure::Failure;
use super::input::{self, Batch, Blueprint};
use super::output::{self, Overwrite};
use super::wanted::Wanted;

#[derive(clap::Args)]
pub(super) struct Generate {
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    blueprint: Blueprint,
    /// Make the cave for a player's box of this many pixels, each side from 8 to 64 [default: 26x14]
    #[arg(long, value_name = "WxH", conflicts_with = "difficulty")]
    player: Option<PlayerBox>,
    /// Steer the graph, the cave and the enemies to this difficulty
    #[arg(long, value_name = "0..100", value_parser = input::score)]
    difficulty: Option<Score>,
    #[arg(long, value_enum, default_value = "native")]
    format: Format,
    /// The folder for the files, each named after its level code, or its layout and seed
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    overwrite: Overwrite,
}

struct NamedLayout {
    path: PathBuf,
    request: LayoutRequest,
}

impl Generate {
    pub fn run(mut self, model: &Model) -> Result<(), Failure> {
        self.wanted.is_for_original_game = self.format == Format::Classic;
        let mut layouts: Vec<NamedLayout> = Vec::new();
        for path in self.blueprint.files()? {
            layouts.push(NamedLayout {
                request: self.wanted.layout_request(&path, self.player)?,
                path,
            });
        }
        let bar =
            output::progress_bar(self.batch.count.saturating_mul(layouts.len().max(1) as u64));
        let write = |name: &dyn Display, level: &Level| -> Result<PathBuf, Failure> {
            let path = self.out.join(format!("{name}.{}", self.format.extension()));
            self.overwrite.write_level(&path, level, self.format)?;
            bar.inc(1);
            Ok(path)
        };
        let show = |seed: u64, report: Report| match report {
            Report::Search { progress, failed } => {
                let name = format_args!("seed {seed}, search {} of {SEARCHES}", failed + 1);
                output::show_search(&bar, name, progress);
            }
            Report::Stage(Progress { stage: Stage::Embedding, .. }) => bar.set_message(""),
            Report::Stage(_) => {}
        };
        let cancel = Cancel::default();
        let make = |seed: u64| match self.difficulty {
            None => {
                let mut request = self.wanted.request(seed)?;
                request.player = self.player;
                write(&request, &generate_reporting(request, &cancel, |report| show(seed, report))?)
            }
            Some(target) => {
                let aim = self.wanted.aim(seed, target)?;
                let steered = aim.steer_with(model, &cancel, |report| show(seed, report))?;
                if let Some(note) = &steered.shortfall(target) {
                    bar.suspend(|| output::warn(&format!("{}: {note}", steered.request)));
                }
                write(&steered.request, &steered.level)
            }
        };
        let print = |path: Result<PathBuf, Failure>| bar.suspend(|| output::line(path?.display()));
        if layouts.is_empty() {
            return threads::in_order(self.batch.seeds(), self.batch.threads, make, print);
        }
        let jobs =
            layouts.iter().flat_map(|layout| self.batch.seeds().map(move |seed| (layout, seed)));
        let lay_out = |(layout, seed): (&NamedLayout, u64)| {
            let made = input::layout_level(&layout.path, layout.request.clone(), seed)?;
            write(&made.name, &made.level)
        };
        threads::in_order(jobs, self.batch.threads, lay_out, print)
    }
}
