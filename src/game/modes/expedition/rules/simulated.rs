//! A whole expedition, flown by a simulated pilot who is new to the game.

use rand::seq::IndexedRandom;
use rescue_levels::generate::generate;
use rescue_levels::random::stream;
use rescue_study::{Attempt, Pilot, Skill};

use super::{Cave, Expedition, Ratings};
use crate::game::pilot::Autopilot;
use crate::game::sim::Course;
use crate::game::telemetry::{CheckpointRule, Checkpoints, Flight, Takeoff};

#[derive(Clone, Copy)]
pub struct ExpeditionPilot {
    pub skill: Skill,
    pub seeks_hearts: bool,
}

impl ExpeditionPilot {
    /// It picks each next cave at random, and stops after `most_caves`. In a collapse it is told the way out, which a
    /// player would find on the map.
    pub fn fly(self, seed: u64, most_caves: usize) -> Expedition {
        let (ratings, mut random) = (Ratings::from_campaign(0.0), stream(seed, "expedition", 0));
        let mut expedition = Expedition::new(seed, ratings, ratings.first_grades());
        while !expedition.is_over() && expedition.caves.len() < most_caves {
            let Some(&cave) = expedition.next_caves().choose(&mut random) else { break };
            self.fly_cave(cave, &mut expedition);
        }
        expedition
    }

    fn fly_cave(self, cave: Cave, expedition: &mut Expedition) {
        let Some(level) =
            (0..super::SEED_STEP).find_map(|step| generate(cave.request.later(step)).ok())
        else {
            return expedition.give_up();
        };
        let course = Course::new(level);
        let mut autopilot = Autopilot::new(&course, self.skill, cave.request.seed);
        if !self.seeks_hearts {
            autopilot.ignore_hearts();
        }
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
            expedition.follow(flight.attempt(), checkpoint, &course);
            if !flight.is_over() {
                expedition.give_up();
            }
            autopilot.start_again();
        }
    }
}
