//! The site's files. They are read once, so no request ever names a path on the disk.
//!
//! tower-http's `ServeDir` would serve hidden files and links, and a new build in the middle of a study.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use axum::body::Bytes;
use rescue_platform::storage::{self, FileError};
use walkdir::WalkDir;

pub(super) const INDEX: &str = "index.html";
/// The most bytes that the site may have. It takes about 6 MB, or ten times that from `scripts/web --quick`.
const MOST_BYTES: usize = 96 << 20;
/// Tells the page that its study comes from this server.
const MARK: &str = "<meta name=\"study-server\">\n</head>";

#[derive(Debug, thiserror::Error)]
enum SiteError {
    #[error("cannot be read as the game's site: {0}; `scripts/web` builds one in dist/")]
    Read(#[from] io::Error),
    #[error("has no {INDEX}; `scripts/web` builds the site in dist/")]
    NoIndex,
    #[error("holds more than {} MB, so it is not the game's site", MOST_BYTES >> 20)]
    TooLarge,
    #[error("holds the data folder, which anyone could then read; keep the two apart")]
    HoldsData,
}

/// The site's files, by their paths, with `/` between folders.
pub(super) struct Site(BTreeMap<String, Bytes>);

impl Site {
    /// Hidden files and links are left out.
    pub fn load(root: &Path, data: &Path) -> Result<Self, FileError> {
        let fault = |cause: SiteError| FileError::new(root, cause);
        let real_root = root.canonicalize().map_err(|error| fault(error.into()))?;
        let data = std::path::absolute(data).map_err(|error| fault(error.into()))?;
        if data
            .ancestors()
            .find_map(|part| part.canonicalize().ok())
            .is_some_and(|part| part.starts_with(&real_root))
        {
            return Err(fault(SiteError::HoldsData));
        }
        let mut files: BTreeMap<String, Bytes> = BTreeMap::new();
        let mut total = 0;
        let entries = WalkDir::new(root).min_depth(1).into_iter();
        for entry in entries.filter_entry(|entry| !storage::is_hidden(entry.path())) {
            let entry = entry.map_err(|error| fault(SiteError::Read(error.into())))?;
            if !entry.file_type().is_file() {
                continue;
            }
            let bytes = storage::read_bytes(entry.path())?;
            total += bytes.len();
            if total > MOST_BYTES {
                return Err(fault(SiteError::TooLarge));
            }
            let name = entry.path().strip_prefix(root).unwrap_or(entry.path());
            files.insert(name.to_string_lossy().replace('\\', "/"), bytes.into());
        }
        let index = files.get_mut(INDEX).ok_or_else(|| fault(SiteError::NoIndex))?;
        *index = String::from_utf8_lossy(index).replacen("</head>", MARK, 1).into();
        Ok(Self(files))
    }

    pub fn get(&self, name: &str) -> Option<Bytes> {
        self.0.get(name).cloned()
    }
}
