//! The server's folder. A call that succeeds has put its change on the disk, whole.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::SystemTime;

use governor::{DefaultDirectRateLimiter, RateLimiter};
use rescue_platform::storage::{self, FileError};
use rescue_report::served_folder::{ANSWERS, LOGS, participants_in};
use rescue_study::participation::StudyStep;
use rescue_study::protocol::link::{Parameters, recruiters_id};
use rescue_study::protocol::{AskedQuestion, Itinerary, Slot, Study, Trial};
use rescue_study::{Participant, Participation, PlayLog};
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::caves::Unsaved;
use super::disk::{
    BLOCK, FolderError, at, empty_folder, remove_folder, size_of, swept, sync_folder, write_durably,
};
use super::limits::{ENROLMENTS, PARTICIPANT_BYTES, PARTICIPANTS, SILENCE, UPLOADS};
use super::refusal::Refusal;
use super::roster::Roster;
use super::same_study::{confirm_same_answers, confirm_same_study};
use super::upload;

/// The prefix that a withdrawn participant's folder is renamed to, so that a kill cannot leave half of it among
/// the logs. The folder is emptied at once, and removed when the register records the withdrawal.
const LEAVING: &str = ".leaving";

/// Locks a mutex even if it is poisoned. That is safe, because a panic leaves nothing that these locks guard
/// half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An ID is a hash of the secret that its browser made up, so the server stores no secret and the
/// logs give none away.
pub(super) fn participant_with(secret: &str) -> Participant {
    let hash = Sha256::digest(secret);
    Participant(hash[..8].iter().fold("P".to_owned(), |id, byte| id + &format!("{byte:02x}")))
}

/// Milliseconds since 1970.
fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64
}

/// Whether a participant still counts in the balance of conditions and orders.
#[derive(Clone, Copy)]
enum Presence {
    /// `last_heard` is in milliseconds since 1970.
    TakingPart {
        last_heard: u64,
    },
    Finished,
    StoppedEarly,
}

impl Presence {
    fn of(participation: &Participation, last_heard: u64) -> Self {
        if participation.stopped_at().is_some() {
            return Self::StoppedEarly;
        }
        match participation.at() {
            StudyStep::Finished => Self::Finished,
            _ => Self::TakingPart { last_heard },
        }
    }

    fn holds_slot(self, now: u64) -> bool {
        match self {
            Self::TakingPart { last_heard } => {
                last_heard.abs_diff(now) < SILENCE.as_millis() as u64
            }
            Self::Finished => true,
            Self::StoppedEarly => false,
        }
    }
}

pub(super) struct Member {
    participant: Participant,
    slot: Slot,
    presence: Mutex<Presence>,
    uploads: DefaultDirectRateLimiter,
    /// The size of the participant's files, or `None` once they have withdrawn. The lock is held while their
    /// files change.
    bytes: Mutex<Option<u64>>,
    /// A lock that is held while one of this participant's caves is made. Waiting for it does not block a
    /// thread.
    pub caves: Arc<tokio::sync::Mutex<Unsaved>>,
}

impl Member {
    pub fn may_upload(&self) -> bool {
        self.uploads.check().is_ok()
    }
}

#[derive(Serialize)]
pub(super) struct Ticket {
    participant: Participant,
    slot: Slot,
}

#[derive(Serialize)]
pub(super) struct Receipt {
    /// Sent only in answer to the record that says that the participant has finished.
    completion_url: Option<String>,
}

/// The state that is locked while someone enrols or withdraws.
struct Door {
    roster: Roster,
    enrolments: DefaultDirectRateLimiter,
    /// The emptied folders of people who have withdrawn. They are kept until the register on the disk records
    /// the withdrawal.
    emptied: Vec<PathBuf>,
}

impl Door {
    fn catch_up(&mut self) {
        self.roster.catch_up();
        if self.roster.is_saved() {
            self.emptied.retain(|folder| remove_folder(folder).is_err());
        }
    }
}

