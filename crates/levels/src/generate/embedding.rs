//! Lays the room graph out in a box: no crossings, neighbors touching, the start on the outside.
//!
//! Stress minimisation gives the rough shape, or Tutte's method where that leaves a crossing.
//! Annealing then packs it into the box. Lengths are cells.

use glam::Vec2;

use petgraph::graph::UnGraph;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::shapes::{self, RoomShape};
use super::sizes::CaveSizes;
use super::stage::Failure;
use super::stress::{self, jitter};
use super::style::Style;
use super::untangling;
use crate::graph::{RoomGraph, RoomId};
use crate::level::{Extent, Frame, TileRect};
use crate::random::Random;

/// How many cells of rock lie around the rooms. The exit's side has its own number, for the tunnel.
const BORDER: i32 = 1;
const EXIT_BORDER: i32 = 3;
/// A link that passes nearer than this to another room's centre would cut that room in two.
const LEAST_GAP: f32 = 3.4;
const COMFORTABLE_GAP: f32 = 5.5;
/// The cost of two links that cross. It is more than any move can gain, so no move adds a crossing.
const CROSSING_COST: f32 = 1000.0;

/// The side of the map by which the player leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    Top,
}

impl Side {
    pub const ALL: [Self; 3] = [Self::Left, Self::Right, Self::Top];

    pub fn outward(self) -> Vec2 {
        match self {
            Self::Left => Vec2::NEG_X,
            Self::Right => Vec2::X,
            Self::Top => Vec2::NEG_Y,
        }
    }
}

/// Two rooms that share at least one door.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link {
    pub a: RoomId,
    pub b: RoomId,
}

/// Where the rooms go.
pub(super) struct Embedding {
    /// The whole map.
    pub size: Extent,
    /// The part of the map that rooms may take.
    pub area: TileRect,
    pub exit: Side,
    pub shapes: Vec<RoomShape>,
    pub centres: Vec<Vec2>,
    pub links: Vec<Link>,
    pub sizes: CaveSizes,
}

pub(super) fn embed(
    graph: &RoomGraph,
    style: Style,
    random: &mut Random,
) -> Result<Embedding, Failure> {
    let mut embedding = Embedding::empty(graph, style, random);
    embedding.sketch(random);
    embedding.anneal(style.packing_rounds, random);
    embedding.is_untangled().then_some(embedding).ok_or(Failure::Tangled)
}

impl Embedding {
    /// The point on a link at which its rooms should meet.
    pub fn meeting_point(&self, Link { a, b }: Link) -> Vec2 {
        let from = self.centre(a);
        let to = self.centre(b);
        let reach = |room: RoomId| ((to - from) / self.radii(room)).length().recip();
        from.lerp(to, reach(a) / (reach(a) + reach(b)))
    }

    /// The whole map, in tiles.
    pub fn frame(&self) -> Frame {
        Frame::flat(Extent::new(
            self.size.width * self.sizes.cell,
            self.size.height * self.sizes.cell,
        ))
    }

    pub fn centre(&self, room: RoomId) -> Vec2 {
        self.centres[room.index()]
    }

    pub fn radii(&self, room: RoomId) -> Vec2 {
        self.shapes[room.index()].radii
    }

    pub fn rooms(&self) -> impl Iterator<Item = RoomId> + use<> {
        (0..self.shapes.len() as u8).map(RoomId)
    }

    fn empty(graph: &RoomGraph, style: Style, random: &mut Random) -> Self {
        let shapes = shapes::deal(graph, style, |_| 0, random);
        let mut links: Vec<Link> =
            graph.doors().iter().map(|door| Link { a: door.a, b: door.b }).collect();
        links.dedup();
        let cells =
            style.spacing * shapes.iter().map(|shape| shape.radii.element_product()).sum::<f32>();
        let largest = shapes.iter().fold(Vec2::ZERO, |most, shape| most.max(2.0 * shape.radii));
        let height = (cells / style.aspect).sqrt().max(largest.y).ceil();
        let width = (cells / height).max(largest.x).ceil();
        let exit = Side::ALL.choose(random).copied().unwrap_or(Side::Top);
        Self {
            links,
            ..Self::around(Extent::new(width as i32, height as i32), exit, shapes, style.sizes)
        }
    }

    /// An embedding with no rooms placed yet. `space` is the size of the area that they may take.
    pub fn around(space: Extent, exit: Side, shapes: Vec<RoomShape>, sizes: CaveSizes) -> Self {
        let border = |side: Side| if side == exit { EXIT_BORDER } else { BORDER };
        let area = TileRect::new(border(Side::Left), border(Side::Top), space.width, space.height);
        let size = Extent::new(area.right() + border(Side::Right), area.bottom() + BORDER);
        Self {
            size,
            area,
            exit,
            centres: vec![Vec2::ZERO; shapes.len()],
            shapes,
            links: Vec::new(),
            sizes,
        }
    }

    /// The nearest place to `point` that `room` may have. The start room stays against its side.
    fn confined(&self, room: RoomId, point: Vec2) -> Vec2 {
        let inset = 0.95 * self.radii(room);
        let least = Vec2::new(self.area.x as f32, self.area.y as f32) + inset;
        let most = Vec2::new(self.area.right() as f32, self.area.bottom() as f32) - inset;
        let point = point.max(least).min(most);
        if room != RoomId::START {
            return point;
        }
        match self.exit {
            Side::Left => point.with_x(least.x),
            Side::Right => point.with_x(most.x),
            Side::Top => point.with_y(least.y),
        }
    }

