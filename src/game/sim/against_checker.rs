//! The checker against the sim: random flights on small random levels.

use rand::RngExt;

use super::{CurrentSwitches, Fuel, Health, MAX_HEALTH};
use crate::game::Flight;
use crate::graph::Color;
use crate::level::check::FlightMap;
use crate::level::check::space::OpenTiles;
use crate::level::{Frame, Grid, Level, Object, ObjectKind, Pixel, Tile, TilePos, TileRect};
use crate::play::Intent;
use crate::random::{Random, stream};

/// Thin walls, gates, platforms and buttons anywhere, and no wall round the edge.
fn random_level(random: &mut Random) -> Level {
    let frame = Frame { width: 26, height: 12, wraps: random.random_bool(0.2) };
    let mut level = Level::bare(Grid::new(frame, Tile::Air), Pixel::new(8, 40));
    let color = |random: &mut Random| Color::ALL[random.random_range(0..3)];
    for _ in 0..7 {
        let tile = if random.random() { Tile::Rock } else { Tile::Door(color(random)) };
        let (x, cut) = (random.random_range(7..26), random.random_range(0..12));
        let wall = [
            TileRect::new(x, 0, 1, 12),
            TileRect::new(x, 0, 1, cut),
            TileRect::new(x, cut, 1, 12 - cut),
        ];
        level.terrain.0.fill(wall[random.random_range(usize::from(tile == Tile::Rock)..3)], tile);
    }
    for index in 0..4 {
        let kind = if index == 0 {
            ObjectKind::Platform
        } else {
            ObjectKind::Button { color: color(random) }
        };
        let at = Pixel::new(
            random.random_range(if index == 0 { 56 } else { 0 }..170),
            random.random_range(0..88),
        );
        level.objects.push(Object::new(kind, at));
    }
    level
}

#[test]
fn random_flights_never_reach_a_state_that_the_checker_rules_out() {
    let mut beyond_sure_moves = 0;
    for seed in 0..120 {
        let random = &mut stream(seed, "checker against sim", 0);
        let level = random_level(random);
        let flight_map = FlightMap::new(&level, &OpenTiles::of(&level), 0);
        let Some(bound) = flight_map.bound(&level) else { continue };
        let (mut flight, mut has_strayed) = (Flight::new(&level), false);
        for _ in 0..60 {
            let world = &mut flight.world;
            let (mut health, mut fuel) =
                world.query::<(&mut Health, &mut Fuel)>().single_mut(world).unwrap();
            (health.points, fuel.0) = (MAX_HEALTH, 70.0);
            let intent =
                Intent::new(random.random_range(-0.9..1.2), random.random_range(-1.0..1.0), false);
            for _ in 0..random.random_range(10..70) {
                flight.step(intent);
                let (switches, at) =
                    (flight.world.resource::<CurrentSwitches>().0, flight.position().point());
                assert!(bound.allows(switches, at), "seed {seed}: {switches:?} at {at}");
                let near = TileRect::spanning(TilePos::containing(at), TilePos::containing(at))
                    .grown(4, 3);
                let mut regions = flight_map.reach.0.node_weights();
                has_strayed |=
                    !regions.any(|region| region.switches == switches && region.spots.any_in(near));
            }
        }
        beyond_sure_moves += u32::from(has_strayed);
    }
    assert!(beyond_sure_moves >= 10, "the levels must call for the bound: {beyond_sure_moves}");
}
