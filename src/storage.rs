//! The one place that touches the file system.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// No level or log comes near this size.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A file that could not be read or written, and why.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    path: PathBuf,
    cause: String,
}

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// Reads a UTF-8 text file, without its byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| FileError::new(path, format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let cause = format!("is larger than the limit of {} MB", MAX_FILE_BYTES >> 20);
        return Err(FileError::new(path, cause));
    }
    let text = String::from_utf8(bytes).map_err(|_| FileError::new(path, "is not UTF-8 text"))?;
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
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
    let mut paths: Vec<PathBuf> = entries
        .map_err(|error: io::Error| FileError::new(folder, format!("cannot be read: {error}")))?;
    let is_json = |path: &Path| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
    };
    let is_hidden = |path: &Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| !is_hidden(path) && (is_json(path) || path.is_dir()));
    paths.sort();
    paths.sort_by_cached_key(|path| !path.is_dir());
    Ok(paths)
}

/// `path` itself, or the JSON files in it, in order, if it is a folder.
pub(crate) fn json_files(path: &Path) -> Result<Vec<PathBuf>, FileError> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = browse(path)?;
    files.retain(|file| !file.is_dir());
    if files.is_empty() { Err(FileError::new(path, "holds no .json file")) } else { Ok(files) }
}

/// Renames a file that cannot be used, so that nothing overwrites it, and returns its new path.
pub(crate) fn set_aside(path: &Path) -> Result<PathBuf, FileError> {
    let mut names =
        (1..).map(|number: u32| path.with_added_extension(format!("unreadable-{number}")));
    let free = names.find(|name| !name.exists()).unwrap_or_default();
    fs::rename(path, &free)
        .map_err(|error| FileError::new(path, format!("cannot be set aside: {error}")))?;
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
            _ => Err(FileError::new(path, "already exists; add --force to replace it")),
        };
    }
    replace(path, bytes)
        .map_err(|error| FileError::new(path, format!("cannot be written: {error}")))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A rename would replace a device or a pipe rather than write to it.
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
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
