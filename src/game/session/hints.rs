//! Hints. In flight they name the next move before they show the way. On the map they are about the plan.

use bevy::prelude::*;
use rescue_levels::level::ObjectId;

use super::planner::Following;
use super::{Basis, Driver, LevelFacts, Order, Planner, Session, SessionSystems, Thinks};
use crate::game::pilot::{Advice, Navigator};
use crate::game::profile::Settings;
use crate::game::sim::{FlightState, SimEvent, SimState};
use crate::game::telemetry::Note;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            obey.in_set(SessionSystems::Obey),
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
    /// Of both kinds, since the level was opened or last finished.
    pub used: u32,
    /// Whether the player has hidden the arrow for this level, although the settings keep it on.
    pub(super) is_put_away: bool,
}

pub struct MapHint {
    pub text: String,
    pub object: Option<ObjectId>,
    advice: Advice,
    /// Counted from 0.
    press: usize,
    /// Of the plan that it is about.
    pub basis: Basis,
}

/// A hint lasts until the plan changes. A key step stays until the plan has it.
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
    let Some(chain) = planner.chain.as_ref().filter(|_| session.mission.allowed().hints) else {
        return;
    };
    let is_lacking = |hint: &MapHint| {
        let is_made =
            |object: ObjectId| planner.flown.contains(&object) || chain.objects().contains(&object);
        matches!(hint.advice, Advice::Needed(step) | Advice::NeededForPar(step) if !is_made(step.object))
    };
    hints.on_map.take_if(|hint| hint.basis != planner.basis && !is_lacking(hint));
    let press = hints.on_map.as_ref().map_or(0, |hint| hint.press + 1);
    if !is_asked || press > 2 || matches!(session.driver, Driver::Replay(_)) {
        return;
    }
    let (plan, exit) = (chain.objects(), session.course.knowledge().exit_color);
    let advice = sim
        .snapshot()
        .rest_of_puzzle()
        .map_or(Advice::Trapped, |graph| Advice::on(&graph, &plan, press, exit));
    let text = advice.words(planner.flown.len(), |object| facts.place_of(object, &session.course));
    hints.on_map = Some(MapHint {
        text,
        object: advice.object(&plan),
        advice,
        press,
        basis: planner.basis.clone(),
    });
    hints.used += 1;
    commands.trigger(Note::Helped);
    commands.write_message(Thinks::HINT);
}

/// A hint lasts until the next move, unless the settings keep the arrow on.
fn obey(
    mut orders: MessageReader<Order>,
    mut events: MessageReader<SimEvent>,
    mut hints: If<ResMut<Hints>>,
    mut thoughts: MessageWriter<Thinks>,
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
    for _ in orders.read().filter(|order| matches!(order, Order::Hint)) {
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
    } else {
        hints.navigator = Navigator::default();
    }
}
