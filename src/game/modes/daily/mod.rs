//! The daily level: one level for everyone each day, scored by every try up to the first finish.

mod scores;
mod screen;
mod sharing;

use bevy::prelude::*;
use rescue_levels::level::PuzzleGraph;
use rescue_study::play::{Event, Outcome, controls_used, moves_made};
use rescue_study::{Attempt, Thinking};

pub use self::scores::{Dailies, Day, Thought, Try, TryId};
use crate::game::profile::{Notebook, keep};
use crate::game::session::{AttemptEnded, AttemptGoesOn, Attempts, ModeLevel, Session, Source};
use crate::game::telemetry::Recording;
use crate::game::ui::result::{DescribingResult, ModeResult};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((keep::<Dailies>, screen::plugin))
        .init_resource::<SetsTheScore>()
        .add_observer(count_try::<AttemptGoesOn>)
        .add_observer(count_try::<AttemptEnded>)
        .add_systems(Update, describe_result.in_set(DescribingResult));
}

#[derive(Clone, Copy, Debug)]
pub struct DailyLevel {
    day: Day,
    /// Whether it was opened after its day.
    is_late: bool,
}

impl DailyLevel {
    pub fn of(day: Day) -> Self {
        Self { day, is_late: Day::today() > day }
    }
}

impl ModeLevel for DailyLevel {
    fn source(&self) -> Source {
        Source::Generated(self.day.request())
    }

    fn title(&self) -> String {
        format!("Daily level, {}", self.day)
    }

    fn prize_for_thinking(&self) -> &'static str {
        "score for the day"
    }
}

/// Whether the last attempt set the day's score, because the day had none before.
#[derive(Resource, Default)]
struct SetsTheScore(bool);

fn count_try<E: bevy::prelude::Event>(
    _: On<E>,
    session: Res<Session>,
    attempt: Res<Recording>,
    attempts: Res<Attempts>,
    notebook: Res<Notebook>,
    mut dailies: ResMut<Dailies>,
    mut sets_the_score: ResMut<SetsTheScore>,
) {
    let Some(&DailyLevel { day, is_late }) = session.mission.of_mode() else { return };
    let moves = |events: &[Event]| moves_made(events, session.graph()).unwrap_or(0);
    let moves_before =
        attempt.checkpoint.as_ref().map_or(0, |checkpoint| moves(&checkpoint.events));
    let pilot = attempt.pilot;
    let so_far = Try {
        moves: moves(&attempt.history()).saturating_sub(moves_before),
        par: session.graph().map_or(0, PuzzleGraph::par),
        time: attempt.ticks,
        crashes: (attempt.outcome == Outcome::Died).into(),
        was_shown_answer: was_shown_answer(&attempt, &attempts, &notebook),
        had_help: pilot.assist || pilot.speed.is_some() || pilot.autopilot.is_some(),
        is_finished: attempt.outcome == Outcome::Completed,
        is_late,
        thought: Some(thought_of(&attempt, moves_before, &session)),
    };
    sets_the_score.0 = dailies.score(day).is_none();
    dailies.note(day, TryId(attempt.started.unwrap_or(0)), so_far);
}

/// Whether the player was shown the answer. A finish clears that mark in the notebook, so afterwards it is read
/// from the summary.
fn was_shown_answer(attempt: &Attempt, attempts: &Attempts, notebook: &Notebook) -> bool {
    match attempts.summary.as_ref().filter(|last| last.attempt.started == attempt.started) {
        Some(summary) => summary.was_shown_answer,
        None => notebook.was_shown_answer(attempt.level),
    }
}

/// The first `moves_before` of the flight's moves were those of earlier attempts.
fn thought_of(attempt: &Attempt, moves_before: u32, session: &Session) -> Thought {
    let seconds = attempt.thinking.as_ref().map_or(0.0, Thinking::seconds);
    let mut thought = Thought { milliseconds: (1000.0 * seconds) as u32, wrong_moves: 0 };
    if let Some(graph) = session.graph() {
        let steps = graph.walk(&controls_used(&attempt.history()));
        for (place, &step) in (0..Thought::MOVES).zip(steps.iter().skip(moves_before as usize)) {
            thought.wrong_moves |= u32::from(!graph.is_best(step)) << place;
        }
    }
    thought
}

fn describe_result(
    mut result: ResMut<ModeResult>,
    session: Res<Session>,
    attempts: Res<Attempts>,
    dailies: Res<Dailies>,
    sets_the_score: Res<SetsTheScore>,
) {
    if let Some(&DailyLevel { day, .. }) = session.mission.of_mode()
        && let Some(score) = dailies.score(day)
        && let Some(summary) = &attempts.summary
    {
        result.score = screen::score_rows(score, summary, sets_the_score.0);
        result.onward = Vec::from_iter(screen::copy_row(&dailies, day));
    }
}
