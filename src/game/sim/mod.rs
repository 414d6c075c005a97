//! The game's rules. The sim takes one intent for each tick, emits events, and needs no window.

mod barriers;
mod course;
mod enemies;
pub mod hull;
pub mod outline;
mod physics;
mod pickups;
mod shots;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::Vec2;

pub use self::barriers::Barriers;
pub use self::course::{Course, GatePlan};
pub use self::enemies::{Enemy, Mood};
pub use self::hull::Hull;
pub use self::physics::Motion;
use self::physics::Physics;
pub use self::pickups::Person;
pub use self::shots::{Shot, ShotKind};
use crate::graph::{Color, RoomId};
use crate::level::measures::TICKS_PER_SECOND;
use crate::level::{Frame, ObjectId, ObjectKind, Pixel, TilePos};
use crate::random::Fingerprint;
use crate::study::{Checksum, Event, EventKind, Intent, Outcome, Tick};

/// Seconds in a tick.
pub const STEP: f32 = 1.0 / TICKS_PER_SECOND as f32;

/// What can differ between two flights of one level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// Impacts do no damage, fuel lasts twice as long, and enemies reload half as fast.
    pub assist: bool,
}

/// Something to see or hear that is not worth logging.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cue {
    pub kind: CueKind,
    pub at: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CueKind {
    Shot,
    EnemyShot,
    Warning,
    Spark,
    Explosion,
    Crumble,
    Bump,
}

/// Where something is, and where it was a tick ago, for the view to blend between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trail {
    pub at: Vec2,
    pub was: Vec2,
}

impl Trail {
    fn at(at: Vec2) -> Self {
        Self { at, was: at }
    }

    fn move_to(&mut self, at: Vec2) {
        *self = Self { at, was: self.at };
    }
}

pub struct Sim {
    pub course: Arc<Course>,
    pub rules: Rules,
    pub tick: Tick,
    pub hull: Hull,
    pub active: Option<Color>,
    pub room: Option<RoomId>,
    pub barriers: Barriers,
    /// Those still waiting.
    pub people: Vec<Person>,
    pub hearts: Vec<ObjectId>,
    pub enemies: Vec<Enemy>,
    pub shots: Vec<Shot>,
    /// Set once the flight has ended by itself.
    pub outcome: Option<Outcome>,
    /// What happened in the last tick.
    pub events: Vec<Event>,
    pub cues: Vec<Cue>,
    /// The objects that the hull touched in the last tick.
    pub touching: Vec<ObjectId>,
    physics: Physics,
}

impl Sim {
    pub fn new(course: Arc<Course>, rules: Rules) -> Self {
        let level = &course.level;
        let start = level.start().centre();
        let mut physics = Physics::new(start);
        Self {
            rules,
            tick: Tick(0),
            hull: Hull::new(start, level.frame()),
            active: None,
            room: course.rooms.room(TilePos::containing(start)),
            barriers: Barriers::new(&course, &mut physics),
            people: level.all(ObjectKind::Person).map(|id| Person::new(id, level)).collect(),
            hearts: level.all(ObjectKind::Heart).collect(),
            enemies: level.ids(ObjectKind::is_enemy).map(|id| Enemy::new(id, level)).collect(),
            shots: Vec::new(),
            outcome: None,
            events: Vec::new(),
            cues: Vec::new(),
            touching: Vec::new(),
            physics,
            course,
        }
    }

    /// Does nothing once the flight has ended.
    pub fn step(&mut self, intent: Intent) {
        self.events.clear();
        self.cues.clear();
        if self.outcome.is_some() {
            return;
        }
        self.tick.0 += 1;
        self.fly(intent.thrust());
        self.note_room();
        self.work_gun(intent.fires());
        self.move_enemies();
        self.move_shots();
        self.move_people();
        if self.outcome.is_none() {
            self.touch_things();
        }
        self.move_gates();
    }

    pub fn frame(&self) -> Frame {
        self.course.level.frame()
    }

    /// The hull's centre as the level's file measures it.
    pub fn logged_position(&self) -> Pixel {
        Pixel::nearest(self.hull.place.at) + self.course.level.corner
    }

    /// Whether nothing solid lies on the line between two points.
    pub fn sees(&self, from: Vec2, to: Vec2) -> bool {
        self.frame().sees(from, to, |tile| self.barriers.blocked.contains(tile))
    }

    pub fn checksum(&self) -> Checksum {
        let mut hash = Fingerprint::default();
        let hull =
            [self.hull.place.at, self.hull.velocity, Vec2::new(self.hull.fuel, self.hull.facing)];
        let places = (self.enemies.iter().map(|enemy| enemy.place.at))
            .chain(self.people.iter().map(|person| person.place.at))
            .chain(self.shots.iter().map(|shot| shot.place.at));
        let numbers =
            hull.into_iter().chain(places).flat_map(|point| point.to_array().map(f32::to_bits));
        let counts = [
            self.hull.health.into(),
            Color::layer(self.active) as u32,
            self.hearts.len() as u32,
            self.barriers.breakable.len(),
        ];
        let healths = self.enemies.iter().map(|enemy| u32::from(enemy.health));
        numbers.chain(counts).chain(healths).for_each(|number| hash.add(&number.to_le_bytes()));
        Checksum((hash.value() ^ hash.value() >> 32) as u32)
    }

    fn emit(&mut self, kind: EventKind) {
        self.events.push(Event { tick: self.tick, kind, at: self.logged_position() });
    }

    fn cue(&mut self, kind: CueKind, at: Vec2) {
        self.cues.push(Cue { kind, at });
    }

    fn note_room(&mut self) {
        let here = self.course.rooms.room(TilePos::containing(self.hull.place.at));
        if let Some(room) = here.filter(|_| here != self.room) {
            self.room = here;
            self.emit(EventKind::EnterRoom { room });
        }
    }
}
