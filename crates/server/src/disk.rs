//! Changes to the server's folder that outlast a kill or a power cut.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rescue_platform::storage::{self, Existing, FileError};

/// The size of a block on the disk. A file takes up whole blocks.
pub const BLOCK: u64 = 4096;

#[derive(Debug, thiserror::Error)]
pub enum FolderError {
    #[error("cannot be used: {0}")]
    Io(io::Error),
    #[error("is in use by another server")]
    InUse,
    #[error(
        "holds the data of another study: {0}. Change that back, or give each study a folder of its own"
    )]
    OtherStudy(String),
    #[error(
        "holds the data of this study with one order for everyone, which is not the default. To go \
         on with it, add \"order\": \"fixed\" to the study's file. For a balanced order, use a new folder"
    )]
    FixedOrder,
    #[error(
        "holds answers to the question {0:?} on another scale or with other choices; change it \
         back, give it a new text and name, or use a new folder"
    )]
    OtherAnswers(String),
    #[error("has no record of a participant's part in the study")]
    NoParticipation,
}

pub fn at<T>(path: &Path, result: io::Result<T>) -> Result<T, FileError> {
    result.map_err(|error| FileError::new(path, FolderError::Io(error)))
}

pub fn size_of(path: &Path) -> u64 {
    fs::metadata(path).map_or(0, |facts| facts.len().next_multiple_of(BLOCK))
}

/// A rename outlasts a power cut only once its folder is synced. Windows has no such call.
pub fn sync_folder(folder: &Path) -> Result<(), FileError> {
    if cfg!(unix) {
        at(folder, File::open(folder).and_then(|folder| folder.sync_all()))
    } else {
        Ok(())
    }
}

pub fn write_durably(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    storage::write(path, bytes, Existing::Replace)?;
    path.ancestors().skip(1).take(2).filter(|folder| folder.is_dir()).try_for_each(sync_folder)
}

pub fn remove_folder(path: &Path) -> Result<(), FileError> {
    if path.exists() { at(path, storage::patiently(|| fs::remove_dir_all(path))) } else { Ok(()) }
}

/// Removes the files in a folder, if there is such a folder.
pub fn empty_folder(path: &Path) -> Result<(), FileError> {
    let entries = if path.exists() { swept(path)? } else { Vec::new() };
    entries.iter().filter(|entry| entry.is_file()).try_for_each(|file| storage::remove(file))
}

/// Removes the temporary files of writes that a kill cut short, and returns the other entries.
pub fn swept(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let mut kept: Vec<PathBuf> = Vec::new();
    for entry in at(folder, fs::read_dir(folder))?.flatten() {
        match entry.file_name().as_encoded_bytes().starts_with(b".tmp") && entry.path().is_file() {
            true => storage::remove(&entry.path())?,
            false => kept.push(entry.path()),
        }
    }
    Ok(kept)
}
