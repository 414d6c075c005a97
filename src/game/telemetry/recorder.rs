//! Listens to the sim, and writes each tick into the attempt.

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::level::Pixel;
use rescue_study::{
    Attempt, Checkpoint, Event, EventKind, Input, Outcome, Pilot, RulesVersion, Stakes, Tick,
};
use serde::{Deserialize, Serialize};

use super::checkpoints::{Checkpoints, is_collapse_settled, note_pad, note_step};
use crate::game::sim::{
    self, Course, CurrentCourse, CurrentIntent, FlightState, Hull, LoggedCollapse, Position, Rules,
    SimEvent, SimState, SimStep, SimSystems,
};

pub fn plugin(app: &mut App) {
    app.add_systems(
        SimStep,
        (
            record_tick,
            record_checksum,
            (note_step, note_pad).chain().after(record_tick).run_if(is_collapse_settled),
        )
            .in_set(SimSystems::Record),
    );
}

/// The flight so far. Only `telemetry` writes it, and others send it a [`Note`](super::Note).
#[derive(Resource, Deref)]
pub struct Recording(Attempt);

impl Recording {
    pub(super) fn attempt_mut(&mut self) -> &mut Attempt {
        &mut self.0
    }

    pub fn is_flying(&self) -> bool {
        self.outcome == Outcome::Flying
    }

    /// The centre of the hull, as the level's file measures positions.
    pub fn position(&self) -> Pixel {
        self.path.last().copied().unwrap_or_default()
    }
}

/// How an attempt begins. With the level and the input, it decides the whole flight.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Takeoff {
    pub pilot: Pilot,
    /// The checkpoint to begin at. With `None`, the flight begins at the level's start.
    pub from: Option<Checkpoint>,
    pub stakes: Stakes,
    /// The collapse as a log recorded it. Only a replay of a flight with a collapse has this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub logged: Option<LoggedCollapse>,
}

impl Takeoff {
    pub fn of(attempt: &Attempt) -> Self {
        let logged = || LoggedCollapse::of(&attempt.events, attempt.ticks);
        Self {
            pilot: attempt.pilot,
            from: attempt.checkpoint.clone(),
            stakes: attempt.stakes,
            logged: attempt.stakes.collapse.then(logged),
        }
    }
}

/// Spawns the level, at its start or as it was at a checkpoint, and starts a new recording.
pub fn begin_flight(world: &mut World, course: Arc<Course>, takeoff: Takeoff) {
    let Takeoff { pilot, from, stakes, logged } = takeoff;
    let start = Pixel::nearest(course.level.start().centre()) + course.level.corner;
    world.remove_resource::<Checkpoints>();
    world.insert_resource(Recording(Attempt {
        level: course.id,
        started: None,
        pilot,
        outcome: Outcome::Flying,
        ticks: Tick(0),
        events: Vec::new(),
        path: vec![from.as_ref().map_or(start, |checkpoint| checkpoint.at)],
        input: Input::default(),
        checksums: Vec::new(),
        rules: Some(RulesVersion::CURRENT),
        checkpoint: from.clone(),
        platform: None,
        devices: default(),
        visit: None,
        quit_reason: None,
        thinking: None,
        stakes,
    }));
    let rules = Rules { assist: pilot.assist, stakes, logged: logged.unwrap_or_default() };
    sim::spawn_level(world, course, rules);
    if let Some(checkpoint) = &from {
        sim::resume(world, checkpoint);
    }
}

/// Ends a flight that is not over, because the player wants to start again.
pub fn abandon_for_restart(world: &mut World) {
    let mut flight = world.resource_mut::<FlightState>();
    if !flight.is_over() {
        flight.outcome = Some(Outcome::Restarted);
        let mut recording = world.resource_mut::<Recording>();
        let event =
            Event { tick: recording.ticks, kind: EventKind::Restart, at: recording.position() };
        recording.0.outcome = Outcome::Restarted;
        recording.0.events.push(event);
    }
}

fn record_tick(
    mut recording: ResMut<Recording>,
    mut events: MessageReader<SimEvent>,
    hull: Single<&Position, With<Hull>>,
    intent: Res<CurrentIntent>,
    flight: Res<FlightState>,
    course: Res<CurrentCourse>,
) {
    let at = Pixel::nearest(hull.current) + course.level.corner;
    let recording = recording.attempt_mut();
    recording.ticks = flight.tick;
    recording.outcome = flight.outcome.unwrap_or(Outcome::Flying);
    recording.input.push(intent.0);
    recording.path.push(at);
    for &SimEvent(kind) in events.read() {
        recording.events.push(Event { tick: flight.tick, kind, at });
    }
}

fn record_checksum(mut recording: ResMut<Recording>, flight: Res<FlightState>, sim: SimState) {
    if flight.tick.0.is_multiple_of(Attempt::CHECKSUM_TICKS) {
        recording.0.checksums.push(sim.snapshot().checksum());
    }
}
