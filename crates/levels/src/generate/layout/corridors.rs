//! Turns a drawing into territories. First each door gets a space on both sides, and a corridor from there
//! to the middle of each room. Only then do the rooms grow, so growing cannot block a room or leave a door
//! with no wall.

use glam::Vec2;
use itertools::Itertools;

use super::relaxation::Drawing;
use crate::generate::doors::{DoorFront, Opening, Passage, fronts};
use crate::generate::embedding::{Embedding, Side};
use crate::generate::rooms::{Land, corridor_at, exit_front};
use crate::generate::shapes::RoomShape;
use crate::generate::sizes::{CORRIDOR, CaveSizes};
use crate::generate::stage::Failure;
use crate::graph::{Door, RoomId};
use crate::level::bits::BitGrid;
use crate::level::paths::CostField;
use crate::level::{Extent, Frame, Grid, Terrain, TilePos, TileRect};

const BRUSH: Extent = Extent::new(CORRIDOR, CORRIDOR);
/// A door is placed within this many cells of its point in the drawing.
const SEARCH: i32 = 3;
/// For each door, corridors are tried from this many of its possible places.
const TRIED: usize = 12;
/// The cost, in cells of distance, of a door front that does not face its room.
const FACING: f32 = 2.5;

fn middle(cells: TileRect) -> Vec2 {
    Vec2::new(cells.x as f32, cells.y as f32)
        + Extent::new(cells.width, cells.height).vector() / 2.0
}

/// Moves `drawing` into the smallest map that holds it.
pub(super) fn framed(
    drawing: &mut Drawing,
    shapes: Vec<RoomShape>,
    exit: Side,
    sizes: CaveSizes,
) -> Result<Embedding, Failure> {
    let rooms = drawing
        .rooms
        .iter()
        .zip(&shapes)
        .flat_map(|(&at, shape)| [at - shape.radii, at + shape.radii]);
    let doors = drawing.doors.iter().flat_map(|&at| [at - 4.0, at + 4.0]);
    let [least, most] = rooms
        .chain(doors)
        .fold([Vec2::MAX, Vec2::MIN], |[least, most], at| [least.min(at), most.max(at)]);
    let span = (most - least).ceil();
    if !span.is_finite() || span.max_element() > (Terrain::MAX_SIDE / sizes.cell - 4) as f32 {
        return Err(Failure::TooLarge);
    }
    let mut embedding =
        Embedding::around(Extent::new(span.x as i32, span.y as i32), exit, shapes, sizes);
    let shift = Vec2::new(embedding.area.x as f32, embedding.area.y as f32) - least;
    for point in drawing.rooms.iter_mut().chain(&mut drawing.doors) {
        *point += shift;
    }
    embedding.centres.clone_from(&drawing.rooms);
    Ok(embedding)
}

pub(super) struct Skeleton {
    pub land: Land,
    /// The opening of each door, in the order of the doors.
    pub openings: Vec<Opening>,
}

pub(super) fn lay(
    embedding: &Embedding,
    doors: &[Door],
    points: &[Vec2],
) -> Result<Skeleton, Failure> {
    let frame = Frame::flat(embedding.size);
    // At this stage `settled` holds only the door fronts. No two doors may share one.
    let mut land = Land { owners: Grid::new(frame, None), settled: BitGrid::new(frame) };
    for room in embedding.rooms() {
        land.owners.fill(corridor_at(embedding.centre(room)), Some(room));
    }
    claim(
        embedding,
        &mut land,
        &[DoorFront { room: RoomId::START, cells: exit_front(embedding) }],
    )?;
    let mut openings: Vec<Opening> = Vec::new();
    for (door, &point) in doors.iter().zip(points) {
        let sites = sites(embedding, &land, door, point);
        let site = sites
            .into_iter()
            .take(TRIED)
            .find(|site| claim(embedding, &mut land, &site.fronts).is_ok());
        let Site { fronts, passage } = site.ok_or(Failure::NoWall(door.a, door.b))?;
        let doorway = passage.doorway(fronts[1].cells, embedding.sizes);
        openings.push(Opening {
            doorway,
            passage,
            color: door.color,
            rooms: fronts.map(|front| Some(front.room)),
        });
    }
    Ok(Skeleton { land, openings })
}

struct Site {
    fronts: [DoorFront; 2],
    passage: Passage,
}

/// Takes the door fronts and their corridors. If that fails, the land is left as it was.
fn claim(embedding: &Embedding, land: &mut Land, fronts: &[DoorFront]) -> Result<(), Failure> {
    let mut claimed = land.clone();
    for front in fronts {
        claimed.settle(front.cells, front.room);
    }
    fronts.iter().try_for_each(|&front| join(embedding, &mut claimed, front))?;
    *land = claimed;
    Ok(())
}

/// The places where the door could go, with the best first.
fn sites(embedding: &Embedding, land: &Land, door: &Door, point: Vec2) -> Vec<Site> {
    let corners = TileRect::new(point.x as i32, point.y as i32, 1, 1).grown(SEARCH, SEARCH).tiles();
    let sites = itertools::iproduct!(
        corners,
        [Passage::Sideways, Passage::Upright],
        [[door.a, door.b], [door.b, door.a]]
    );
    let sites = sites
        .map(|(corner, passage, rooms)| Site { fronts: fronts(corner, passage, rooms), passage });
    let is_free = |front: &DoorFront| {
        let is_own = |cell: TilePos| {
            embedding.area.contains(cell)
                && land.owner(cell).is_none_or(|owner| owner == front.room)
        };
        !land.settled.any_in(front.cells) && front.cells.tiles().all(is_own)
    };
    let cost = |site: &Site| {
        let centre = middle(site.fronts[0].cells).midpoint(middle(site.fronts[1].cells));
        let facing = |front: &DoorFront| {
            (middle(front.cells) - centre)
                .normalize()
                .dot((embedding.centre(front.room) - centre).normalize_or_zero())
        };
        centre.distance(point) - FACING * site.fronts.iter().map(facing).sum::<f32>()
    };
    sites
        .filter(|site| site.fronts.iter().all(is_free))
        .sorted_by(|a, b| cost(a).total_cmp(&cost(b)))
        .collect()
}

/// The corridor keeps near the straight line, which the drawing has kept clear for it.
fn join(
    embedding: &Embedding,
    land: &mut Land,
    DoorFront { room, cells }: DoorFront,
) -> Result<(), Failure> {
    let from = middle(cells);
    let to = embedding.centre(room);
    let mut open = BitGrid::new(land.owners.frame());
    open.fill(embedding.area);
    open -= &land.owners.mask(|owner| owner.is_some_and(|owner| owner != room));
    let spots = open.fits(BRUSH);
    let toll = |spot: TilePos| {
        let aside =
            (middle(TileRect::at(spot, BRUSH)) - from).perp_dot((to - from).normalize_or_zero());
        spots.contains(spot).then_some((1.0 + 2.0 * aside.abs()) as u8)
    };
    let field = CostField::spread(spots.frame(), [corridor_at(to).corner()], toll, |spot| {
        spot == cells.corner()
    });
    field
        .cost(cells.corner())
        .filter(|_| spots.contains(corridor_at(to).corner()))
        .ok_or(Failure::Pinched(room))?;
    for spot in field.path(cells.corner()) {
        land.owners.fill(TileRect::at(spot, BRUSH), Some(room));
    }
    Ok(())
}
