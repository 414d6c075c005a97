//! Opens a play log or a journal.

use std::path::Path;

use rescue_platform::storage::{self, FileError};

use super::journal::{self, Opened};
use super::log::{LogError, PlayLog};

impl PlayLog {
    /// Reads a native play log, or the journal that a killed game left of one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::load_with(path.as_ref(), |_| {})
    }

    /// Tells `warn` if only part of a journal could be read.
    #[doc(hidden)]
    pub fn load_with(path: &Path, warn: impl FnOnce(FileError)) -> Result<Self, FileError> {
        let Opened { log, loss } = Self::parse_file(path, &storage::read_text(path)?)
            .map_err(|cause| FileError::new(path, cause))?;
        if let Some(loss) = loss {
            warn(FileError::new(path, loss));
        }
        Ok(log)
    }

    pub(super) fn parse_file(path: &Path, text: &str) -> Result<Opened, LogError> {
        if storage::has_extension(path, journal::EXTENSION) {
            journal::read(text)
        } else {
            Self::parse(text).map(|log| Opened { log, loss: None })
        }
    }
}
