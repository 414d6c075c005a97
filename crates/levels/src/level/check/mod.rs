//! The checker: proves on the final tiles that a level can be finished, and that it is fair.

mod bound;
mod drafts;
mod finding;
pub(crate) mod hazards;
mod narrows;
pub(crate) mod placement;
pub mod reach;
pub mod route;
pub mod space;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_mechanics;

pub use finding::{Finding, FindingKind};

use self::bound::OuterBound;
use self::placement::Placement;
use self::reach::{Entry, Reach, is_destination};
use self::route::{Departure, Route, RoutePlanner, Stranded};
use self::space::{FlightSpace, OpenTiles, footprint};
use super::bits::BitGrid;
use super::measures::{FAIR_FUEL_SHARE, FAIR_MARGIN, FUEL_SECONDS, MARGIN_STEP};
use super::rooms::{Mismatch, RoomMap};
use super::{Level, ObjectId, ObjectKind, Pixel, TilePos};
use crate::graph::{Color, ExplorerRuns, Lock, MeasureError, Measures};

/// Clearance is not measured past this many pixels.
const MAX_CLEARANCE: i32 = 64;

/// Which version of the rules of fairness applies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rulebook {
    /// Generator 3 and layouts accept a cave by these rules, so they must never change.
    Generators,
    /// Adds the rules that only a hand-drawn level can break. They concern large drafts, drafts in a row,
    /// breakable rock in a draft, and hazards above one another or behind rock.
    Current,
}

/// The checker's verdict on a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Whether the hull can get to an exit.
    pub solvable: bool,
    /// Whether one flight can rescue everyone and then get to an exit.
    pub all_rescuable: bool,
    /// The number of places in which the hull can get stuck for good.
    pub traps: usize,
    /// The most pixels that can be added on every side of the hull with an exit still in reach.
    pub clearance: Option<i32>,
    /// Every fault, errors first.
    pub findings: Vec<Finding>,
    /// Depth, plans and forks, read from the tiles and with the level's people.
    pub measures: Result<Measures, MeasureError>,
    /// Resistance and luck. `None` for a level that has a trap or no known depth, and if the explorer's runs
    /// would look at more than 100 million moves.
    pub explorer: Option<ExplorerRuns>,
}

impl Report {
    /// Whether the level can be finished with everyone, whatever the player does first.
    pub fn passes(&self) -> bool {
        self.all_rescuable && !self.findings.iter().any(|finding| finding.kind.is_error())
    }

    /// Whether it passes, and breaks no rule of fairness either.
    pub fn is_fair(&self) -> bool {
        self.passes() && self.findings.is_empty()
    }
}

/// Checks any level, generated or imported. `docs/generating.md` gives the rules.
pub fn check(level: &Level) -> Report {
    let open = OpenTiles::of(level);
    let hull = FlightMap::of_player(level, &open, 0);
    let mut findings = all_findings_with(level, &open, &hull, Rulebook::Current);
    name_missing_buttons(level, &mut findings);
    let traps = findings.iter().filter(|finding| finding.kind == FindingKind::Trap).count();
    let measures = hull.reach.measures(level);
    let depth = MeasureError::depth_in(measures).filter(|_| traps == 0);
    Report {
        solvable: hull.reach.reaches_an_exit(level),
        all_rescuable: hull.reach.can_rescue_everyone(level),
        traps,
        clearance: clearance(level, &open),
        findings,
        measures,
        explorer: depth.and_then(|depth| hull.reach.positions(level).explorer_runs(depth)),
    }
}

/// If no button or socket opens a color, this reports that first, and drops the finding for each of that
/// color's doors.
fn name_missing_buttons(level: &Level, findings: &mut Vec<Finding>) {
    for color in Color::ALL {
        let opens = |kind: ObjectKind| kind.is_control() && kind.color() == Some(color);
        if level.ids(opens).next().is_some() {
            continue;
        }
        let doors =
            level.terrain.doors(Lock::OpenedBy(color)).parts().filter_map(|door| door.bounds());
        let places: Vec<Pixel> = doors.map(|door| Pixel::nearest(door.pixels().centre())).collect();
        let Some(&at) = places.first() else { continue };
        findings.retain(|finding| {
            finding.kind != FindingKind::Unreachable { what: "door" }
                || !places.contains(&finding.at)
        });
        findings.insert(0, Finding { kind: FindingKind::NoButton { color }, at });
    }
}

