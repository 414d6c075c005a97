//! Journals a flight as it goes, saves each attempt as it ends, and keeps the player's records.

use std::collections::BTreeSet;
use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Enrolment, Mission, Session, Summary};
use crate::game::profile::{Progress, Record, Settings};
use crate::level::measures::TICKS_PER_SECOND;
use crate::study::{Attempt, Outcome, Participant, PlayLog, Tick};
use crate::{json, storage};

/// What a killed game can lose.
const JOURNAL_TICKS: u32 = 2 * TICKS_PER_SECOND;

/// How much of a flight is on disk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Saved {
    UpTo(Tick),
    /// All of it, or it is a flight that is not to be kept.
    Done,
}

/// Where an attempt goes, and under what name.
struct Shelf {
    path: PathBuf,
    participant: Participant,
}

#[derive(SystemParam)]
pub(super) struct Recorder<'w> {
    pub enrolment: Enrolment<'w>,
    pub settings: Res<'w, Settings>,
    progress: ResMut<'w, Progress>,
}

impl Recorder<'_> {
    /// `None` while recording is off.
    fn shelf(&mut self, session: &Session) -> Option<Shelf> {
        let store = &self.enrolment.store;
        let (folder, participant) = match self.enrolment.current() {
            Some(enrolled) => {
                (store.participant_folder(&enrolled.participant), enrolled.participant.clone())
            }
            None if self.settings.recording => (
                store.log_folder(),
                self.progress.player.get_or_insert_with(Participant::random).clone(),
            ),
            None => return None,
        };
        // The process is named, since two copies of the game may be running.
        let name = format!(
            "{}-{}-{}.json",
            session.flight.attempt.started?,
            std::process::id(),
            storage::file_name_part(&session.log_name())
        );
        Some(Shelf { path: folder.join(name), participant })
    }

    fn journal(&mut self, session: &mut Session) {
        let (Saved::UpTo(saved), attempt) = (session.saved, &session.flight.attempt) else {
            return;
        };
        let Some(Shelf { path, participant }) =
            (attempt.ticks.0 >= saved.0 + JOURNAL_TICKS).then(|| self.shelf(session)).flatten()
        else {
            return;
        };
        if saved == Tick(0) {
            let log = session.log_of(attempt, Some(participant));
            self.enrolment.store.note(&path, true, move || json::to_text(&log(), 0));
        } else {
            let part = attempt.since(saved);
            self.enrolment.store.note(&path, false, move || json::to_text(&part, 0));
        }
        session.saved = Saved::UpTo(attempt.ticks);
    }

    /// Saves the flight, unless that has been done.
    pub fn record(&mut self, session: &mut Session) {
        if std::mem::replace(&mut session.saved, Saved::Done) == Saved::Done
            || session.flight.attempt.ticks == Tick(0)
        {
            return;
        }
        let attempt = session.flight.attempt.clone();
        if let Some(Shelf { path, participant }) = self.shelf(session) {
            let log = session.log_of(&attempt, Some(participant));
            self.enrolment.store.save_text(path, move || log().to_json());
        }
        if !session.is_cleared {
            (session.effort, session.is_cleared) =
                (attempt.added_to(session.effort), attempt.outcome == Outcome::Completed);
        }
        let solution =
            session.puzzle().and_then(|puzzle| attempt.solution_in(session.level(), puzzle));
        let old_best = self.progress.records.get(&attempt.level).map(|record| record.best);
        match session.mission {
            _ if attempt.outcome != Outcome::Completed || attempt.pilot.autopilot.is_some() => {}
            Mission::Study { index, .. } => {
                self.enrolment.update(|study| study.completed = study.completed.max(index + 1))
            }
            Mission::Test { .. } => {}
            _ => self.credit(session, &attempt, solution),
        }
        session.summary = Some(Summary { attempt, old_best, solution });
    }

    fn credit(&mut self, session: &mut Session, attempt: &Attempt, solution: Option<usize>) {
        let player = self.progress.player.clone();
        let record = self
            .progress
            .records
            .entry(attempt.level)
            .or_insert(Record { best: attempt.ticks, solutions: BTreeSet::new() });
        record.solutions.extend(solution);
        if attempt.ticks <= record.best {
            record.best = attempt.ticks;
            session.ghost.clone_from(&attempt.path);
            let (store, log) = (&mut self.enrolment.store, session.log_of(attempt, player));
            let path = store.best_folder().join(format!("{}.json", attempt.level));
            store.save_text(path, move || log().to_json());
        }
        if let Mission::Endless { cleared, .. } = session.mission {
            self.progress.longest_endless = self.progress.longest_endless.max(cleared + 1);
        }
    }
}

impl Session {
    /// Makes a log of one attempt. Copying and hashing the level is left to the thread that writes it.
    fn log_of(
        &self,
        attempt: &Attempt,
        participant: Option<Participant>,
    ) -> impl Fn() -> PlayLog + use<> {
        let (course, name, attempt) = (self.sim().course.clone(), self.log_name(), attempt.clone());
        move || PlayLog {
            participant: participant.clone(),
            attempts: vec![attempt.clone()],
            ..PlayLog::new(&name, &course.level)
        }
    }
}

pub(super) fn keep_journal(mut session: ResMut<Session>, mut recorder: Recorder) {
    recorder.journal(&mut session);
}

pub(super) fn save_on_exit(
    mut exits: MessageReader<AppExit>,
    mut session: ResMut<Session>,
    mut recorder: Recorder,
) {
    if exits.read().next().is_some() {
        recorder.record(&mut session);
    }
}
