//! Keeps the register and the count of withdrawals, and clears withdrawn people from the researcher's tables.
//!
//! Only a write of the register can fail an enrolment, and nothing here can fail a withdrawal. A file that cannot be
//! written, as while Excel has it open on Windows, is tried again later.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rescue_platform::storage::{self, FileError, Revision};
use rescue_report::recruits::{REGISTER, Register};
use rescue_report::recruits_table;
use rescue_study::Participant;

use super::blanking::{blank_in_file, tables_in};
use super::disk::write_durably;

/// The file that holds the number of people who have withdrawn.
const WITHDRAWN: &str = "withdrawn.txt";
/// A parameter that is shorter than this is not blanked, unless it is the recruiter's ID. A value such as `1`
/// identifies nobody, and is in every table.
const LEAST_TELLING_LENGTH: usize = 6;

pub(super) struct Roster {
    folder: PathBuf,
    register: Register,
    /// The register as it is on the disk.
    saved: Option<Register>,
    /// What `withdrawn.txt` has, if that is known.
    saved_count: Option<u64>,
    /// The values of all who have withdrawn since the server started. A spreadsheet that was open meanwhile can save
    /// them again.
    withdrawn_values: BTreeSet<String>,
    /// The tables that have none of those values.
    cleared: BTreeMap<PathBuf, Option<Revision>>,
    /// Whether the researcher has been told that a file is out of date.
    has_warned: bool,
    warn: fn(&str),
}

impl Roster {
    /// Opens the folder's register. `members` are the participants who have logs in the folder.
    pub fn open(
        folder: &Path,
        parameters: &[String],
        members: &[&Participant],
        warn: fn(&str),
    ) -> Result<Self, FileError> {
        let saved = Register::load(folder)?;
        let mut register = saved.clone().unwrap_or_default();
        register.columns.retain(|old| !parameters.contains(old));
        register.columns.splice(..0, parameters.iter().cloned());
        let mut roster = Self {
            folder: folder.to_owned(),
            withdrawn_values: register.to_blank.clone(),
            register,
            saved,
            saved_count: None,
            cleared: BTreeMap::new(),
            has_warned: false,
            warn,
        };
        if roster.saved.is_none() {
            roster.register.withdrawals = roster.read_count()?;
        }
        if !roster.register.has_read_table {
            roster.import_table(members);
        }
        let unlinked = members.iter().filter(|&&one| !roster.register.links.contains_key(one));
        if let count @ 1.. = unlinked.count() {
            warn(&format!(
                "{} lacks the recruiter's IDs of {count} of the participants. If this folder is a copy, stop the server and copy that hidden file too",
                folder.join(REGISTER).display()
            ));
        }
        Ok(roster)
    }

    /// Reads `participants.csv` into the register, and leaves the file where it is. A table that cannot be read
    /// is tried again at the next start.
    fn import_table(&mut self, members: &[&Participant]) {
        let table = match recruits_table::read(&self.folder) {
            Ok(table) => table,
            Err(error) => return (self.warn)(&error.to_string()),
        };
        let mut links = table.map(|table| table.links(&self.register.columns)).unwrap_or_default();
        for &member in members {
            if let Some(link) = links.remove(member) {
                self.register.links.entry(member.clone()).or_insert(link);
            }
        }
        self.register.has_read_table = true;
    }

    pub fn register(&self) -> &Register {
        &self.register
    }

    /// Changes the register both on the disk and in memory. If the write fails, neither is changed.
    pub fn change(&mut self, change: impl FnOnce(&mut Register)) -> Result<(), FileError> {
        let mut register = self.register.clone();
        change(&mut register);
        if self.saved.as_ref() != Some(&register) {
            write_durably(&self.folder.join(REGISTER), register.to_json().as_bytes())?;
        }
        self.saved = Some(register.clone());
        self.register = register;
        Ok(())
    }

    /// Records a withdrawal in memory. [`Self::catch_up`] writes it as soon as the disk has room.
    pub fn withdraw(&mut self, participant: &Participant) {
        let link = self.register.links.get(participant).into_iter().flat_map(|link| link.values());
        let telling = link.map(String::as_str).filter(|value| value.len() >= LEAST_TELLING_LENGTH);
        let ids = self.register.recruiters_id(participant).into_iter().chain([&*participant.0]);
        let values: Vec<String> = telling.chain(ids).map(|value| value.trim().to_owned()).collect();
        self.withdrawn_values.extend(values.clone());
        self.register.to_blank.extend(values);
        self.register.withdraw(participant);
        self.cleared.clear();
    }

    pub fn is_saved(&self) -> bool {
        self.saved.as_ref() == Some(&self.register)
    }

    /// Writes whatever is out of date.
    pub fn catch_up(&mut self) {
        let blanked = self.clear_tables();
        // The register is written first, so that on a full disk the file with the recruiter's ID is the one
        // that gets updated.
        let saved = if self.is_saved() { Ok(()) } else { self.change(|_| {}) };
        let result = blanked.and(saved).and(self.write_count());
        if let Err(error) = &result
            && !self.has_warned
        {
            (self.warn)(&format!(
                "{error}. The server will update it once it can; close any program that has it open, and see that the disk has room"
            ));
        }
        self.has_warned = result.is_err();
    }

    fn clear_tables(&mut self) -> Result<(), FileError> {
        if self.withdrawn_values.is_empty() {
            return Ok(());
        }
        let mut result: Result<(), FileError> = Ok(());
        for path in tables_in(&self.folder)? {
            // The revision is read before the table, so a table that is saved meanwhile is read again.
            let revision = Revision::of(&path);
            if self.cleared.get(&path) == Some(&revision) {
                continue;
            }
            match blank_in_file(&path, &self.values_to_blank()) {
                Ok(()) => _ = self.cleared.insert(path, revision),
                Err(error) => result = Err(error),
            }
        }
        result.inspect(|()| self.register.to_blank.clear())
    }

    /// The values to blank in the tables. A value that a remaining participant shares, such as Prolific's
    /// `STUDY_ID`, is left alone.
    fn values_to_blank(&self) -> BTreeSet<&str> {
        let mut values: BTreeSet<&str> = self.withdrawn_values.iter().map(String::as_str).collect();
        for (participant, link) in &self.register.links {
            for value in link.values().chain([&participant.0]) {
                values.remove(value.trim());
            }
        }
        values
    }

    fn write_count(&mut self) -> Result<(), FileError> {
        let count = self.register.withdrawals;
        if self.saved_count != Some(count) && self.read_count()? != count {
            write_durably(&self.folder.join(WITHDRAWN), format!("{count}\n").as_bytes())?;
        }
        self.saved_count = Some(count);
        Ok(())
    }

    /// A file that has anything but a number is renamed, so that it is not lost.
    fn read_count(&self) -> Result<u64, FileError> {
        let path = self.folder.join(WITHDRAWN);
        if !storage::exists(&path) {
            return Ok(0);
        }
        let text = storage::text_of(&path, storage::read_bytes(&path)?).unwrap_or_default();
        text.trim().parse().or_else(|_| {
            let kept = storage::set_aside(&path)?;
            (self.warn)(&format!(
                "{} does not hold a number. It is kept as {}",
                path.display(),
                kept.display()
            ));
            Ok(0)
        })
    }
}
