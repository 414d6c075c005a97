//! Hints. In flight they name the next move before they show the way. On the map they are about the plan.

use bevy::prelude::*;
use rescue_levels::level::ObjectId;
use rescue_levels::level::puzzle_graph::Unsolved;

use super::planner::Following;
use super::{
    AnswerGuard, AnswerShown, Basis, Driver, LevelFacts, Order, Planner, Session, SessionSystems,
    Thinks,
};
use crate::game::pilot::{Advice, Chain, Navigator, Telling};
use crate::game::profile::Settings;
use crate::game::sim::{FlightState, SimEvent, SimState};
use crate::game::telemetry::Note;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            (expire, obey).chain().in_set(SessionSystems::Obey),
            advise.after(Following).run_if(resource_exists::<Session>),
        ),
    );
}

/// How much the player has asked to be told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hint {
    #[default]
    None,
    Move,
    Way,
}

#[derive(Resource)]
pub struct Hints {
    pub shown: Hint,
    /// Up to date only while a hint is shown.
    pub navigator: Navigator,
    pub on_map: Option<MapHint>,
    /// The hints of both kinds that have been used since the level was opened or last finished.
    pub used: u32,
    /// Whether the player has hidden the arrow for this level, although the settings keep it on.
    pub(super) is_put_away: bool,
}

pub struct MapHint {
    pub text: String,
    /// The objects that the hint speaks of.
    pub marks: Vec<ObjectId>,
    advice: Advice,
    /// How often the player had already flown or planned the move that the hint is waiting for.
    uses: usize,
    /// What the plan was worked out from when the hint was given.
    pub basis: Basis,
}

impl Hints {
    /// What the map's next hint would tell. `None` if the last one has told all that there is.
    pub fn next_telling(&self) -> Option<Telling> {
        self.on_map.as_ref().map_or(Some(Telling::Obstacle), |hint| hint.advice.more())
    }
}

/// A hint lasts until the plan changes. One about a missing move stays until the plan has that move.
fn advise(
    mut orders: MessageReader<Order>,
    mut commands: Commands,
    mut hints: ResMut<Hints>,
    session: Res<Session>,
    planner: Res<Planner>,
    facts: Res<LevelFacts>,
    sim: SimState,
) {
    let is_asked = orders.read().filter(|order| matches!(order, Order::MapHint)).count() > 0;
    if !session.mission.allowed().hints {
        return;
    }
    let uses = |advice: &Advice| {
        planner.moves().into_iter().filter(|&object| Some(object) == advice.awaited()).count()
    };
    let is_waiting =
        |hint: &MapHint| hint.advice.awaited().is_some() && uses(&hint.advice) <= hint.uses;
    hints.on_map.take_if(|hint| hint.basis != planner.basis && !is_waiting(hint));
    let may_ask = is_asked && !matches!(session.driver, Driver::Replay(_));
    let Some(telling) = hints.next_telling().filter(|_| may_ask) else { return };
    let plan = planner.chain.as_ref().map(Chain::objects).unwrap_or_default();
    let advice = match (&session.course.knowledge().graph, sim.snapshot().rest_of_puzzle()) {
        (_, Some(rest)) => Advice::on(&rest, &plan, telling),
        (Ok(_), None) => Advice::Lost,
        (Err(Unsolved::TooLarge), None) => Advice::TooLarge,
        (Err(Unsolved::NoWay), None) => Advice::Trapped,
    };
    let place = |object: ObjectId| facts.place_of(object, &session.course);
    hints.on_map = Some(MapHint {
        text: advice.words(planner.flown.len(), session.level(), &place),
        marks: advice.marks(&plan, session.level()),
        uses: uses(&advice),
        advice,
        basis: planner.basis.clone(),
    });
    hints.used += 1;
    commands.trigger(Note::Helped);
    if telling != Telling::Obstacle {
        commands.trigger(AnswerShown);
    }
    commands.write_message(Thinks::HINT);
}

/// A hint in flight lasts until the next move.
fn expire(
    mut events: MessageReader<SimEvent>,
    mut hints: If<ResMut<Hints>>,
    settings: Res<Settings>,
    mut was_kept_on: Local<bool>,
) {
    let has_moved = events.read().filter_map(|event| event.0.control()).count() > 0;
    let has_setting_changed =
        std::mem::replace(&mut *was_kept_on, settings.hints) != settings.hints;
    if has_moved || has_setting_changed {
        hints.shown = Hint::None;
    }
    hints.is_put_away &= !has_setting_changed;
}

/// Each press shows more, and the last puts the hint away. The settings can keep the arrow on.
fn obey(
    mut orders: MessageReader<Order>,
    mut thoughts: MessageWriter<Thinks>,
    mut hints: If<ResMut<Hints>>,
    settings: Res<Settings>,
    session: If<Res<Session>>,
    mut guard: AnswerGuard,
) {
    for _ in orders.read().filter(|order| matches!(order, Order::Hint)) {
        if hints.shown == Hint::None && !guard.allows("A hint in flight", &session) {
            continue;
        }
        hints.shown = match hints.shown {
            Hint::None => Hint::Move,
            Hint::Move => Hint::Way,
            Hint::Way => Hint::None,
        };
        hints.is_put_away = hints.shown != Hint::Way;
        if hints.shown != Hint::None {
            hints.used += 1;
            thoughts.write(Thinks::HINT);
        }
    }
    if settings.hints && !hints.is_put_away {
        hints.shown = Hint::Way;
    }
}

pub(super) fn plan_hint(
    session: Res<Session>,
    mut hints: ResMut<Hints>,
    mut commands: Commands,
    flight: Res<FlightState>,
    sim: SimState,
) {
    let is_allowed = session.mission.allowed().hints && matches!(session.driver, Driver::Player);
    if hints.shown != Hint::None && is_allowed && !flight.is_over() {
        hints.navigator.update(&sim.snapshot());
        commands.trigger(Note::Helped);
        commands.trigger(AnswerShown);
    } else {
        hints.navigator = Navigator::default();
    }
}
