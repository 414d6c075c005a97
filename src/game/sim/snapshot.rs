//! The whole flight at one tick, read from its entities and put in order, for pilots and the UI.

use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::graph::{RoomId, Switches};
use rescue_levels::level::enemies::EnemySpec;
use rescue_levels::level::{Frame, ObjectId, ObjectKind, Pixel, PuzzleGraph};
use rescue_study::play::{Outcome, Tick};

use super::contacts::Contacts;
use super::gun::{self, Target};
use super::hull::Blown;
use super::rooms::CurrentRoom;
use super::shots::ShotId;
use super::{
    Course, CurrentCourse, CurrentSwitches, Enemy, Facing, FlightState, Fuel, Gate, Health, Heart,
    Hull, LastUse, LevelObject, Mood, Motion, Obstacles, Person, Position, Shot, Socket, Use,
};

#[derive(QueryData)]
struct HullData {
    hull: &'static Hull,
    position: &'static Position,
    facing: &'static Facing,
    health: &'static Health,
    fuel: &'static Fuel,
    room: &'static CurrentRoom,
    contacts: &'static Contacts,
    blown: &'static Blown,
}

/// Read access to all of the sim. A system that has it is skipped while no level is spawned.
#[derive(SystemParam)]
pub struct SimState<'w, 's> {
    hull: Single<'w, 's, HullData>,
    course: If<Res<'w, CurrentCourse>>,
    obstacles: If<Res<'w, Obstacles>>,
    flight: If<Res<'w, FlightState>>,
    switches: If<Res<'w, CurrentSwitches>>,
    enemies:
        Query<'w, 's, (&'static LevelObject, &'static Enemy, &'static Position, &'static Mood)>,
    people: Query<'w, 's, (&'static LevelObject, &'static Position), With<Person>>,
    hearts: Query<'w, 's, &'static LevelObject, With<Heart>>,
    shots: Query<'w, 's, (&'static ShotId, &'static Shot, &'static Position)>,
    last_use: If<Res<'w, LastUse>>,
    sockets: Query<'w, 's, (&'static LevelObject, &'static Socket)>,
    gates: Query<'w, 's, &'static Gate>,
}

/// The state of the sim at one tick. Each list is in the order of its ids.
pub struct Snapshot<'a> {
    pub course: &'a Course,
    pub obstacles: &'a Obstacles,
    pub tick: Tick,
    pub outcome: Option<Outcome>,
    pub switches: Switches,
    pub room: Option<RoomId>,
    pub hull: HullState,
    /// Whether a draft has hold of the hull.
    pub is_blown: bool,
    pub last_use: Option<Use>,
    /// The sockets that will not act again until the hull has moved clear of them.
    pub resting_sockets: Vec<ObjectId>,
    /// The buttons, sockets, pads and exits that the hull overlaps.
    pub touching: &'a [ObjectId],
    pub enemies: Vec<EnemyState>,
    /// The people who are still waiting.
    pub people: Vec<PersonState>,
    pub hearts: Vec<ObjectId>,
    pub shots: Vec<ShotState>,
    /// For each of the course's gates, whether it is open.
    pub open_gates: Vec<bool>,
}

pub struct HullState {
    pub at: Vec2,
    pub velocity: Vec2,
    pub facing: f32,
    pub health: u8,
    /// The seconds of flight that are left in the tank.
    pub fuel: f32,
}

impl HullState {
    pub fn motion(&self) -> Motion {
        Motion { at: self.at, velocity: self.velocity }
    }
}

pub struct EnemyState {
    pub id: ObjectId,
    pub spec: &'static EnemySpec,
    pub position: Position,
    pub mood: Mood,
    pub health: u8,
}

pub struct PersonState {
    pub id: ObjectId,
    pub at: Vec2,
}

pub struct ShotState {
    pub shot: Shot,
    pub at: Vec2,
}

impl SimState<'_, '_> {
    pub fn pad_touched(&self) -> Option<ObjectId> {
        let is_pad = |id: &ObjectId| self.course.level.object(*id).kind == ObjectKind::FuelPad;
        self.hull.contacts.0.iter().copied().find(is_pad)
    }

    pub fn has_everyone(&self) -> bool {
        self.people.is_empty()
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        let HullDataItem { hull, position, facing, health, fuel, room, contacts, blown } =
            *self.hull;
        let mut open_gates = vec![false; self.course.gates.len()];
        for gate in &self.gates {
            open_gates[gate.index] = gate.is_open;
        }
        let enemies = self.enemies.iter().sorted_unstable_by_key(|(object, ..)| **object);
        let people = self.people.iter().sorted_unstable_by_key(|(object, _)| **object);
        let shots = self.shots.iter().sorted_unstable_by_key(|(id, ..)| **id);
        Snapshot {
            course: &self.course,
            obstacles: &self.obstacles,
            tick: self.flight.tick,
            outcome: self.flight.outcome,
            switches: self.switches.0.0,
            room: room.0,
            hull: HullState {
                at: position.current,
                velocity: hull.velocity,
                facing: facing.0,
                health: health.points,
                fuel: fuel.0,
            },
            is_blown: blown.wind.is_some(),
            last_use: self.last_use.0.0,
            resting_sockets: self
                .sockets
                .iter()
                .filter(|(_, socket)| socket.is_resting)
                .map(|(object, _)| object.0)
                .sorted_unstable()
                .collect(),
            touching: &contacts.0,
            enemies: enemies
                .map(|(object, enemy, &position, &mood)| EnemyState {
                    id: object.0,
                    spec: enemy.spec,
                    position,
                    mood,
                    health: enemy.health,
                })
                .collect(),
            people: people
                .map(|(object, position)| PersonState { id: object.0, at: position.current })
                .collect(),
            hearts: self.hearts.iter().map(|object| object.0).sorted_unstable().collect(),
            shots: shots
                .map(|(_, &shot, position)| ShotState { shot, at: position.current })
                .collect(),
            open_gates,
        }
    }
}

impl Snapshot<'_> {
    pub fn frame(&self) -> Frame {
        self.course.level.frame()
    }

    pub fn waiting(&self) -> Vec<ObjectId> {
        self.people.iter().map(|person| person.id).collect()
    }

    /// The puzzle graph from where the flight is now.
    pub fn rest_of_puzzle(&self) -> Option<PuzzleGraph> {
        self.course
            .graph()?
            .from_here(Pixel::nearest(self.hull.at), self.switches, &self.waiting())
            .ok()
    }

    /// The enemy that the gun would aim at, were the hull `facing` that way.
    pub fn target(&self, facing: f32) -> Option<&EnemyState> {
        let enemies =
            self.enemies.iter().map(|enemy| Target { id: enemy.id, at: enemy.position.current });
        let target = gun::aim(self.obstacles, self.hull.at, facing, enemies)?;
        self.enemies.iter().find(|enemy| enemy.id == target.id)
    }
}