pub(super) struct Collection {
    pub study: Arc<Study>,
    folder: PathBuf,
    most_bytes: u64,
    bytes: AtomicU64,
    members: RwLock<BTreeMap<Participant, Arc<Member>>>,
    door: Mutex<Door>,
    warn: fn(&str),
    _lock: File,
}

fn stored_participation(path: &Path) -> Result<Participation, FileError> {
    PlayLog::load(path)?.study.ok_or_else(|| FileError::new(path, FolderError::NoParticipation))
}

fn add_new(known: &mut Vec<AskedQuestion>, more: impl IntoIterator<Item = AskedQuestion>) {
    for question in more {
        if !known.contains(&question) {
            known.push(question);
        }
    }
}

impl Collection {
    pub fn open(
        study: Arc<Study>,
        folder: &Path,
        most_bytes: u64,
        warn: fn(&str),
    ) -> Result<Self, FileError> {
        let logs = folder.join(LOGS);
        at(folder, fs::create_dir_all(&logs))?;
        let owner = at(folder, storage::lock_file(folder))?;
        if let Err(fs::TryLockError::WouldBlock) = owner.try_lock() {
            return Err(FileError::new(folder, FolderError::InUse));
        }
        remove_folder(&folder.join(LEAVING))?;
        swept(folder)?;
        let mut members = BTreeMap::<Participant, Arc<Member>>::new();
        let mut total = 0;
        let mut answered: Vec<AskedQuestion> = Vec::new();
        let mut records: Vec<Participation> = Vec::new();
        swept(&logs)?;
        for participant in participants_in(folder)? {
            let own = logs.join(&participant.0);
            let files = swept(&own)?;
            if files.is_empty() {
                continue;
            }
            let bytes: u64 = files.iter().map(|file| size_of(file)).sum();
            total += bytes;
            let participation = stored_participation(&own.join(ANSWERS))?;
            add_new(&mut answered, participation.answers.iter().map(AskedQuestion::of));
            // The time is read from the file's name, which gives the attempt's start. A file's own time changes
            // when it is copied.
            let started =
                |file: &PathBuf| file.file_name()?.to_str()?.split_once('-')?.0.parse().ok();
            let last_heard =
                files.iter().filter_map(started).fold(participation.consented, u64::max);
            let member = Self::member_in(participant.clone(), &participation, last_heard, bytes);
            members.insert(participant, member);
            records.push(participation);
        }
        confirm_same_study(&study, &records, folder)?;
        let is_member = |participant: &Participant| members.contains_key(participant);
        let mut roster =
            Roster::open(folder, &study.parameters, &Vec::from_iter(members.keys()), warn)?;
        let mut questions = roster.register().questions.clone();
        if questions.is_empty() || members.is_empty() {
            questions = answered;
        }
        confirm_same_answers(&study, &questions).map_err(|cause| FileError::new(folder, cause))?;
        // The study's own questions are used, because answers do not hold the labels of their scales.
        let current = study.all_questions();
        questions.retain(|old| {
            !current
                .iter()
                .any(|new| new.question.text == old.question.text && new.shares_name_with(old))
        });
        questions.extend(current);
        roster.change(|register| register.questions = questions)?;
        let mut emptied: Vec<PathBuf> = Vec::new();
        for path in swept(folder)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let Some(id) = name.strip_prefix(LEAVING).and_then(|rest| rest.strip_prefix('-'))
            else {
                continue;
            };
            let participant = Participant(id.to_owned());
            if !is_member(&participant) {
                roster.withdraw(&participant);
            }
            empty_folder(&path)?;
            emptied.push(path);
        }
        let is_leaving = |participant: &&Participant| roster.register().has_withdrawn(participant);
        let leaving: Vec<Participant> = members.keys().filter(is_leaving).cloned().collect();
        let collection = Self {
            study,
            folder: folder.to_owned(),
            most_bytes,
            bytes: total.into(),
            members: members.into(),
            door: Door { roster, emptied, enrolments: RateLimiter::direct(ENROLMENTS) }.into(),
            warn,
            _lock: owner,
        };
        leaving.iter().try_for_each(|participant| collection.withdraw(participant))?;
        collection.catch_up();
        Ok(collection)
    }

    pub fn catch_up(&self) {
        lock(&self.door).catch_up();
    }

    fn member_in(
        participant: Participant,
        participation: &Participation,
        last_heard: u64,
        bytes: u64,
    ) -> Arc<Member> {
        Member {
            participant,
            slot: participation.slot(),
            presence: Presence::of(participation, last_heard).into(),
            uploads: RateLimiter::direct(UPLOADS),
            bytes: Some(bytes).into(),
            caves: Arc::default(),
        }
        .into()
    }

    pub fn member(&self, participant: &Participant) -> Option<Arc<Member>> {
        self.members.read().unwrap_or_else(PoisonError::into_inner).get(participant).cloned()
    }

    /// Why someone who is no member is refused.
    pub fn refusal_of(&self, participant: &Participant) -> Refusal {
        let has_withdrawn = lock(&self.door).roster.register().has_withdrawn(participant);
        if has_withdrawn { Refusal::Withdrawn } else { Refusal::Stranger }
    }

    fn folder_of(&self, participant: &Participant) -> PathBuf {
        self.folder.join(LOGS).join(&participant.0)
    }

    /// Gives the lowest slot that is free, so the slot of someone who has withdrawn or dropped out is
    /// filled next. Asking again gives the same ticket.
    pub fn enrol(
        &self,
        participant: Participant,
        parameters: Parameters,
    ) -> Result<Ticket, Refusal> {
        let mut door = lock(&self.door);
        if let Some(member) = self.member(&participant) {
            return Ok(Ticket { participant, slot: member.slot });
        }
        let members = self.members.read().unwrap_or_else(PoisonError::into_inner);
        let count = members.len();
        let now = now();
        let present = members.values().filter(|member| lock(&member.presence).holds_slot(now));
        let taken: BTreeSet<Slot> = present.map(|member| member.slot).collect();
        drop(members);
        if count >= PARTICIPANTS || self.bytes.load(Ordering::Relaxed) + BLOCK > self.most_bytes {
            return Err(Refusal::Full);
        } else if door.enrolments.check().is_err() {
            return Err(Refusal::TooOften);
        }
        let slot = (0..).map(Slot).find(|slot| !taken.contains(slot)).ok_or(Refusal::Full)?;
        let names = &self.study.parameters;
        if !names.is_empty() && recruiters_id(names, &parameters).is_none() {
            (self.warn)(&format!(
                "{participant} came with no recruiter's ID, so nothing says whom to pay. The study keeps {} from the link; to keep another, list it first under \"parameters\"",
                names.join(", ")
            ));
        }
        // The link goes first, so that no log is ever without one.
        door.roster.change(|register| register.enrol(participant.clone(), parameters))?;
        let participation = Itinerary::new(self.study.clone(), slot, &participant).begin(now);
        let member = Self::member_in(participant.clone(), &participation, now, 0);
        self.write_participation(&member, &mut lock(&member.bytes), participation)?;
        self.members
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(participant.clone(), member);
        Ok(Ticket { participant, slot })
    }

    /// If a record is sent twice, or out of order, the one that got further is kept.
    pub fn store(
        &self,
        member: &Member,
        body: &[u8],
        is_journal: bool,
    ) -> Result<Receipt, Refusal> {
        let sent = upload::read(body, is_journal, &member.participant)?;
        let itinerary = Itinerary::new(self.study.clone(), member.slot, &member.participant);
        let mut bytes = lock(&member.bytes);
        bytes.ok_or(Refusal::Stranger)?;
        let own = self.folder_of(&member.participant);
        for attempt in sent.attempts {
            let started = attempt
                .started
                .ok_or_else(|| Refusal::Malformed("has an attempt with no start".to_owned()))?;
            let path = own.join(format!("{started}-{}.json", attempt.level));
            let new = attempt.completeness();
            let log = upload::attempt_log(attempt, &member.participant, &itinerary, &own)?;
            if PlayLog::load(&path)
                .is_ok_and(|old| old.attempts.iter().any(|old| old.completeness() >= new))
            {
                // The server that wrote it may have been killed before it synced.
                sync_folder(&own)?;
            } else {
                self.write(&mut bytes, &path, &log)?;
            }
        }
        if let Presence::TakingPart { last_heard } = &mut *lock(&member.presence) {
            *last_heard = now();
        }
        let mut receipt = Receipt { completion_url: None };
        if let Some(sent) = &sent.study {
            let old = stored_participation(&own.join(ANSWERS))?;
            let new = upload::participation(sent, &old, &itinerary);
            receipt.completion_url = self.study.addresses.earned_by(&new).cloned();
            if new.follows(&old) {
                *lock(&member.presence) = Presence::of(&new, now());
                self.write_participation(member, &mut bytes, new)?;
            }
        }
        Ok(receipt)
    }

    /// This can take seconds, so it holds no lock of the folder's until the cave is ready.
    pub fn make_cave(
        &self,
        member: &Member,
        trial: &Trial,
        unsaved: &mut Unsaved,
    ) -> Result<(), Refusal> {
        lock(&member.bytes).ok_or(Refusal::Stranger)?;
        let save = |path: &Path, log: &PlayLog| self.write(&mut lock(&member.bytes), path, log);
        unsaved.make(trial, &self.folder_of(&member.participant), save)
    }

    fn write_participation(
        &self,
        member: &Member,
        bytes: &mut Option<u64>,
        participation: Participation,
    ) -> Result<(), Refusal> {
        let log = PlayLog {
            participant: Some(member.participant.clone()),
            study: Some(participation),
            ..PlayLog::empty()
        };
        self.write(bytes, &self.folder_of(&member.participant).join(ANSWERS), &log)
    }

    /// Writes a participant's file. `bytes` is the total size of that participant's files, and is updated.
    fn write(&self, bytes: &mut Option<u64>, path: &Path, log: &PlayLog) -> Result<(), Refusal> {
        let text = log.to_json();
        let own = bytes.as_mut().ok_or(Refusal::Stranger)?;
        let growth = (text.len() as u64).next_multiple_of(BLOCK).saturating_sub(size_of(path));
        if *own + growth > PARTICIPANT_BYTES {
            return Err(Refusal::OverShare);
        }
        let grown = |total: u64| {
            Some(total + growth).filter(|&total| growth == 0 || total <= self.most_bytes)
        };
        self.bytes
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, grown)
            .map_err(|_| Refusal::Full)?;
        write_durably(path, text.as_bytes())
            .inspect_err(|_| _ = self.bytes.fetch_sub(growth, Ordering::Relaxed))?;
        *own += growth;
        Ok(())
    }

    /// Deletes a participant's data, and succeeds too if they have already gone. It needs no free space on the
    /// disk. If a kill stops it after their folder is renamed, the next start finishes it.
    pub fn withdraw(&self, participant: &Participant) -> Result<(), FileError> {
        let mut door = lock(&self.door);
        let Some(member) = self.member(participant) else {
            // An enrolment that failed half way leaves only the link.
            if door.roster.register().links.contains_key(participant) {
                door.roster.withdraw(participant);
                door.catch_up();
            }
            return Ok(());
        };
        let mut bytes = lock(&member.bytes);
        let own = self.folder_of(participant);
        let leaving = self.folder.join(format!("{LEAVING}-{participant}"));
        if own.exists() {
            remove_folder(&leaving)?;
            at(&own, storage::patiently(|| fs::rename(&own, &leaving)))?;
            sync_folder(&self.folder)?;
            sync_folder(&self.folder.join(LOGS))?;
        }
        self.bytes.fetch_sub(bytes.take().unwrap_or(0), Ordering::Relaxed);
        door.roster.withdraw(participant);
        empty_folder(&leaving)?;
        door.emptied.push(leaving);
        door.catch_up();
        self.members.write().unwrap_or_else(PoisonError::into_inner).remove(participant);
        Ok(())
    }
}
