//! Simulated pilots in a collapse.

use rescue_levels::level::Level;
use rescue_study::{Attempt, Pilot, Skill, Stakes};

use super::{Flight, Takeoff};
use crate::game::pilot::Autopilot;
use crate::game::sim::Course;

/// The expert rescues everyone. Each of `skills` then takes over from that moment, and is told the way out.
/// `None` if the cave does not come down.
pub(crate) fn escapes(level: Level, skills: &[Skill], seed: u64) -> Option<Vec<Attempt>> {
    let course = Course::new(level);
    let rescue = |skill: Skill| {
        let pilot = Pilot { simulated: true, autopilot: Some(skill), ..Pilot::default() };
        let stakes = Stakes { collapse: true, ..Stakes::default() };
        let mut flight =
            Flight::on(course.clone(), Takeoff { pilot, stakes, ..Takeoff::default() });
        let mut expert = Autopilot::new(&course, Skill::Expert, seed);
        flight.hand_to(&mut expert, |attempt| attempt.countdown().is_some());
        flight.attempt().countdown().map(|_| flight)
    };
    let escape = |&skill: &Skill| {
        let mut flight = rescue(skill)?;
        let mut autopilot = Autopilot::new(&course, skill, seed);
        autopilot.tell_the_way();
        flight.hand_to(&mut autopilot, |_| false);
        Some(flight.attempt().stopped(None))
    };
    skills.iter().map(escape).collect()
}
