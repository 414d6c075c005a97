//! Reads `participants.csv`, in which a server before version 0.4 listed each participant's link. The researcher may
//! have saved it from a spreadsheet since.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;
use rescue_platform::storage::{self, FileError};

use rescue_study::Participant;
use rescue_study::protocol::link::{Parameters, usual_parameters};

const TABLE: &str = "participants.csv";
const ID_COLUMN: &str = "participant";

#[derive(Debug, thiserror::Error)]
#[error("is not a CSV table with a column named {ID_COLUMN:?}")]
struct NotATable;

pub struct Table {
    header: csv::StringRecord,
    id_column: usize,
    rows: Vec<csv::StringRecord>,
}

/// `None` if `folder` has no such file.
pub fn read(folder: &Path) -> Result<Option<Table>, FileError> {
    let path = folder.join(TABLE);
    if !path.is_file() {
        return Ok(None);
    }
    // A researcher's note may not be valid UTF-8. Such bytes can be replaced, since no note is read.
    let bytes = storage::read_bytes(&path)?;
    let text = storage::text_of(&path, bytes.clone())
        .unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned());
    let table =
        [b',', b';', b'\t'].into_iter().find_map(|delimiter| Table::parse(&text, delimiter));
    table.map(Some).ok_or_else(|| FileError::new(&path, NotATable))
}

impl Table {
    /// Rows above the header, such as a title, are passed over.
    fn parse(text: &str, delimiter: u8) -> Option<Self> {
        let mut format = csv::ReaderBuilder::new();
        format.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = format.from_reader(text.as_bytes()).into_records().flatten();
        let id_column_of = |row: &csv::StringRecord| {
            row.iter().position(|cell| cell.eq_ignore_ascii_case(ID_COLUMN))
        };
        let header = rows.find(|row| id_column_of(row).is_some())?;
        Some(Self { id_column: id_column_of(&header)?, header, rows: rows.collect() })
    }

    /// Guesses the link's parameters when the study is not known. The first is Prolific's ID, or else the
    /// column after the participant's. The usual parameters follow.
    pub fn likely_parameters(&self) -> Vec<String> {
        let usual = usual_parameters();
        let first = self.column(&usual[0]).unwrap_or(self.id_column + 1);
        self.header.get(first).map(str::to_owned).into_iter().chain(usual).unique().collect()
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|cell| cell == name)
    }

    /// The cells of these columns, for each participant.
    pub fn links(&self, columns: &[String]) -> BTreeMap<Participant, Parameters> {
        let link = |row: &csv::StringRecord| {
            let id = row.get(self.id_column).filter(|id| !id.is_empty())?;
            let cell =
                |name: &String| Some((name.clone(), row.get(self.column(name)?)?.to_owned()));
            Some((Participant(id.to_owned()), columns.iter().filter_map(cell).collect()))
        };
        self.rows.iter().filter_map(link).collect()
    }
}
