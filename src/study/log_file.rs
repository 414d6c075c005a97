//! Opens a play log or a journal.

use std::path::Path;

use super::journal::{self, Opened};
use super::log::{LogError, PlayLog};
use crate::storage::{self, FileError};

impl PlayLog {
    /// Reads a native play log, or the journal that a killed game left of one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::parse_file(path, &storage::read_text(path)?)
            .map(|opened| opened.log)
            .map_err(|cause| FileError::new(path, cause))
    }

    pub(super) fn parse_file(path: &Path, text: &str) -> Result<Opened, LogError> {
        if storage::has_extension(path, journal::EXTENSION) {
            journal::read(text)
        } else {
            Self::parse(text).map(|log| Opened { log, loss: None })
        }
    }
}
