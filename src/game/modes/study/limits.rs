//! Counts what a participant spends on a level, ends it at its limits, and stores where they go on from.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_study::protocol::Spent;
use rescue_study::{Attempt, Outcome, QuitReason, Thinking, Tick, Visit};

use super::TrialLevel;
use super::enrolment::Enrolment;
use super::stored::Bookmark;
use crate::game::profile::Notice;
use crate::game::session::{
    Allowance, AttemptBegins, AttemptEnded, AttemptGoesOn, Attempts, Directing, EveryStep,
    LastAttemptLost, Order, Session,
};
use crate::game::sim::{SimStep, SimSystems};
use crate::game::states::{Pages, Phase, Screen, Submenu};
use crate::game::telemetry::{Checkpoints, Recording};

pub(super) fn plugin(app: &mut App) {
    let is_in_a_level = || resource_exists::<Session>.and_then(in_state(Screen::Gameplay));
    app.init_resource::<Spending>()
        .add_observer(take_off)
        .add_observer(keep_progress)
        .add_observer(land)
        .add_observer(|_: On<LastAttemptLost>, mut pages: Pages| pages.open(Phase::Crashed))
        .add_systems(SimStep, spend_tick.in_set(SimSystems::Record))
        .add_systems(Update, leave_when_over.before(Directing).run_if(is_in_a_level()))
        .add_systems(Update, spend_map_time.after(Directing).run_if(is_in_a_level()));
}

/// What has been spent of the limits on the current level, including the current attempt.
#[derive(Resource, Default)]
pub(super) struct Spending {
    spent: Spent,
    /// How much of the current attempt's time on the map is in `spent`.
    counted_milliseconds: u32,
}

#[derive(SystemParam)]
pub(super) struct Budget<'w> {
    pub session: ResMut<'w, Session>,
    spending: ResMut<'w, Spending>,
}

impl Budget<'_> {
    /// Applies `change` to what has been spent of the limits, and tells the session how much is left.
    pub fn spend(&mut self, change: impl FnOnce(&mut Spent)) {
        let Some(level) = self.session.mission.of_mode::<TrialLevel>() else { return };
        let limits = level.trial.terms.limits;
        change(&mut self.spending.spent);
        let spent = self.spending.spent;
        self.session.allowance = Allowance {
            flight: if limits.is_out_of_time(spent) {
                Some(Tick(0))
            } else {
                limits.time_left(spent)
            },
            map_seconds: limits.map_time_left(spent),
            attempts: limits.attempts.map(|most| most.saturating_sub(spent.attempts)),
        };
    }

    fn visit(&self) -> Option<&Visit> {
        Some(&self.session.mission.of_mode::<TrialLevel>()?.trial.visit)
    }
}

fn take_off(mut begins: On<AttemptBegins>, mut budget: Budget) {
    let Some(level) = budget.session.mission.of_mode::<TrialLevel>().cloned() else { return };
    let mut pad = None;
    if begins.is_first {
        budget.spending.spent = level.spent;
        begins.takeoff.from = level.bookmark.checkpoint;
        pad = level.bookmark.pad;
    }
    begins.every_step = Some(EveryStep { pad });
    begins.takeoff.pilot.assist = level.trial.terms.assist;
    begins.visit = Some(level.trial.visit);
    budget.spending.counted_milliseconds = 0;
    budget.spend(|spent| spent.attempts += 1);
}

fn spend_tick(mut budget: Budget) {
    budget.spend(|spent| spent.ticks += 1);
}

fn spend_map_time(
    mut budget: Budget,
    recording: Res<Recording>,
    mut pages: Pages,
    mut notices: MessageWriter<Notice>,
) {
    if budget.session.allowance.map_seconds.is_none() {
        return;
    }
    let so_far =
        (1000.0 * recording.thinking.as_ref().map_or(0.0, Thinking::seconds)).round() as u32;
    let more = so_far.saturating_sub(budget.spending.counted_milliseconds);
    budget.spending.counted_milliseconds = so_far;
    budget.spend(|spent| spent.map_milliseconds = spent.map_milliseconds.saturating_add(more));
    if !budget.session.allowance.has_map_time() && pages.top() == Submenu::Map.into() {
        notices.write(Notice::News("There is no more time for the map.".to_owned()));
        pages.back();
    }
}

/// Stores what has been spent and where to go on from, as if the game were interrupted now. Closing the game
/// therefore neither wins time back nor uses up an attempt.
fn keep_as_interrupted(
    attempt: &Attempt,
    budget: &Budget,
    checkpoints: &Checkpoints,
    enrolment: &mut Enrolment,
) {
    let Some(visit) = budget.visit() else { return };
    let spent = budget.spending.spent;
    let bookmark = Bookmark {
        checkpoint: checkpoints.after_interruption(attempt),
        pad: checkpoints.after(attempt),
    };
    enrolment.keep_spent(visit, Spent { attempts: spent.attempts - 1, ..spent }, bookmark);
}

fn keep_progress(
    _: On<AttemptGoesOn>,
    budget: Budget,
    recording: Res<Recording>,
    checkpoints: Res<Checkpoints>,
    mut enrolment: Enrolment,
) {
    keep_as_interrupted(&recording, &budget, &checkpoints, &mut enrolment);
}

fn land(
    _: On<AttemptEnded>,
    budget: Budget,
    attempts: Res<Attempts>,
    checkpoints: Res<Checkpoints>,
    mut enrolment: Enrolment,
) {
    let (Some(visit), Some(summary)) = (budget.visit(), &attempts.summary) else { return };
    let attempt = &summary.attempt;
    // Only looking at the map uses up no attempt.
    let is_unflown = attempt.ticks == Tick(0) && attempt.outcome == Outcome::Quit;
    if is_unflown || attempt.quit_reason == Some(QuitReason::Interrupted) {
        return keep_as_interrupted(attempt, &budget, &checkpoints, &mut enrolment);
    }
    let bookmark = Bookmark { checkpoint: summary.checkpoint.clone(), pad: None };
    enrolment.keep_spent(visit, budget.spending.spent, bookmark);
    if summary.is_own_finish() {
        enrolment.complete(visit);
    }
}

/// A level is over when its time is up, or when the participant has flown on or withdrawn in another tab.
fn leave_when_over(
    budget: Budget,
    recording: Res<Recording>,
    mut enrolment: Enrolment,
    mut orders: MessageWriter<Order>,
) {
    let Some(visit) = budget.visit() else { return };
    let is_overtaken =
        recording.is_flying() && enrolment.has_left_behind(visit, budget.spending.spent);
    if is_overtaken || budget.session.allowance.is_out_of_time() {
        orders.write(Order::Leave);
    }
}
