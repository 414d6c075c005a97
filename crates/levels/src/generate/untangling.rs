//! A drawing with no crossings for any planar graph, by Tutte's method.
//!
//! Links are added until no more fit in the plane. The rooms that face the outside then go round a
//! circle, and every other room sits at the mean of its neighbors.

use std::f32::consts::TAU;

use glam::{DVec2, Vec2};
use nalgebra::DMatrix;
use petgraph::graph::{NodeIndex, UnGraph};
use rand::seq::SliceRandom;

use super::stress::Spring;
use crate::graph::is_planar;
use crate::random::Random;

/// How many rounds of averaging are run. Few are needed, as an inner room is rarely more than two links from
/// the circle.
const ROUNDS: u32 = 40;
/// How many drawings are tried. A drawing with few rooms on the outside is poor, because those rooms must wrap
/// round all the others.
const TRIES: u32 = 6;

/// The graph's links, as many extra links as can be added without a crossing, and a node that stands for
/// the outside.
struct Mesh {
    graph: UnGraph<(), ()>,
    inner: Vec<NodeIndex>,
    /// A point for each room. Those of the inner rooms are 0.
    points: Vec<Vec2>,
}

impl Mesh {
    /// Makes `tries` meshes, and keeps the one with the most rooms on the outside.
    fn new(links: &UnGraph<(), ()>, springs: &[Spring], tries: u32, random: &mut Random) -> Self {
        let mut mesh = links.clone();
        let mut rooms = links.node_indices().collect::<Vec<NodeIndex>>();
        let outside = mesh.add_node(());
        let bare = mesh.clone();
        for _ in 0..tries {
            rooms[1..].shuffle(random);
            let mut tried = bare.clone();
            for &room in &rooms {
                link_if_planar(&mut tried, outside, room);
            }
            if tried.edge_count() > mesh.edge_count() {
                mesh = tried;
            }
        }
        let mut pairs: Vec<&Spring> = springs.iter().collect();
        pairs.shuffle(random);
        pairs.sort_by(|one, other| one.length.total_cmp(&other.length));
        for pair in pairs {
            link_if_planar(&mut mesh, NodeIndex::new(pair.a), NodeIndex::new(pair.b));
        }

        let (outer, inner): (Vec<NodeIndex>, Vec<NodeIndex>) =
            rooms.iter().partition(|&&room| mesh.contains_edge(outside, room));
        let mut points = vec![Vec2::ZERO; rooms.len()];
        let mut rim = rim(mesh.clone(), outer);
        let start = rim.iter().position(|room| room.index() == 0).unwrap_or(0);
        rim.rotate_left(start);
        for (place, room) in rim.iter().enumerate() {
            let angle = TAU * place as f32 / rim.len() as f32;
            points[room.index()] = Vec2::new(libm::cosf(angle), libm::sinf(angle));
        }
        Self { graph: mesh, inner, points }
    }
}

/// A point for each room within the unit circle, with the start room at (1, 0). `springs` has
/// every pair of rooms.
pub(super) fn draw(links: &UnGraph<(), ()>, springs: &[Spring], random: &mut Random) -> Vec<Vec2> {
    let Mesh { graph, inner, mut points } = Mesh::new(links, springs, 1, random);
    for &room in inner.iter().cycle().take(inner.len() * ROUNDS as usize) {
        let sum: Vec2 = graph.neighbors(room).map(|other| points[other.index()]).sum();
        points[room.index()] = sum / graph.neighbors(room).count() as f32;
    }
    points
}

/// Like [`draw`], but solves the equations exactly in place of averaging. It therefore also works for rooms
/// that lie deep inside.
pub(super) fn draw_exactly(
    links: &UnGraph<(), ()>,
    springs: &[Spring],
    random: &mut Random,
) -> Vec<DVec2> {
    let Mesh { graph, inner, points } = Mesh::new(links, springs, TRIES, random);
    let mut weights = DMatrix::<f64>::identity(points.len(), points.len());
    for &room in &inner {
        for other in graph.neighbors(room) {
            weights[(room.index(), other.index())] = -1.0 / graph.neighbors(room).count() as f64;
        }
    }
    let mut places = DMatrix::from_fn(points.len(), 2, |room, axis| f64::from(points[room][axis]));
    weights.lu().solve_mut(&mut places);
    places.row_iter().map(|place| DVec2::new(place[0], place[1])).collect()
}

fn link_if_planar(mesh: &mut UnGraph<(), ()>, a: NodeIndex, b: NodeIndex) {
    let is_full = mesh.edge_count() + 6 >= 3 * mesh.node_count();
    if !is_full && !mesh.contains_edge(a, b) {
        let link = mesh.add_edge(a, b, ());
        if !is_planar(mesh) {
            mesh.remove_edge(link);
        }
    }
}

/// Puts the `outer` rooms in their order round the outside. They form a polygon with chords, which always has a
/// corner with only two neighbors. That corner is cut off, the rest is ordered, and the corner is put back
/// between its neighbors.
fn rim(mut mesh: UnGraph<(), ()>, mut outer: Vec<NodeIndex>) -> Vec<NodeIndex> {
    let sides = |corner: NodeIndex| -> Vec<NodeIndex> {
        mesh.neighbors(corner).filter(|other| outer.contains(other)).collect()
    };
    let ear = (0..outer.len()).find(|&index| sides(outer[index]).len() == 2);
    let Some(ear) = ear.filter(|_| outer.len() > 3) else { return outer };
    let sides = sides(outer[ear]);
    let corner = outer.swap_remove(ear);
    mesh.update_edge(sides[0], sides[1], ());
    let mut order = rim(mesh, outer);
    let is_gap =
        |&index: &usize| sides.contains(&order[index - 1]) && sides.contains(&order[index]);
    order.insert((1..order.len()).find(is_gap).unwrap_or(0), corner);
    order
}
