//! Tables as CSV.

use std::fmt;

use serde::{Serialize, Serializer};

/// Text from outside. A spreadsheet would run some as a formula, so that gets an apostrophe first.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a>(pub &'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_formula = self.0.trim_start().starts_with(['=', '+', '-', '@'])
            || self.0.starts_with(['\t', '\r']);
        write!(f, "{}{}", if is_formula { "'" } else { "" }, self.0)
    }
}

impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_str(self)
    }
}

/// Text from outside that may be a number, such as the answer `-3`. A number is no formula.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Cell<'a> {
    Number(&'a str),
    Text(Text<'a>),
}

impl<'a> Cell<'a> {
    pub fn of(text: &'a str) -> Self {
        let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
        if is_number { Self::Number(text) } else { Self::Text(Text(text)) }
    }
}

/// Without it, Excel reads a CSV file in the system's legacy code page.
pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// `columns` is the header, which a table with no rows needs too. It names the fields of a row, in order.
pub fn csv(columns: &str, rows: impl IntoIterator<Item = impl Serialize>) -> Vec<u8> {
    csv_with(columns.split(','), rows)
}

/// Like [`csv()`], for columns whose names may have commas.
pub(crate) fn csv_with(
    columns: impl IntoIterator<Item = impl AsRef<[u8]>>,
    rows: impl IntoIterator<Item = impl Serialize>,
) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    writer.write_record(columns).expect("a Vec takes every write");
    for row in rows {
        writer.serialize(row).expect("a row is flat, and has a field for each column");
    }
    writer.into_inner().expect("a Vec takes every write")
}
