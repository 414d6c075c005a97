//! Works out what `edit` opens, and opens it.

use rescue_levels::difficulty::Model;
use rescue_levels::generate::Request;
use rescue_levels::level::{Format, Level, Stored, is_cave_text};
use rescue_platform::storage;

use super::Edit;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::game::{EditorSource, Launch, Opening};

impl Edit {
    pub fn run(self, model: &Model) -> Result<(), Failure> {
        let source = match self.level {
            None => EditorSource::Last,
            Some(code) if Request::named(&code, "".as_ref()).is_some() || is_cave_text(&code) => {
                EditorSource::Level(input::level(&code)?.into())
            }
            Some(path) if path.exists() => {
                EditorSource::File { stored: Stored::load(&path)?.into(), path }
            }
            Some(path) => {
                let is_map = storage::has_extension(&path, Format::Tiled.extension());
                let format = if is_map { Format::Tiled } else { Format::Native };
                EditorSource::File { stored: Stored::new(Level::blank(), format).into(), path }
            }
        };
        Ok(Launch {
            opening: Opening::Editor(source),
            model: model.clone(),
            data_dir: self.data_dir,
            logs: None,
        }
        .run()?)
    }
}
