//! Journals a flight as it goes, saves each attempt as it ends, and keeps the player's records.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Enrolment, GhostPath, Mission, Session, Undone};
use crate::game::profile::{
    Bookmark, Dailies, Day, Expeditions, Progress, Record, Saving, Settings, Try, TryId,
};
use crate::game::telemetry::{Checkpoints, Recording};
use crate::level::measures::TICKS_PER_SECOND;
use crate::level::puzzle_graph::{PlanId, PuzzleGraph, PuzzleMove};
use crate::play::{buttons_pressed, controls_used, moves_made};
use crate::study::{
    Attempt, Checkpoint, Event, Outcome, Participant, PlayLog, QuitReason, Thinking, Tick,
};
use crate::{json, random, storage};

/// What a killed game can lose.
const JOURNAL_SECONDS: u32 = 2;
/// An attempt that was never flown is saved if it had this many seconds on the map.
const LEAST_THINKING: f32 = 1.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Last,
        (interrupt, save_attempt).chain().run_if(on_message::<AppExit>).before(Saving),
    );
}

fn interrupt(mut attempts: If<ResMut<Attempts>>) {
    attempts.is_interrupted = true;
}

/// The last attempt, and what it achieved.
pub struct Summary {
    pub attempt: Attempt,
    /// The best time before it, with assist mode if it had that.
    pub old_best: Option<Tick>,
    /// Its place among the graph's solutions.
    pub solution: Option<usize>,
    /// From the level's start, without those lost in a crash.
    pub presses: u32,
    pub moves: u32,
    /// Those moves, if the level was completed.
    pub way: Vec<PuzzleMove>,
    /// The plan of a completed flight, unless it found a longer way.
    pub plan: Option<PlanId>,
    /// What a crashed attempt can go on from.
    pub checkpoint: Option<Checkpoint>,
}

impl Summary {
    /// After a finish over par, the place in its way of the first move that was on no shortest way.
    pub fn first_costly(&self, graph: Option<&PuzzleGraph>) -> Option<usize> {
        let graph = graph.filter(|graph| self.moves > graph.par())?;
        self.way.iter().position(|&step| !graph.is_best(step))
    }
}

fn as_first_try(attempt: &Attempt, plans: Option<&PuzzleGraph>) -> Try {
    let &Attempt { pilot, outcome, ticks, ref checkpoint, .. } = attempt;
    let moves = |events: &[Event]| moves_made(events, plans).unwrap_or(0);
    let before = checkpoint.as_ref().map_or(0, |checkpoint| moves(&checkpoint.events));
    Try {
        moves: moves(&attempt.history()).saturating_sub(before),
        par: plans.map_or(0, PuzzleGraph::par),
        time: ticks,
        crashes: (outcome == Outcome::Died).into(),
        had_help: pilot.hints || pilot.assist || pilot.speed.is_some() || pilot.autopilot.is_some(),
        is_finished: outcome == Outcome::Completed,
        is_late: false,
    }
}

/// How the attempts at this level have gone.
#[derive(Resource, Default)]
pub struct Attempts {
    /// Those since the level's start that the current one goes on from.
    pub crashed: Vec<Attempt>,
    pub summary: Option<Summary>,
    /// By the crash that the current attempt follows.
    pub undone: Option<Undone>,
    pub(super) is_cleared: bool,
    /// Whether the game is closing.
    is_interrupted: bool,
    pub(super) saved: Saved,
    /// The log whose journal was last added to.
    journal: Option<PathBuf>,
    /// Whether the day had no score before the last attempt.
    pub sets_the_score: bool,
    /// The day on which the level was opened.
    opened: Option<Day>,
}

impl Attempts {
    pub(super) fn from_now() -> Self {
        Self { opened: Some(Day::today()), ..default() }
    }
}

/// How much of a flight is on disk.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Saved {
    UpTo(Mark),
    /// The whole flight is saved, or it is one that is not to be saved.
    #[default]
    Done,
}

/// How far an attempt has got.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Mark {
    ticks: Tick,
    thoughts: usize,
    seconds_on_map: f32,
    /// In a study, how far its last checkpoint is.
    progress: usize,
}

impl Mark {
    fn of(attempt: &Attempt) -> Self {
        let thinking = attempt.thinking.as_ref();
        Self {
            ticks: attempt.ticks,
            thoughts: thinking.map_or(0, |thinking| thinking.events.len()),
            seconds_on_map: thinking.map_or(0.0, Thinking::seconds),
            progress: 0,
        }
    }
}

