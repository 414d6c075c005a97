//! `experiment`: runs one, prints its table, and writes its CSV file and plots.

use std::path::PathBuf;

use clap::value_parser;
use rescue_levels::difficulty::Model;
use rescue_levels::generate::Request;
use rescue_levels::graph::{Mechanics, PuzzleProblem, PuzzleTarget, Size};
use rescue_levels::level::Level;

use super::failure::Failure;
use super::game::flown_example;
use super::output::{self, Overwrite};
use super::{input, remix};
use crate::experiment::range::Collection;
use crate::experiment::remix::Group;
use crate::experiment::{self, Bench, Sheet};

#[derive(clap::Args)]
pub(super) struct Experiment {
    #[command(subcommand)]
    which: Which,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1, global = true)]
    seed: u64,
    /// A folder for the CSV file and the plots
    #[arg(long, value_name = "DIR", global = true)]
    out: Option<PathBuf>,
    /// Print one JSON object for each row
    #[arg(long, global = true)]
    json: bool,
    #[command(flatten)]
    overwrite: Overwrite,
}

#[derive(clap::Args)]
struct OneSize {
    /// Rooms [default: the experiment's own sizes]
    #[arg(long, value_name = "N", requires = "colors")]
    rooms: Option<u8>,
    /// Door colors
    #[arg(long, value_name = "N", requires = "rooms")]
    colors: Option<u8>,
}

impl OneSize {
    fn or(&self, usual: &[[u8; 2]]) -> Vec<[u8; 2]> {
        self.rooms.zip(self.colors).map_or(usual.to_vec(), |size| vec![size.into()])
    }

    fn sizes(&self, usual: &[[u8; 2]]) -> Result<Vec<Size>, Failure> {
        self.or(usual).into_iter().map(|[rooms, colors]| Ok(Size::new(rooms, colors)?)).collect()
    }

    fn request(&self, seed: u64) -> Result<Request, Failure> {
        Ok(Request::new(seed, self.rooms.unwrap_or(8), self.colors.unwrap_or(3))?)
    }
}

#[derive(clap::Args)]
pub(super) struct Runs {
    /// Runs for each row [default: the experiment's own]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    runs: Option<u32>,
}

impl Runs {
    fn or(&self, usual: u32) -> u32 {
        self.runs.unwrap_or(usual)
    }
}

#[derive(clap::Args)]
struct Limits {
    #[command(flatten)]
    runs: Runs,
    /// The most candidates that one run may score
    #[arg(long, value_name = "N", default_value_t = 20_000)]
    budget: u32,
}

#[derive(clap::Args)]
struct Classic {
    /// Runs of mcts-classic, which takes up to 2 s for each [default: 60, or --runs if that is less]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    classic_runs: Option<u32>,
}

impl Classic {
    fn beside(&self, runs: u32) -> u32 {
        self.classic_runs.unwrap_or(runs.min(60))
    }
}

#[derive(clap::Args)]
pub(super) struct Sample {
    #[command(flatten)]
    size: OneSize,
    #[command(flatten)]
    runs: Runs,
}

#[derive(clap::Args)]
struct Figures {
    /// The least depth [default: the standard]
    #[arg(long, value_name = "N")]
    depth: Option<u8>,
    /// The fewest plans [default: the standard]
    #[arg(long, value_name = "N")]
    plans: Option<u8>,
    /// The fewest forks [default: the standard]
    #[arg(long, value_name = "N")]
    forks: Option<u8>,
}

