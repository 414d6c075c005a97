//! `edit`: opens the editor.

use std::path::PathBuf;

use rescue_levels::difficulty::Model;

use super::failure::Failure;

#[derive(clap::Args)]
pub(super) struct Edit {
    /// A level file (native, classic or Tiled) or a level code. A file that does not exist yet starts blank
    level: Option<PathBuf>,
    /// Where settings, unsaved work and saved levels are kept [default: the platform's data folder]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}

impl Edit {
    #[cfg(not(feature = "game"))]
    pub fn run(self, _: &Model) -> Result<(), Failure> {
        Err(Failure::needs_game("edit"))
    }

    #[cfg(feature = "game")]
    pub fn run(self, model: &Model) -> Result<(), Failure> {
        use rescue_levels::generate::Request;
        use rescue_levels::level::{Format, Level, Stored, is_cave_text};

        use crate::game::{EditorSource, Launch, Opening};

        let source = match self.level {
            None => EditorSource::Last,
            Some(code) if Request::named(&code, "".as_ref()).is_some() || is_cave_text(&code) => {
                EditorSource::Level(super::input::level(&code)?.into())
            }
            Some(path) if path.exists() => {
                EditorSource::File { stored: Stored::load(&path)?.into(), path }
            }
            Some(path) => {
                let is_map =
                    rescue_platform::storage::has_extension(&path, Format::Tiled.extension());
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