/// Where a study's level goes on from after `attempt`. `end` is why it was quit, if it was.
fn bookmark(
    attempt: &Attempt,
    end: Option<QuitReason>,
    checkpoints: Option<&Checkpoints>,
) -> Bookmark {
    let can_go_on = matches!(attempt.outcome, Outcome::Died | Outcome::Quit);
    let Some(kept) = checkpoints.filter(|_| can_go_on) else { return Bookmark::default() };
    if attempt.outcome == Outcome::Quit && end == Some(QuitReason::Interrupted) {
        Bookmark { checkpoint: kept.after_interruption(attempt), pad: kept.after(attempt) }
    } else {
        Bookmark { checkpoint: kept.after(attempt), pad: None }
    }
}

/// Where an attempt goes, and under what name.
struct Destination {
    path: PathBuf,
    participant: Participant,
}

#[derive(SystemParam)]
pub(super) struct Saver<'w> {
    enrolment: Enrolment<'w>,
    settings: Res<'w, Settings>,
    progress: ResMut<'w, Progress>,
    dailies: ResMut<'w, Dailies>,
    expeditions: ResMut<'w, Expeditions>,
    attempts: ResMut<'w, Attempts>,
    ghost: ResMut<'w, GhostPath>,
}

impl Saver<'_> {
    /// `None` while recording is off.
    fn destination(&mut self, session: &Session, attempt: &Attempt) -> Option<Destination> {
        let store = &self.enrolment.store;
        let (folder, participant) = match self.enrolment.current() {
            Some(enrolled) => {
                (store.participant_folder(&enrolled.participant), enrolled.participant.clone())
            }
            // The participant has withdrawn in another tab.
            None if attempt.visit.is_some() => return None,
            None if self.settings.recording => (
                store.log_folder(),
                self.progress.player.get_or_insert_with(Participant::random).clone(),
            ),
            None => return None,
        };
        // Two copies of the game may be running.
        let name = format!(
            "{}-{}-{}.json",
            attempt.started?,
            random::instance(),
            storage::file_name_part(&session.log_name())
        );
        Some(Destination { path: folder.join(name), participant })
    }

    fn count_for_the_day(&mut self, session: &Session, attempt: &Attempt) {
        if let Mission::Daily(day) = session.mission {
            let is_late = self.attempts.opened.is_some_and(|opened| opened > day);
            self.attempts.sets_the_score = self.dailies.score(day).is_none();
            let id = TryId(attempt.started.unwrap_or(0));
            self.dailies.note(day, id, Try { is_late, ..as_first_try(attempt, session.graph()) });
        }
    }

    fn journal(&mut self, session: &Session, attempt: &Attempt, checkpoints: Option<&Checkpoints>) {
        let Saved::UpTo(saved) = self.attempts.saved else { return };
        let in_study = checkpoints.filter(|_| attempt.visit.is_some());
        let now = Mark { progress: in_study.map_or(0, Checkpoints::progress), ..Mark::of(attempt) };
        if now.ticks.0 < saved.ticks.0 + JOURNAL_SECONDS * TICKS_PER_SECOND
            && now.seconds_on_map < saved.seconds_on_map + JOURNAL_SECONDS as f32
            && (now.progress == saved.progress || now.ticks == saved.ticks)
        {
            return;
        }
        // With recording off there is no journal, and the day's score is kept up all the same.
        if attempt.outcome == Outcome::Flying {
            self.count_for_the_day(session, attempt);
        }
        self.attempts.saved = Saved::UpTo(now);
        let Some(Destination { path, participant }) = self.destination(session, attempt) else {
            return;
        };
        if self.attempts.journal.replace(path.clone()).as_ref() != Some(&path) {
            let log = session.log_of(vec![attempt.clone()], Some(participant));
            self.enrolment.store.note(&path, true, move || json::to_text(&log(), 0));
        } else {
            let part = attempt.since(saved.ticks, saved.thoughts);
            self.enrolment.store.note(&path, false, move || json::to_text(&part, 0));
        }
        // If the game is interrupted, this journal is all that remains of the attempt.
        let end = Some(QuitReason::Interrupted);
        let bookmark = bookmark(&attempt.stopped(end), end, checkpoints);
        self.enrolment.keep_spent(&session.mission, end, bookmark);
    }

    /// Saves the flight, unless that has been done.
    fn save(&mut self, session: &Session, attempt: &Attempt, checkpoints: Option<&Checkpoints>) {
        let is_empty = attempt.ticks == Tick(0)
            && Mark::of(attempt).seconds_on_map < LEAST_THINKING
            && !session.mission.is_out_of_time();
        if std::mem::replace(&mut self.attempts.saved, Saved::Done) == Saved::Done || is_empty {
            return;
        }
        let reason = if session.mission.is_out_of_time() {
            QuitReason::TimeUp
        } else if self.attempts.is_interrupted {
            QuitReason::Interrupted
        } else {
            QuitReason::Left
        };
        let attempt = attempt.stopped(Some(reason));
        let quit_reason = attempt.quit_reason;
        // Only looking at the map uses up no attempt.
        let is_unflown = attempt.ticks == Tick(0) && attempt.outcome == Outcome::Quit;
        let checkpoint = checkpoints
            .filter(|_| matches!(attempt.outcome, Outcome::Died | Outcome::Quit))
            .and_then(|kept| kept.after(&attempt));
        let end = if is_unflown { Some(QuitReason::Interrupted) } else { quit_reason };
        self.enrolment.keep_spent(&session.mission, end, bookmark(&attempt, end, checkpoints));
        if let Some(Destination { path, participant }) = self.destination(session, &attempt) {
            let log = session.log_of(vec![attempt.clone()], Some(participant));
            self.enrolment.store.save_text(path, move || log().to_json());
        }
        self.attempts.is_cleared |= attempt.outcome == Outcome::Completed;
        if let Some(expedition) = session.mission.expedition_mut(&mut self.expeditions) {
            expedition.follow(&attempt, checkpoint.clone(), &session.course);
        }
        let solution =
            session.puzzle().and_then(|puzzle| attempt.solution_in(session.level(), puzzle));
        let old_best = self
            .progress
            .records
            .get(&attempt.level)
            .and_then(|record| record.best_for(attempt.pilot.assist));
        let events = attempt.history();
        let controls = controls_used(&events);
        let plans = session.graph().filter(|_| attempt.outcome == Outcome::Completed);
        let summary = Summary {
            old_best,
            solution,
            presses: buttons_pressed(&events).len() as u32,
            moves: moves_made(&events, session.graph()).unwrap_or(controls.len() as u32),
            way: plans.map(|graph| graph.walk(&controls)).unwrap_or_default(),
            plan: plans.and_then(|plans| plans.taken(&controls)),
            checkpoint,
            attempt,
        };
        let attempt = &summary.attempt;
        self.count_for_the_day(session, attempt);
        match session.mission {
            _ if attempt.outcome != Outcome::Completed
                || (attempt.pilot.autopilot.is_some() && !attempt.pilot.own_plan) => {}
            Mission::Study { ref trial, .. } => self.enrolment.complete(&trial.visit),
            Mission::Test { .. } => {}
            _ => self.credit(session, &summary),
        }
        self.attempts.summary = Some(summary);
    }

    fn credit(&mut self, session: &Session, summary: &Summary) {
        let &Summary { ref attempt, old_best, solution, presses, moves, plan, .. } = summary;
        let (player, time, assist) =
            (self.progress.player.clone(), attempt.elapsed(), attempt.pilot.assist);
        let is_timed = attempt.pilot.autopilot.is_none() && attempt.pilot.speed.is_none();
        self.progress.records.entry(attempt.level).or_default().merge(Record {
            best: (is_timed && !assist).then_some(time),
            best_with_assist: (is_timed && assist).then_some(time),
            solutions: solution.into_iter().collect(),
            plans: plan.into_iter().collect(),
            presses: Some(presses),
            moves: Some(moves),
        });
        if is_timed && old_best.is_none_or(|best| time <= best) {
            let flight = [&self.attempts.crashed[..], std::slice::from_ref(attempt)].concat();
            *self.ghost = GhostPath::of(&flight);
            let (store, log) = (&mut self.enrolment.store, session.log_of(flight, player));
            let path = store.best_flights().path(attempt.level, assist);
            store.keep_faster(path, move || log().to_json());
        }
    }
}

impl Session {
    /// Makes a log. Copying and hashing the level is left to the thread that writes it.
    fn log_of(
        &self,
        attempts: Vec<Attempt>,
        participant: Option<Participant>,
    ) -> impl Fn() -> PlayLog + use<> {
        let (course, name) = (self.course.clone(), self.log_name());
        move || PlayLog {
            participant: participant.clone(),
            attempts: attempts.clone(),
            ..PlayLog::new(&name, &course.level)
        }
    }
}

pub(super) fn keep_journal(
    session: Res<Session>,
    recording: Res<Recording>,
    checkpoints: Option<Res<Checkpoints>>,
    mut saver: Saver,
) {
    saver.journal(&session, &recording, checkpoints.as_deref());
}

/// Saves the current flight, if there is one and it has not been saved.
pub(super) fn save_attempt(
    session: Option<Res<Session>>,
    recording: Option<Res<Recording>>,
    checkpoints: Option<Res<Checkpoints>>,
    saver: Option<Saver>,
) {
    if let (Some(session), Some(recording), Some(mut saver)) = (session, recording, saver) {
        saver.save(&session, &recording, checkpoints.as_deref());
    }
}
