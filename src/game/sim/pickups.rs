//! What the hull gets by touch: buttons, fuel, people, hearts and the exit.

use glam::Vec2;

use super::hull::MAX_HEALTH;
use super::{STEP, Sim, Trail};
use crate::level::measures::{FUEL_SECONDS, HULL, PICKUP_RANGE};
use crate::level::{Level, ObjectId, ObjectKind};
use crate::study::{EventKind, Outcome};

/// Seconds of flight that a pad gives in a second.
const REFUEL_RATE: f32 = 35.0;
const WALKING_SPEED: f32 = 11.0;
/// People stop and wave at a helicopter that they see within the first distance, and run to it
/// within the second.
const WAVING_RANGE: f32 = 130.0;
const RUNNING_RANGE: f32 = 44.0;

pub struct Person {
    pub id: ObjectId,
    pub place: Trail,
    pub facing: f32,
}

impl Person {
    pub(super) fn new(id: ObjectId, level: &Level) -> Self {
        Self { id, place: Trail::at(level.object(id).centre()), facing: 1.0 }
    }
}

impl Sim {
    pub(super) fn move_people(&mut self) {
        let mut people = std::mem::take(&mut self.people);
        for person in &mut people {
            let patrol = self.course.patrols[person.id.0];
            let to_hull = self.frame().delta(person.place.at, self.hull.place.at);
            let speed = if to_hull.length() < WAVING_RANGE
                && self.sees(person.place.at, self.hull.place.at)
            {
                person.facing = to_hull.x.signum();
                if to_hull.length() < RUNNING_RANGE && to_hull.x.abs() > 2.0 {
                    3.0 * WALKING_SPEED
                } else {
                    0.0
                }
            } else {
                person.facing = patrol.heading(person.place.at, person.facing);
                WALKING_SPEED
            };
            person
                .place
                .move_to(patrol.confine(person.place.at + Vec2::X * person.facing * speed * STEP));
        }
        self.people = people;
    }

    pub(super) fn touch_things(&mut self) {
        let (course, frame, hull) = (self.course.clone(), self.frame(), self.hull.place.at);
        let level = &course.level;
        let in_range = |at: Vec2| frame.distance(hull, at) <= PICKUP_RANGE;
        while let Some(index) = self.people.iter().position(|person| in_range(person.place.at)) {
            let object = self.people.remove(index).id;
            self.emit(EventKind::Rescue { object });
        }
        let heart = self.hearts.iter().position(|&id| in_range(level.object(id).centre()));
        if let Some(index) = heart.filter(|_| self.hull.health < MAX_HEALTH) {
            self.hull.health += 1;
            let object = self.hearts.remove(index);
            self.emit(EventKind::Heart { object });
        }

        let touches = |&id: &ObjectId| {
            frame.touch(hull, HULL, level.object(id).centre(), level.object(id).kind.size())
        };
        let before =
            std::mem::replace(&mut self.touching, level.ids(|_| true).filter(touches).collect());
        let touched_before =
            |kind: ObjectKind| before.iter().any(|&id| level.object(id).kind == kind);
        for object in self.touching.clone() {
            match level.object(object).kind {
                // Only a new touch presses, so that two buttons side by side do not take turns.
                ObjectKind::Button { color }
                    if self.active != Some(color) && !before.contains(&object) =>
                {
                    self.active = Some(color);
                    self.emit(EventKind::Press { object, color });
                }
                ObjectKind::FuelPad => {
                    if !before.contains(&object) && self.hull.fuel < FUEL_SECONDS - 1.0 {
                        self.emit(EventKind::Refuel { object });
                    }
                    self.hull.fuel = (self.hull.fuel + REFUEL_RATE * STEP).min(FUEL_SECONDS);
                }
                ObjectKind::Exit if self.people.is_empty() => {
                    self.outcome = Some(Outcome::Completed);
                    return self.emit(EventKind::Complete);
                }
                ObjectKind::Exit if !touched_before(ObjectKind::Exit) => {
                    self.emit(EventKind::EarlyExit { waiting: self.people.len() });
                    return;
                }
                _ => {}
            }
        }
    }
}