/// The findings by which generator 3 and layouts accept a cave.
pub(crate) fn all_findings(level: &Level) -> Vec<Finding> {
    let open = OpenTiles::of(level);
    all_findings_with(level, &open, &FlightMap::of_player(level, &open, 0), Rulebook::Generators)
}

fn all_findings_with(
    level: &Level,
    open: &OpenTiles,
    hull: &FlightMap,
    rules: Rulebook,
) -> Vec<Finding> {
    let mut findings = findings_with(level, open, hull, rules);
    if !findings.iter().any(|finding| finding.kind.is_error()) {
        let traps = hull.bound(level).map(|bound| bound.traps()).unwrap_or_default();
        findings
            .splice(..0, traps.into_iter().map(|spot| hull.finding_at(spot, FindingKind::Trap)));
    }
    findings
}

/// Only the measures that [`check`] gives, without its other work.
pub fn measures(level: &Level) -> Result<Measures, MeasureError> {
    FlightMap::of_player(level, &OpenTiles::of(level), 0).reach.measures(level)
}

/// Only the resistance and luck that [`check`] gives, for a level whose depth is known.
pub fn explorer_runs(level: &Level, depth: u32) -> Option<ExplorerRuns> {
    FlightMap::of_player(level, &OpenTiles::of(level), 0)
        .reach
        .positions(level)
        .explorer_runs(depth)
}

pub(crate) fn clearance(level: &Level, open: &OpenTiles) -> Option<i32> {
    let footprint = |margin: i32| footprint(level.player().size, margin);
    let gets_out = |&margin: &i32| {
        footprint(margin) == footprint(margin - MARGIN_STEP) && margin > 0
            || Reach::gets_out(level, &FlightSpace::new(level, open, level.player(), margin))
    };
    (0..=MAX_CLEARANCE).step_by(MARGIN_STEP as usize).take_while(gets_out).last()
}

/// The findings by which generators 1 and 2 accept a cave, so their codes depend on them. They leave out
/// the traps that only the [`OuterBound`] finds. A generated cave has no button near a door or behind a
/// gap, and the sweep runs the whole of [`check`] on each.
pub fn findings(level: &Level) -> Vec<Finding> {
    let open = OpenTiles::of(level);
    findings_with(level, &open, &FlightMap::of_player(level, &open, 0), Rulebook::Current)
}

/// Where a hull with some margin fits, and where it can get to.
pub struct FlightMap {
    pub space: FlightSpace,
    pub reach: Reach,
}

/// Something that the hull cannot get to.
#[derive(PartialEq)]
struct Missed {
    what: &'static str,
    at: Pixel,
}

impl FlightMap {
    /// The map for the helicopter's hull, whatever box the level was made for.
    pub fn new(level: &Level, open: &OpenTiles, margin: i32) -> Self {
        Self::of(level, FlightSpace::new(level, open, level.start(), margin))
    }

    pub fn of_player(level: &Level, open: &OpenTiles, margin: i32) -> Self {
        Self::of(level, FlightSpace::new(level, open, level.player(), margin))
    }

    fn of(level: &Level, space: FlightSpace) -> Self {
        Self { reach: Reach::explore(level, &space), space }
    }

    /// A flight from the start that rescues everyone, with at most `share` of a tank between pads.
    pub fn route(&self, level: &Level, share: f32) -> Result<Route, Stranded> {
        self.route_by(&RoutePlanner::new(level, &self.space, &self.reach), level, share)
    }

