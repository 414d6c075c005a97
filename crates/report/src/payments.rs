//! The table of whom to pay. It ties recruiters' IDs to participants, so it is no part of the report that is shared.

use std::collections::BTreeMap;
use std::path::Path;

use crate::recruits::{REGISTER, Register};
use crate::served_folder::{ANSWERS, LOGS, participants_in};
use itertools::Itertools;
use rescue_levels::names::lower_case;
use rescue_platform::storage::FileError;
use rescue_study::dataset::Dataset;
use rescue_study::participation::StudyStep;
use rescue_study::protocol::link::Parameters;
use rescue_study::{Participant, Participation};

use crate::table::{Text, csv_with};

const COLUMNS: [&str; 5] = ["recruiter_id", "participant", "status", "levels_completed", "levels"];

/// Someone who took part more than once has the greatest of their statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    /// They have not reached the end, and may still be taking part.
    Vanished,
    /// The participant's record is damaged or missing.
    Unknown,
    /// The participant chose "Stop early".
    Stopped,
    Finished,
}

/// One participant of a server's folder.
struct Entry<'a> {
    participant: Participant,
    recruit: Option<&'a str>,
    link: Option<&'a Parameters>,
    study: Option<&'a Participation>,
}

impl Entry<'_> {
    fn status(&self) -> Status {
        match self.study {
            None => Status::Unknown,
            Some(study) if study.stopped_at().is_some() => Status::Stopped,
            Some(study) if study.at() == StudyStep::Finished => Status::Finished,
            Some(_) => Status::Vanished,
        }
    }

    fn parameter(&self, name: &str) -> Option<&str> {
        self.link?.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }
}

/// Whom a row is for.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Payee<'a> {
    Recruit(&'a str),
    /// Someone who came with no ID.
    Anonymous(&'a Participant),
}

#[derive(Debug, thiserror::Error)]
enum PaymentsError {
    #[error(
        "was not written: only a study server's folder has the recruiter's IDs, and none with a participant was given"
    )]
    NoRecruits,
    #[error(
        "is missing, and only it has the recruiter's IDs. If this folder is a copy, copy that hidden file too"
    )]
    NoRegister,
}

/// The text of the file at `path`, for the server's folders among `folders`. Those whom the report excludes are in it too.
pub(super) fn table(
    path: &Path,
    folders: &[&Path],
    dataset: &Dataset,
    mut warn: impl FnMut(&str),
) -> Result<Vec<u8>, FileError> {
    let registers: Vec<Option<Register>> =
        folders.iter().map(|folder| Register::in_folder(folder)).try_collect()?;
    let mut entries: Vec<Entry> = Vec::new();
    for (folder, register) in folders.iter().zip(&registers) {
        let members = participants_in(folder)?;
        match register {
            Some(register) => {
                entries.extend(entries_of(folder, register, members, dataset, &mut warn))
            }
            None if members.is_empty() => {}
            None => return Err(FileError::new(&folder.join(REGISTER), PaymentsError::NoRegister)),
        }
    }
    if entries.is_empty() {
        return Err(FileError::new(path, PaymentsError::NoRecruits));
    }
    if let count @ 1.. = entries.iter().filter(|entry| entry.recruit.is_none()).count() {
        warn(&format!("{}: {count} of the participants have no recruiter's ID", path.display()));
    }
    let names = registers.iter().flatten().flat_map(|register| &register.columns).unique();
    let is_used = |name: &&str| entries.iter().any(|entry| entry.parameter(name).is_some());
    let parameters = names.map(String::as_str).filter(is_used).collect_vec();
    let mut payees: BTreeMap<Payee, Vec<&Entry>> = BTreeMap::new();
    for entry in &entries {
        let payee = entry.recruit.map_or(Payee::Anonymous(&entry.participant), Payee::Recruit);
        payees.entry(payee).or_default().push(entry);
    }
    let heading = |name: &&str| {
        if COLUMNS.contains(name) { format!("link_{name}") } else { Text(name).to_string() }
    };
    let header = COLUMNS.map(str::to_owned).into_iter().chain(parameters.iter().map(heading));
    Ok(csv_with(header, payees.values().filter_map(|own| row(own, &parameters))))
}

fn entries_of<'a>(
    folder: &Path,
    register: &'a Register,
    members: Vec<Participant>,
    dataset: &'a Dataset,
    warn: &mut impl FnMut(&str),
) -> Vec<Entry<'a>> {
    let entry = |participant: Participant| {
        let study = dataset.studies.get(&participant);
        if study.is_none() {
            let record = folder.join(LOGS).join(&participant.0).join(ANSWERS);
            let fault = if record.exists() { "damaged" } else { "missing" };
            warn(&format!(
                "{} is {fault}, so that participant's status is unknown",
                record.display()
            ));
        }
        let link = register.links.get(&participant);
        if link.is_none() {
            warn(&format!("{} has no record of {participant}", folder.join(REGISTER).display()));
        }
        Entry { recruit: register.recruiters_id(&participant), participant, link, study }
    };
    register.links.keys().cloned().chain(members).unique().map(entry).collect()
}

/// One row of the table. If a person's entries differ, the cell lists each value, with spaces between.
fn row(own: &[&Entry], parameters: &[&str]) -> Option<Vec<String>> {
    let completed = |entry: &Entry| entry.study.map(|study| study.completed);
    let best = own.iter().max_by_key(|entry| (entry.status(), completed(entry)))?;
    let mut cells = vec![
        Text(best.recruit.unwrap_or_default()).to_string(),
        Text(&own.iter().map(|entry| &entry.participant).unique().join(" ")).to_string(),
        lower_case(best.status()),
        completed(best).iter().join(""),
        best.study.map(|study| study.levels).iter().join(""),
    ];
    for name in parameters {
        let values = own.iter().filter_map(|entry| entry.parameter(name)).unique().join(" ");
        cells.push(Text(&values).to_string());
    }
    Some(cells)
}
