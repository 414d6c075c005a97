//! The one place that touches the file system.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::RwLock;
use std::time::SystemTime;

use crate::json::FormatError;

/// No level or log comes near this size.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A file that could not be read or written, and why.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    path: PathBuf,
    cause: Box<dyn Error + Send + Sync>,
}

/// Why a file failed, whatever its format.
#[derive(Debug, thiserror::Error)]
enum StorageError {
    #[error("cannot be read: {0}")]
    Read(io::Error),
    #[error("cannot be written: {0}")]
    Write(io::Error),
    #[error("cannot be removed: {0}")]
    Remove(io::Error),
    #[error("cannot be set aside: {0}")]
    SetAside(io::Error),
    #[error("is larger than the limit of {} MB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("is not UTF-8 or UTF-16 text; save it as UTF-8")]
    UnknownEncoding,
    #[error("is not UTF-8 text at line {line}; save it as UTF-8")]
    BadUtf8 { line: usize },
    #[error("is damaged UTF-16 text")]
    BadUtf16,
    #[error("holds no .json file")]
    NoJsonFile,
    #[error("already exists; add --force to replace it")]
    Exists,
}

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl Error + Send + Sync + 'static) -> Self {
        Self { path: path.to_owned(), cause: Box::new(cause) }
    }

    pub(crate) fn is_from_newer_release(&self) -> bool {
        let first: &(dyn Error + 'static) = &*self.cause;
        let mut causes = std::iter::successors(Some(first), |&cause| cause.source());
        causes.any(|cause| matches!(cause.downcast_ref(), Some(FormatError::Newer { .. })))
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let (mut bytes, stated) = (Vec::new(), fs::metadata(path).map_or(0, |facts| facts.len()));
    // A pipe states no size, so reading is capped as well.
    let cap = if stated > MAX_FILE_BYTES { 0 } else { MAX_FILE_BYTES + 1 };
    bytes.reserve(stated.min(cap) as usize);
    File::open(path)
        .and_then(|file| file.take(cap).read_to_end(&mut bytes))
        .map_err(|error| FileError::new(path, StorageError::Read(error)))?;
    if stated.max(bytes.len() as u64) > MAX_FILE_BYTES {
        return Err(FileError::new(path, StorageError::TooLarge));
    }
    Ok(bytes)
}

/// Reads a text file in UTF-8 or UTF-16, without its byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String, FileError> {
    let mut text = decode(read_bytes(path)?).map_err(|cause| FileError::new(path, cause))?;
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(text)
}

fn decode(bytes: Vec<u8>) -> Result<String, StorageError> {
    // JSON starts with an ASCII character, so a zero byte shows UTF-16 where there is no mark.
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err(StorageError::UnknownEncoding);
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let sound = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                StorageError::BadUtf8 { line: sound.split(|&byte| byte == b'\n').count() }
            });
        }
    };
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).collect::<Result<String, _>>().map_err(|_| StorageError::BadUtf16)
}

/// Where this platform keeps a program's data.
pub(crate) fn data_folder() -> Option<PathBuf> {
    directories::ProjectDirs::from("", "", "rescue-elite")
        .map(|folders| folders.data_dir().to_owned())
}

/// The folders in `folder`, then its JSON files, each in order. Hidden ones are left out.
pub(crate) fn browse(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|error: io::Error| FileError::new(folder, StorageError::Read(error)))?;
    let is_json = |path: &Path| has_extension(path, "json") || has_extension(path, "jsonl");
    let is_hidden = |path: &Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| !is_hidden(path) && (is_json(path) || path.is_dir()));
    paths.sort();
    paths.sort_by_cached_key(|path| !path.is_dir());
    Ok(paths)
}

pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// `path` itself, or the JSON files in it and in its folders, in order.
pub(crate) fn json_files(path: &Path) -> Result<Vec<PathBuf>, FileError> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (mut folders, mut files) = (vec![path.to_owned()], Vec::<PathBuf>::new());
    while let Some(folder) = folders.pop() {
        for entry in browse(&folder)? {
            if !entry.is_dir() {
                files.push(entry);
            } else if !entry.is_symlink() {
                // A link to a folder could lead round in a circle.
                folders.push(entry);
            }
        }
    }
    files.sort();
    if files.is_empty() { Err(FileError::new(path, StorageError::NoJsonFile)) } else { Ok(files) }
}

/// Differs once a file has been written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Revision {
    modified: Option<SystemTime>,
    bytes: u64,
}

impl Revision {
    /// `None` if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        let facts = fs::metadata(path).ok()?;
        Some(Self { modified: facts.modified().ok(), bytes: facts.len() })
    }
}

/// Adds to the end of a file that exists.
pub(crate) fn append(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let file = File::options().append(true).open(path);
    file.and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_data()))
        .map_err(|error| FileError::new(path, StorageError::Write(error)))
}

/// Holds off every other copy of the program that asks for the same lock, until the result is dropped.
pub(crate) fn lock_folder_of(path: &Path) -> Result<File, FileError> {
    let file = fs::create_dir_all(folder_of(path))
        .and_then(|()| File::create(folder_of(path).join(".lock")));
    // Some file systems have no locks, and a save there is still whole.
    file.inspect(|file| _ = file.lock())
        .map_err(|error| FileError::new(path, StorageError::Write(error)))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Succeeds too if there is no such file.
pub(crate) fn remove(path: &Path) -> Result<(), FileError> {
    match fs::remove_file(path) {
        Err(error) if path.exists() => Err(FileError::new(path, StorageError::Remove(error))),
        _ => Ok(()),
    }
}

/// `text` as part of a file's name, on any platform.
pub(crate) fn file_name_part(text: &str) -> String {
    text.chars().take(40).map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect()
}

/// Renames a file that cannot be used, so that nothing overwrites it, and returns its new path.
pub(crate) fn set_aside(path: &Path) -> Result<PathBuf, FileError> {
    let mut names =
        (1..).map(|number: u32| path.with_added_extension(format!("unreadable-{number}")));
    let free = names.find(|name| !name.exists()).unwrap_or_default();
    fs::rename(path, &free).map_err(|error| FileError::new(path, StorageError::SetAside(error)))?;
    Ok(free)
}

/// What [`write()`] does when its file exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Existing {
    Replace,
    /// Fails, unless the file holds the same bytes already.
    Keep,
}

/// Writes a whole file or nothing, and makes its folder if need be.
pub(crate) fn write(path: &Path, bytes: &[u8], existing: Existing) -> Result<(), FileError> {
    if existing == Existing::Keep && path.is_file() {
        return match fs::read(path) {
            Ok(old) if old == bytes => Ok(()),
            _ => Err(FileError::new(path, StorageError::Exists)),
        };
    }
    replace(path, bytes).map_err(|error| FileError::new(path, StorageError::Write(error)))
}

/// Each write holds it for reading, for as long as its temporary file exists.
static WRITES: RwLock<()> = RwLock::new(());

/// Runs `last` once no file is half written, and holds off new writes meanwhile.
pub(crate) fn after_writes(last: impl FnOnce()) {
    let _quiet = WRITES.write();
    last();
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A rename would replace a device or a pipe rather than write to it.
        return fs::write(path, bytes);
    }
    let folder = folder_of(path);
    let _writing = WRITES.read();
    fs::create_dir_all(folder)?;
    // Made through `File` so that it gets the user's usual permissions.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    // Without the sync, a power cut after the rename can leave an empty file.
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_file_is_known_by_its_version_and_not_by_its_words() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("a.json");
        let error_for = |text: &str| {
            fs::write(&path, text).unwrap();
            crate::level::Level::load(&path).unwrap_err()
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