    fn route_by(
        &self,
        planner: &RoutePlanner,
        level: &Level,
        share: f32,
    ) -> Result<Route, Stranded> {
        let start = self.reach.0.node_weights().next().ok_or(Stranded(Vec::new()))?;
        let waiting: Vec<ObjectId> = level.all(ObjectKind::Person).collect();
        let from = Departure {
            spot: start.entry,
            switches: start.switches,
            waiting: &waiting,
            burnt: 0.0,
            priority: route::Priority::Distance,
        };
        planner.route(&self.reach, &from, share * FUEL_SECONDS)
    }

    /// What is wrong with where its drafts and hazards lie.
    pub fn faults_of_drafts_and_hazards(&self, level: &Level, rules: Rulebook) -> Vec<Finding> {
        [drafts::findings(level, &self.space, rules), hazards::findings(level, &self.space, rules)]
            .concat()
    }

    fn missed(&self, level: &Level, rules: Rulebook) -> Vec<Missed> {
        let is_reached = |&id: &ObjectId| match level.object(id).kind {
            ObjectKind::Exit => self.reach.reaches_an_exit(level),
            ObjectKind::Draft { .. } if rules == Rulebook::Current => {
                self.space.winds_joined_to(id).iter().any(|wind| self.reach.reaches(wind.object))
            }
            _ => self.reach.reaches(id),
        };
        let objects = level.ids(|kind| is_destination(kind) || kind.move_kind().is_some());
        let mut missed: Vec<Missed> = (objects
            .filter(|id| !is_reached(id))
            .map(|id| level.object(id)))
        .map(|object| Missed { what: object.kind.name(), at: Pixel::nearest(object.centre()) })
        .collect();

        let mut spots = BitGrid::new(level.frame());
        for region in self.reach.0.node_weights() {
            spots |= &region.spots;
        }
        let swept = spots.covered(self.space.footprint);
        let doors = Lock::all().flat_map(|lock| level.terrain.doors(lock).parts());
        let doors = doors.filter(|door| !door.intersects(&swept)).filter_map(|door| door.bounds());
        let doorways = level.plan.iter().flat_map(|plan| plan.doorways.iter().copied());
        for door in doors.chain(doorways.filter(|doorway| !swept.contains(doorway.middle()))) {
            let door = Missed { what: "door", at: Pixel::nearest(door.pixels().centre()) };
            if !missed.contains(&door) {
                missed.push(door);
            }
        }
        missed
    }

    fn traps(&self, level: &Level, kind: FindingKind) -> Vec<Finding> {
        self.reach.traps(level).into_iter().map(|spot| self.finding_at(spot, kind)).collect()
    }

    fn finding_at(&self, spot: TilePos, kind: FindingKind) -> Finding {
        Finding { kind, at: Pixel::nearest(self.space.centre(spot)) }
    }

    /// `None` if the hull does not fit at the start.
    pub fn bound<'a>(&'a self, level: &'a Level) -> Option<OuterBound<'a>> {
        let start = self.reach.0.node_weights().next()?;
        Some(OuterBound::new(
            level,
            &self.space,
            Entry { switches: start.switches, spot: start.entry },
        ))
    }
}

fn findings_with(
    level: &Level,
    open: &OpenTiles,
    hull: &FlightMap,
    rules: Rulebook,
) -> Vec<Finding> {
    let at_start = |kind: FindingKind| Finding { kind, at: Pixel::nearest(level.start().centre()) };
    if hull.reach.0.node_count() == 0 {
        return vec![at_start(FindingKind::StartBlocked)];
    }
    let mut found = hull.traps(level, FindingKind::Trap);
    if level.all(ObjectKind::Exit).next().is_none() {
        found.push(at_start(FindingKind::NoExit));
    }
    let missed = hull.missed(level, rules);
    found.extend(missed.iter().map(|&Missed { what, at }| {
        let kind = if what == ObjectKind::Exit.name() {
            FindingKind::ExitUnreachable
        } else if what == ObjectKind::Person.name() {
            FindingKind::PersonUnreachable
        } else {
            FindingKind::Unreachable { what }
        };
        Finding { kind, at }
    }));
    found.extend(hull.faults_of_drafts_and_hazards(level, rules));
    let is_broken = found.iter().any(|finding| finding.kind.is_error());

    let rooms = RoomMap::of(level);
    found.extend(graph_finding(level, &rooms));
    found.extend(clearance_findings(level, open, hull, &missed, rules));
    found.extend(Placement::new(level).findings(&rooms));
    if !is_broken {
        let planner = match rules {
            Rulebook::Generators => RoutePlanner::new(level, &hull.space, &hull.reach),
            Rulebook::Current => RoutePlanner::with_long_rides(level, &hull.space, &hull.reach),
        };
        found.extend(fuel_finding(level, hull, &planner));
        found.extend(dry_finding(level, hull, &planner));
    }
    found.sort_by_key(|finding| !finding.kind.is_error());
    found
}

