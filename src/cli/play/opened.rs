//! Works out what `play` opens, and opens it.

use std::path::Path;

use rescue_levels::difficulty::Model;
use rescue_levels::generate::Request;
use rescue_levels::level::Level;
use rescue_platform::entropy::fresh_seed;
use rescue_platform::storage::FileError;
use rescue_study::protocol::Study;
use rescue_study::{LogError, PlayLog};

use super::Play;
use crate::cli::failure::Failure;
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
        if let Some(path) = &self.study {
            return Ok(Self::studying(path)?);
        }
        if let Some(path) = &self.watch {
            return Ok(self.watching(path)?);
        }
        if let Some(path) = &self.level {
            return Ok(match Request::named(path, "".as_ref()) {
                Some(request) => Opening::Request(request?),
                None => Opening::File {
                    level: Box::new(Level::load_with(path, output::warn)?),
                    path: rescue_levels::level::short_name(path).to_owned(),
                },
            });
        }
        let seed = self.seed.unwrap_or_else(fresh_seed);
        if let Some(path) = &self.blueprint.layout {
            let request = self.wanted.layout_request(path, None)?;
            let LayoutLevel { name, level } = layout_level(path, request, seed)?;
            Ok(Opening::File { level: Box::new(level), path: format!("{name}.json").into() })
        } else if let Some(target) = self.difficulty {
            Ok(Opening::Aim(self.wanted.aim(seed, target)?))
        } else if self.seed.is_some() || self.wanted.has_any_flag() {
            Ok(Opening::Request(self.wanted.request(seed)?))
        } else {
            Ok(Opening::Title)
        }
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
