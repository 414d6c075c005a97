//! The game's rules, as systems in one schedule. The sim takes an intent for each tick, writes
//! messages about what happened, and needs no window.
//!
//! Flights must replay exactly. So wherever order matters it comes from a [`LevelObject`] or a
//! [`ShotId`](shots::ShotId), and never from the order of a query.

#[cfg(test)]
mod against_checker;
mod breakable;
mod buttons;
mod checksum;
mod collapse;
mod contacts;
mod course;
mod drafts;
mod enemies;
mod exit;
mod fuel;
mod gates;
mod gun;
mod hazards;
mod health;
mod hearts;
mod hits;
pub mod hull;
mod logged_collapse;
mod marks;
mod messages;
mod obstacles;
pub mod outline;
mod people;
mod physics;
mod position;
mod resume;
mod rooms;
mod script;
mod shots;
mod snapshot;
mod sockets;
mod spawn;
mod state;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_mechanics;
mod wall;

use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use rescue_study::play::Intent;

pub use self::buttons::{Button, CurrentSwitches};
pub use self::collapse::Collapse;
pub use self::course::{Course, GatePlan};
pub use self::enemies::{Enemy, Mood};
pub use self::exit::Exit;
pub use self::fuel::FuelPad;
pub use self::gates::Gate;
pub use self::hazards::Cycle;
pub use self::health::{Health, MAX_HEALTH};
pub use self::hearts::Heart;
pub use self::hull::{Fuel, Hull, Motion};
pub use self::logged_collapse::LoggedCollapse;
pub use self::marks::{InLevel, LevelObject};
pub use self::messages::{Cue, CueKind, LevelSpawned, SimEvent};
pub use self::obstacles::Obstacles;
pub use self::people::Person;
pub use self::position::{Facing, Position};
pub use self::resume::resume;
pub use self::script::Script;
pub use self::shots::Shot;
pub use self::snapshot::{SimState, Snapshot};
pub use self::sockets::Socket;
pub use self::spawn::{despawn_level, spawn_level};
pub use self::state::{CurrentCourse, CurrentIntent, FlightState, LastUse, Rules, STEP, Use};

pub fn plugin(app: &mut App) {
    use SimSystems::*;
    app.configure_sets(
        SimStep,
        (
            Begin,
            Thrust,
            Physics,
            Hull,
            Gun,
            Enemies,
            Shots,
            People,
            Touch.run_if(is_flying).run_if(not(is_scripted)),
            SimSystems::Collapse.run_if(is_flying).run_if(not(is_scripted)),
            Walls,
            Record,
        )
            .chain(),
    );
    app.add_plugins((messages::plugin, state::plugin, position::plugin, physics::plugin));
    app.add_plugins((hull::plugin, health::plugin, fuel::plugin, rooms::plugin, gun::plugin));
    app.add_plugins((enemies::plugin, shots::plugin, hits::plugin, people::plugin, hearts::plugin));
    app.add_plugins((
        contacts::plugin,
        buttons::plugin,
        sockets::plugin,
        drafts::plugin,
        exit::plugin,
    ));
    app.add_plugins((
        breakable::plugin,
        gates::plugin,
        hazards::plugin,
        collapse::plugin,
        script::plugin,
    ));
}

/// One tick. The window runs it from `FixedUpdate`, and a headless flight runs it directly.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct SimStep;

/// The parts of a tick, in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum SimSystems {
    /// Counts the tick, and keeps each position as the previous one.
    Begin,
    Thrust,
    /// Rapier moves the hull, and walls stop it.
    Physics,
    /// What follows from that move: landing, impacts, fuel and the room.
    Hull,
    Gun,
    Enemies,
    Shots,
    People,
    /// Rescues, hearts, buttons, sockets, pads and the exit.
    Touch,
    Collapse,
    /// Colliders follow broken rock and gates.
    Walls,
    /// The last set, for listeners that must see every tick.
    Record,
}

/// Flies one tick of the level that has been spawned. Once the flight has ended it does nothing.
pub fn step(world: &mut World, intent: Intent) {
    if !world.resource::<FlightState>().is_over() {
        world.resource_mut::<CurrentIntent>().0 = intent;
        world.run_schedule(SimStep);
    }
}

/// Readies [`SimStep`]. That takes milliseconds, which would otherwise fall in the first frame of flight.
pub fn initialize(world: &mut World) {
    world.schedule_scope(SimStep, |world, schedule| _ = schedule.initialize(world));
}

fn is_flying(flight: Res<FlightState>) -> bool {
    !flight.is_over()
}

fn is_scripted(flight: Res<FlightState>) -> bool {
    flight.is_scripted
}
