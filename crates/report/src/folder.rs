//! The folder that a report is written to. It may hold other files, which are left alone.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;

use rescue_platform::storage::{self, Existing, FileError};

use super::markup::pictures_in;
use super::{Figure, ReportRequest};
use crate::table::BYTE_ORDER_MARK;

pub(super) const PAGE: &str = "index.html";
/// A page holds its pictures, so it can be far larger than a log.
const MOST_PAGE_MEGABYTES: u64 = 4096;

pub(super) struct Folder<'a> {
    path: &'a Path,
    existing: Existing,
    byte_order_mark: bool,
}

impl<'a> Folder<'a> {
    pub fn of(request: &'a ReportRequest) -> Self {
        let existing = if request.force { Existing::Replace } else { Existing::Keep };
        Self { path: &request.out, existing, byte_order_mark: request.byte_order_mark }
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        storage::write(&self.path.join(name), bytes, self.existing)
    }

    pub fn write_table(&self, name: &str, rows: &[u8]) -> Result<(), FileError> {
        self.write_table_at(&self.path.join(name), rows)
    }

    pub fn write_table_at(&self, path: &Path, rows: &[u8]) -> Result<(), FileError> {
        let mark = if self.byte_order_mark { BYTE_ORDER_MARK } else { &[] };
        let bytes =
            if mark.is_empty() { Cow::Borrowed(rows) } else { [mark, rows].concat().into() };
        storage::write(path, &bytes, self.existing)
    }

    /// The old page's pictures go first and the new page's come last. So wherever a kill stops this, the page
    /// in the folder names every picture that the report has there.
    pub fn write_page<'f>(
        &self,
        page: &str,
        pictures: impl Iterator<Item = &'f Figure>,
    ) -> Result<(), FileError> {
        let path = self.path.join(PAGE);
        if self.existing == Existing::Replace && path.is_file() {
            let old = storage::read_bytes_within(&path, MOST_PAGE_MEGABYTES)?;
            pictures_in(&String::from_utf8_lossy(&old))
                .try_for_each(|name| storage::remove(&self.path.join(name)))?;
        }
        self.write(PAGE, page.as_bytes())?;
        let named: BTreeSet<&str> = pictures_in(page).collect();
        pictures
            .filter(|picture| named.contains(&*picture.file))
            .try_for_each(|picture| self.write(&picture.file, &picture.bytes))
    }
}
