//! The site's files. They are read once, so no request ever names a path on the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use hyper::body::Bytes;
use rescue_platform::storage::{self, FileError};

pub(super) const INDEX: &str = "index.html";
/// The site takes about 6 MB, and about ten times that from `scripts/web --quick`.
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

/// By their paths in the site, with `/` between folders.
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
        let (mut files, mut total) = (BTreeMap::<String, Bytes>::new(), 0);
        let mut folders = vec![PathBuf::new()];
        while let Some(folder) = folders.pop() {
            for entry in
                fs::read_dir(root.join(&folder)).map_err(|error| fault(error.into()))?.flatten()
            {
                let (name, path) = (folder.join(entry.file_name()), entry.path());
                if entry.file_name().as_encoded_bytes().starts_with(b".") || path.is_symlink() {
                    continue;
                } else if path.is_dir() {
                    folders.push(name);
                } else if path.is_file() {
                    let bytes = storage::read_bytes(&path)?;
                    total += bytes.len();
                    files.insert(name.to_string_lossy().replace('\\', "/"), bytes.into());
                }
                if total > MOST_BYTES {
                    return Err(fault(SiteError::TooLarge));
                }
            }
        }
        let index = files.get_mut(INDEX).ok_or_else(|| fault(SiteError::NoIndex))?;
        *index = String::from_utf8_lossy(index).replacen("</head>", MARK, 1).into();
        Ok(Self(files))
    }

    pub fn get(&self, name: &str) -> Option<Bytes> {
        self.0.get(name).cloned()
    }
}
