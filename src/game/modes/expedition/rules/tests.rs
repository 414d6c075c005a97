use rescue_levels::level::sketch;
use rescue_study::play::{Cause, Event};

use super::*;
use crate::game::telemetry::Flight;

const MIDDLE: Ratings = Ratings { puzzle: 4.0, flight: 4.0 };

/// Ends an attempt of the next cave or the current one, whose par is 1, with these events.
fn fly(expedition: &mut Expedition, outcome: Outcome, events: &[EventKind]) {
    let course = Course::new(sketch::level(&["#########", "#.....1.#", "#S.b.p1X#", "#########"]));
    expedition.enter(expedition.next_caves()[0], &course);
    let flight = Flight::on(course.clone(), expedition.attempt.clone().unwrap().takeoff);
    let events = events.iter().map(|&kind| Event { tick: Tick(0), kind, at: flight.position() });
    let attempt = Attempt { outcome, events: events.collect(), ..flight.attempt().clone() };
    expedition.follow(&attempt, None, &course);
}

const HIT: EventKind = EventKind::Damage { cause: Cause::Tank };
const HEART: EventKind = EventKind::Heart { object: rescue_levels::level::ObjectId(0) };
const PRESS: EventKind = EventKind::Press {
    object: rescue_levels::level::ObjectId(0),
    color: rescue_levels::graph::Color::Red,
};

#[test]
fn hit_points_carry_over_par_repairs_one_and_the_third_crash_ends_it() {
    use Outcome::*;
    let mut expedition = Expedition::new(1, MIDDLE, MIDDLE.first_grades());
    let steps: [(Outcome, &[EventKind], _); 7] = [
        (Completed, &[HIT, HIT, PRESS, PRESS], (1, 3, 1)),
        (Completed, &[PRESS], (2, 3, 2)),
        (Completed, &[HIT, HEART, PRESS, PRESS], (2, 3, 3)),
        (Died, &[HIT, HIT], (3, 2, 3)),
        (Completed, &[PRESS], (3, 2, 4)),
        (Died, &[], (3, 1, 4)),
        (Died, &[], (3, 0, 4)),
    ];
    for (outcome, events, after) in steps {
        assert!(!expedition.is_over());
        fly(&mut expedition, outcome, events);
        assert_eq!((expedition.hit_points, expedition.helicopters(), expedition.score()), after);
    }
    assert!(expedition.is_over() && expedition.attempt.is_none() && expedition.caves.len() == 5);
}

#[test]
fn moves_change_only_the_puzzle_rating_and_hits_only_the_flight_rating() {
    let after = |events: &[EventKind]| {
        let mut expedition = Expedition::new(1, MIDDLE, MIDDLE.first_grades());
        fly(&mut expedition, Outcome::Completed, events);
        expedition.ratings
    };
    let [clean, hit, lost] = [&[PRESS][..], &[PRESS, HIT, HIT], &[PRESS; 3]].map(after);
    assert!(clean.puzzle > MIDDLE.puzzle && clean.flight > MIDDLE.flight);
    assert!(hit.puzzle == clean.puzzle && hit.flight < MIDDLE.flight);
    assert!(lost.flight == clean.flight && lost.puzzle < MIDDLE.puzzle);
}

#[test]
fn each_grade_of_puzzle_is_generator_3s_and_asks_more_than_the_last() {
    let asks = Vec::from_iter((1..=Grades::HARDEST.puzzle).map(|puzzle| {
        let request = Grades { puzzle, flight: 7 }.request(1);
        assert_eq!(request.to_string().parse(), Ok(request));
        let target = request.puzzle.unwrap();
        (
            target.least(request.size).depth,
            target.least_resistance(request.size).unwrap(),
            request.size.rooms(),
        )
    }));
    assert!(asks.is_sorted_by(|a, b| a.0 <= b.0 && a.1 <= b.1 && a != b), "{asks:?}");
    assert_eq!(Grades { puzzle: 200, flight: 0 }.harder()[1], Grades { puzzle: 10, flight: 2 });
}
