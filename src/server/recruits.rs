//! The table of what each participant's link said. It alone ties their ID to the recruiter's.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;

use crate::storage::{self, FileError};
use crate::study::Participant;
use crate::table::Text;

/// By name.
pub(super) type Parameters = BTreeMap<String, String>;

#[derive(Clone)]
pub(super) struct Recruits {
    /// The study's parameters, and any that the file had before.
    columns: Vec<String>,
    pub rows: BTreeMap<Participant, Parameters>,
}

impl Recruits {
    pub fn load(path: &Path, parameters: &[String]) -> Result<Self, FileError> {
        let text = if path.exists() { storage::read_text(path)? } else { String::new() };
        let read = || -> csv::Result<Self> {
            let mut reader = csv::Reader::from_reader(text.as_bytes());
            let old: Vec<String> = reader.headers()?.iter().skip(1).map(str::to_owned).collect();
            let mut rows: BTreeMap<Participant, Parameters> = BTreeMap::new();
            for row in reader.records() {
                let row = row?;
                let mut cells = row.iter().map(str::to_owned);
                rows.insert(
                    Participant(cells.next().unwrap_or_default()),
                    old.iter().cloned().zip(cells).collect(),
                );
            }
            Ok(Self { columns: old.iter().chain(parameters).unique().cloned().collect(), rows })
        };
        read().map_err(|cause| FileError::new(path, cause))
    }

    pub fn to_csv(&self) -> Vec<u8> {
        let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        let header = ["participant"].into_iter().chain(self.columns.iter().map(String::as_str));
        writer.write_record(header).expect("a Vec takes every write");
        for (participant, parameters) in &self.rows {
            let cells = self
                .columns
                .iter()
                .map(|name| Text(parameters.get(name).map_or("", String::as_str)));
            writer
                .serialize([Text(&participant.0)].into_iter().chain(cells).collect_vec())
                .expect("a row has every column");
        }
        writer.into_inner().expect("a Vec takes every write")
    }
}
