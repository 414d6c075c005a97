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

/// `columns` is the header, which a table with no rows needs too. It names the fields of a row, in order.
pub(crate) fn csv(columns: &str, rows: impl IntoIterator<Item = impl Serialize>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    writer.write_record(columns.split(',')).expect("a Vec takes every write");
    for row in rows {
        writer.serialize(row).expect("a row is flat, and has a field for each column");
    }
    writer.into_inner().expect("a Vec takes every write")
}
