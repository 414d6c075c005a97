use rescue_levels::level::sketch;
use rescue_study::play::{Cause, Event};

use super::*;
use crate::game::telemetry::Flight;

const MIDDLE: Ratings = Ratings { puzzle: 5.0, flight: 5.0 };

/// Ends an attempt of the current cave, or else of the next one at `choice`. Its par is 1, and it has one person.
fn fly_as(
    expedition: &mut Expedition,
    choice: usize,
    outcome: Outcome,
    events: &[EventKind],
    was_shown_answer: bool,
) {
    let course = Course::new(sketch::level(&["#########", "#.....1.#", "#S.b.p1X#", "#########"]));
    let caves = expedition.next_caves();
    expedition.enter(caves[choice.min(caves.len() - 1)], &course);
    let flight = Flight::on(course.clone(), expedition.attempt.clone().unwrap().takeoff);
    let events = events.iter().map(|&kind| Event { tick: Tick(0), kind, at: flight.position() });
    let attempt = Attempt { outcome, events: events.collect(), ..flight.attempt().clone() };
    expedition.follow(Flown { attempt: &attempt, checkpoint: None, was_shown_answer }, &course);
}

fn fly(expedition: &mut Expedition, choice: usize, outcome: Outcome, events: &[EventKind]) {
    fly_as(expedition, choice, outcome, events, false);
}

const QUIET: usize = 0;
const DANGEROUS: usize = 1;
const HIT: EventKind = EventKind::Damage { cause: Cause::Tank };
const HEART: EventKind = EventKind::Heart { object: rescue_levels::level::ObjectId(0) };
const PRESS: EventKind = EventKind::Press {
    object: rescue_levels::level::ObjectId(0),
    color: rescue_levels::graph::Color::Red,
};

#[test]
fn each_choice_pays_what_it_says_and_the_last_crash_ends_it() {
    use Outcome::*;
    let mut expedition = Expedition::new(1, MIDDLE, Rank::Cadet);
    let steps: [(usize, Outcome, &[EventKind], _); 9] = [
        (QUIET, Completed, &[HIT, HIT, PRESS, PRESS], (1, 3, 100)),
        (DANGEROUS, Completed, &[PRESS], (1, 3, 400)),
        (DANGEROUS, Completed, &[HEART, PRESS, PRESS], (2, 3, 600)),
        (QUIET, Completed, &[HIT, PRESS], (1, 4, 800)),
        (QUIET, Died, &[HIT], (3, 3, 800)),
        (QUIET, Completed, &[HIT, PRESS], (3, 3, 1000)),
        (QUIET, Died, &[], (3, 2, 1000)),
        (QUIET, Died, &[], (3, 1, 1000)),
        (QUIET, Died, &[], (3, 0, 1000)),
    ];
    for (choice, outcome, events, after) in steps {
        assert!(!expedition.is_over());
        fly(&mut expedition, choice, outcome, events);
        assert_eq!((expedition.hit_points, expedition.helicopters(), expedition.score()), after);
    }
    assert!(expedition.is_over() && !expedition.is_home() && expedition.attempt.is_none());
}

#[test]
fn the_tenth_cave_leads_home_and_the_answer_costs_the_bonus_for_par() {
    let mut expedition = Expedition::new(1, MIDDLE, Rank::Ace);
    for place in 0..CAVES {
        assert!(!expedition.is_over());
        fly_as(&mut expedition, DANGEROUS, Outcome::Completed, &[PRESS], place == 3);
    }
    assert!(expedition.is_home() && expedition.is_over());
    assert_eq!(expedition.score(), 2 * 100 + 8 * 200 + 9 * 100 + score::HOME);
}

#[test]
fn puzzle_and_danger_rise_whatever_is_chosen() {
    for rank in Rank::ALL {
        let places = Vec::from_iter((0..CAVES).map(|place| rank.choices(place)));
        let quiet = Vec::from_iter(places.iter().map(|choices| choices[0].grades));
        assert!(quiet.is_sorted_by(|a, b| a.puzzle <= b.puzzle && a.flight <= b.flight));
        assert!(quiet[9].puzzle > quiet[0].puzzle + 3 && quiet[9].flight > quiet[0].flight + 3);
        assert!(!quiet[0].collapses() && quiet[9].collapses());
        let pairs = &places[1..CAVES - 1];
        assert!(pairs.iter().all(|pair| pair[1].grades.flight > pair[0].grades.flight + 1));
        assert!(pairs.iter().map(|pair| pair[1].grades.flight).is_sorted());
    }
}

#[test]
fn the_second_cave_has_an_enemy() {
    for seed in 0..12 {
        let mut expedition = Expedition::new(seed * 10_000, MIDDLE, Rank::Cadet);
        fly(&mut expedition, QUIET, Outcome::Completed, &[PRESS]);
        let level = simulated::level_of(expedition.next_caves()[QUIET]);
        assert!(level.unwrap().ids(ObjectKind::is_enemy).next().is_some(), "{seed}");
    }
}

#[test]
fn moves_change_only_the_puzzle_rating_and_hits_only_the_flight_rating() {
    let after = |events: &[EventKind]| {
        let mut expedition = Expedition::new(1, MIDDLE, Rank::Ace);
        fly(&mut expedition, QUIET, Outcome::Completed, events);
        expedition.ratings
    };
    let [clean, hit, lost] = [&[PRESS][..], &[PRESS, HIT, HIT], &[PRESS; 3]].map(after);
    assert!(clean.puzzle > MIDDLE.puzzle && clean.flight > MIDDLE.flight);
    assert!(hit.puzzle == clean.puzzle && hit.flight < clean.flight);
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
    assert_eq!(
        Grades { puzzle: 200, flight: 0 }.request(1),
        Grades { puzzle: 10, flight: 1 }.request(1)
    );
}
