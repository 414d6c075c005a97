//! What each column of the report's tables means.

use serde::Serialize;

use crate::table::csv;

const MEANINGS: &str = include_str!("codebook.txt");

#[derive(Serialize)]
pub(super) struct Entry {
    pub file: &'static str,
    pub column: String,
    pub meaning: &'static str,
}

pub(super) fn meaning(file: &str, column: &str) -> Option<&'static str> {
    let find =
        |key: &str| MEANINGS.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
    find(&format!("{file}:{column}")).or_else(|| find(column))
}

/// One for each column in the header of `table`.
pub(super) fn entries(file: &'static str, table: &[u8]) -> Vec<Entry> {
    let header = table.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let entry = |column: &str| Entry {
        file,
        column: column.to_owned(),
        meaning: meaning(file, column).unwrap_or_default(),
    };
    String::from_utf8_lossy(header).split(',').map(entry).collect()
}

pub(super) fn table(entries: &[Entry]) -> Vec<u8> {
    csv("file,column,meaning", entries)
}
