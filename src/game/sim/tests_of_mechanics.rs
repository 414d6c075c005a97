//! Drafts and the cell in flight.

use bevy::math::Vec2;
use rand::RngExt;
use rescue_levels::graph::{Cell, Color};
use rescue_levels::level::{
    DraftSize, Extent, Heading, Level, Object, ObjectKind, Pixel, Tile, TilePos, sketch,
};
use rescue_levels::random::stream;
use rescue_study::play::{Intent, Outcome};

use super::Fuel;
use crate::game::Flight;

/// The names of the events, apart from those of rooms.
fn fly(flight: &mut Flight, x: f32, y: f32, ticks: u32) -> Vec<&'static str> {
    let events = (0..ticks).flat_map(|_| flight.step(Intent::new(x, y, false)).to_vec());
    events.map(|event| event.kind.name()).filter(|&name| name != "enter_room").collect()
}

#[test]
fn a_draft_carries_the_hull_through_against_full_thrust_and_is_logged_once() {
    let mut flight = Flight::new(&sketch::level(&["##########", "#.S.>....#", "##########"]));
    while flight.position().x < 118 {
        fly(&mut flight, 0.3, 0.0, 1);
    }
    assert_eq!(fly(&mut flight, -1.0, 0.0, 300), ["draft"]);
    assert!(flight.position().x > 165);
}

#[test]
fn no_thrust_and_no_slope_gets_the_hull_against_a_draft_and_none_hurts_in_it() {
    for seed in 0..40 {
        let (random, towards) =
            (&mut stream(seed, "against the wind", 0), Heading::ALL[seed as usize % 4]);
        let mut level = sketch::level(&[
            "#######", "#.....#", "#.....#", "#.....#", "#.....#", "#.....#", "#######",
        ]);
        let (ahead, middle) = (towards.vector(), Vec2::splat(112.0));
        let size = ahead.abs() * 16.0 + ahead.perp().abs() * 224.0;
        let kind = ObjectKind::Draft {
            towards,
            size: DraftSize::nearest(Extent::new(size.x as i32, size.y as i32)),
        };
        level.objects.push(Object::new(kind, Pixel::nearest(middle - size / 2.0)));
        level.start = Pixel::nearest(middle + ahead * 55.0 - Vec2::new(16.0, 9.0));
        // Rock in and around the wind gives it slopes and corners to climb.
        for _ in 0..seed / 2 {
            let at = middle
                + ahead * random.random_range(-30.0..30.0)
                + ahead.perp() * random.random_range(-80.0..80.0);
            level.terrain.0.set(TilePos::containing(at), Tile::Rock);
        }
        let mut flight = Flight::new(&level);
        for _ in 0..40 {
            let thrust = -ahead * random.random_range(0.2..1.0)
                + ahead.perp() * random.random_range(-1.0..1.0);
            for _ in 0..20 {
                let events = fly(&mut flight, thrust.x, thrust.y, 1);
                assert!(
                    !flight.inspect(|sim| sim.is_blown) || events.is_empty(),
                    "{seed}: {events:?}"
                );
                assert!((flight.position().point() - middle).dot(ahead) > 8.0, "{seed}");
            }
        }
    }
}

#[test]
fn an_empty_tank_over_a_rising_draft_ends_the_flight() {
    let mut flight = Flight::new(&sketch::level(&["###", "#S#", "#.#", "#^#", "#.#", "###"]));
    flight.world.query::<&mut Fuel>().single_mut(&mut flight.world).unwrap().0 = 0.0;
    fly(&mut flight, 0.0, 0.0, 200);
    assert_eq!(flight.attempt().outcome, Outcome::Died);
}

fn cell_level() -> Level {
    sketch::level(&["############", "#1.S.F...C2#", "############"])
}

#[test]
fn the_cell_opens_its_doors_from_the_start_and_moves_between_sockets() {
    let mut flight = Flight::new(&cell_level());
    let state =
        |flight: &mut Flight| flight.inspect(|sim| (sim.switches.held(), sim.open_gates.clone()));
    assert_eq!(state(&mut flight), (Some(Color::Red), vec![true, false]));
    assert_eq!(fly(&mut flight, 0.5, 0.0, 90), ["take"]);
    assert_eq!(state(&mut flight), (None, vec![false, false]));
    assert_eq!(fly(&mut flight, 0.5, 0.0, 110), ["put"]);
    assert_eq!(state(&mut flight), (Some(Color::Green), vec![false, true]));
}

#[test]
fn a_socket_acts_again_only_after_the_hull_has_been_32_pixels_away() {
    // The hull touches the socket from x = 151.
    for (turning_point, cell_is_put_back) in [(124, false), (116, true)] {
        let mut flight = Flight::new(&cell_level());
        assert_eq!(fly(&mut flight, 0.5, 0.0, 70), ["take"]);
        while flight.position().x > turning_point {
            assert_eq!(fly(&mut flight, -0.1, 0.0, 1), [""; 0]);
        }
        fly(&mut flight, 0.5, 0.0, 70);
        assert_eq!(flight.inspect(|sim| sim.switches.cell() != Cell::Carried), cell_is_put_back);
    }
}

#[test]
fn every_pilot_flies_drafts_that_lie_in_a_row_or_side_by_side() {
    use rescue_levels::level::{DraftSize, Extent, Heading, Object, ObjectKind, Pixel, sketch};
    use rescue_study::{Outcome, Skill};
    let (rock, air) = ("#".repeat(34), format!("#{}#", ".".repeat(32)));
    for (width, height, second) in [(256, 64, Pixel::new(496, 32)), (32, 32, Pixel::new(240, 64))] {
        let mut level = sketch::level(&[&rock, &air, "#Sf...........................f.X#", &rock]);
        let size = DraftSize::nearest(Extent::new(width, height));
        let kind = ObjectKind::Draft { towards: Heading::Right, size };
        level.objects.extend([Pixel::new(240, 32), second].map(|at| Object::new(kind, at)));
        for skill in [Skill::Expert, Skill::Average, Skill::Novice, Skill::Puzzled] {
            let flown = crate::game::playtest(&level, "", skill, 1).attempts;
            assert_eq!(flown[0].outcome, Outcome::Completed, "{skill} {width}");
        }
    }
}
