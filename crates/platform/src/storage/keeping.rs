//! The file operations that only the game needs, for the player's data folder.

use std::error::Error;
use std::path::{Path, PathBuf};

use super::{FileError, JSON, StorageError, browse_for, files_for, is_folder, medium, text_of};
use crate::json::FormatError;

/// Where a web page holds its copies of the files that the player has picked or dropped.
pub const PICKED_FOLDER: &str = "/opened";

/// Whether the files that have been written are safely stored yet. On a disk they are as soon as the write
/// returns. A browser's database stores them later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storing {
    Done,
    Busy,
    Refused,
}

impl FileError {
    #[doc(hidden)]
    pub fn is_from_newer_release(&self) -> bool {
        let first: &(dyn Error + 'static) = &*self.cause;
        let mut causes = std::iter::successors(Some(first), |&cause| cause.source());
        causes.any(|cause| matches!(cause.downcast_ref(), Some(FormatError::Newer { .. })))
    }
}

/// The folders in `folder`, then its JSON files, each in order. Hidden ones are left out.
pub fn browse(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    browse_for(folder, &JSON)
}

/// Every file in a folder and in its folders, in order. Hidden ones are left out.
pub fn all_files(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    if is_folder(folder) { files_for(folder, &[]) } else { Ok(Vec::new()) }
}

/// Adds to the end of a file that exists.
pub fn append(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    medium::append(path, bytes).map_err(|error| FileError::new(path, StorageError::Write(error)))
}

/// Replaces a file's text with what `change` makes of it, while no other copy of the game can.
/// `change` is given `None` if there is no such file, and may be called more than once.
pub fn update<E: Error + Send + Sync + 'static>(
    path: &Path,
    change: impl Fn(Option<&str>) -> Result<String, E> + 'static,
) -> Result<(), FileError> {
    let name = path.to_owned();
    medium::update(path, move |old: Option<Vec<u8>>| {
        let old = old.map(|bytes| text_of(&name, bytes)).transpose()?;
        let new = change(old.as_deref()).map_err(|cause| FileError::new(&name, cause))?;
        Ok(new.into_bytes())
    })
}

/// Hands a file to the player, and says where it went. A browser downloads it.
pub fn export(path: &Path, bytes: &[u8]) -> Result<String, FileError> {
    medium::export(path, bytes).map_err(|error| FileError::new(path, StorageError::Write(error)))
}
