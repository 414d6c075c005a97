//! The folder that a report is written to. It may hold other files, which are left alone.

use std::borrow::Cow;
use std::path::Path;

use rescue_platform::storage::{self, Existing, FileError};

use super::ReportRequest;
use crate::table::BYTE_ORDER_MARK;

pub(super) const PAGE: &str = "index.html";
/// The file that lists the report's pages and figures.
const LIST: &str = "report-files.txt";
/// The largest earlier page that is read. A page from a report with no list has its pictures inside it, so it
/// can be far larger than a log.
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

    /// Removes the pages and figures of an earlier report, if it may be replaced, and writes the list of this
    /// report's `files`. The list comes first, so it is complete even if the report is killed half way.
    pub fn make_room_for(&self, files: &[String]) -> Result<(), FileError> {
        if self.existing == Existing::Replace {
            let is_safe = |name: &&String| !name.contains(['/', '\\', ':']);
            for name in self.earlier_files()?.iter().filter(is_safe) {
                storage::remove(&self.path.join(name))?;
            }
        }
        self.write(LIST, (files.join("\n") + "\n").as_bytes())
    }

    /// The files of an earlier report. If that report has no list, they are found from the links in its page.
    fn earlier_files(&self) -> Result<Vec<String>, FileError> {
        let list = self.path.join(LIST);
        let page = self.path.join(PAGE);
        if list.is_file() {
            Ok(storage::read_text(&list)?
                .lines()
                .filter(|name| is_drawn(name))
                .map(str::to_owned)
                .collect())
        } else if page.is_file() {
            let page = storage::read_bytes_within(&page, MOST_PAGE_MEGABYTES)?;
            Ok(pictures_in(&String::from_utf8_lossy(&page)).map(str::to_owned).collect())
        } else {
            Ok(Vec::new())
        }
    }
}

fn is_drawn(name: &str) -> bool {
    [".png", ".svg", ".html"].iter().any(|ending| name.ends_with(ending))
}

fn pictures_in(page: &str) -> impl Iterator<Item = &str> {
    let is_report = page.contains("<title>Rescue Elite");
    let links = page.split("<figcaption><a href=\"").skip(1).filter(move |_| is_report);
    links.filter_map(|rest| rest.split('"').next()).filter(|name| is_drawn(name))
}
