//! A drawing whose distances follow those in the graph. It is compact, but links may cross.

use glam::Vec2;
use petgraph::algo::dijkstra;
use petgraph::graph::UnGraph;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::random::Random;

/// Two rooms, and the fewest links between them.
pub(super) struct Spring {
    pub a: usize,
    pub b: usize,
    pub length: f32,
}

/// One for every pair of rooms of a connected graph.
pub(super) fn springs(links: &UnGraph<(), ()>) -> Vec<Spring> {
    let mut springs: Vec<Spring> = Vec::new();
    for a in links.node_indices() {
        let hops = dijkstra(links, a, None, |_| 1.0_f32);
        let later = links.node_indices().filter(|&b| b > a);
        springs.extend(later.map(|b| Spring { a: a.index(), b: b.index(), length: hops[&b] }));
    }
    springs
}

/// A point for each room, turned so that the start room is to the right of the middle.
pub(super) fn draw(rooms: usize, springs: &mut [Spring], random: &mut Random) -> Vec<Vec2> {
    let mut points: Vec<Vec2> = (0..rooms).map(|_| jitter(random)).collect();
    let mut step: f32 = 40.0;
    while step > 0.1 {
        springs.shuffle(random);
        for &Spring { a, b, length } in &*springs {
            let apart = points[a] - points[b];
            let excess = apart - apart.normalize_or(Vec2::X) * length;
            let pull = excess * 0.5 * (step / (length * length)).min(1.0);
            points[a] -= pull;
            points[b] += pull;
        }
        step *= 0.7;
    }
    let middle = points.iter().sum::<Vec2>() / points.len() as f32;
    let start = (points[0] - middle).normalize_or(Vec2::X);
    points.into_iter().map(|point| start.with_y(-start.y).rotate(point)).collect()
}

/// A random offset of up to 1 along each axis.
pub(super) fn jitter(random: &mut Random) -> Vec2 {
    Vec2::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0))
}
