//! Keeps the stored expedition in step with its flight, and brings back a flight that was left.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::measures::TICKS_PER_SECOND;

use super::rules::{Expedition, Flown};
use super::{ExpeditionLevel, Expeditions};
use crate::game::profile::{Notebook, Notice, clock};
use crate::game::session::{
    AttemptBegins, AttemptEnded, Attempts, Directing, LastAttemptLost, Order, Session, Unfinished,
};
use crate::game::states::{Page, Pages, Submenu};
use crate::game::telemetry::{Checkpoints, Note, Recording};

/// The flight is stored this often, and whenever something happens in it.
const SAVING_TICKS: u32 = 2 * TICKS_PER_SECOND;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(take_off).add_observer(land).add_observer(show_the_end).add_systems(
        Update,
        (keep_up, leave_if_overtaken).after(Directing).run_if(is_flying_a_cave),
    );
}

fn is_flying_a_cave(session: Option<Res<Session>>, recording: Option<Res<Recording>>) -> bool {
    session.is_some_and(|session| session.mission.of_mode::<ExpeditionLevel>().is_some())
        && recording.is_some_and(|recording| recording.is_flying())
}

impl Expeditions {
    /// The expedition that `session` is flying a cave of, if any.
    pub(super) fn flown_in(&self, session: &Session) -> Option<&Expedition> {
        self.all.get(&session.mission.of_mode::<ExpeditionLevel>()?.id)
    }

    fn flown_in_mut(&mut self, session: &Session) -> Option<&mut Expedition> {
        self.all.get_mut(&session.mission.of_mode::<ExpeditionLevel>()?.id)
    }
}

/// Enters the cave, or goes on with the attempt that is open in it.
fn take_off(
    mut begins: On<AttemptBegins>,
    session: Res<Session>,
    mut expeditions: ResMut<Expeditions>,
    mut notices: MessageWriter<Notice>,
) {
    let Some(&ExpeditionLevel { cave, .. }) = session.mission.of_mode() else { return };
    let Some(expedition) = expeditions.flown_in_mut(&session) else { return };
    expedition.enter(cave, &session.course);
    if expedition.current_cave() != Some(cave) {
        return;
    }
    if expedition.set_back_if_changed(&session.course) {
        let news = "This version of the game cannot bring your flight back exactly. You go on from the last pad, at no cost.";
        notices.write(Notice::Long(news.to_owned()));
    }
    let Some(open) = &mut expedition.attempt else { return };
    let assist = begins.takeoff.pilot.assist;
    begins.takeoff = open.takeoff.clone();
    if open.input.ticks() == 0 {
        begins.takeoff.pilot.assist = assist;
    }
    begins.unfinished = Some(Unfinished {
        started: *open.started.get_or_insert_with(clock::stamp),
        input: open.input.clone(),
        thinking: open.thinking.clone(),
    });
}

fn land(
    _: On<AttemptEnded>,
    mut session: ResMut<Session>,
    attempts: Res<Attempts>,
    mut expeditions: ResMut<Expeditions>,
) {
    if let Some(expedition) = expeditions.flown_in_mut(&session)
        && let Some(summary) = &attempts.summary
    {
        let flown = Flown {
            attempt: &summary.attempt,
            checkpoint: summary.checkpoint.clone(),
            was_shown_answer: summary.was_shown_answer,
        };
        expedition.follow(flown, &session.course);
        session.allowance.attempts = expedition.is_over().then_some(0);
    }
}

fn show_the_end(_: On<LastAttemptLost>, session: Res<Session>, mut pages: Pages) {
    if session.mission.of_mode::<ExpeditionLevel>().is_some() {
        pages.open(Submenu::Expedition);
    }
}

/// How much of the flight has been stored.
#[derive(Default, PartialEq)]
struct Stored {
    period: u32,
    events: usize,
    thoughts: usize,
}

#[derive(SystemParam)]
struct Flying<'w> {
    session: Res<'w, Session>,
    recording: Res<'w, Recording>,
}

fn keep_up(
    mut commands: Commands,
    Flying { session, recording }: Flying,
    checkpoints: Res<Checkpoints>,
    notebook: Res<Notebook>,
    mut expeditions: ResMut<Expeditions>,
    mut stored: Local<Stored>,
) {
    // Hints that another window took count here too, since this window sees the plan that they led to.
    let hints = expeditions.flown_in(&session).map_or(0, |own| own.hints_in(&recording));
    if hints > 0 && !recording.pilot.hints {
        commands.trigger(Note::Helped);
    }
    let now = Stored {
        period: recording.ticks.0 / SAVING_TICKS,
        events: recording.events.len(),
        thoughts: recording.thinking.as_ref().map_or(0, |thinking| thinking.events.len()),
    };
    if now != *stored
        && let Some(expedition) = expeditions.flown_in_mut(&session)
    {
        let flown = Flown {
            attempt: &recording,
            checkpoint: checkpoints.after(&recording),
            was_shown_answer: notebook.was_shown_answer(session.course.id),
        };
        expedition.follow(flown, &session.course);
        *stored = now;
    }
}

fn leave_if_overtaken(
    mut commands: Commands,
    Flying { session, recording }: Flying,
    expeditions: Res<Expeditions>,
    page: Res<State<Page>>,
) {
    let is_own = expeditions.flown_in(&session).is_some_and(|own| own.is_at(&recording));
    if !is_own && session.runs_on(**page) {
        commands.write_message(Notice::Long(
            "This expedition has gone on in another window.".to_owned(),
        ));
        commands.write_message(Order::Leave);
    }
}
