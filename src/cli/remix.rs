//! `remix`: makes new levels from examples.

use std::path::PathBuf;

use clap::value_parser;
use rescue_levels::level::{Format, Level, Pixel};
use rescue_levels::remix::{Along, Example, Markov, Method, RemixError, Remixer, Trp};
use rescue_platform::threads;
use rescue_study::LevelId;
use rescue_study::dataset::{Dataset, MissingLevel};

use super::failure::Failure;
use super::game::flown_example;
use super::input::{self, Batch};
use super::output::{self, Overwrite};

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Tree-based reconstructive partitioning, of each level in turn
    Trp,
    /// Multi-layer Markov chains, trained on all the levels
    Markov,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum PathName {
    /// The solution of a fresh room graph
    Graph,
    /// A source's own flights
    Recorded,
}

#[derive(clap::Args)]
pub(super) struct Remix {
    /// Level files (native, classic or Tiled), folders of them, or level codes
    #[arg(value_name = "LEVEL", required = true)]
    levels: Vec<PathBuf>,
    #[arg(long, value_enum)]
    method: MethodName,
    #[command(flatten)]
    batch: Batch,
    #[arg(long, value_enum, default_value = "native")]
    format: Format,
    /// The folder for the files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    overwrite: Overwrite,
    /// Playthroughs of the source [default: varies from 1 to 4]
    #[arg(short = 't', long, value_name = "N", help_heading = "TRP", value_parser = value_parser!(u32).range(1..=100))]
    playthroughs: Option<u32>,
    /// The most tiles across a piece of the source [default: varies from 10 to 28]
    #[arg(short = 's', long, value_name = "N", help_heading = "TRP", value_parser = value_parser!(u32).range(2..=32))]
    segment: Option<u32>,
    /// The share of deaths whose causes are kept [default: varies from 0.4 to 1]
    #[arg(short = 'e', long, value_name = "0..1", help_heading = "TRP", value_parser = share)]
    threats: Option<f32>,
    /// Play logs to take the sources' paths from [default: the autopilot's]
    #[arg(long, value_name = "LOG", help_heading = "Markov")]
    logs: Vec<PathBuf>,
    /// The path to sample along
    #[arg(long, value_enum, default_value = "graph", help_heading = "Markov")]
    along: PathName,
    /// Sample from the structure layer alone
    #[arg(long, help_heading = "Markov")]
    single_layer: bool,
    /// Write the first sample, playable or not
    #[arg(long, help_heading = "Markov")]
    no_repair: bool,
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("a share runs from 0 to 1")
}

/// Names the file of an example that was refused.
pub(super) fn refusal(error: RemixError, levels: &[PathBuf]) -> Failure {
    Failure::Error(match error {
        RemixError::Unfinishable { index, .. } if index < levels.len() => {
            format!("{}: {error}", levels[index].display())
        }
        _ => error.to_string(),
    })
}

impl Remix {
    fn examples(&self) -> Result<Vec<Example>, Failure> {
        let levels: Vec<Level> =
            self.levels.iter().map(|path| input::level(path)).collect::<Result<_, _>>()?;
        if let MethodName::Trp = self.method {
            return Ok(levels.into_iter().map(Example::new).collect());
        }
        let library = |file: &str| {
            let index = self
                .levels
                .iter()
                .position(|path| path.file_name().is_some_and(|name| name == file));
            index.map(|index| levels[index].clone()).ok_or(MissingLevel::NotGiven)
        };
        let dataset = Dataset::read(&input::matching(&self.logs), &library, 3);
        for warning in &dataset.warnings {
            output::warn(warning);
        }
        let example = |(level, name): (Level, &PathBuf)| {
            let id = LevelId::of(&level);
            let own = dataset.runs.iter().filter(|run| {
                run.is_completed()
                    && dataset
                        .logged_level(run.logged_level)
                        .known
                        .as_ref()
                        .is_some_and(|known| known.id == id)
            });
            let paths: Vec<Vec<Pixel>> = own.map(|run| run.path.points.clone()).collect();
            if paths.is_empty() && !self.logs.is_empty() {
                output::warn(&format!(
                    "{}: the logs hold no completed flight of it",
                    name.display()
                ));
            }
            if paths.is_empty() {
                return flown_example(level);
            }
            let mut example = Example::new(level);
            example.paths = paths;
            example
        };
        Ok(levels.into_iter().zip(&self.levels).map(example).collect())
    }

    fn trp(&self) -> Trp {
        let mut trp = Trp::default();
        trp.playthroughs = self.playthroughs;
        trp.segment = self.segment;
        trp.threats = self.threats;
        trp
    }

    fn markov(&self) -> Markov {
        let mut markov = Markov::default();
        markov.along = match self.along {
            PathName::Graph => Along::Graph,
            PathName::Recorded => Along::Recorded,
        };
        markov.is_layered = !self.single_layer;
        markov.repairs = !self.no_repair;
        markov
    }

    pub fn run(mut self) -> Result<(), Failure> {
        self.levels = input::levels(&self.levels);
        let (name, method) = match self.method {
            MethodName::Trp => ("trp", Method::Trp(self.trp())),
            MethodName::Markov => ("markov", Method::Markov(self.markov())),
        };
        let remixer =
            Remixer::new(self.examples()?, method).map_err(|error| refusal(error, &self.levels))?;
        let bar = output::progress_bar(self.batch.count);
        let make = |seed: u64| -> Result<PathBuf, Failure> {
            let path = self.out.join(format!("{name}-{seed}.{}", self.format.extension()));
            bar.inc(1);
            let remix = remixer
                .remix(seed)
                .map_err(|error| Failure::Error(format!("seed {seed}: {error}")))?;
            if !remix.is_playable {
                bar.suspend(|| {
                    output::warn(&format!(
                        "{}: it was not repaired, and is not playable",
                        path.display()
                    ))
                });
            }
            self.overwrite.write_level(&path, &remix.level, self.format).map(|()| path)
        };
        let mut all_well = true;
        threads::in_order(self.batch.seeds(), self.batch.threads, make, |made| {
            all_well &= made.is_ok();
            bar.suspend(|| match made {
                Ok(path) => output::line(path.display()),
                Err(failure) => {
                    failure.report();
                    Ok(())
                }
            })
        })?;
        Failure::unless(all_well)
    }
}
