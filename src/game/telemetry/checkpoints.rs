//! Notes a checkpoint at each fuel pad from which the level can still be finished.

use bevy::prelude::*;

use super::Recording;
use crate::game::sim::hull::tiles_under;
use crate::game::sim::{SimState, Snapshot};
use crate::graph::Switches;
use crate::level::check::route::{Departure, Priority};
use crate::level::measures::FUEL_SECONDS;
use crate::level::{ObjectId, Pixel, TilePos};
use crate::play::{Checkpoint, EventKind};
use crate::study::Attempt;

/// It exists only during a flight that has checkpoints.
#[derive(Resource)]
pub struct Checkpoints {
    latest: Option<Checkpoint>,
    /// The touch that was last looked at. A new press or rescue on a pad makes it a new touch.
    touch: Option<Touch>,
}

#[derive(Clone, Copy, PartialEq)]
struct Touch {
    pad: ObjectId,
    switches: Switches,
    waiting: usize,
}

impl Checkpoints {
    /// Starts to note them for the flight that has just begun.
    pub fn keep(world: &mut World) {
        let latest = world.resource::<Recording>().checkpoint.clone();
        world.insert_resource(Self { latest, touch: None });
    }

    /// What to go on from once `attempt` has crashed, or been cut short.
    pub fn after(&self, attempt: &Attempt) -> Option<Checkpoint> {
        Some(Checkpoint { elapsed: attempt.elapsed(), ..self.latest.clone()? })
    }
}

pub(super) fn note_pad(
    mut checkpoints: If<ResMut<Checkpoints>>,
    recording: Res<Recording>,
    sim: SimState,
) {
    let Some(pad) = sim.pad_touched() else {
        checkpoints.touch = None;
        return;
    };
    let sim = sim.snapshot();
    let touch = Some(Touch { pad, switches: sim.switches, waiting: sim.people.len() });
    if std::mem::replace(&mut checkpoints.touch, touch) != touch
        && let Some(checkpoint) = checkpoint_at(pad, &sim, &recording)
    {
        checkpoints.latest = Some(checkpoint);
    }
}

fn checkpoint_at(pad: ObjectId, sim: &Snapshot, attempt: &Attempt) -> Option<Checkpoint> {
    use EventKind::*;
    let (level, mut events) = (&sim.course.level, attempt.history());
    events.retain(|event| {
        event.kind.control().is_some()
            || matches!(event.kind, EnterRoom { .. } | Rescue { .. } | Kill { .. } | Heart { .. })
    });
    // A checkpoint before any event would be the same as starting again.
    if events.is_empty() {
        return None;
    }
    let spot = safe_spot(pad, sim)?;
    let broken = sim
        .course
        .obstacles
        .breakable
        .tiles()
        .filter(|&tile| !sim.obstacles.breakable.contains(tile));
    Some(Checkpoint {
        pad,
        at: Pixel::nearest(sim.course.knowledge().flight_map.space.centre(spot)) + level.corner,
        elapsed: attempt.elapsed(),
        events,
        broken: broken.map(|tile| tile.corner() + level.corner).collect(),
    })
}

/// A place on the pad, if the checker finds a route from there that finishes with fuel to spare.
fn safe_spot(pad: ObjectId, sim: &Snapshot) -> Option<TilePos> {
    let knowledge = sim.course.knowledge();
    let (space, reach, object) =
        (&knowledge.flight_map.space, &knowledge.flight_map.reach, sim.course.level.object(pad));
    let here = space.spot_of(sim.hull.at, |spot| space.steady[sim.switches].contains(spot))?;
    let region = &reach.0[reach.region_at(sim.switches, here)?];
    let is_clear = |spot: TilePos| {
        let under_hull = tiles_under(space.centre(spot), 0.0);
        region.spots.contains(spot) && !sim.obstacles.breakable.any_in(under_hull)
    };
    let distance = |&spot: &TilePos| space.centre(spot).distance(object.centre());
    let spots = space.spots_reaching(object).into_iter().filter(|&spot| is_clear(spot));
    let spot = spots.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let waiting = sim.waiting();
    let from = Departure {
        spot,
        switches: sim.switches,
        waiting: &waiting,
        burnt: 0.0,
        priority: Priority::Distance,
    };
    knowledge.route_planner.route(reach, &from, FUEL_SECONDS).is_ok().then_some(spot)
}