fn graph_finding(level: &Level, rooms: &RoomMap) -> Option<Finding> {
    let plan = level.plan.as_ref()?;
    let mismatch = match rooms.read_graph(level, plan) {
        Err(mismatch) => mismatch,
        Ok(read) if read.clone().sorted() == plan.graph.clone().sorted() => return None,
        Ok(read) => {
            let door = read.doors().iter().zip(plan.graph.doors()).position(|(a, b)| a != b);
            Mismatch::Differs(door.map_or(plan.centres[0], |index| plan.doorways[index].middle()))
        }
    };
    Some(match mismatch {
        Mismatch::Leak(tile) => Finding { kind: FindingKind::Leak, at: tile.corner() },
        Mismatch::Differs(tile) => Finding { kind: FindingKind::GraphMismatch, at: tile.corner() },
    })
}

/// Reports what the hull can reach, but could not with the fair margin added. One narrow passage can cut off
/// half a level. So this lists the narrow passages, and then only the objects that are too cramped in
/// themselves.
fn clearance_findings(
    level: &Level,
    open: &OpenTiles,
    hull: &FlightMap,
    hopeless: &[Missed],
    rules: Rulebook,
) -> Vec<Finding> {
    let fair = FlightMap::of_player(level, open, FAIR_MARGIN);
    let mut missed = fair.missed(level, rules);
    missed.retain(|miss| !hopeless.contains(miss));
    let mut found = fair.traps(level, FindingKind::TightTrap);
    if !found.is_empty() && !hull.reach.traps(level).is_empty() {
        found.clear();
    }
    if missed.is_empty() && found.is_empty() {
        return found;
    }
    let passages = narrows::narrow_passages(open, hull);
    if !passages.is_empty() {
        found = passages;
        let has_room = |id: ObjectId| {
            let spots = fair.space.spots_reaching(level.object(id));
            spots.iter().any(|&spot| fair.space.free.values().any(|free| free.contains(spot)))
        };
        let cramped: Vec<ObjectId> = level.ids(|_| true).filter(|&id| !has_room(id)).collect();
        missed.retain(|miss| {
            cramped.iter().any(|&id| Pixel::nearest(level.object(id).centre()) == miss.at)
        });
    }
    found.extend(
        missed.iter().map(|&Missed { what, at }| Finding { kind: FindingKind::Tight { what }, at }),
    );
    found
}

/// A finding for a place that is too far from every fuel pad. A draft or a taken cell can cut off the pads, so
/// it is not enough that one route has fuel.
fn dry_finding(level: &Level, hull: &FlightMap, planner: &RoutePlanner) -> Option<Finding> {
    level.has_mechanics().then_some(())?;
    let spot = planner.spot_far_from_pads(&hull.reach, FAIR_FUEL_SHARE * FUEL_SECONDS)?;
    Some(hull.finding_at(spot, FindingKind::PadOutOfReach))
}

fn fuel_finding(level: &Level, hull: &FlightMap, planner: &RoutePlanner) -> Option<Finding> {
    let Stranded(flown) = hull.route_by(planner, level, FAIR_FUEL_SHARE).err()?;
    let at = flown.last().map_or(level.start().centre(), |&id| level.object(id).centre());
    Some(Finding { kind: FindingKind::FuelGap, at: Pixel::nearest(at) })
}
