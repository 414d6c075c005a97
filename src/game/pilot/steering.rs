//! Turns a way into thrust.

use glam::Vec2;
use rescue_levels::level::ObjectKind;
use rescue_levels::level::bits::BitGrid;

use super::guide::{Goal, Guide};
use crate::game::sim::hull::{TOP_SPEED, tiles_under};
use crate::game::sim::{Motion, Snapshot};

/// Tiles of the way that are looked at.
const LOOK_AHEAD: usize = 14;
/// Pixels kept between the hull and a wall when a corner is cut.
const BERTH: f32 = 5.0;
/// The speed at which the pilot creeps when there is no clear way ahead.
const CREEP: f32 = 26.0;
/// The speed that it adds for each pixel of clear way ahead.
const EAGERNESS: f32 = 2.0;
/// How hard it corrects its speed.
const GAIN: f32 = 1.6;
const DIGGING_SPEED: f32 = 55.0;

pub struct Steering {
    pub thrust: Vec2,
    /// There is breakable rock in the way.
    pub digs: bool,
}

/// The tiles that the hull should keep off: walls, and the controls and drafts that it does not want.
pub fn keep_off(sim: &Snapshot, goal: Goal) -> BitGrid {
    let level = &sim.course.level;
    let mut tiles = sim.obstacles.blocked.clone();
    tiles -= &sim.obstacles.breakable;
    let unwanted = level.ids(ObjectKind::is_control).filter(|&id| {
        level.changes(id, sim.switches).is_some() && !sim.resting_sockets.contains(&id)
    });
    // A hull can be in two drafts at once, and may have to be.
    let space = &sim.course.knowledge().flight_map.space;
    let joined = if let Goal::Object(id) = goal { space.winds_joined_to(id) } else { Vec::new() };
    let winds = sim.course.winds.iter().map(|wind| wind.object);
    let unwanted = unwanted.chain(winds.filter(|&id| joined.iter().all(|wind| wind.object != id)));
    for id in unwanted.filter(|&id| goal != Goal::Object(id)) {
        tiles.fill(level.object(id).rect().tiles());
    }
    tiles
}

/// `None` if the hull is not near the guide's way.
pub fn steer(
    sim: &Snapshot,
    guide: &Guide,
    keep_off: &BitGrid,
    motion: Motion,
    pace: f32,
) -> Option<Steering> {
    let way = guide.way(motion.at, &sim.course.knowledge().flight_map.space, LOOK_AHEAD);
    let is_clear = |to: Vec2, berth: f32| {
        let steps = (motion.at.distance(to) / 4.0).ceil().max(1.0);
        // The distance kept from walls grows along the way, because the hull may be touching a wall now.
        (1..=steps as i32).all(|step| {
            let margin = berth.min(step as f32 - 1.5);
            !keep_off.any_in(tiles_under(motion.at.lerp(to, step as f32 / steps), margin))
        })
    };
    let furthest = |berth: f32, most: usize| {
        way.iter().take(most).skip(1).rev().copied().find(|&to| is_clear(to, berth))
    };
    let aim = match (&way[..], guide.goal) {
        ([], _) => return None,
        ([_], Goal::Object(id)) => {
            let person = sim.people.iter().find(|person| person.id == id);
            let at = person.map_or(sim.course.level.object(id).centre(), |person| person.at);
            motion.at + sim.frame().delta(motion.at, at).clamp_length_max(12.0)
        }
        _ => furthest(BERTH, LOOK_AHEAD).or_else(|| furthest(-0.5, 4)).unwrap_or(way[0]),
    };

    let digs = way.iter().take(8).any(|&at| sim.obstacles.breakable.any_in(tiles_under(at, 4.0)));
    let limit = if digs { DIGGING_SPEED } else { f32::MAX };
    let wanted = (aim - motion.at).normalize_or_zero()
        * (CREEP + EAGERNESS * motion.at.distance(aim)).min(limit);
    let wanted = wanted / ((wanted / TOP_SPEED).abs().max_element() / pace).max(1.0);
    let thrust = (wanted + GAIN * (wanted - motion.velocity)) / TOP_SPEED;
    Some(Steering { thrust: thrust / thrust.abs().max_element().max(1.0), digs })
}