#[derive(clap::Subcommand)]
enum Which {
    /// Count the unique good graphs, by trying every graph
    Census(OneSize),
    /// The thesis's Table 3, with the published, classic and tuned figures
    Table {
        #[command(flatten)]
        runs: Runs,
        #[command(flatten)]
        classic: Classic,
    },
    /// Compare the searches on room graphs
    Strategies {
        #[command(flatten)]
        size: OneSize,
        #[command(flatten)]
        limits: Limits,
        #[command(flatten)]
        classic: Classic,
    },
    /// Compare the puzzle search with its own rollouts and with annealing
    Tree {
        #[command(flatten)]
        size: OneSize,
        #[command(flatten)]
        figures: Figures,
        #[command(flatten)]
        limits: Limits,
    },
    /// Compare tree searches with annealing on generator 3's puzzles, with drafts and the cell
    Resistance {
        #[command(flatten)]
        size: OneSize,
        #[command(flatten)]
        limits: Limits,
    },
    /// Compare the searches on maps of 10 x 10 tiles, in 72 configurations
    Maps(Limits),
    /// Plot the expressive range of those maps and of finished levels
    Range {
        /// Plot these levels and nothing else. Each folder gets a color of its own
        #[arg(value_name = "LEVEL", conflicts_with_all = ["rooms", "with"])]
        levels: Vec<PathBuf>,
        /// Generate puzzles of generator 3, with drafts, the cell, both (drafts,cell) or none
        #[arg(long, value_name = "MECHANICS")]
        with: Option<Mechanics>,
        #[command(flatten)]
        size: OneSize,
        #[command(flatten)]
        limits: Limits,
    },
    /// Compare random and learned graph builders, puzzle-up and solution-down
    Generators(Sample),
    /// Measure how playable and how original remixes are
    Remix {
        /// Sources to report beside three generated ones of 8 rooms
        #[arg(value_name = "LEVEL")]
        levels: Vec<PathBuf>,
        #[command(flatten)]
        runs: Runs,
    },
    /// Measure how near --difficulty lands, and its cost
    Steering {
        #[command(flatten)]
        sample: Sample,
        /// Steer puzzles of generator 2
        #[arg(long)]
        puzzle: bool,
    },
    #[command(flatten)]
    Flown(Flown),
}

/// The experiments in which simulated pilots fly.
#[derive(clap::Subcommand)]
pub(super) enum Flown {
    /// Test the difficulty model on simulated flights of new levels
    Prediction(Sample),
    /// Let simulated pilots play levels that adapt to them; --runs is the number of levels
    Adaptation(Runs),
    /// Measure how often simulated pilots get out of a collapse
    Collapse(Runs),
    /// Let simulated pilots fly expeditions
    Expeditions {
        #[command(flatten)]
        runs: Runs,
        /// The rank to fly at
        #[cfg(feature = "game")]
        #[arg(long, default_value = "cadet")]
        rank: crate::game::modes::expedition::rules::Rank,
        /// Stop an expedition after this many caves
        #[arg(long, value_name = "N", default_value_t = 10)]
        caves: usize,
        /// The pilots, with commas between
        #[arg(long, value_delimiter = ',', default_value = "novice,average,expert")]
        skill: Vec<rescue_study::Skill>,
    },
}

impl Flown {
    #[cfg(feature = "game")]
    fn run(&self, bench: &Bench, model: &Model) -> Result<Sheet, Failure> {
        Ok(match self {
            Self::Prediction(Sample { size, runs }) => {
                experiment::flown::prediction(bench, model, size.request(0)?, runs.or(100))
            }
            Self::Adaptation(runs) => experiment::flown::adaptation(bench, model, runs.or(30))?,
            Self::Collapse(runs) => experiment::stakes::collapse(bench, runs.or(200)),
            Self::Expeditions { runs, rank, caves, skill } => {
                experiment::stakes::expeditions(bench, runs.or(100), *rank, *caves, skill)
            }
        })
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Prediction(_) => "prediction",
            Self::Adaptation(_) => "adaptation",
            Self::Collapse(_) => "collapse",
            Self::Expeditions { .. } => "expeditions",
        }
    }
}

/// One for each folder, and one for all the other levels.
fn collections(arguments: &[PathBuf]) -> Result<Vec<Collection>, Failure> {
    let read = |name: String, paths: &[PathBuf]| -> Result<Collection, Failure> {
        let levels: Result<Vec<Level>, Failure> =
            input::levels(paths).iter().map(|path| input::level(path)).collect();
        Ok(Collection { name, levels: levels? })
    };
    let mut others = input::matching(arguments);
    let folders: Vec<PathBuf> = others.extract_if(.., |path| path.is_dir()).collect();
    let mut collections: Vec<Collection> = Vec::new();
    for folder in folders {
        collections.push(read(folder.display().to_string(), &[folder])?);
    }
    if !others.is_empty() {
        collections.push(read("levels".to_owned(), &others)?);
    }
    Ok(collections)
}

