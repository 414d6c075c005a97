//! Carves lanes between the doors and objects of each room. A lane is wide enough for the hull with the fair
//! margin.

use super::cave::Cave;
use crate::graph::RoomId;
use crate::level::bits::BitGrid;
use crate::level::paths::CostField;
use crate::level::{TilePos, TileRect};

/// Returns a tile of air near the middle of each room.
pub(super) fn carve(cave: &mut Cave) -> Vec<TilePos> {
    let mut lanes = BitGrid::new(cave.frame);
    let rooms: Vec<RoomId> = cave.rooms.iter().map(|room| room.id).collect();
    let centres = rooms.into_iter().map(|room| join(cave, room, &mut lanes)).collect();
    let lanes = lanes.covered(cave.sizes.lane);
    // The lanes were cut one tile wider than this. Smoothing may round that tile off, so that the cut looks
    // natural.
    cave.keep_air |= &lanes;
    let mut verges = cave.keep_air.clone();
    verges -= &cave.air;
    cave.air |= &verges.grown(1);
    cave.air |= &cave.keep_air;
    centres
}

/// Adds the cheapest lane from each anchor to a hub, and returns the hub. Rock costs more than air.
fn join(cave: &Cave, id: RoomId, lanes: &mut BitGrid) -> TilePos {
    let room = cave.room(id);
    let spots = cave.lane_spots(id, &[]).flood(room.anchors[0]);
    let rock = |spot: TilePos| {
        let roomy = TileRect::at(spot, cave.sizes.lane).grown(1, 1);
        roomy.area() - cave.air.count_in(roomy)
    };
    let middle = |spot: TilePos| TileRect::at(spot, cave.sizes.lane).middle();
    let hub = spots
        .tiles()
        .step_by(3)
        .min_by_key(|&spot| middle(spot).steps_to(room.bounds.middle()) + rock(spot));
    let hub = hub.unwrap_or(room.anchors[0]);
    let toll = |spot: TilePos| spots.contains(spot).then(|| 1 + rock(spot) as u8);
    let field = CostField::spread(cave.frame, [hub], toll, |_| false);
    for spot in room.anchors.iter().flat_map(|&anchor| field.path(anchor)) {
        lanes.insert(spot);
    }
    middle(hub)
}
