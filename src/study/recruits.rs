//! What each participant's link said. Only this ties a participant's ID to the recruiter's ID.
//!
//! The server keeps it in a hidden [`Register`]. `participants.csv` is a copy for the researcher, who
//! may edit it, so the server changes only the rows and cells that it must.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Participant;
use super::protocol::AskedQuestion;
use crate::json::{self, FormatError, Header};
use crate::random::Fingerprint;
use crate::storage::{self, FileError};
use crate::table::{BYTE_ORDER_MARK, Text};

pub(crate) const REGISTER: &str = ".register.json";
pub(crate) const TABLE: &str = "participants.csv";
const FORMAT: &str = "rescue-elite-register";
const VERSION: u32 = 1;
const ID_COLUMN: &str = "participant";

/// A link's parameters, by name.
pub(crate) type Parameters = BTreeMap<String, String>;

/// The server's own record of a study.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Register {
    /// The names of the parameters. The first holds the recruiter's ID.
    pub columns: Vec<String>,
    pub links: BTreeMap<Participant, Parameters>,
    /// A hash of each ID that has withdrawn. A spreadsheet that was open meanwhile can save its row
    /// again, and the hash lets the server remove that row again.
    withdrawn: BTreeSet<String>,
    pub withdrawals: u64,
    /// Every question that the study has had since its first participant.
    pub questions: Vec<AskedQuestion>,
}

fn hash_of(participant: &Participant) -> String {
    let mut hash = Fingerprint::default();
    hash.add(participant.0.as_bytes());
    format!("{:016x}", hash.value())
}

impl Register {
    /// `None` for a folder that has none, such as one from an earlier release.
    pub fn load(folder: &Path) -> Result<Option<Self>, FileError> {
        let path = folder.join(REGISTER);
        if !storage::exists(&path) {
            return Ok(None);
        }
        let text = storage::read_text(&path)?;
        let parse = || -> Result<Self, FormatError> {
            Header::read(&text)?.expect(FORMAT, VERSION)?;
            json::from_text(&text)
        };
        parse().map(Some).map_err(|cause| FileError::new(&path, cause))
    }

    pub fn to_json(&self) -> String {
        json::labelled(FORMAT, VERSION, self)
    }

    pub fn enrol(&mut self, participant: Participant, link: Parameters) {
        self.withdrawn.remove(&hash_of(&participant));
        self.links.insert(participant, link);
    }

    pub fn withdraw(&mut self, participant: &Participant) {
        self.withdrawals += u64::from(self.withdrawn.insert(hash_of(participant)));
        self.links.remove(participant);
    }

    pub fn has_withdrawn(&self, participant: &Participant) -> bool {
        self.withdrawn.contains(&hash_of(participant))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("is not a CSV table with a column named {ID_COLUMN:?}")]
pub(crate) struct NotATable;

/// Cells stay as bytes, so that a note in a legacy code page is written back as it was.
type Row = Vec<Vec<u8>>;

/// `participants.csv`, as the server wrote it or as a spreadsheet saved it.
#[derive(Clone, PartialEq)]
pub(crate) struct Table {
    /// A byte-order mark, or Excel's `sep=;` line.
    preamble: Vec<u8>,
    delimiter: u8,
    header: Row,
    id_column: usize,
    rows: Vec<Row>,
}

fn text_in(row: &Row, column: usize) -> String {
    row.get(column).map(|cell| String::from_utf8_lossy(cell).trim().to_owned()).unwrap_or_default()
}

/// The length of a participant's ID on a server.
const ID_BYTES: usize = 17;

/// The participant's ID that `text` starts with.
fn id_at_start(text: &[u8]) -> Option<Participant> {
    let id = text.get(..ID_BYTES)?;
    (id[0] == b'P' && id[1..].iter().all(u8::is_ascii_hexdigit))
        .then(|| Participant(String::from_utf8_lossy(id).into_owned()))
}

/// Whether `cell` has swallowed other rows of `file`, because a quote was never closed.
fn hides_row(cell: &[u8], file: &[u8]) -> bool {
    let is_well_quoted = || {
        let inside = cell.split(|&byte| byte == b'"').collect_vec().join(&b"\"\""[..]);
        let quoted = [b"\"", &inside[..], b"\""].concat();
        file.windows(quoted.len()).any(|part| part == quoted)
    };
    cell.split(|&byte| byte == b'\n').skip(1).any(|line| id_at_start(line).is_some())
        && !is_well_quoted()
}

impl Default for Table {
    fn default() -> Self {
        let header = vec![ID_COLUMN.into()];
        Self { preamble: Vec::new(), delimiter: b',', header, id_column: 0, rows: Vec::new() }
    }
}

impl Table {
    pub fn parse(bytes: Vec<u8>) -> Result<Self, NotATable> {
        let bytes = storage::decode(bytes.clone()).map_or(bytes, String::into_bytes);
        let mut body = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);
        if body.starts_with(b"sep=") {
            body = body.splitn(2, |&byte| byte == b'\n').nth(1).unwrap_or_default();
        }
        if body.trim_ascii().is_empty() {
            return Ok(Self::default());
        }
        let with = |delimiter: u8| {
            let mut format = csv::ReaderBuilder::new();
            format.delimiter(delimiter).has_headers(false).flexible(true);
            let records = format.from_reader(body).into_byte_records();
            let mut rows = records.map_ok(|row| row.iter().map(<[u8]>::to_vec).collect::<Row>());
            let header = rows.next()?.ok()?;
            let is_id = |&column: &usize| text_in(&header, column).eq_ignore_ascii_case(ID_COLUMN);
            Some(Self {
                preamble: bytes[..bytes.len() - body.len()].to_vec(),
                delimiter,
                id_column: (0..header.len()).find(is_id)?,
                header,
                rows: rows.try_collect().ok()?,
            })
        };
        let table = [b',', b';', b'\t'].into_iter().find_map(with);
        table
            .filter(|table| !table.rows.iter().flatten().any(|cell| hides_row(cell, body)))
            .ok_or(NotATable)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut format = csv::WriterBuilder::new();
        format.delimiter(self.delimiter).flexible(true);
        let mut writer = format.from_writer(self.preamble.clone());
        for row in [&self.header].into_iter().chain(&self.rows) {
            writer.write_record(row).expect("a Vec takes every write");
        }
        writer.into_inner().expect("a Vec takes every write")
    }

