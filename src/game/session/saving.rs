//! Journals a flight as it goes, and writes each attempt's log as it ends.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_platform::entropy;
use rescue_platform::json;
use rescue_platform::storage;
use rescue_study::{Attempt, Participant, PlayLog, QuitReason, Thinking, Tick};

use super::{AttemptEnded, AttemptGoesOn, Attempts, Session, Summary};
use crate::game::profile::{Notebook, Progress, Saving, Settings, Store};
use crate::game::telemetry::{Checkpoints, Recording};

/// The journal is written this often, so a killed game loses no more than this.
const JOURNAL_SECONDS: u32 = 2;
/// An attempt that was never flown is saved if it had this many seconds on the map.
const LEAST_THINKING: f32 = 1.0;

pub(super) fn plugin(app: &mut App) {
    let save_on_exit = (|| QuitReason::Interrupted).pipe(save);
    app.init_resource::<LogOwner>()
        .add_systems(Last, save_on_exit.run_if(on_message::<AppExit>).before(Saving));
}

/// Whose attempts are being flown.
#[derive(Resource, Clone, Default, PartialEq)]
pub enum LogOwner {
    /// Their logs are written unless they have turned recording off.
    #[default]
    Player,
    Participant(Participant),
    /// No log is written.
    Nobody,
}

/// How much of the current attempt is on disk. This resource exists only until the attempt is saved whole, and
/// never for a replay.
#[derive(Resource, Default)]
pub(super) struct Unsaved {
    journalled: Mark,
    has_journal: bool,
}

/// How far an attempt has got.
#[derive(Clone, Copy, Default)]
struct Mark {
    ticks: Tick,
    thoughts: usize,
    seconds_on_map: f32,
    /// The events that lead to the checkpoint that an interruption goes on from.
    checkpoint_events: usize,
}

impl Mark {
    fn of(attempt: &Attempt, checkpoints: Option<&Checkpoints>) -> Self {
        let thinking = attempt.thinking.as_ref();
        Self {
            ticks: attempt.ticks,
            thoughts: thinking.map_or(0, |thinking| thinking.events.len()),
            seconds_on_map: thinking.map_or(0.0, Thinking::seconds),
            checkpoint_events: checkpoints.map_or(0, Checkpoints::events_for_interruption),
        }
    }

    fn is_well_past(self, earlier: Self) -> bool {
        self.ticks.0 >= earlier.ticks.0 + JOURNAL_SECONDS * TICKS_PER_SECOND
            || self.seconds_on_map >= earlier.seconds_on_map + JOURNAL_SECONDS as f32
            || (self.checkpoint_events != earlier.checkpoint_events && self.ticks != earlier.ticks)
    }
}

/// Where an attempt goes, and under what name.
struct Destination {
    path: PathBuf,
    participant: Participant,
}

#[derive(SystemParam)]
pub(super) struct Logger<'w> {
    session: Res<'w, Session>,
    recording: Res<'w, Recording>,
    checkpoints: Option<Res<'w, Checkpoints>>,
    unsaved: ResMut<'w, Unsaved>,
    owner: Res<'w, LogOwner>,
    settings: Res<'w, Settings>,
    notebook: Res<'w, Notebook>,
    progress: ResMut<'w, Progress>,
    store: ResMut<'w, Store>,
}

impl Logger<'_> {
    fn mark(&self) -> Mark {
        Mark::of(&self.recording, self.checkpoints.as_deref())
    }

    /// `None` if no log is to be written.
    fn destination(&mut self) -> Option<Destination> {
        // Two copies of the game may be running.
        let name = format!(
            "{}-{}-{}.json",
            self.recording.started?,
            entropy::instance(),
            storage::file_name_part(&self.session.log_name())
        );
        match &*self.owner {
            LogOwner::Participant(participant) => Some(Destination {
                path: self.store.participant_folder(participant).join(name),
                participant: participant.clone(),
            }),
            LogOwner::Player if self.settings.recording => Some(Destination {
                path: self.store.log_folder().join(name),
                participant: self.progress.player.get_or_insert_with(Participant::random).clone(),
            }),
            LogOwner::Player | LogOwner::Nobody => None,
        }
    }

    fn add_to_journal(&mut self, since: Mark) {
        let Some(Destination { path, participant }) = self.destination() else { return };
        if std::mem::replace(&mut self.unsaved.has_journal, true) {
            let part = self.recording.since(since.ticks, since.thoughts);
            self.store.note(&path, false, move || json::to_text(&part, 0));
        } else {
            let log = self.session.log_of(vec![self.recording.clone()], Some(participant));
            self.store.note(&path, true, move || json::to_text(&log(), 0));
        }
    }
}

impl Session {
    /// Makes a log. Copying and hashing the level is left to the thread that writes it.
    pub(super) fn log_of(
        &self,
        attempts: Vec<Attempt>,
        participant: Option<Participant>,
    ) -> impl Fn() -> PlayLog + use<> {
        let course = self.course.clone();
        let name = self.log_name();
        move || PlayLog {
            participant: participant.clone(),
            attempts: attempts.clone(),
            ..PlayLog::new(&name, &course.level)
        }
    }
}

pub(super) fn keep_journal(mut commands: Commands, mut logger: If<Logger>) {
    let now = logger.mark();
    let before = logger.unsaved.journalled;
    if now.is_well_past(before) && logger.recording.is_flying() {
        logger.unsaved.journalled = now;
        logger.add_to_journal(before);
        commands.trigger(AttemptGoesOn);
    }
}

/// Saves the current attempt, if there is one and it has not been saved. One that is not over counts as left.
pub(super) fn save_attempt(mut commands: Commands) {
    commands.run_system_cached_with(save, QuitReason::Left);
}

fn save(
    In(reason): In<QuitReason>,
    mut commands: Commands,
    logger: Option<Logger>,
    attempts: Option<ResMut<Attempts>>,
) {
    let (Some(mut logger), Some(mut attempts)) = (logger, attempts) else { return };
    commands.remove_resource::<Unsaved>();
    let is_time_up = logger.session.allowance.is_out_of_time();
    let mark = logger.mark();
    if mark.ticks == Tick(0) && mark.seconds_on_map < LEAST_THINKING && !is_time_up {
        return;
    }
    let attempt =
        logger.recording.stopped(Some(if is_time_up { QuitReason::TimeUp } else { reason }));
    if let Some(Destination { path, participant }) = logger.destination() {
        let log = logger.session.log_of(vec![attempt.clone()], Some(participant));
        logger.store.save_text(path, move || log().to_json());
    }
    let checkpoints = logger.checkpoints.as_deref();
    attempts.end_with(Summary::of(
        attempt,
        &logger.session,
        checkpoints,
        &logger.progress,
        &logger.notebook,
    ));
    commands.trigger(AttemptEnded);
}
