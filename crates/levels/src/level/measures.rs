//! Sizes and ranges that the sim, the checker and the generator must agree on. Lengths are pixels.

pub use super::geometry::TILE;
use super::geometry::{Extent, Pixel};

/// Steps of the sim in a second.
pub const TICKS_PER_SECOND: u32 = 60;

/// The box that a level file gives the helicopter.
pub const HELICOPTER: Extent = Extent::new(32, 18);
/// The helicopter's upright box, which collides.
pub const HULL: Extent = Extent::new(26, 14);
/// Where the hull lies in the helicopter's box.
pub const HULL_OFFSET: Pixel = Pixel::new(3, 2);

/// A fair level can be flown with this much added on every side of the hull.
pub const FAIR_MARGIN: i32 = 12;
/// Clearance is measured in steps of this size.
pub const MARGIN_STEP: i32 = 2;
/// The approach of a door is the space within this distance of it. No tank or button may be there.
pub const APPROACH: i32 = 32;

/// People and hearts are picked up within this distance, centre to centre.
pub const PICKUP_RANGE: f32 = 20.0;
/// How far a person walks from where they were placed.
pub const PERSON_LEASH: i32 = 14;

/// After a socket has acted, the hull must get this far away before the socket acts again.
pub const SOCKET_CLEARANCE: i32 = 32;
/// Pixels a second at which a draft carries the hull. It is too slow for an impact to do damage.
pub const DRAFT_SPEED: f32 = 96.0;
/// A hull that a draft lets go of glides to a stop within this distance.
pub const DRAFT_GLIDE: i32 = 24;

/// Seconds of flight in a full tank.
pub const FUEL_SECONDS: f32 = 75.0;
/// The player is warned when this share of a tank is left.
pub const LOW_FUEL_SHARE: f32 = 0.3;
/// No leg of a fair level's route takes more of a tank than this.
pub const FAIR_FUEL_SHARE: f32 = 0.6;
/// The speed at which fuel is budgeted, in pixels a second along a path of horizontal and vertical steps.
/// It is well under the top speed, and a pilot also cuts the corners.
pub const PLANNING_SPEED: f32 = 80.0;
/// Seconds budgeted for slowing down at each button, person or pad.
pub const STOP_SECONDS: f32 = 2.0;
/// A number of fuel tanks so large that fuel does not limit a route.
pub const UNLIMITED_TANKS: f32 = 1000.0;
/// The shares of a tank that a pilot's route may use between pads. They are tried in turn. 1.15 is usually
/// safe, because the planner assumes a low speed. The last ignores fuel.
pub const FUEL_SHARES: [f32; 4] = [FAIR_FUEL_SHARE, 0.85, 1.15, UNLIMITED_TANKS];
