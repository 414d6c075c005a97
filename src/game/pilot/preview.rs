//! What a button or a socket would do, as far as can be told from what has been seen.

use itertools::Itertools;
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};

use super::Sight;
use crate::game::sim::Snapshot;
use crate::level::bits::BitGrid;
use crate::level::check::reach::{Entry, Reach};
use crate::level::plans::Deed;
use crate::level::{ObjectId, ObjectKind, TilePos};

pub struct MovePreview {
    pub deed: Deed,
    /// The gates that would then be open, by their places in the course.
    pub gates: Vec<usize>,
    /// The tiles that could then be flown over with nothing else touched. Some may lie past a draft.
    pub tiles: BitGrid,
    /// The people, the exit, the pads and the other controls that would act among them.
    pub finds: Vec<ObjectId>,
    /// Whether they lead on to somewhere that has not been seen.
    pub leads_on: bool,
}

impl MovePreview {
    /// An empty socket is shown as if the cell had been fetched. `None` for an object that is no control.
    pub fn of(control: ObjectId, sim: &Snapshot, sight: &Sight) -> Option<Self> {
        let (level, space) = (&sim.course.level, sight.known_space(sim.course));
        let fetched = level.sockets().filter(|&socket| socket != control).find_map(|socket| {
            level.changes(socket, sim.switches).filter(|after| after.held().is_none())
        });
        let before = fetched
            .filter(|_| level.object(control).kind.button().is_none())
            .unwrap_or(sim.switches);
        let switches = before.touching(level.control(control)?);
        let around =
            space.spots_reaching(level.object(control)).into_iter().flat_map(TilePos::neighbors);
        let entries: Vec<Entry> = around
            .filter(|&spot| space.steady[switches].contains(spot))
            .map(|spot| Entry { switches, spot })
            .collect();
        let reach = Reach::explore_from(level, &space, &entries);
        let untouched =
            EdgeFiltered::from_fn(&reach.0, |edge| reach.0[edge.target()].switches == switches);
        let (mut spots, mut finds) = (BitGrid::new(level.frame()), Vec::<ObjectId>::new());
        for first in
            entries.iter().filter_map(|entry| reach.region_at(switches, entry.spot)).unique()
        {
            for region in Dfs::new(&untouched, first).iter(&untouched) {
                spots |= &reach.0[region].spots;
                finds.extend(
                    reach.0[region]
                        .finds
                        .iter()
                        .chain(reach.0.edges(region).map(|edge| edge.weight())),
                );
            }
        }
        let matters = |&id: &ObjectId| match level.object(id).kind {
            ObjectKind::Person => sim.people.iter().any(|person| person.id == id),
            ObjectKind::Draft { .. } => false,
            _ => id != control,
        };
        let gates = sim.course.gates.iter().enumerate();
        let gates = gates.filter(|(_, gate)| {
            switches.opens(gate.lock) && sight.has_seen(gate.bounds.pixels().centre())
        });
        Some(Self {
            deed: Deed::of(level.object(control).kind, before.cell())?,
            gates: gates.map(|(index, _)| index).collect(),
            tiles: spots.covered(space.footprint),
            finds: finds
                .into_iter()
                .filter(matters)
                .filter(|&id| sight.knows(level.object(id)))
                .sorted()
                .dedup()
                .collect(),
            leads_on: spots.intersects(&sight.0.complement().grown(1).touched(space.footprint)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Flight;
    use crate::graph::Color;
    use crate::level::{TileRect, sketch};

    #[test]
    fn it_shows_only_doors_and_things_that_have_been_seen() {
        let (rock, air) = ("##################", "#..2.....1...1...#");
        let level = sketch::level(&[rock, air, air, "#p.2.S.b.1.p.1.c.#", rock]);
        let red = level.ids(|kind| kind.button() == Some(Color::Red)).next().unwrap();
        let with_sight_to = |blocks: i32| {
            let mut sight = Sight::new(level.frame());
            sight.0.fill(TileRect::new(0, 0, blocks * sketch::BLOCK, 20));
            let preview =
                Flight::new(&level).inspect(|sim| MovePreview::of(red, sim, &sight)).unwrap();
            let finds = preview.finds.iter().map(|&id| level.object(id).kind.name());
            assert!(preview.tiles.tiles().all(|tile| sight.0.contains(tile) && tile.x >= 16));
            (preview.gates.len(), Vec::from_iter(finds), preview.leads_on)
        };
        assert_eq!(with_sight_to(9), (0, vec![], true));
        assert_eq!(with_sight_to(13), (1, vec!["person"], true));
        assert_eq!(with_sight_to(18), (2, vec!["person", "button"], false));
    }
}
