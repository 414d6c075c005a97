//! The checker against the sim: random flights on small random levels.

use rand::RngExt;
use rescue_levels::graph::Color;
use rescue_levels::level::check::FlightMap;
use rescue_levels::level::check::space::OpenTiles;
use rescue_levels::level::{
    DraftSize, Extent, FindingKind, Format, Frame, Grid, Heading, Level, Object, ObjectKind, Pixel,
    Tile, TilePos, TileRect, check,
};
use rescue_levels::random::{Random, stream};
use rescue_study::play::{EventKind, Intent};

use super::{CurrentSwitches, Fuel, GatePlan, Health, MAX_HEALTH};
use crate::game::Flight;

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

/// The same with drafts and sockets. A control may lie right beside a door or a draft.
fn with_mechanics(random: &mut Random) -> Level {
    loop {
        let mut level = random_level(random);
        for cell in [true, false] {
            let kind = ObjectKind::Socket { color: Color::ALL[random.random_range(0..3)], cell };
            level.objects.push(Object::new(
                kind,
                Pixel::new(random.random_range(0..170), random.random_range(0..80)),
            ));
        }
        for _ in 0..random.random_range(1..=2) {
            let size = DraftSize::nearest(Extent::new(
                random.random_range(8..30),
                random.random_range(8..100),
            ));
            let kind = ObjectKind::Draft { towards: Heading::ALL[random.random_range(0..4)], size };
            level.objects.push(Object::new(
                kind,
                Pixel::new(random.random_range(48..190), random.random_range(-20..80)),
            ));
        }
        if !check(&level)
            .findings
            .iter()
            .any(|finding| matches!(finding.kind, FindingKind::DraftOverlaps { .. }))
        {
            return level;
        }
    }
}

/// How many levels had a flight that did each thing.
#[derive(Debug, Default)]
struct Seen {
    beyond_sure_moves: u32,
    drafts_crossed: u32,
    cells_moved: u32,
    changes_in_a_draft: u32,
    cells_moved_in_a_gate: u32,
}

#[test]
fn random_flights_never_reach_a_state_that_the_checker_rules_out() {
    let seen = fly_at_random(random_level, 120);
    assert!(seen.beyond_sure_moves >= 10, "the levels must call for the bound: {seen:?}");
}

#[test]
fn nor_do_they_with_drafts_and_the_cell() {
    let seen = fly_at_random(with_mechanics, 200);
    assert!(
        seen.drafts_crossed > 25 && seen.cells_moved > 50 && seen.beyond_sure_moves >= 10,
        "{seen:?}"
    );
    assert!(seen.changes_in_a_draft >= 10 && seen.cells_moved_in_a_gate >= 3, "{seen:?}");
}

fn fly_at_random(make: fn(&mut Random) -> Level, levels: u64) -> Seen {
    let mut seen = Seen::default();
    for seed in 0..levels {
        let random = &mut stream(seed, "checker against sim", 0);
        let level = make(random);
        let flight_map = FlightMap::new(&level, &OpenTiles::of(&level), 0);
        let Some(bound) = flight_map.bound(&level) else { continue };
        let (mut flight, mut has_strayed) = (Flight::new(&level), false);
        let (mut in_draft, mut in_gate) = (false, false);
        for _ in 0..60 {
            let world = &mut flight.world;
            let (mut health, mut fuel) =
                world.query::<(&mut Health, &mut Fuel)>().single_mut(world).unwrap();
            (health.points, fuel.0) = (MAX_HEALTH, 70.0);
            let intent =
                Intent::new(random.random_range(-0.9..1.2), random.random_range(-1.0..1.0), false);
            for _ in 0..random.random_range(10..70) {
                let events = flight.step(intent).to_vec();
                flight.inspect(|sim| {
                    let is_held = |(gate, &is_open): (&GatePlan, &bool)| {
                        is_open && !sim.switches.opens(gate.lock)
                    };
                    for event in &events {
                        in_draft |= sim.is_blown && event.kind.control().is_some();
                        in_gate |= matches!(event.kind, EventKind::Take { .. })
                            && sim.course.gates.iter().zip(&sim.open_gates).any(is_held);
                    }
                });
                let (switches, at) =
                    (flight.world.resource::<CurrentSwitches>().0, flight.position().point());
                assert!(
                    bound.allows(switches, at),
                    "seed {seed}: {switches:?} at {at}, after {:?} in {}",
                    flight.attempt().events.last(),
                    level.to_json(Format::Native)
                );
                let near = TileRect::spanning(TilePos::containing(at), TilePos::containing(at))
                    .grown(4, 3);
                let mut regions = flight_map.reach.0.node_weights();
                has_strayed |=
                    !regions.any(|region| region.switches == switches && region.spots.any_in(near));
            }
        }
        let did = |name: &str| {
            u32::from(flight.attempt().events.iter().any(|event| event.kind.name() == name))
        };
        seen.beyond_sure_moves += u32::from(has_strayed);
        seen.drafts_crossed += did("draft");
        seen.cells_moved += did("put");
        seen.changes_in_a_draft += u32::from(in_draft);
        seen.cells_moved_in_a_gate += u32::from(in_gate);
    }
    seen
}