impl Which {
    fn run(&self, bench: &Bench, model: &Model) -> Result<Sheet, Failure> {
        Ok(match self {
            Self::Census(size) => {
                experiment::census::run(bench, &size.or(&experiment::census::PUBLISHED))
                    .map_err(|error| Failure::Usage(error.to_string()))?
            }
            Self::Table { runs, classic } => {
                experiment::table::run(bench, runs.or(1000), classic.beside(runs.or(1000)))
            }
            Self::Strategies { size, limits: Limits { runs, budget }, classic } => {
                experiment::strategies::run(
                    bench,
                    &size.sizes(&[[6, 2], [8, 1]])?,
                    runs.or(1000),
                    classic.beside(runs.or(1000)),
                    *budget,
                )
            }
            Self::Tree { size, figures, limits } => {
                let mut target = PuzzleTarget::STANDARD;
                target.depth = figures.depth;
                target.plans = figures.plans;
                target.forks = figures.forks;
                let problem = |size: Size| PuzzleProblem::new(size, target);
                let problems: Vec<PuzzleProblem> = size
                    .sizes(&experiment::tree::SIZES)?
                    .into_iter()
                    .map(problem)
                    .collect::<Result<_, _>>()?;
                experiment::tree::run(bench, &problems, limits.runs.or(300), limits.budget)
            }
            Self::Resistance { size, limits } => {
                let sizes = size.sizes(&[[8, 3]])?;
                sizes.iter().try_for_each(|&size| {
                    PuzzleTarget::STANDARD.with(Mechanics::BOTH).check(size)
                })?;
                experiment::resistance::run(bench, &sizes, limits.runs.or(40), limits.budget)
            }
            Self::Generators(Sample { size, runs }) => {
                experiment::generators::run(bench, model, size.request(0)?.size, runs.or(20_000))
            }
            Self::Remix { levels, runs } => {
                let group = |name: &str, levels: &[PathBuf]| -> Result<Group, Failure> {
                    Ok(Group {
                        name: name.to_owned(),
                        examples: levels
                            .iter()
                            .map(|path| input::level(path).map(flown_example))
                            .collect::<Result<_, _>>()?,
                    })
                };
                let codes: Vec<PathBuf> = (1..=3)
                    .map(|seed| Request::sized(seed, Size::usual(8)).to_string().into())
                    .collect();
                let mut groups = vec![group("given", levels)?, group("generated", &codes)?];
                groups.retain(|group| !group.examples.is_empty());
                experiment::remix::run(bench, &groups, runs.or(42))
                    .map_err(|error| remix::refusal(error, levels))?
            }
            Self::Steering { sample: Sample { size, runs }, puzzle } => {
                let mut first = size.request(0)?;
                first.puzzle = puzzle.then_some(PuzzleTarget::STANDARD);
                experiment::steering::run(bench, model, first, runs.or(200))?
            }
            Self::Flown(experiment) => experiment.run(bench, model)?,
            Self::Maps(Limits { runs, budget }) => {
                experiment::maps::run(bench, runs.or(90), *budget)
            }
            Self::Range { levels, .. } if !levels.is_empty() => {
                experiment::range::of_levels(&collections(levels)?)
            }
            Self::Range { with, size, limits: Limits { runs, budget }, .. } => {
                let plain = size.request(bench.seed)?;
                let first = with.map_or(Ok(plain), |with| {
                    plain.with_puzzle(PuzzleTarget::STANDARD.with(with))
                })?;
                experiment::range::run(
                    bench,
                    first,
                    runs.or(1000),
                    runs.or(1000).div_ceil(33),
                    *budget,
                )?
            }
        })
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Census(_) => "census",
            Self::Table { .. } => "table",
            Self::Strategies { .. } => "strategies",
            Self::Tree { .. } => "tree",
            Self::Resistance { .. } => "resistance",
            Self::Maps(_) => "maps",
            Self::Remix { .. } => "remix",
            Self::Generators(_) => "generators",
            Self::Steering { .. } => "steering",
            Self::Flown(experiment) => experiment.name(),
            Self::Range { .. } => "range",
        }
    }
}

impl Experiment {
    pub fn run(self, model: &Model) -> Result<(), Failure> {
        let sheet =
            self.which.run(&Bench { seed: self.seed, bar: output::progress_bar(0) }, model)?;
        if self.json {
            sheet.objects().try_for_each(|row| output::json_line(&row))?;
        } else {
            output::line(&sheet)?;
        }
        let Some(folder) = &self.out else { return Ok(()) };
        self.overwrite
            .write(&folder.join(format!("{}.csv", self.which.name())), &sheet.to_csv())?;
        sheet
            .plots
            .iter()
            .try_for_each(|plot| self.overwrite.write(&folder.join(&plot.name), &plot.bytes))
    }
}