    fn column(&self, name: &str) -> Option<usize> {
        (0..self.header.len()).find(|&at| at != self.id_column && text_in(&self.header, at) == name)
    }

    /// The cells of these columns, for each participant.
    pub fn links(&self, columns: &[String]) -> BTreeMap<Participant, Parameters> {
        let link = |row: &Row| {
            let cell = |name: &String| Some((name.clone(), text_in(row, self.column(name)?)));
            (Participant(text_in(row, self.id_column)), columns.iter().filter_map(cell).collect())
        };
        self.rows.iter().map(link).collect()
    }

    /// Removes the rows and the IDs of those who have withdrawn, and puts in the register's rows, columns and
    /// cells. Everything else stays as the researcher left it. Returns a warning for each cell that is replaced.
    pub fn follow(&mut self, register: &Register) -> Vec<String> {
        let mut warnings: Vec<String> = Vec::new();
        let id_column = self.id_column;
        let id_in = |row: &Row| Participant(text_in(row, id_column));
        self.rows.retain(|row| !register.has_withdrawn(&id_in(row)));
        for cell in self.rows.iter_mut().flatten() {
            for start in (0..cell.len()).rev() {
                if id_at_start(&cell[start..]).is_some_and(|id| register.has_withdrawn(&id)) {
                    cell.splice(start..start + ID_BYTES, *b"(withdrawn)");
                }
            }
        }
        let listed: BTreeSet<Participant> = self.rows.iter().map(id_in).collect();
        for participant in register.links.keys().filter(|&id| !listed.contains(id)) {
            let mut row: Row = vec![Vec::new(); self.header.len()];
            row[id_column] = participant.0.clone().into();
            self.rows.push(row);
        }
        for name in &register.columns {
            let column = self.column(name).unwrap_or_else(|| {
                // A row may have notes to the right of the last heading.
                let width = self.rows.iter().map(Vec::len).fold(self.header.len(), usize::max);
                self.header.resize(width, Vec::new());
                self.header.push(name.clone().into());
                width
            });
            for row in &mut self.rows {
                let Some(link) = register.links.get(&id_in(row)) else { continue };
                row.resize(row.len().max(column + 1), Vec::new());
                let Some(value) = link.get(name).filter(|value| !value.trim().is_empty()) else {
                    continue;
                };
                let (found, wanted) = (text_in(row, column), Text(value).to_string());
                if found != wanted.trim() {
                    if !found.is_empty() {
                        warnings.push(format!(
            "the {name} of {} had become {found:?}, and is put back; in a spreadsheet, open that column as text",
            id_in(row)
        ));
                    }
                    row[column] = wanted.into();
                }
            }
        }
        warnings
    }

    /// Prolific's column if there is one, or else the column after the participant's ID.
    fn into_register(self) -> Register {
        let column = self.column("PROLIFIC_PID").unwrap_or(self.id_column + 1);
        let columns = vec![text_in(&self.header, column)];
        Register { links: self.links(&columns), columns, ..Register::default() }
    }
}

impl Register {
    /// That of a server's folder, or one that is made from its table. Any other folder has an empty one.
    pub fn in_folder(folder: &Path) -> Result<Self, FileError> {
        let table = folder.join(TABLE);
        Ok(match Self::load(folder)? {
            Some(register) => register,
            None if storage::exists(&table) => Table::parse(storage::read_bytes(&table)?)
                .map_err(|cause| FileError::new(&table, cause))?
                .into_register(),
            None => Self::default(),
        })
    }
}

/// A warning for each recruiter's ID that belongs to several participants. It leaves that ID out, since a report is
/// shared.
pub(crate) fn repeated_recruits(register: &Register) -> Vec<String> {
    let Some(column) = register.columns.first() else { return Vec::new() };
    let mut owners: BTreeMap<&String, Vec<&Participant>> = BTreeMap::new();
    for (participant, link) in &register.links {
        if let Some(recruit) = link.get(column).filter(|recruit| !recruit.is_empty()) {
            owners.entry(recruit).or_default().push(participant);
        }
    }
    let warning = |same: &Vec<&Participant>| {
        format!(
            "{} have the same {column}, so one person may be counted more than once; --exclude leaves an ID out",
            same.iter().join(" and ")
        )
    };
    owners.values().filter(|same| same.len() > 1).map(warning).collect()
}
