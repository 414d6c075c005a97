//! `play`: opens the game.

use std::path::PathBuf;

use rescue_levels::difficulty::{Model, Score};

use super::failure::Failure;
use super::input::{self, Blueprint};
use super::wanted::Wanted;

/// The arguments that say what level to make.
const MAKING: [&str; 13] = [
    "layout",
    "seed",
    "rooms",
    "colors",
    "puzzle",
    "generator",
    "theme",
    "depth",
    "plans",
    "forks",
    "danger",
    "with",
    "resistance",
];

#[derive(clap::Args)]
pub(super) struct Play {
    /// A level file (native, classic or Tiled) or a level code to fly at once
    #[arg(conflicts_with_all = MAKING)]
    level: Option<PathBuf>,
    /// Fly the level with this seed at once
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    blueprint: Blueprint,
    /// Fly a level of this difficulty at once
    #[arg(long, value_name = "0..100", value_parser = input::score, conflicts_with_all = ["level", "study", "watch"])]
    difficulty: Option<Score>,
    /// Run the study that this file describes
    #[arg(long, value_name = "FILE", conflicts_with_all = MAKING, conflicts_with_all = ["level", "watch", "logs"])]
    study: Option<PathBuf>,
    /// Watch an attempt from a play log
    #[arg(long, value_name = "LOG", conflicts_with_all = MAKING, conflicts_with = "level")]
    watch: Option<PathBuf>,
    /// Which attempt to watch, counted from 1 [default: the last]
    #[arg(long, value_name = "N", requires = "watch")]
    attempt: Option<usize>,
    /// The folder of play logs for the heatmap overlays [default: your own]
    #[arg(long, value_name = "DIR")]
    logs: Option<PathBuf>,
    /// Where settings, progress and play logs are kept [default: the platform's data folder]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}

#[cfg(not(feature = "game"))]
impl Play {
    pub fn run(self, _: &Model) -> Result<(), Failure> {
        Err(Failure::needs_game("play"))
    }
}

#[cfg(feature = "game")]
mod opened {
    use std::path::Path;

    use rescue_levels::generate::Request;
    use rescue_levels::level::Level;
    use rescue_platform::entropy::fresh_seed;
    use rescue_platform::storage::FileError;
    use rescue_study::protocol::Study;
    use rescue_study::{LogError, PlayLog};

    use super::{Failure, Model, Play};
    use crate::cli::input::{LayoutLevel, layout_level};
    use crate::cli::output;
    use crate::game::{Launch, Opening, Typefaces};

    impl Play {
        pub fn run(self, model: &Model) -> Result<(), Failure> {
            Launch {
                model: model.clone(),
                opening: self.opening()?,
                data_dir: self.data_dir,
                logs: self.logs,
            }
            .run()
            .map_err(Failure::from)
        }

        fn opening(&self) -> Result<Opening, Failure> {
            Ok(match self {
                Self { study: Some(path), .. } => Self::studying(path)?,
                Self { watch: Some(path), .. } => self.watching(path)?,
                Self { level: Some(path), .. } => match Request::named(path, "".as_ref()) {
                    Some(request) => Opening::Request(request?),
                    None => Opening::File {
                        level: Box::new(Level::load_with(path, output::warn)?),
                        path: rescue_levels::level::short_name(path).to_owned(),
                    },
                },
                _ if let Some(path) = &self.blueprint.layout => {
                    let seed = self.seed.unwrap_or_else(fresh_seed);
                    let request = self.wanted.layout_request(path, None)?;
                    let LayoutLevel { name, level } = layout_level(path, request, seed)?;
                    Opening::File { level: Box::new(level), path: format!("{name}.json").into() }
                }
                &Self { difficulty: Some(target), .. } => {
                    Opening::Aim(self.wanted.aim(self.seed.unwrap_or_else(fresh_seed), target)?)
                }
                Self { seed: None, .. } if !self.wanted.has_any_flag() => Opening::Title,
                _ => Opening::Request(self.wanted.request(self.seed.unwrap_or_else(fresh_seed))?),
            })
        }

        fn studying(path: &Path) -> Result<Opening, FileError> {
            let study = Study::load(path, output::warn)?;
            let fonts = Typefaces::for_study(&study, |warning| {
                output::warn(&format!("{}: {warning}", path.display()))
            })?;
            Ok(Opening::study(study, fonts))
        }

        fn watching(&self, path: &Path) -> Result<Opening, FileError> {
            let mut loss: Option<String> = None;
            let log = PlayLog::load_with(path, |error| loss = Some(error.to_string()))?;
            if let Some(loss) = &loss {
                output::warn(loss);
            }
            let number = self.attempt.unwrap_or(log.attempts.len());
            let opening = || {
                let attempt = log.attempts.get(number.checked_sub(1)?)?.clone();
                Some(Opening::Watch {
                    played: Box::new(log.level(attempt.level)?.clone()),
                    attempt: Box::new(attempt),
                    loss,
                })
            };
            let missing = LogError::NoSuchAttempt { wanted: number, held: log.attempts.len() };
            opening().ok_or_else(|| FileError::new(path, missing))
        }
    }
}
