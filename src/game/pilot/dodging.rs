//! Looks half a second ahead, and swerves if the thrust that is wanted would get the hull hurt.

use glam::Vec2;
use rescue_levels::level::TilePos;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::measures::HULL;

use crate::game::sim::hull::{HARD_IMPACT, tiles_under};
use crate::game::sim::{Motion, STEP, Snapshot};

/// Each thrust is tried for this many ticks. The hull then coasts for the rest of the look ahead.
const HOLD: u32 = 18;
const HORIZON: u32 = 36;
/// Threats further off than this cannot arrive within the horizon.
const CONCERN: f32 = 170.0;

/// Where something harmful will be at each tick, and how near to it the hull's centre may come.
struct Threat {
    /// The threat's place at each tick, or `None` while it is harmless.
    places: Vec<Option<Vec2>>,
    reach: Vec2,
}

/// The safest thrust. `motion` is the hull's state `lag` ticks from now. A shot that is younger than `lag` has
/// not been noticed yet.
pub fn safest(sim: &Snapshot, keep_off: &BitGrid, motion: Motion, wanted: Vec2, lag: u32) -> Vec2 {
    let threats = threats(sim, lag);
    let danger = |thrust: Vec2| danger(sim, keep_off, &threats, motion, thrust);
    if danger(wanted) == 0.0 {
        return wanted;
    }
    let swerves =
        [-1.0, 0.0, 1.0].into_iter().flat_map(|x| [-1.0, 0.0, 1.0].map(|y| Vec2::new(x, y)));
    let mut best = wanted;
    let mut least = f32::MAX;
    for thrust in [wanted, wanted * 0.6].into_iter().chain(swerves) {
        let cost = danger(thrust) + 0.2 * thrust.distance(wanted);
        if cost < least {
            best = thrust;
            least = cost;
        }
    }
    best
}

fn threats(sim: &Snapshot, lag: u32) -> Vec<Threat> {
    let is_near = |at: Vec2| sim.frame().distance(at, sim.hull.at) < CONCERN;
    let ticks = || (1..=HORIZON).map(|tick| (tick + lag) as f32);
    let noticed = sim.shots.iter().filter(|fired| {
        fired.shot.spec.cause.is_some() && fired.shot.age >= lag && is_near(fired.at)
    });
    let shots = noticed.map(|fired| Threat {
        places: (ticks().map(|tick| fired.at + fired.shot.travel(tick * STEP)))
            .take_while(|&at| !sim.obstacles.blocked.contains(TilePos::containing(at)))
            .map(Some)
            .collect(),
        reach: HULL.vector() / 2.0 + 4.0,
    });
    let enemies =
        sim.enemies.iter().filter(|enemy| is_near(enemy.position.current)).map(|enemy| Threat {
            places: ticks()
                .map(|tick| {
                    enemy.position.current
                        + (enemy.position.current - enemy.position.previous) * tick
                })
                .map(Some)
                .collect(),
            reach: (HULL.vector() + enemy.spec.size.vector()) / 2.0 + 1.0,
        });
    let hazards = sim
        .course
        .level
        .hazards()
        .filter(|hazard| is_near(hazard.object.centre()) && hazard.has_power(sim.switches));
    let hazards = hazards.map(|hazard| Threat {
        places: ticks()
            .map(|tick| {
                hazard.harm(hazard.beat(sim.tick.0 + tick as u32)).map(|_| hazard.object.centre())
            })
            .collect(),
        reach: (HULL.vector() + hazard.object.kind.size().vector()) / 2.0,
    });
    shots.chain(enemies).chain(hazards).collect()
}

/// 0 if nothing would hit the hull. Otherwise it is higher the sooner the hit would come.
fn danger(
    sim: &Snapshot,
    keep_off: &BitGrid,
    threats: &[Threat],
    mut motion: Motion,
    thrust: Vec2,
) -> f32 {
    let is_kept_off = |at: Vec2| keep_off.any_in(tiles_under(at, -1.0));
    for tick in 0..HORIZON {
        let urgency = 1.0 + 4.0 * (HORIZON - tick) as f32 / HORIZON as f32;
        let mut next = motion.after(if tick < HOLD { thrust } else { Vec2::ZERO });
        if is_kept_off(next.at) {
            let is_button = !sim.obstacles.blocked.any_in(tiles_under(next.at, -1.0));
            let slides = [Vec2::X, Vec2::Y]
                .into_iter()
                .find(|&axis| !is_kept_off(motion.at + next.velocity * axis * STEP));
            let velocity = next.velocity * slides.unwrap_or(Vec2::ZERO);
            if (next.velocity - velocity).abs().max_element() > 0.8 * HARD_IMPACT
                || (is_button && tick < HOLD / 2)
            {
                return urgency;
            }
            next = Motion { at: motion.at + velocity * STEP, velocity };
        }
        motion = next;
        let hits =
            |threat: &Threat| {
                threat.places.get(tick as usize).copied().flatten().is_some_and(|at| {
                    sim.frame().delta(motion.at, at).abs().cmplt(threat.reach).all()
                })
            };
        if threats.iter().any(hits) {
            return urgency;
        }
    }
    0.0
}
