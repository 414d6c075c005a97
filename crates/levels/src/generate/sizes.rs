//! The sizes in a cave that depend on the size of the player.

use crate::level::check::space::footprint;
use crate::level::measures::{FAIR_MARGIN, HULL};
use crate::level::{Extent, PlayerBox, TileRect};

/// Tiles of rock on each side of a border between two rooms' land.
pub(super) const WALL: i32 = 2;
/// A corridor is this many cells across, which is enough for a lane between its two walls.
pub(super) const CORRIDOR: i32 = 3;

/// All of these sizes are in tiles.
#[derive(Clone, Copy, Debug)]
pub(super) struct CaveSizes {
    /// The box that every lane must let through: the player's box plus the margin that fairness asks for.
    /// It is never under the helicopter's 7 x 5 tiles, because pads and enemies are sized for that.
    pub lane: Extent,
    /// The side of a cell. It is chosen so that a doorway fits between a corridor's two walls.
    pub cell: i32,
}

impl CaveSizes {
    pub fn of(player: Option<PlayerBox>) -> Self {
        let [least, own] =
            [HULL, player.map_or(HULL, PlayerBox::size)].map(|size| footprint(size, FAIR_MARGIN));
        let lane = Extent::new(least.width.max(own.width), least.height.max(own.height));
        let across = lane.width.max(lane.height) + 1 + 2 * WALL;
        Self { lane, cell: (across + CORRIDOR - 1) / CORRIDOR }
    }

    /// A lane's size with `columns` and `rows` added.
    pub fn lane_and(self, columns: i32, rows: i32) -> Extent {
        Extent::new(self.lane.width + columns, self.lane.height + rows)
    }

    /// The height of a doorway that is flown through sideways, and the width of one that is flown through
    /// vertically.
    pub fn doorway(self) -> Extent {
        self.lane_and(1, 1)
    }

    pub fn tiles(self, cells: TileRect) -> TileRect {
        let TileRect { x, y, width, height } = cells;
        TileRect::new(x * self.cell, y * self.cell, width * self.cell, height * self.cell)
    }

    /// How many times longer each way is than in a cave for the helicopter.
    pub fn stretch(self) -> f32 {
        self.cell as f32 / Self::of(None).cell as f32
    }
}
