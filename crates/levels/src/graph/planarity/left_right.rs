//! The left-right test of planarity, after Ulrik Brandes, "The Left-Right Planarity Test". It takes linear time.
//!
//! A depth-first search splits the edges into a tree and back edges. The graph is planar if each back edge can
//! be put on the left or the right of the tree, so that no two on one side cross.
//!
//! `rustworkx-core` has this test, but brings a dozen crates into every game that takes our generator.

use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

/// A node's distance from the root of the search's tree.
type Height = u32;

/// Whether the graph can be drawn with no edges crossing. No two edges may join the same nodes.
pub(crate) fn is_planar<Node, Weight>(graph: &UnGraph<Node, Weight>) -> bool {
    let mut test = Test {
        nodes: vec![Visit::default(); graph.node_count()],
        edges: vec![None; graph.edge_count()],
        next_lower: vec![None; graph.edge_count()],
        pairs: Vec::new(),
    };
    for root in graph.node_indices() {
        if test.nodes[root.index()].height.is_none() {
            test.orient(graph, root, 0);
            if test.take_sides(root, None).is_err() {
                return false;
            }
        }
    }
    true
}

/// Two back edges must be on the same side, and would cross there.
struct Crossing;

#[derive(Clone, Default)]
struct Visit {
    height: Option<Height>,
    /// The edges by which the search left this node, with the innermost first.
    leaving: Vec<EdgeIndex>,
}

/// An edge, in the direction that the search took it.
#[derive(Clone, Copy)]
struct Arrow {
    to: NodeIndex,
    is_in_tree: bool,
    /// Of the back edges from this edge and below it, the lowest height that one returns to. If there are none,
    /// the height of this edge's start.
    lowest: Height,
    second_lowest: Height,
}

/// Back edges that must be on one side. `next_lower` leads from the highest to the lowest.
#[derive(Clone, Copy)]
struct Bundle {
    lowest: EdgeIndex,
    highest: EdgeIndex,
}

/// Two bundles that must be on opposite sides.
#[derive(Clone, Copy, Default)]
struct Pair {
    left: Option<Bundle>,
    right: Option<Bundle>,
}

struct Test {
    nodes: Vec<Visit>,
    edges: Vec<Option<Arrow>>,
    next_lower: Vec<Option<EdgeIndex>>,
    /// The back edges that still pass the node that is being visited. The last ones return highest.
    pairs: Vec<Pair>,
}

impl Arrow {
    /// Updates this edge's lowest heights with those of an edge that continues from it.
    fn include(&mut self, next: Self) {
        for height in [next.lowest, next.second_lowest] {
            if height < self.lowest {
                self.second_lowest = self.lowest;
                self.lowest = height;
            } else if height > self.lowest {
                self.second_lowest = self.second_lowest.min(height);
            }
        }
    }
}

impl Pair {
    fn flipped(self) -> Self {
        Self { left: self.right, right: self.left }
    }
}

impl Test {
    fn arrow(&self, edge: EdgeIndex) -> Arrow {
        self.edges[edge.index()].expect("the first search has taken every edge")
    }

    fn return_height(&self, edge: EdgeIndex) -> Height {
        self.arrow(edge).lowest
    }

    /// The first search, which gives each edge its direction and its lowest returns.
    fn orient<Node, Weight>(
        &mut self,
        graph: &UnGraph<Node, Weight>,
        node: NodeIndex,
        height: Height,
    ) {
        self.nodes[node.index()].height = Some(height);
        let mut leaving: Vec<EdgeIndex> = Vec::new();
        for edge in graph.edges(node) {
            if self.edges[edge.id().index()].is_some() {
                continue;
            }
            let to = edge.target();
            let known_height = self.nodes[to.index()].height;
            let mut arrow = Arrow {
                to,
                is_in_tree: known_height.is_none(),
                lowest: known_height.unwrap_or(height),
                second_lowest: height,
            };
            self.edges[edge.id().index()] = Some(arrow);
            if arrow.is_in_tree {
                self.orient(graph, to, height + 1);
                for &next in &self.nodes[to.index()].leaving {
                    arrow.include(self.arrow(next));
                }
                self.edges[edge.id().index()] = Some(arrow);
            }
            leaving.push(edge.id());
        }
        leaving.sort_by_key(|&edge| {
            let arrow = self.arrow(edge);
            (arrow.lowest, arrow.second_lowest < height)
        });
        self.nodes[node.index()].leaving = leaving;
    }

