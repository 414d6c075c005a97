//! Whether a room graph can be drawn with no two doors crossing.

mod left_right;

pub(crate) use self::left_right::is_planar;
use super::RoomGraph;

/// K3,3, the smallest graph that is not planar, has this many edges.
const SMALLEST_NON_PLANAR: usize = 9;

impl RoomGraph {
    /// Whether the rooms fit in a plane with no two doors or drafts crossing.
    pub fn is_planar(&self) -> bool {
        if !self.drafts().is_empty() {
            return self.with_drafts_as_doors().is_planar();
        } else if self.doors.len() < SMALLEST_NON_PLANAR {
            return true;
        }
        let mut simple = petgraph::graph::UnGraph::<(), ()>::default();
        let nodes: Vec<_> = self.rooms().map(|_| simple.add_node(())).collect();
        for door in &self.doors {
            simple.update_edge(nodes[door.a.index()], nodes[door.b.index()], ());
        }
        is_planar(&simple)
    }
}
