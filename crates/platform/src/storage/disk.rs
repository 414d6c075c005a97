//! Files on a disk.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::RwLock;
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use super::{FileError, StorageError, Storing};

pub fn storing() -> Storing {
    Storing::Done
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

pub(super) fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// A value that changes whenever its file is written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Revision {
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

/// Reads a file. `None` if it has more than `most` bytes.
pub(super) fn read(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let stated = fs::metadata(path).map_or(0, |facts| facts.len());
    // A pipe states no size, so reading is capped as well.
    let cap = if stated > most { 0 } else { most + 1 };
    bytes.reserve(stated.min(cap) as usize);
    File::open(path)?.take(cap).read_to_end(&mut bytes)?;
    Ok(Some(bytes).filter(|bytes| stated.max(bytes.len() as u64) <= most))
}

pub(super) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}

/// The files in a folder and in its folders, except hidden ones. A link to a folder is not followed, since it
/// could lead round in a circle.
pub(super) fn walk(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = WalkDir::new(folder).min_depth(1).into_iter();
    let mut files: Vec<PathBuf> = Vec::new();
    for entry in entries.filter_entry(|entry| !super::is_hidden(entry.path())) {
        match entry {
            Ok(entry) if entry.path().is_dir() => {}
            Ok(entry) => files.push(entry.into_path()),
            // A server may delete a folder while it is being read.
            Err(error) if error.path().is_some_and(|path| !path.exists()) => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(files)
}

/// On Windows, a virus scanner or an indexer holds a new file for a moment. This tries for two seconds.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    /// Access denied, a sharing violation and a lock violation.
    const HELD: [i32; 3] = [5, 32, 33];
    let pauses: u32 = if cfg!(windows) { 8 } else { 0 };
    for pause in 0..pauses {
        match attempt() {
            Err(error) if error.raw_os_error().is_some_and(|code| HELD.contains(&code)) => {
                std::thread::sleep(Duration::from_millis(8 << pause));
            }
            done => return done,
        }
    }
    attempt()
}

/// Opens the file that is locked in place of `folder`. It is not truncated, which Windows would refuse while it
/// is locked.
pub fn lock_file(folder: &Path) -> io::Result<File> {
    patiently(|| {
        File::options().write(true).create(true).truncate(false).open(folder.join(".lock"))
    })
}

/// Marks a file as in use, until this value is dropped or its process ends.
pub struct Claim {
    path: PathBuf,
    _lock: Option<File>,
}

impl Claim {
    /// The file itself is replaced at each write, so the lock is on a hidden one beside it.
    fn lock_path(path: &Path) -> PathBuf {
        path.with_file_name(format!(".{}.lock", path.file_name().unwrap_or_default().display()))
    }

    /// Claims a file. If the folder cannot be written or has no locks, the claim has no effect.
    pub fn take(path: &Path) -> Self {
        let path = Self::lock_path(path);
        let file = fs::create_dir_all(folder_of(&path)).and_then(|()| File::create(&path));
        Self { _lock: file.ok().filter(|file| file.lock().is_ok()), path }
    }

    pub fn is_held(path: &Path) -> bool {
        let lock = File::open(Self::lock_path(path));
        lock.is_ok_and(|file| matches!(file.try_lock_shared(), Err(fs::TryLockError::WouldBlock)))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}

pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = patiently(|| File::options().append(true).open(path))?;
    file.write_all(bytes)?;
    file.sync_data()
}

pub fn update(
    path: &Path,
    change: impl Fn(Option<Vec<u8>>) -> Result<Vec<u8>, FileError>,
) -> Result<(), FileError> {
    let unwritten = |error: io::Error| FileError::new(path, StorageError::Write(error));
    fs::create_dir_all(folder_of(path)).map_err(unwritten)?;
    let lock = lock_file(folder_of(path)).map_err(unwritten)?;
    // Some file systems have no locks. A save there still writes the whole file or nothing.
    _ = lock.lock();
    let old = if path.exists() { Some(super::read_bytes(path)?) } else { None };
    replace(path, &change(old)?).map_err(unwritten)
}

pub fn export(path: &Path, bytes: &[u8]) -> io::Result<String> {
    replace(path, bytes).map(|()| format!("Exported to {}", path.display()))
}

pub(super) fn remove(path: &Path) -> io::Result<()> {
    patiently(|| fs::remove_file(path))
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| fs::rename(from, to))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Each write holds this lock for reading, for as long as its temporary file exists.
static WRITES: RwLock<()> = RwLock::new(());

/// Runs `last` once no file is half written, and holds off new writes meanwhile.
pub fn after_writes(last: impl FnOnce()) {
    let _quiet = WRITES.write();
    last();
}

pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A rename would replace a device or a pipe rather than write to it.
        return fs::write(path, bytes);
    }
    let folder = folder_of(path);
    let _writing = WRITES.read();
    fs::create_dir_all(folder)?;
    // Made through `File` so that it gets the user's usual permissions.
    let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    temporary.write_all(bytes)?;
    // Without the sync, a power cut after the rename can leave an empty file.
    temporary.as_file().sync_all()?;
    let mut temporary = temporary.into_temp_path();
    rename(&temporary, path)?;
    temporary.disable_cleanup(true);
    Ok(())
}

#[cfg(all(test, windows))]
mod tests {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    #[test]
    fn a_file_that_a_scanner_holds_for_a_moment_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("пещера 1.json");
        replace(&path, b"old").unwrap();
        let held = File::options().read(true).share_mode(1).open(&path).unwrap();
        assert!(replace(&path, b"lost").is_err());
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(100));
            drop(held);
        });
        replace(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(list(folder.path()).unwrap(), [path]);
    }
}
