//! Files in a browser, by way of `web/site/files.js`, which holds them in memory and copies each
//! change to IndexedDB. A folder exists while it has a file.

use std::io;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use wasm_bindgen::prelude::*;

use super::{FileError, Storing};

mod js {
    use super::*;

    #[wasm_bindgen(raw_module = "./files.js")]
    extern "C" {
        pub fn read(path: &str) -> Option<Vec<u8>>;
        pub fn write(path: &str, bytes: Vec<u8>);
        pub fn update(path: &str, bytes: Vec<u8>, change: JsValue);
        pub fn remove(path: &str);
        pub fn revision(path: &str) -> Option<u32>;
        pub fn under(folder: &str) -> Vec<String>;
        pub fn claim(path: &str);
        pub fn release(path: &str);
        #[wasm_bindgen(js_name = isClaimed)]
        pub fn is_claimed(path: &str) -> bool;
        #[wasm_bindgen(js_name = isBusy)]
        pub fn is_busy() -> bool;
        #[wasm_bindgen(js_name = isSaving)]
        pub fn is_saving() -> bool;
        pub fn download(name: &str, bytes: Vec<u8>);
    }
}

fn key(path: &Path) -> &str {
    path.to_str().unwrap_or_default()
}

fn whole(path: &Path) -> io::Result<Vec<u8>> {
    js::read(key(path)).ok_or(io::ErrorKind::NotFound.into())
}

pub fn storing() -> Storing {
    if js::is_busy() {
        Storing::Busy
    } else if js::is_saving() {
        Storing::Done
    } else {
        Storing::Refused
    }
}

pub fn exists(path: &Path) -> bool {
    is_file(path) || is_folder(path)
}

pub fn is_folder(path: &Path) -> bool {
    !is_file(path) && !js::under(key(path)).is_empty()
}

pub(super) fn is_file(path: &Path) -> bool {
    Revision::of(path).is_some()
}

/// A value that changes whenever its file is written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Revision(u32);

impl Revision {
    /// `None` if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        js::revision(key(path)).map(Self)
    }
}

/// Marks a file as in use, until this value is dropped or its tab closes.
pub struct Claim(PathBuf);

impl Claim {
    pub fn take(path: &Path) -> Self {
        js::claim(key(path));
        Self(path.to_owned())
    }

    pub fn is_held(path: &Path) -> bool {
        js::is_claimed(key(path))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        js::release(key(&self.0));
    }
}

/// Reads a file. `None` if it has more than `most` bytes.
pub(super) fn read(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    Ok(Some(whole(path)?).filter(|bytes| bytes.len() as u64 <= most))
}

/// The files in a folder and in its folders, except hidden ones.
pub(super) fn walk(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let is_shown =
        |file: &PathBuf| !file.ancestors().take_while(|&part| part != folder).any(super::is_hidden);
    Ok(js::under(key(folder)).into_iter().map(PathBuf::from).filter(is_shown).collect())
}

pub(super) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entry = |file: String| {
        Some(folder.join(Path::new(&file).strip_prefix(folder).ok()?.iter().next()?))
    };
    Ok(js::under(key(folder)).into_iter().filter_map(entry).sorted().dedup().collect())
}

pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    js::write(key(path), bytes.to_vec());
    Ok(())
}

pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace(path, &[&whole(path)?, bytes].concat())
}

/// `change` is applied now to this tab's copy, and again to the database's, inside a transaction.
pub fn update(
    path: &Path,
    change: impl Fn(Option<Vec<u8>>) -> Result<Vec<u8>, FileError> + 'static,
) -> Result<(), FileError> {
    let bytes = change(js::read(key(path)))?;
    js::update(
        key(path),
        bytes,
        Closure::once_into_js(move |old: Option<Vec<u8>>| change(old).ok()),
    );
    Ok(())
}

pub fn export(path: &Path, bytes: &[u8]) -> io::Result<String> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    js::download(&name, bytes.to_vec());
    Ok(format!("Downloaded {name}"))
}

pub(super) fn remove(path: &Path) -> io::Result<()> {
    js::remove(key(path));
    Ok(())
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    replace(to, &whole(from)?)?;
    remove(from)
}
