//! Makes the helicopter do what a log says that it did, where flying its input again would not.
//!
//! The path and the logged events are then the log's. Enemies, shots and fuel are still simulated,
//! and so are only approximate.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::measures::FUEL_SECONDS;
use rescue_levels::level::{ObjectId, Pixel};
use rescue_study::play::{Event, EventKind, Outcome, Tick};

use super::breakable::BreakableRock;
use super::hull::{Landing, tiles_under};
use super::rooms::CurrentRoom;
use super::state::count_tick;
use super::{
    Collapse, Cue, CueKind, CurrentCourse, CurrentSwitches, FlightState, Fuel, Health, Hull,
    LevelObject, MAX_HEALTH, Position, STEP, SimEvent, SimStep, SimSystems,
};

/// A path is in whole pixels, so velocity is measured over this many ticks.
const VELOCITY_TICKS: usize = 6;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        SimStep,
        (
            take_over.in_set(SimSystems::Begin).after(count_tick),
            (place_hull, clear_way).chain().in_set(SimSystems::Hull).before(Landing),
            enact.after(SimSystems::Collapse).before(SimSystems::Walls),
        )
            .run_if(resource_exists::<Script>),
    );
}

/// It exists only while a log that does not replay exactly is being watched.
#[derive(Resource, Clone)]
pub struct Script {
    /// The first tick that the sim gets wrong.
    pub from: Tick,
    /// The hull's positions, measured as the level's file measures them.
    pub path: Arc<[Pixel]>,
    pub events: Arc<[Event]>,
}

fn take_over(mut flight: ResMut<FlightState>, script: Res<Script>) {
    flight.is_scripted = flight.tick >= script.from;
}

fn place_hull(
    hull: Single<(&mut Hull, &mut Position)>,
    script: Res<Script>,
    flight: Res<FlightState>,
    course: Res<CurrentCourse>,
) {
    let now = flight.tick.0 as usize;
    let level = &course.level;
    let place = |tick: usize| script.path.get(tick).map(|&at| (at - level.corner).point());
    if flight.is_scripted
        && let (Some(at), Some(earlier)) = (place(now), place(now.saturating_sub(VELOCITY_TICKS)))
    {
        let (mut hull, mut position) = hull.into_inner();
        hull.set_velocity(level.frame().delta(earlier, at) / (VELOCITY_TICKS as f32 * STEP));
        *position =
            Position { current: at, previous: at + level.frame().delta(at, position.previous) };
    }
}

/// Broken rock is not logged, so rock that the path runs through breaks.
fn clear_way(
    hull: Single<&Position, With<Hull>>,
    flight: Res<FlightState>,
    mut rock: BreakableRock,
    mut cues: MessageWriter<Cue>,
) {
    for tile in tiles_under(hull.current, -2.0).tiles() {
        if flight.is_scripted && rock.obstacles.breakable.contains(tile) {
            rock.shatter(tile, &mut cues);
        }
    }
}

#[derive(SystemParam)]
struct Objects<'w, 's> {
    commands: Commands<'w, 's>,
    objects: Query<'w, 's, (Entity, &'static LevelObject, Option<&'static Position>)>,
}

impl Objects<'_, '_> {
    /// Returns where it was, if it was a thing that moves.
    fn remove(&mut self, id: ObjectId) -> Option<Vec2> {
        let (entity, _, position) = self.objects.iter().find(|(_, object, _)| object.0 == id)?;
        self.commands.entity(entity).try_despawn();
        position.map(|position| position.current)
    }
}

fn enact(
    hull: Single<(&mut Health, &mut Fuel, &mut CurrentRoom, &Position)>,
    script: Res<Script>,
    course: Res<CurrentCourse>,
    mut flight: ResMut<FlightState>,
    mut switches: ResMut<CurrentSwitches>,
    mut objects: Objects,
    mut events: MessageWriter<SimEvent>,
    mut cues: MessageWriter<Cue>,
) {
    if !flight.is_scripted {
        return;
    }
    let (mut health, mut fuel, mut current, position) = hull.into_inner();
    let now = flight.tick;
    for event in script.events.iter().filter(|event| event.tick == now) {
        let mut blast: Option<Vec2> = None;
        match event.kind {
            EventKind::Damage { .. } => health.take_hit(),
            EventKind::Death { .. } => {
                flight.outcome = Some(Outcome::Died);
                blast = Some(position.current);
            }
            EventKind::Press { .. } | EventKind::Take { .. } | EventKind::Put { .. } => {
                switches.follow(event.kind, &course.level)
            }
            EventKind::EnterRoom { room } => current.0 = Some(room),
            EventKind::Rescue { object } => _ = objects.remove(object),
            EventKind::Kill { object } => blast = objects.remove(object),
            EventKind::Heart { object } => {
                objects.remove(object);
                health.points = (health.points + 1).min(MAX_HEALTH);
            }
            EventKind::Refuel { .. } => fuel.0 = FUEL_SECONDS,
            EventKind::Collapse { allowed } => {
                let deadline = Tick(now.0.saturating_add(allowed.0));
                objects.commands.insert_resource(Collapse::Falling { deadline });
            }
            EventKind::Complete => flight.outcome = Some(Outcome::Completed),
            EventKind::Restart | EventKind::EarlyExit { .. } | EventKind::Draft { .. } => {}
        }
        events.write(SimEvent(event.kind));
        if let Some(at) = blast {
            cues.write(Cue { kind: CueKind::Explosion, at });
        }
    }
}
