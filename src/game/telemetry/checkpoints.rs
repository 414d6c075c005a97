//! Notes checkpoints: places from which the level can still be finished, for after a crash.

use bevy::prelude::*;
use rescue_levels::graph::Switches;
use rescue_levels::level::check::FlightMap;
use rescue_levels::level::check::route::{Departure, Priority};
use rescue_levels::level::measures::FUEL_SECONDS;
use rescue_levels::level::{Object, ObjectId, ObjectKind, Pixel, TilePos, TileRect};
use rescue_study::Attempt;
use rescue_study::play::{Checkpoint, Event, EventKind};

use super::Recording;
use crate::game::sim::hull::tiles_under;
use crate::game::sim::{Collapse, SimState, Snapshot};

/// A checkpoint that is not on a pad keeps the hull this many pixels from a hazard, a socket or a draft.
const BERTH: f32 = 16.0;
/// Such a place is looked for within this many tiles of the hull.
const CALM_SEARCH: i32 = 7;

/// Where checkpoints are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CheckpointRule {
    Pads,
    /// At pads, and just after each move and each rescue.
    EveryStep,
}

/// This resource exists only during a flight that has checkpoints.
#[derive(Resource)]
pub struct Checkpoints {
    /// Which checkpoints are noted.
    noted: CheckpointRule,
    /// Which checkpoints a crash goes back to. With `None` it goes back to the start.
    for_crash: Option<CheckpointRule>,
    outlasts_interruption: bool,
    latest: Option<Checkpoint>,
    latest_on_pad: Option<Checkpoint>,
    /// The last touch of a pad that was considered for a checkpoint. A press or a rescue while on the pad
    /// counts as a new touch.
    touch: Option<Touch>,
    /// How many of the attempt's events need no further checkpoint.
    settled: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Touch {
    pad: ObjectId,
    switches: Switches,
    waiting: usize,
}

impl Checkpoints {
    /// Starts to note checkpoints for the flight that has just begun.
    pub fn keep(world: &mut World, rule: CheckpointRule) {
        let latest = world.resource::<Recording>().checkpoint.clone();
        world.insert_resource(Self {
            noted: rule,
            for_crash: Some(rule),
            outlasts_interruption: false,
            latest_on_pad: latest.clone().filter(|checkpoint| !checkpoint.follows_a_step()),
            latest,
            touch: None,
            settled: 0,
        });
    }

    /// Notes a checkpoint after every step, for a flight that must survive an interruption whatever its rule
    /// for crashes is. `pad` is the last checkpoint on a pad from before this flight.
    pub fn keep_every_step(
        world: &mut World,
        for_crash: Option<CheckpointRule>,
        pad: Option<Checkpoint>,
    ) {
        Self::keep(world, CheckpointRule::EveryStep);
        let mut kept = world.resource_mut::<Self>();
        kept.for_crash = for_crash;
        kept.outlasts_interruption = true;
        kept.latest_on_pad = pad.or(kept.latest_on_pad.take());
    }

    /// What to go on from once `attempt` has crashed, or been left.
    pub fn after(&self, attempt: &Attempt) -> Option<Checkpoint> {
        let kept = match self.for_crash? {
            CheckpointRule::Pads => &self.latest_on_pad,
            CheckpointRule::EveryStep => &self.latest,
        };
        Some(Checkpoint { elapsed: attempt.elapsed(), ..kept.clone()? })
    }

    /// What to go on from if `attempt` is cut short by a reload or a kill.
    pub fn after_interruption(&self, attempt: &Attempt) -> Option<Checkpoint> {
        Some(Checkpoint { elapsed: attempt.elapsed(), ..self.latest.clone()? })
    }

    /// The number of events that lead to the checkpoint of [`Self::after_interruption`], if the flight keeps
    /// one.
    pub fn events_for_interruption(&self) -> usize {
        let latest = self.latest.as_ref().filter(|_| self.outlasts_interruption);
        latest.map_or(0, |latest| latest.events.len())
    }

