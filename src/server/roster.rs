//! Keeps the register, and the two files that copy it for the researcher.
//!
//! Only a write of the register can fail an enrolment, and nothing here can fail a withdrawal. A copy that cannot be
//! replaced, as while Excel has it open on Windows, is brought up to date later.

use std::path::{Path, PathBuf};

use super::disk::write_durably;
use crate::storage::{self, FileError, Revision};
use crate::study::Participant;
use crate::study::recruits::{REGISTER, Register, TABLE, Table};

/// Holds how many have withdrawn.
const WITHDRAWN: &str = "withdrawn.txt";

#[derive(Debug, thiserror::Error)]
#[error("does not hold a number")]
struct NotACount;

fn count_in(bytes: Vec<u8>) -> Result<u64, NotACount> {
    let text = storage::decode(bytes).map_err(|_| NotACount)?;
    text.trim_start_matches('\u{feff}').trim().parse().map_err(|_| NotACount)
}

pub(super) struct Roster {
    folder: PathBuf,
    register: Register,
    /// What the disk has.
    saved: Option<Register>,
    /// The table's revision when it last agreed with the register.
    agreed: Option<Revision>,
    /// Whether the researcher has been told that the copies are out of date.
    has_warned: bool,
    warn: fn(&str),
}

impl Roster {
    /// A folder from an earlier release has only the copies, so the register is made from those.
    pub fn open(
        folder: &Path,
        columns: &[String],
        is_member: impl Fn(&Participant) -> bool,
        warn: fn(&str),
    ) -> Result<Self, FileError> {
        let stored = Register::load(folder)?;
        let is_new = stored.is_none();
        let mut register = stored.clone().unwrap_or_default();
        register.columns.retain(|old| !columns.contains(old));
        register.columns.splice(..0, columns.iter().cloned());
        let mut roster = Self {
            folder: folder.to_owned(),
            register,
            saved: stored,
            agreed: None,
            has_warned: false,
            warn,
        };
        if is_new {
            roster.register.withdrawals = roster.read(WITHDRAWN, count_in)?.unwrap_or(0);
        }
        // An earlier release may also have served this folder since the register was made.
        let table = roster.read(TABLE, Table::parse);
        let table = if is_new { table? } else { table.unwrap_or_default() };
        for (participant, link) in table.unwrap_or_default().links(columns) {
            if is_member(&participant) && !roster.register.has_withdrawn(&participant) {
                roster.register.links.entry(participant).or_insert(link);
            }
        }
        Ok(roster)
    }

    pub fn register(&self) -> &Register {
        &self.register
    }

    /// Makes the change on the disk and here, or in neither place.
    pub fn change(&mut self, change: impl FnOnce(&mut Register)) -> Result<(), FileError> {
        let mut register = self.register.clone();
        change(&mut register);
        if self.saved.as_ref() != Some(&register) {
            write_durably(&self.folder.join(REGISTER), register.to_json().as_bytes())?;
        }
        (self.saved, self.register, self.agreed) = (Some(register.clone()), register, None);
        Ok(())
    }

    /// The disk gets the change with the copies, as soon as it has room.
    pub fn withdraw(&mut self, participant: &Participant) {
        self.register.withdraw(participant);
        self.agreed = None;
    }

    pub fn is_saved(&self) -> bool {
        self.saved.as_ref() == Some(&self.register)
    }

    /// Brings the copies up to date, if the register or the table has changed.
    pub fn refresh_copies(&mut self) {
        if self.agreed.is_some() && self.agreed == Revision::of(&self.folder.join(TABLE)) {
            return;
        }
        // On a full disk, the files that hold a recruiter's ID get the room first.
        let result = self.change(|_| {}).and(self.write_table()).and(self.write_count());
        self.agreed = Revision::of(&self.folder.join(TABLE)).filter(|_| result.is_ok());
        if let (Err(error), false) = (&result, self.has_warned) {
            (self.warn)(&format!(
                "{error}. Nothing is lost, and the server will update it once it can; close any program that has it open, and see that the disk has room"
            ));
        }
        self.has_warned = result.is_err();
    }

    fn write_table(&self) -> Result<(), FileError> {
        let old = self.read(TABLE, Table::parse)?;
        let mut new = old.clone().unwrap_or_default();
        let warnings = new.follow(&self.register);
        if old.as_ref() != Some(&new) {
            write_durably(&self.folder.join(TABLE), &new.to_bytes())?;
        }
        warnings.iter().for_each(|warning| (self.warn)(&format!("{TABLE}: {warning}")));
        Ok(())
    }

    fn write_count(&self) -> Result<(), FileError> {
        let count = self.register.withdrawals;
        match self.read(WITHDRAWN, count_in)?.unwrap_or(0) == count {
            true => Ok(()),
            false => write_durably(&self.folder.join(WITHDRAWN), format!("{count}\n").as_bytes()),
        }
    }

    /// `None` if there is no such file. One that `parse` refuses is renamed, so that it is not lost.
    fn read<T, E: std::error::Error>(
        &self,
        name: &str,
        parse: fn(Vec<u8>) -> Result<T, E>,
    ) -> Result<Option<T>, FileError> {
        let path = self.folder.join(name);
        if !storage::exists(&path) {
            return Ok(None);
        }
        parse(storage::read_bytes(&path)?).map(Some).or_else(|cause| {
            (self.warn)(&format!(
                "{}: {cause}. It is kept as {}, which a withdrawal will not change",
                path.display(),
                storage::set_aside(&path)?.display()
            ));
            Ok(None)
        })
    }
}
