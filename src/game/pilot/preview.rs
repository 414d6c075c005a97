//! What a button would do, as far as can be told from what has been seen.

use super::Sight;
use crate::game::sim::Snapshot;
use crate::graph::Color;
use crate::level::bits::BitGrid;
use crate::level::{ObjectId, ObjectKind, TilePos};

pub struct PressPreview {
    pub color: Color,
    /// The gates that it opens, by their places in the course.
    pub gates: Vec<usize>,
    /// The tiles that could then be flown over with no further press.
    pub tiles: BitGrid,
    /// The people, the exit, the pads and the buttons of other colors among them.
    pub finds: Vec<ObjectId>,
    /// Whether they lead on to somewhere that has not been seen.
    pub leads_on: bool,
}

impl PressPreview {
    /// `None` if `button` is no button.
    pub fn of(button: ObjectId, sim: &Snapshot, sight: &Sight) -> Option<Self> {
        let (level, space) = (&sim.course.level, sight.known_space(sim.course));
        let color = level.object(button).kind.button()?;
        let switches = sim.switches.touching(level.control(button)?);
        let steady = &space.steady[switches];
        let mut spots = BitGrid::new(level.frame());
        for spot in space.spots_reaching(level.object(button)) {
            if steady.contains(spot) && !spots.contains(spot) {
                spots |= &steady.flood(spot);
            }
        }
        let is_beside = |spot: TilePos| spot.neighbors().iter().any(|&near| spots.contains(near));
        let is_found = |&id: &ObjectId| {
            let object = level.object(id);
            let matters = match object.kind {
                ObjectKind::Person => sim.people.iter().any(|person| person.id == id),
                kind if kind.is_control() => level.changes(id, switches).is_some(),
                kind => matches!(kind, ObjectKind::Exit | ObjectKind::FuelPad),
            };
            matters
                && sight.has_seen(object.centre())
                && space.spots_reaching(object).into_iter().any(is_beside)
        };
        let gates = sim.course.gates.iter().enumerate();
        let gates = gates.filter(|(_, gate)| {
            switches.opens(gate.lock) && sight.has_seen(gate.bounds.pixels().centre())
        });
        Some(Self {
            color,
            gates: gates.map(|(index, _)| index).collect(),
            tiles: spots.covered(space.footprint),
            finds: level.ids(|_| true).filter(is_found).collect(),
            leads_on: spots.intersects(&sight.0.complement().grown(1).touched(space.footprint)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Flight;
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
                Flight::new(&level).inspect(|sim| PressPreview::of(red, sim, &sight)).unwrap();
            let finds = preview.finds.iter().map(|&id| level.object(id).kind.name());
            assert!(preview.tiles.tiles().all(|tile| sight.0.contains(tile) && tile.x >= 16));
            (preview.gates.len(), Vec::from_iter(finds), preview.leads_on)
        };
        assert_eq!(with_sight_to(9), (0, vec![], true));
        assert_eq!(with_sight_to(13), (1, vec!["person"], true));
        assert_eq!(with_sight_to(18), (2, vec!["person", "button"], false));
    }
}
