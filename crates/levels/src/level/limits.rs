//! The limits that a level file of either format must keep to.

use super::fault::Fault;
use super::geometry::Extent;
use super::model::Level;
use super::terrain::Terrain;
use crate::graph::Lock;

/// Refuses a level that is too large, before anything is allocated for its tiles.
pub(super) fn check_limits(tiles: Extent, objects: usize) -> Result<(), Fault> {
    let Extent { width, height } = tiles;
    if width.min(height) < 1 || width.max(height) > Terrain::MAX_SIDE {
        Err(Fault::Size(tiles))
    } else if objects > Level::MAX_OBJECTS {
        Err(Fault::TooManyObjects(objects))
    } else {
        Ok(())
    }
}

/// Each gate costs the checker and the sim a pass over the map.
pub(super) fn check_gates(terrain: Terrain) -> Result<Terrain, Fault> {
    let mut gates = Lock::all().flat_map(|lock| terrain.doors(lock).parts());
    match gates.nth(Terrain::MAX_GATES) {
        Some(_) => Err(Fault::TooManyGates),
        None => Ok(terrain),
    }
}