    /// Takes a checkpoint at `spot`, if the checker finds a route from there that finishes with fuel to spare.
    /// Returns whether it did.
    fn take(&mut self, object: ObjectId, spot: TilePos, sim: &Snapshot, attempt: &Attempt) -> bool {
        use EventKind::*;
        let knowledge = sim.course.knowledge();
        let corner = sim.course.level.corner;
        let mut events = attempt.history();
        events.retain(|event| {
            event.kind.control().is_some()
                || matches!(
                    event.kind,
                    EnterRoom { .. } | Rescue { .. } | Kill { .. } | Heart { .. } | Collapse { .. }
                )
        });
        let switches = sim.switches;
        let waiting = &sim.waiting();
        let from = Departure { spot, switches, waiting, burnt: 0.0, priority: Priority::Distance };
        let route =
            || knowledge.route_planner.route(&knowledge.flight_map.reach, &from, FUEL_SECONDS);
        // A checkpoint before any event would be the same as starting again.
        if events.is_empty() || route().is_err() {
            return false;
        }
        let breakable = sim.course.obstacles.breakable.tiles();
        let broken = breakable.filter(|&tile| !sim.obstacles.breakable.contains(tile));
        self.latest = Some(Checkpoint {
            pad: object,
            at: Pixel::nearest(knowledge.flight_map.space.centre(spot)) + corner,
            elapsed: attempt.elapsed(),
            events,
            broken: broken.map(|tile| tile.corner() + corner).collect(),
        });
        true
    }
}

/// A checkpoint with everyone aboard must say whether the cave is falling, and that can take a few ticks to decide.
pub(super) fn is_collapse_settled(collapse: Res<Collapse>, sim: SimState) -> bool {
    *collapse != Collapse::Due || !sim.has_everyone()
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
        && let Some(spot) = spot_on_pad(pad, &sim)
        && checkpoints.take(pad, spot, &sim, &recording)
    {
        checkpoints.latest_on_pad = checkpoints.latest.clone();
    }
}

/// After a move or a rescue, takes a checkpoint as soon as the hull is near a calm place.
pub(super) fn note_step(
    mut checkpoints: If<ResMut<Checkpoints>>,
    recording: Res<Recording>,
    sim: SimState,
) {
    let object_of = |event: &Event| match event.kind {
        EventKind::Rescue { object } => Some(object),
        other => other.control(),
    };
    if checkpoints.noted == CheckpointRule::EveryStep
        && let Some(object) =
            recording.events[checkpoints.settled..].iter().rev().find_map(object_of)
        && let sim = sim.snapshot()
        && let Some(spot) = calm_spot(&sim)
    {
        checkpoints.settled = recording.events.len();
        checkpoints.take(object, spot, &sim, &recording);
    }
}

/// The nearest spot to the hull at which it is in no danger and makes no move by accident. The hull can fly there
/// without a move.
fn calm_spot(sim: &Snapshot) -> Option<TilePos> {
    let FlightMap { space, reach, .. } = &*sim.course.knowledge().flight_map;
    let is_free =
        |spot: TilePos| !sim.obstacles.blocked.any_in(tiles_under(space.centre(spot), 0.0));
    let distance = |&spot: &TilePos| space.centre(spot).distance(sim.hull.at);
    // The nearest steady spot could be on the other side of a door that is waiting to shut.
    let here = space.resting_spot(sim.hull.at, sim.switches);
    let here = here.filter(|spot| distance(spot) < BERTH && is_free(*spot))?;
    let is_calm = |spot: TilePos| {
        let near = tiles_under(space.centre(spot), BERTH);
        let is_risky = |object: &Object| {
            let acts = matches!(object.kind, ObjectKind::Socket { .. } | ObjectKind::Draft { .. });
            (acts || object.kind.hazard().is_some()) && object.rect().tiles().overlaps(near)
        };
        is_free(spot) && !sim.course.level.objects().iter().any(is_risky)
    };
    if is_calm(here) {
        return Some(here);
    }
    let region = &reach.0[reach.region_at(sim.switches, here)?];
    let around = TileRect::spanning(here, here).grown(CALM_SEARCH, CALM_SEARCH).tiles();
    let calm = around.filter(|&spot| region.spots.contains(spot) && is_calm(spot));
    calm.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn spot_on_pad(pad: ObjectId, sim: &Snapshot) -> Option<TilePos> {
    let knowledge = sim.course.knowledge();
    let space = &knowledge.flight_map.space;
    let reach = &knowledge.flight_map.reach;
    let object = sim.course.level.object(pad);
    let here = space.spot_of(sim.hull.at, |spot| space.steady[sim.switches].contains(spot))?;
    let region = &reach.0[reach.region_at(sim.switches, here)?];
    let is_clear = |spot: TilePos| {
        let under_hull = tiles_under(space.centre(spot), 0.0);
        region.spots.contains(spot) && !sim.obstacles.breakable.any_in(under_hull)
    };
    let distance = |&spot: &TilePos| space.centre(spot).distance(object.centre());
    let spots = space.spots_reaching(object).into_iter().filter(|&spot| is_clear(spot));
    spots.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