    fn sketch(&mut self, random: &mut Random) {
        let edges = self.links.iter().map(|link| (u32::from(link.a.0), u32::from(link.b.0)));
        let graph = UnGraph::<(), ()>::from_edges(edges);
        let mut springs = stress::springs(&graph);
        self.fit(stress::draw(self.shapes.len(), &mut springs, random));
        if self.has_crossing() {
            self.fit(untangling::draw(&graph, &springs, random));
        }
    }

    /// Stretches a drawing over the box, turned so that its right side faces the exit.
    fn fit(&mut self, mut points: Vec<Vec2>) {
        for point in &mut points {
            *point = self.exit.outward().rotate(*point);
        }
        let least = points.iter().fold(Vec2::MAX, |least, &point| least.min(point));
        let span = points.iter().fold(Vec2::splat(0.01), |span, &point| span.max(point - least));
        // Far enough in that confining a room rarely moves it across a link.
        let inner = self.area.grown(-5, -5);
        let corner = Vec2::new(inner.x as f32, inner.y as f32);
        let size = Extent::new(inner.width, inner.height).vector();
        for room in self.rooms() {
            let point = corner + size * (points[room.index()] - least) / span;
            self.centres[room.index()] = self.confined(room, point);
        }
    }

    /// Improves the drawing by threshold accepting. A random move is kept unless it adds more cost than a
    /// limit, and the limit falls to zero.
    fn anneal(&mut self, rounds: u32, random: &mut Random) {
        for round in 0..rounds {
            let heat = 1.0 - round as f32 / rounds as f32;
            for room in self.rooms() {
                let old = self.centre(room);
                let limit = self.strain(room, f32::INFINITY) + 0.35 * heat * heat;
                let own = self.links.iter().filter(|link| link.a == room || link.b == room);
                let point = match own.cycle().nth(random.random_range(0..12)) {
                    // Jumping to the other side of a neighbor lets a room leave a crowded part of the
                    // drawing.
                    Some(link) if random.random_bool(0.25) => {
                        let other = if link.a == room { link.b } else { link.a };
                        let reach = self.radii(room) + self.radii(other);
                        self.centre(other) + jitter(random).normalize_or(Vec2::X) * reach
                    }
                    _ => old + jitter(random) * (1.0 + 5.0 * heat),
                };
                self.centres[room.index()] = self.confined(room, point);
                if self.strain(room, limit) > limit {
                    self.centres[room.index()] = old;
                }
            }
        }
    }

    /// The part of the drawing's cost that depends on where `room` is. Summing stops once it is over
    /// `limit`.
    fn strain(&self, room: RoomId, limit: f32) -> f32 {
        let square = |x: f32| x * x;
        // The distance between two rooms, scaled so that it is 1 when they just touch.
        let spacing = |a: RoomId, b: RoomId| {
            ((self.centre(a) - self.centre(b)) / (self.radii(a) + self.radii(b))).length()
        };
        let crowding = |room: RoomId, link: Link| {
            6.0 * square((1.0 - self.gap(room, link) / COMFORTABLE_GAP).max(0.0))
        };
        let others = || self.rooms().filter(|&other| other != room);
        let mut strain: f32 =
            others().map(|other| 10.0 * square((1.05 - spacing(room, other)).max(0.0))).sum();
        for &link in &self.links {
            if strain > limit {
                break;
            } else if link.a == room || link.b == room {
                strain += 1.5 * square(spacing(link.a, link.b) - 0.95);
                strain += others().map(|other| crowding(other, link)).sum::<f32>();
                strain += CROSSING_COST
                    * self.links.iter().filter(|&&other| self.cross(link, other)).count() as f32;
            } else {
                strain += crowding(room, link);
            }
        }
        strain
    }

    /// How far `link` passes from the centre of a room that is not one of its own.
    #[inline]
    fn gap(&self, room: RoomId, link: Link) -> f32 {
        if link.a == room || link.b == room {
            return f32::INFINITY;
        }
        let along = self.centre(link.b) - self.centre(link.a);
        let to_room = self.centre(room) - self.centre(link.a);
        let share = (to_room.dot(along) / along.length_squared().max(0.01)).clamp(0.0, 1.0);
        (to_room - along * share).length()
    }

    /// Whether two links cross. Links that share a room never do.
    #[inline]
    fn cross(&self, one: Link, other: Link) -> bool {
        let straddles = |line: Link, link: Link| {
            let along = self.centre(line.b) - self.centre(line.a);
            let side = |room: RoomId| along.perp_dot(self.centre(room) - self.centre(line.a));
            side(link.a) * side(link.b) < 0.0
        };
        straddles(one, other) && straddles(other, one)
    }

    fn has_crossing(&self) -> bool {
        self.links.iter().any(|&link| self.links.iter().any(|&other| self.cross(link, other)))
    }

    fn is_untangled(&self) -> bool {
        let is_clear = |&link: &Link| self.rooms().all(|room| self.gap(room, link) >= LEAST_GAP);
        !self.has_crossing() && self.links.iter().all(is_clear)
    }
}
