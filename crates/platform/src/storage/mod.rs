//! The one place that touches files, whether on a disk or in a browser's database.

mod keeping;
#[cfg_attr(target_family = "wasm", path = "browser.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "disk.rs")]
mod medium;

use std::error::Error;
use std::io;
use std::path::{Path, PathBuf};

pub use self::keeping::{PICKED_FOLDER, Storing, all_files, append, browse, export, update};
pub use self::medium::{Claim, storing};
pub use self::medium::{Revision, exists, is_folder};
#[cfg(not(target_family = "wasm"))]
pub use self::medium::{after_writes, lock_file, patiently};

const JSON: [&str; 2] = ["json", "jsonl"];
pub const LEVEL_EXTENSIONS: [&str; 3] = [JSON[0], JSON[1], "tmx"];
/// No level or log comes near this size.
const MOST_MEGABYTES: u64 = 256;

/// A file that could not be read or written, and why.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    path: PathBuf,
    cause: Box<dyn Error + Send + Sync>,
}

/// Why a file failed, whatever its format.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StorageError {
    #[error("cannot be read: {0}")]
    Read(io::Error),
    #[error("cannot be written: {0}")]
    Write(io::Error),
    #[error("cannot be removed: {0}")]
    Remove(io::Error),
    #[error("cannot be set aside: {0}")]
    SetAside(io::Error),
    #[error("is larger than the limit of {0} MB")]
    TooLarge(u64),
    #[error("has zero bytes, as UTF-16 with no byte-order mark does; save it as UTF-8")]
    UnknownEncoding,
    #[error("is not {encoding} text at line {line}; save it as UTF-8")]
    BadText { encoding: &'static str, line: usize },
    #[error("holds no .json file")]
    NoJsonFile,
    #[error("already exists; add --force to replace it")]
    Exists,
}

impl FileError {
    #[doc(hidden)]
    pub fn new(path: &Path, cause: impl Error + Send + Sync + 'static) -> Self {
        Self { path: path.to_owned(), cause: Box::new(cause) }
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    read_bytes_within(path, MOST_MEGABYTES)
}

/// Refuses a larger file before it takes memory for it.
pub fn read_bytes_within(path: &Path, megabytes: u64) -> Result<Vec<u8>, FileError> {
    match medium::read(path, megabytes << 20) {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => Err(FileError::new(path, StorageError::TooLarge(megabytes))),
        Err(error) => Err(FileError::new(path, StorageError::Read(error))),
    }
}

/// Reads a text file in UTF-8, or in UTF-16 with a byte-order mark. The mark is left out.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    read_text_within(path, MOST_MEGABYTES)
}

pub fn read_text_within(path: &Path, megabytes: u64) -> Result<String, FileError> {
    text_of(path, read_bytes_within(path, megabytes)?)
}

