//! Whole flights without a window.

use super::{Flight, abandon_for_restart};
use crate::game::pilot::Autopilot;
use crate::game::sim::Course;
use crate::level::Level;
use crate::level::measures::TICKS_PER_SECOND;
use crate::remix::Example;
use crate::study::{Attempt, Outcome, Participant, Pilot, PlayLog, Skill};

const MOST_ATTEMPTS: usize = 10;
/// An attempt is given up after 20 minutes of game time.
const MOST_TICKS: u32 = 20 * 60 * TICKS_PER_SECOND;

/// Flies `level` with the autopilot, again after each death, up to 10 attempts. The log calls the
/// level `name`, and marks every attempt as simulated.
pub fn playtest(level: &Level, name: &str, skill: Skill, seed: u64) -> PlayLog {
    let course = Course::new(level.clone());
    let participant = Some(Participant(format!("{skill}-{seed}")));
    let mut log = PlayLog { participant, ..PlayLog::new(name, level) };
    let mut autopilot = Autopilot::new(&course, skill, seed);
    while log.attempts.len() < MOST_ATTEMPTS
        && log.attempts.last().is_none_or(|last| last.outcome == Outcome::Died)
    {
        let mut flight = Flight::on(
            course.clone(),
            Pilot { simulated: true, autopilot: Some(skill), ..Pilot::default() },
        );
        while !flight.is_over() && flight.attempt().ticks.0 < MOST_TICKS {
            let Some(intent) = flight.inspect(|sim| autopilot.fly(sim)) else { break };
            flight.step(intent);
        }
        log.attempts.push(flight.attempt().clone());
        autopilot.start_again();
    }
    log
}

/// Flies the input of `attempt` again, and returns the record of that flight.
pub fn replay(level: &Level, attempt: &Attempt) -> Attempt {
    let mut flight = Flight::on(Course::new(level.clone()), attempt.pilot);
    for intent in attempt.input.intents() {
        flight.step(intent);
    }
    if attempt.outcome == Outcome::Restarted {
        abandon_for_restart(&mut flight.world);
    }
    flight.attempt().clone()
}

/// `level` as an example to remix, with the expert's flight through it.
pub(crate) fn flown_example(level: Level) -> Example {
    let flights = playtest(&level, "", Skill::Expert, 1).attempts.into_iter();
    Example {
        paths: flights
            .filter(|flight| flight.outcome == Outcome::Completed)
            .map(|flight| flight.path)
            .collect(),
        level,
    }
}
