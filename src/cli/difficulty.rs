//! `difficulty`: fits the predictor, and trains the policies on it.

use std::path::{Path, PathBuf};

use rescue_levels::difficulty::Model;
use rescue_levels::difficulty::fit::{Fitted, Sample, fit};
use rescue_report::metrics::completions;
use rescue_study::dataset::Dataset;
use rescue_study::run::{Cohort, Run};

use super::failure::Failure;
use super::game::training_samples;
use super::output::{self, Overwrite};
use crate::experiment::Bench;

#[derive(clap::Args)]
pub(super) struct Difficulty {
    #[command(subcommand)]
    task: DifficultyCommand,
    #[command(flatten)]
    overwrite: Overwrite,
}

#[derive(clap::Subcommand)]
enum DifficultyCommand {
    /// Fit a model to the completion times in play logs
    Fit {
        /// Native or classic play logs, or folders of them
        #[arg(value_name = "LOG", required = true)]
        logs: Vec<PathBuf>,
        /// The folder of the levels that classic logs name
        #[arg(long, value_name = "DIR")]
        levels: Option<PathBuf>,
        /// The model file to write, for --model
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
    /// Fit a model to simulated flights of the puzzled autopilot, as the built-in one was
    Simulate {
        /// Levels to fly
        #[arg(long, value_name = "N", default_value_t = 600)]
        count: u32,
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
        /// The model file to write
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
    /// Train the learned policies (needs the cargo feature `train`)
    Train {
        /// Graphs to build for each policy
        #[arg(long, value_name = "N", default_value_t = 8000)]
        episodes: u32,
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
        /// The folder for the weights
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
}

const ORIGINAL: &str = "it is slower, and needs no rescue";

impl Difficulty {
    pub fn run(self, model: &Model) -> Result<(), Failure> {
        match &self.task {
            DifficultyCommand::Fit { logs, levels, out } => {
                let mut dataset = Dataset::with_levels_in(levels.as_deref(), logs, 60);
                for warning in &dataset.warnings {
                    output::warn(warning);
                }
                // The autopilot's flying says nothing of how hard a level is for people.
                dataset.runs.retain(|run| !run.pilot.own_plan);
                let has = |cohort: &Cohort| dataset.runs.iter().any(|run| run.cohort() == *cohort);
                let cohort = [Cohort::People, Cohort::Original]
                    .into_iter()
                    .find(has)
                    .unwrap_or(Cohort::Simulated(None));
                let (runs, others): (Vec<&Run>, Vec<&Run>) =
                    dataset.runs.iter().partition(|run| run.cohort().pooled() == cohort);
                let classic = others.iter().filter(|run| run.cohort() == Cohort::Original).count();
                if others.len() > classic {
                    output::warn(&format!(
                        "{} attempts that used the autopilot are left out",
                        others.len() - classic
                    ));
                }
                if classic > 0 {
                    output::warn(&format!(
                        "{classic} attempts in the original game are left out: {ORIGINAL}"
                    ));
                } else if cohort == Cohort::Original {
                    output::warn(&format!(
                        "these attempts are from the original game, and the model will not predict this one: {ORIGINAL}"
                    ));
                }
                let samples =
                    completions(&runs).into_iter().filter_map(|(logged_level, completions)| {
                        Sample::of(
                            &dataset.logged_level(logged_level).known.as_ref()?.level,
                            &completions,
                        )
                    });
                self.fit(&samples.collect::<Vec<Sample>>(), cohort == Cohort::Simulated(None), out)
            }
            &DifficultyCommand::Simulate { count, seed, ref out } => {
                let bench = Bench { seed, bar: output::progress_bar(0) };
                self.fit(&training_samples(&bench, count)?, true, out)
            }
            &DifficultyCommand::Train { episodes, seed, ref out } => {
                self.train(model, episodes, seed, out)
            }
        }
    }

    fn fit(&self, samples: &[Sample], simulated: bool, out: &Path) -> Result<(), Failure> {
        let Fitted { model, error, baseline_error } =
            fit(samples, simulated).map_err(|error| Failure::Error(error.to_string()))?;
        self.overwrite.write(out, model.to_json().as_bytes())?;
        output::line(format!(
            "{}: fitted to {} on {} levels\nheld-out error: {error:.1} s\nrooms-only baseline: {baseline_error:.1} s",
            out.display(),
            if simulated { "simulated flights" } else { "people's flights" },
            samples.len()
        ))
    }

    #[cfg(not(feature = "train"))]
    fn train(&self, _: &Model, _: u32, _: u64, _: &Path) -> Result<(), Failure> {
        let message = "`difficulty train` is not in this build; build with `--features train`";
        Err(Failure::Error(message.to_owned()))
    }

    #[cfg(feature = "train")]
    fn train(&self, model: &Model, episodes: u32, seed: u64, out: &Path) -> Result<(), Failure> {
        use rescue_levels::difficulty::train::train;
        use rescue_levels::graph::generator1::builder::{PuzzleUp, SolutionDown};

        let bar = output::progress_bar(2 * u64::from(episodes));
        let work = |name: &str| {
            let trained = match name {
                "solution-down" => train::<SolutionDown>(model, episodes, seed, || bar.inc(1)),
                _ => train::<PuzzleUp>(model, episodes, seed, || bar.inc(1)),
            };
            let network = trained.map_err(|error| Failure::Error(error.to_string()))?;
            let path = out.join(format!("{name}.json"));
            self.overwrite
                .write(&path, rescue_platform::json::to_text(&network, 3).as_bytes())
                .map(|()| path)
        };
        rescue_platform::threads::in_order(["solution-down", "puzzle-up"], None, work, |path| {
            output::line(path?.display())
        })
    }
}