pub fn text_of(path: &Path, bytes: Vec<u8>) -> Result<String, FileError> {
    let (text, encoding, is_damaged) = encoding_rs::UTF_8.decode(&bytes);
    // Only the first two characters are tested for a zero. A later zero is left to the file's reader, since a
    // power cut can end a journal with zeros.
    if text.chars().take(2).any(|letter| letter == '\0') {
        return Err(FileError::new(path, StorageError::UnknownEncoding));
    }
    if is_damaged {
        let sound = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = sound.split('\n').count();
        return Err(FileError::new(
            path,
            StorageError::BadText { encoding: encoding.name(), line },
        ));
    }
    // A file that two editors have saved may begin with two byte-order marks.
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Like [`browse`], for files with any of these extensions. With none, it lists every file.
pub fn browse_for(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, FileError> {
    let mut paths =
        medium::list(folder).map_err(|error| FileError::new(folder, StorageError::Read(error)))?;
    paths.retain(|path| {
        !is_hidden(path) && (has_any_extension(path, extensions) || is_folder(path))
    });
    paths.sort();
    paths.sort_by_cached_key(|path| !is_folder(path));
    Ok(paths)
}

/// Whether its name starts with a dot.
pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// With no extensions, any file will do.
fn has_any_extension(path: &Path, extensions: &[&str]) -> bool {
    extensions.is_empty() || extensions.iter().any(|wanted| has_extension(path, wanted))
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// `path` itself, or the JSON files in it and in its folders, in order.
pub fn json_files(path: &Path) -> Result<Vec<PathBuf>, FileError> {
    files_for(path, &JSON)
}

/// Like [`json_files`], with Tiled's maps too.
pub fn level_files(path: &Path) -> Result<Vec<PathBuf>, FileError> {
    files_for(path, &LEVEL_EXTENSIONS)
}

fn files_for(path: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, FileError> {
    if !is_folder(path) {
        return Ok(vec![path.to_owned()]);
    }
    let mut files =
        medium::walk(path).map_err(|error| FileError::new(path, StorageError::Read(error)))?;
    files.retain(|file| has_any_extension(file, extensions));
    files.sort();
    if files.is_empty() { Err(FileError::new(path, StorageError::NoJsonFile)) } else { Ok(files) }
}

/// Succeeds too if there is no such file.
pub fn remove(path: &Path) -> Result<(), FileError> {
    match medium::remove(path) {
        Err(error) if exists(path) => Err(FileError::new(path, StorageError::Remove(error))),
        _ => Ok(()),
    }
}

/// `text` as part of a file's name, on any platform.
pub fn file_name_part(text: &str) -> String {
    text.chars().take(40).map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect()
}

/// Renames a file that cannot be used, so that nothing overwrites it, and returns its new path.
pub fn set_aside(path: &Path) -> Result<PathBuf, FileError> {
    let mut names =
        (1..).map(|number: u32| path.with_added_extension(format!("unreadable-{number}")));
    let free = names.find(|name| !exists(name)).unwrap_or_default();
    medium::rename(path, &free)
        .map_err(|error| FileError::new(path, StorageError::SetAside(error)))?;
    Ok(free)
}

/// What [`write()`] does when its file exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    /// Fails, unless the file holds the same bytes already.
    Keep,
}

/// Writes a whole file or nothing, and makes its folder if need be.
pub fn write(path: &Path, bytes: &[u8], existing: Existing) -> Result<(), FileError> {
    if existing == Existing::Keep && medium::is_file(path) {
        return match read_bytes(path) {
            Ok(old) if old == bytes => Ok(()),
            _ => Err(FileError::new(path, StorageError::Exists)),
        };
    }
    medium::replace(path, bytes).map_err(|error| FileError::new(path, StorageError::Write(error)))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_newer_file_is_known_by_its_version_and_not_by_its_words() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("a.json");
        let error_for = |text: &str| {
            fs::write(&path, text).unwrap();
            let header = crate::json::Header::read(&read_text(&path).unwrap());
            let checked = header.and_then(|header| header.expect("rescue-elite-level", 4));
            FileError::new(&path, checked.unwrap_err())
        };
        assert!(
            error_for(r#"{"format":"rescue-elite-level","version":99}"#).is_from_newer_release()
        );
        let lookalike = FileError::new(&path, io::Error::other("has format version 99"));
        assert!(!lookalike.is_from_newer_release() && !error_for("{").is_from_newer_release());
    }

    #[test]
    fn another_file_is_kept_unless_replacing_was_asked_for() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("new/a.json");
        write(&path, b"one", Existing::Keep).unwrap();
        write(&path, b"one", Existing::Keep).unwrap();
        let error = write(&path, b"two", Existing::Keep).unwrap_err();
        assert!(error.to_string().contains("a.json: already exists"));
        assert_eq!(read_text(&path).unwrap(), "one");
        write(&path, b"\xef\xbb\xbftwo", Existing::Replace).unwrap();
        assert_eq!(read_text(&path).unwrap(), "two");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }
}
