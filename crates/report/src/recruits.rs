//! What each participant's link said. Only the server's [`Register`] ties a participant's ID to the recruiter's ID.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use itertools::Itertools;
use rescue_platform::json::{self, FormatError, Header};
use rescue_platform::storage::{self, FileError};
use serde::{Deserialize, Serialize};

use crate::recruits_table;
use rescue_study::Participant;
use rescue_study::participation::ParticipantHash;
use rescue_study::protocol::AskedQuestion;
use rescue_study::protocol::link::{Parameters, recruiters_id};

pub const REGISTER: &str = ".register.json";
const FORMAT: &str = "rescue-elite-register";
const VERSION: u32 = 1;

/// The server's own record of a study.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Register {
    /// The names of the parameters, with the study's own first.
    pub columns: Vec<String>,
    pub links: BTreeMap<Participant, Parameters>,
    /// A hash of each ID that has withdrawn, so that their other tabs can be told.
    withdrawn: BTreeSet<ParticipantHash>,
    pub withdrawals: u64,
    /// Every question that the study has had since its first participant.
    pub questions: Vec<AskedQuestion>,
    /// Whether the folder's `participants.csv` has been read, or there was none.
    #[serde(default)]
    pub has_read_table: bool,
    /// The link values of people who have withdrawn. Each is kept only until it has been blanked in the
    /// researcher's tables.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub to_blank: BTreeSet<String>,
}

impl Register {
    /// `None` for a folder that has none.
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
        self.withdrawn.remove(&participant.hashed());
        self.links.insert(participant, link);
    }

    pub fn withdraw(&mut self, participant: &Participant) {
        self.withdrawals += u64::from(self.withdrawn.insert(participant.hashed()));
        self.links.remove(participant);
    }

    pub fn has_withdrawn(&self, participant: &Participant) -> bool {
        self.withdrawn.contains(&participant.hashed())
    }

    pub fn recruiters_id(&self, participant: &Participant) -> Option<&str> {
        recruiters_id(&self.columns, self.links.get(participant)?)
    }

    /// The register of a server's folder, or else one that is made from its `participants.csv`. `None` if the
    /// folder has neither.
    pub fn in_folder(folder: &Path) -> Result<Option<Self>, FileError> {
        if let Some(register) = Self::load(folder)? {
            return Ok(Some(register));
        }
        Ok(recruits_table::read(folder)?.map(|table| {
            let columns = table.likely_parameters();
            Self { links: table.links(&columns), columns, ..Self::default() }
        }))
    }

    /// A warning for each recruiter's ID that belongs to several participants. It leaves that ID out, since a report is
    /// shared.
    pub fn repeated_recruits(&self) -> Vec<String> {
        let mut owners: BTreeMap<&str, Vec<&Participant>> = BTreeMap::new();
        for participant in self.links.keys() {
            if let Some(recruit) = self.recruiters_id(participant) {
                owners.entry(recruit).or_default().push(participant);
            }
        }
        let warning = |same: &Vec<&Participant>| {
            format!(
                "{} have the same recruiter's ID, so one person may be counted more than once; --exclude leaves an ID out",
                same.iter().join(" and ")
            )
        };
        owners.values().filter(|same| same.len() > 1).map(warning).collect()
    }
}
