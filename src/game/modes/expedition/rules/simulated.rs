//! A whole expedition, flown by a simulated pilot who is new to the game.

use rescue_levels::generate::generate;
use rescue_levels::level::Level;
use rescue_study::{Attempt, Pilot, Skill};
use serde::Serialize;

use super::{Cave, Expedition, Flown, HELICOPTERS, Rank, Ratings, Reward};
use crate::game::pilot::Autopilot;
use crate::game::sim::Course;
use crate::game::telemetry::{CheckpointRule, Checkpoints, Flight, Takeoff};

/// How a simulated pilot chooses between two caves.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Policy {
    /// Always the quiet cave.
    Safe,
    /// Always the dangerous cave.
    Rich,
    /// Takes a spare helicopter unless it has one. It takes a repair when it has one hit point, or fewer than
    /// three helicopters.
    Watchful,
}

impl Policy {
    pub const ALL: [Self; 3] = [Self::Safe, Self::Rich, Self::Watchful];

    fn takes_risk(self, expedition: &Expedition, relief: Option<Reward>) -> bool {
        let is_needed = match relief {
            Some(Reward::SpareHelicopter) => expedition.helicopters() <= HELICOPTERS,
            _ => expedition.helicopters() < HELICOPTERS || expedition.hit_points == 1,
        };
        self == Self::Rich || (self == Self::Watchful && !is_needed)
    }

    fn choose(self, expedition: &Expedition) -> Cave {
        match expedition.next_caves()[..] {
            [quiet, dangerous] if self.takes_risk(expedition, quiet.reward) => dangerous,
            ref caves => caves[0],
        }
    }
}

pub(super) fn level_of(cave: Cave) -> Option<Level> {
    let mut levels =
        (0..super::SEED_STEP).filter_map(|step| generate(cave.request.later(step)).ok());
    levels.find(|level| cave.accepts(level))
}

#[derive(Clone, Copy)]
pub struct ExpeditionPilot {
    pub skill: Skill,
    pub policy: Policy,
}

impl ExpeditionPilot {
    /// Flies an expedition, for at most `most_caves` caves. In a collapse the pilot is told the way out, which
    /// a player would find on the map.
    pub fn fly(self, seed: u64, rank: Rank, most_caves: usize) -> Expedition {
        let mut expedition = Expedition::new(seed, Ratings::from_campaign(0.0), rank);
        while !expedition.is_over() && expedition.caves.len() < most_caves {
            self.fly_cave(self.policy.choose(&expedition), &mut expedition);
        }
        expedition
    }

    fn fly_cave(self, cave: Cave, expedition: &mut Expedition) {
        let Some(level) = level_of(cave) else { return expedition.give_up() };
        let course = Course::new(level);
        let mut autopilot = Autopilot::new(&course, self.skill, cave.request.seed);
        let pilot = Pilot { simulated: true, autopilot: Some(self.skill), ..Pilot::default() };
        expedition.enter(cave, &course);
        while let Some(open) = &expedition.attempt {
            let mut flight = Flight::on(course.clone(), Takeoff { pilot, ..open.takeoff.clone() });
            Checkpoints::keep(&mut flight.world, CheckpointRule::Pads);
            let is_falling = |attempt: &Attempt| attempt.countdown().is_some();
            flight.hand_to(&mut autopilot, is_falling);
            if is_falling(flight.attempt()) {
                autopilot.tell_the_way();
                flight.hand_to(&mut autopilot, |_| false);
            }
            let checkpoint = flight.world.resource::<Checkpoints>().after(flight.attempt());
            let flown = Flown { attempt: flight.attempt(), checkpoint, was_shown_answer: false };
            expedition.follow(flown, &course);
            if !flight.is_over() {
                expedition.give_up();
            }
            autopilot.start_again();
        }
    }
}
