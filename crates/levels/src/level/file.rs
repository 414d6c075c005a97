//! Reading and writing levels, whichever their format.

use std::path::Path;

use rescue_platform::json::{self, Header};
use rescue_platform::storage::{self, Existing, FileError};

use super::cave_text::CaveTextError;
use super::fault::Fault;
use super::model::Level;
use super::{classic, dot, native, tiled};

/// A kind of level file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Our own, which holds the room graph too
    Native,
    /// The original game's
    Classic,
    /// A map for the Tiled editor, with its tileset beside it
    Tiled,
    /// The room graph alone, as Graphviz DOT
    Dot,
}

impl Format {
    /// What its files' names end in.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Native | Self::Classic => "json",
            Self::Tiled => "tmx",
            Self::Dot => "dot",
        }
    }
}

/// Why some text is not a level, or why a level cannot be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LevelError(Fault);

/// A level, and the format that it came in.
pub struct Stored {
    pub level: Level,
    pub format: Format,
    /// What the file has and the level does not. Each begins with the file's name.
    pub warnings: Vec<String>,
}

/// Whether a cave's text has been given in place of a file's name.
pub fn is_cave_text(path: &Path) -> bool {
    // A file may be called `CAVE1-old.json`. A real cave's text is always longer than such a name.
    let is_text = |text: &str| Level::has_cave_text(text) && text.len() > 100;
    path.to_str().is_some_and(is_text) && !storage::exists(path)
}

/// What messages and logs call the level at `path`.
pub fn short_name(path: &Path) -> &Path {
    if is_cave_text(path) { Path::new("shared-cave") } else { path }
}

/// Whether `text` is a map in Tiled's JSON format.
fn is_json_map(text: &str) -> bool {
    #[derive(serde::Deserialize)]
    struct Signs {
        tilesets: Option<serde::de::IgnoredAny>,
    }
    json::from_text(text).is_ok_and(|signs: Signs| signs.tilesets.is_some())
}

impl Stored {
    fn parse(text: &str) -> Result<Self, Fault> {
        // A newer file may fail to parse in any way, so its version is looked at first.
        match Header::read(text)? {
            Header { format: None, chopper: Some(_), .. } => {
                Ok(Self::new(classic::read(text)?, Format::Classic))
            }
            header => Ok(Self::new(native::read(&header, text)?, Format::Native)),
        }
    }

    pub fn new(level: Level, format: Format) -> Self {
        Self { level, format, warnings: Vec::new() }
    }

    fn parse_map(text: &str, path: &Path) -> Result<Self, Fault> {
        let mut causes: Vec<String> = Vec::new();
        let level = tiled::read(text, path, &mut causes)?;
        let warnings = causes.iter().map(|cause| format!("{}: {cause}", path.display())).collect();
        Ok(Self { level, format: Format::Tiled, warnings })
    }

    fn from_cave_text(text: &str, name: &Path) -> Result<Self, FileError> {
        let level = Level::from_cave_text(text).unwrap_or(Err(CaveTextError::Damaged));
        Ok(Self::new(level.map_err(|cause| FileError::new(name, cause))?, Format::Native))
    }

    /// `path` may also be a cave's text, or a file that holds one.
    pub fn load(path: &Path) -> Result<Self, FileError> {
        if is_cave_text(path) {
            return Self::from_cave_text(&path.to_string_lossy(), short_name(path));
        }
        let text = storage::read_text(path)?;
        if !text.trim_start().starts_with(['{', '<']) && Level::has_cave_text(&text) {
            return Self::from_cave_text(&text, path);
        }
        let stored = match text.trim_start().starts_with('<') {
            true => Self::parse_map(&text, path),
            false if storage::has_extension(path, Format::Dot.extension()) => Err(Fault::Layout),
            false => Self::parse(&text)
                .map_err(|fault| if is_json_map(&text) { Fault::JsonMap } else { fault }),
        };
        stored.map_err(|cause| FileError::new(path, cause))
    }
}

impl Level {
    /// Parses a native or a classic level.
    pub fn from_json(text: &str) -> Result<Self, LevelError> {
        Stored::parse(text).map(|stored| stored.level).map_err(LevelError)
    }

    /// Reads a native, a classic or a Tiled level file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::load_with(path, |_| {})
    }

    /// Like [`Self::load`], and calls `warn` for each layer, object or property of a Tiled map that the level
    /// cannot keep.
    pub fn load_with(path: impl AsRef<Path>, warn: impl FnMut(&str)) -> Result<Self, FileError> {
        let Stored { level, warnings, .. } = Stored::load(path.as_ref())?;
        warnings.iter().map(String::as_str).for_each(warn);
        Ok(level)
    }

    /// The text of the level's file, which for [`Format::Tiled`] and [`Format::Dot`] is not JSON. The
    /// classic format drops the origin, the plan, the theme and the player's box.
    ///
    /// Fails if the format cannot hold the level. The classic format has no drafts, sockets or hazards.
    pub fn to_text(&self, format: Format) -> Result<String, LevelError> {
        match format {
            Format::Native => Ok(json::to_text(self, 2)),
            Format::Classic => classic::write(self),
            Format::Tiled => Ok(tiled::write(self)),
            Format::Dot => dot::write(self).ok_or(Fault::NoGraph),
        }
        .map_err(LevelError)
    }

    /// Like [`Self::to_text`], but it cannot fail. A level that the classic format cannot hold comes in the
    /// native one, so that nothing is lost. One with no room graph gives an empty DOT graph.
    pub fn to_json(&self, format: Format) -> String {
        self.to_text(format).unwrap_or_else(|_| match format {
            Format::Dot => "graph {\n}\n".to_owned(),
            _ => json::to_text(self, 2),
        })
    }

    /// Writes the level's file, in place of any that is there. A Tiled map gets its tileset beside it.
    pub fn save(&self, path: impl AsRef<Path>, format: Format) -> Result<(), FileError> {
        self.write(path.as_ref(), format, Existing::Replace)
    }

    #[doc(hidden)]
    pub fn write(&self, path: &Path, format: Format, existing: Existing) -> Result<(), FileError> {
        let text = self.to_text(format).map_err(|cause| FileError::new(path, cause))?;
        storage::write(path, text.as_bytes(), existing)?;
        // An existing tileset is kept, since a designer may have repainted it.
        let tileset = path.with_file_name(tiled::tileset_name(self.theme));
        if format == Format::Tiled && !storage::exists(&tileset) {
            storage::write(&tileset, &tiled::tileset_png(self.theme), Existing::Replace)?;
        }
        Ok(())
    }
}
