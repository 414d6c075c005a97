//! A plain level along a drawn path, to give that path a start, gates, buttons and an exit.

use rand::RngExt;

use super::furnish::settle;
use crate::graph::Color;
use crate::level::check::FlightMap;
use crate::level::check::space::OpenTiles;
use crate::level::{Frame, Grid, Level, Object, ObjectKind, Pixel, Tile, TilePos, TileRect, check};
use crate::random::Random;

const TRIES: u32 = 60;
/// The fewest points that a joined path must have. That is about 60 tiles.
const FEWEST_POINTS: usize = 120;
/// The tiles of air on each side of the path.
const TUBE: i32 = 5;
/// The tiles of air around an object that stands by the path.
const CHAMBER: i32 = 9;

#[derive(Clone, Copy)]
enum Feature {
    Button(Color),
    Gate(Color),
    Person,
}

use Feature::*;

/// The gates and buttons that are put along a long path, and along a short one. The second red button opens the
/// way back.
const PROGRAMS: [&[Feature]; 2] = [
    &[
        Button(Color::Red),
        Gate(Color::Red),
        Person,
        Button(Color::Red),
        Person,
        Button(Color::Blue),
        Gate(Color::Blue),
    ],
    &[Person, Button(Color::Blue), Gate(Color::Blue)],
];

/// The path with a point at least every half tile.
pub(super) fn joined(points: &[Pixel]) -> Vec<Pixel> {
    let between = |pair: &[Pixel]| {
        let from = pair[0].point();
        let to = pair[1].point();
        let steps = (from.distance(to) / 4.0).ceil().min(4000.0);
        (0..steps as u32).map(move |step| Pixel::nearest(from.lerp(to, step as f32 / steps)))
    };
    points.windows(2).flat_map(between).chain(points.last().copied()).collect()
}

fn around(tile: TilePos, sideways: i32, upright: i32) -> TileRect {
    TileRect::spanning(tile, tile).grown(sideways, upright)
}

/// `None` if no try gives a level that passes, has `clearance` and needs a button.
pub(super) fn along(
    points: &[Pixel],
    frame: Frame,
    clearance: i32,
    random: &mut Random,
) -> Option<Level> {
    let inner = frame.bounds().grown(-CHAMBER - 2, -TUBE - 3);
    let inside = |at: Pixel| {
        TilePos::new(
            at.tile().x.min(inner.right() - 1).max(inner.x),
            at.tile().y.min(inner.bottom() - 1).max(inner.y),
        )
    };
    let path: Vec<TilePos> = joined(points).into_iter().map(inside).collect();
    let is_puzzle = |level: &Level| {
        let report = check(level);
        report.passes()
            && report.clearance >= Some(clearance)
            && FlightMap::new(level, &OpenTiles::of(level), 0).reach.exit_color(level).is_some()
    };
    (0..TRIES)
        .filter_map(|index| {
            build(
                &path,
                Frame { wraps: false, ..frame },
                PROGRAMS[usize::from(index >= TRIES / 2)],
                random,
            )
        })
        .find(is_puzzle)
}

fn build(
    path: &[TilePos],
    frame: Frame,
    program: &[Feature],
    random: &mut Random,
) -> Option<Level> {
    let &first = path.first()?;
    let &last = path.last().filter(|_| path.len() >= FEWEST_POINTS)?;
    let place = |index: usize| {
        ((index as f32 + random.random_range(0.7..1.3)) / (program.len() + 1) as f32
            * path.len() as f32) as usize
    };
    let places: Vec<usize> = (0..program.len()).map(place).collect();
    let mut level = Level::bare(Grid::new(frame, Tile::Rock), Pixel::default());
    for &tile in path {
        level.terrain.0.fill(around(tile, TUBE, TUBE), Tile::Air);
    }
    let floor = |level: &mut Level, tile: TilePos| {
        level.terrain.0.fill(around(tile, CHAMBER, TUBE), Tile::Air);
        let ledge = around(tile.offset(0, TUBE + 2), 3, 1);
        if path.iter().any(|&below| ledge.grown(TUBE, 0).contains(below)) {
            // In a shaft the ledge is an island, with a way round it.
            level.terrain.0.fill(ledge.grown(CHAMBER, TUBE + 3), Tile::Air);
        }
        level.terrain.0.fill(ledge, Tile::Rock);
        tile.offset(0, TUBE)
    };
    let pad = floor(&mut level, first);
    level.start = Level::start_on(level.add_on_platform(ObjectKind::FuelPad, pad));
    level.objects.push(Object::new(ObjectKind::Exit, last.offset(-2, -2).corner()));
    for (&feature, &index) in program.iter().zip(&places) {
        let ground = (!matches!(feature, Gate(_))).then(|| floor(&mut level, path[index]));
        match (feature, ground) {
            (Button(color), Some(ground)) => {
                _ = level.add_on_platform(ObjectKind::Button { color }, ground)
            }
            (Person, Some(ground)) => settle(&mut level, ObjectKind::Person, ground.centre()),
            _ => {}
        }
    }
    for (&feature, &index) in program.iter().zip(&places) {
        let Gate(color) = feature else { continue };
        let at = path[index];
        let before = path[index.saturating_sub(12)];
        let after = path[(index + 12).min(path.len() - 1)];
        let is_sideways = (after.x - before.x).abs() >= (after.y - before.y).abs();
        let across = |along: i32, across: i32| {
            if is_sideways { around(at, along, across) } else { around(at, across, along) }
        };
        level.terrain.0.fill(across(1, 3 * TUBE), Tile::Rock);
        level.terrain.0.fill(across(1, if is_sideways { 3 } else { 4 }), Tile::Air);
        level.terrain.0.fill(across(0, if is_sideways { 3 } else { 4 }), Tile::Door(color));
    }
    Some(level)
}