    /// The second search. `entry` is the edge of the tree that leads to `node`.
    fn take_sides(&mut self, node: NodeIndex, entry: Option<EdgeIndex>) -> Result<(), Crossing> {
        let height = self.nodes[node.index()].height.unwrap_or_default();
        let leaving = std::mem::take(&mut self.nodes[node.index()].leaving);
        for (place, &edge) in leaving.iter().enumerate() {
            let earlier_pairs = self.pairs.len();
            let arrow = self.arrow(edge);
            if arrow.is_in_tree {
                self.take_sides(arrow.to, Some(edge))?;
                self.drop_returns_to(height);
            } else if arrow.lowest < height {
                let bundle = Bundle { lowest: edge, highest: edge };
                self.pairs.push(Pair { left: None, right: Some(bundle) });
            }
            if let Some(entry) = entry
                && place > 0
                && arrow.lowest < height
            {
                self.fit_beside_earlier(edge, entry, earlier_pairs)?;
            }
        }
        Ok(())
    }

    /// Puts the back edges of `edge` on one side, and those of earlier edges that they would cross on the other.
    fn fit_beside_earlier(
        &mut self,
        edge: EdgeIndex,
        entry: EdgeIndex,
        earlier_pairs: usize,
    ) -> Result<(), Crossing> {
        let mut merged = Pair::default();
        for pair in self.pairs.split_off(earlier_pairs).into_iter().rev() {
            let (Some(bundle), None) = (pair.left.or(pair.right), pair.left.and(pair.right)) else {
                return Err(Crossing);
            };
            // A bundle that returns to the lowest height cannot cross anything.
            if self.return_height(bundle.lowest) > self.return_height(entry) {
                merged.right = self.joined(merged.right, Some(bundle));
            }
        }
        while let Some(&pair) = self.pairs.last() {
            let pair = match [pair.left, pair.right].map(|side| self.is_in_the_way(side, edge)) {
                [false, false] => break,
                [true, false] => pair,
                [false, true] => pair.flipped(),
                [true, true] => return Err(Crossing),
            };
            self.pairs.pop();
            merged.left = self.joined(merged.left, pair.left);
            merged.right = self.joined(merged.right, pair.right);
        }
        if merged.left.or(merged.right).is_some() {
            self.pairs.push(merged);
        }
        Ok(())
    }

    fn is_in_the_way(&self, side: Option<Bundle>, edge: EdgeIndex) -> bool {
        side.is_some_and(|bundle| self.return_height(bundle.highest) > self.return_height(edge))
    }

    fn joined(&mut self, upper: Option<Bundle>, lower: Option<Bundle>) -> Option<Bundle> {
        let Some((upper, lower)) = upper.zip(lower) else { return upper.or(lower) };
        self.next_lower[upper.lowest.index()] = Some(lower.highest);
        Some(Bundle { lowest: lower.lowest, highest: upper.highest })
    }

    /// Back edges that end at this height cannot cross any that are met later.
    fn drop_returns_to(&mut self, height: Height) {
        while let Some(pair) = self.pairs.pop() {
            let left = self.trimmed(pair.left, height);
            let right = self.trimmed(pair.right, height);
            if left.or(right).is_some() {
                self.pairs.push(Pair { left, right });
                break;
            }
        }
    }

    fn trimmed(&self, side: Option<Bundle>, height: Height) -> Option<Bundle> {
        let mut bundle = side?;
        while self.return_height(bundle.highest) >= height {
            bundle.highest = self.next_lower[bundle.highest.index()]?;
        }
        Some(bundle)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::random::stream;

    /// The counts are those of sequence A066537 in the On-Line Encyclopedia of Integer Sequences.
    #[test]
    fn it_finds_the_known_number_of_planar_graphs_on_up_to_seven_nodes() {
        for (size, known) in [(4, 64), (5, 1023), (6, 32_071), (7, 1_823_707)] {
            let edges: Vec<(u32, u32)> = (0..size).tuple_combinations().collect();
            let graphs = edges.into_iter().powerset().map(UnGraph::<(), ()>::from_edges);
            assert_eq!(graphs.filter(is_planar).count(), known);
        }
    }

    /// By Euler's formula, a planar graph to which nothing can be added has 3n - 6 edges.
    #[test]
    fn adding_every_edge_that_fits_gives_a_triangulation() {
        for seed in 0..300 {
            let size = 3 + seed % 40;
            let mut edges: Vec<(u32, u32)> = (0..size).tuple_combinations().collect();
            edges.shuffle(&mut stream(seed.into(), "planarity", 0));
            let mut graph = UnGraph::<(), ()>::default();
            for edge in edges {
                graph.extend_with_edges([edge]);
                if !is_planar(&graph) {
                    graph.remove_edge(EdgeIndex::new(graph.edge_count() - 1));
                }
            }
            assert_eq!(graph.edge_count() as u32, 3 * size - 6);
        }
    }
}
