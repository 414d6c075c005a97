//! What a pilot can work out from the part of a level that it has seen.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rescue_levels::graph::PerSwitches;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::check::reach::{Entry, Reach, Region};
use rescue_levels::level::check::space::FlightSpace;
use rescue_levels::level::measures::PLANNING_SPEED;
use rescue_levels::level::{ObjectId, ObjectKind, TilePos};
use rescue_levels::random::Random;

use super::guide::{Goal, Guide};
use super::navigator::is_done;
use super::sight::Sight;
use crate::game::sim::{MAX_HEALTH, Snapshot};

/// A heart is worth a detour of this many pixels.
const HEART_DETOUR: f32 = 300.0;

/// How well a pilot thinks.
#[derive(Clone, Copy)]
pub struct Judgement {
    /// The seconds of fuel that the pilot wants to have left when it arrives at a pad.
    pub reserve: f32,
    /// The chance that it tries a move at random, rather than work out which one it needs.
    pub guessing: f64,
    pub limits: Option<Limits>,
}

/// Limits on a pilot's thinking. A pilot that has them also cannot see through rock.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The most moves that the pilot plans ahead. If it sees nothing to gain within them, it tries the move
    /// that it has made least often.
    pub horizon: u32,
    /// The chance, at each move, that it forgets one of the other rooms.
    pub forgetting: f64,
}

/// What a pilot remembers having done.
#[derive(Default)]
pub struct Memory {
    /// How often it has used each button, socket and draft.
    pub uses: BTreeMap<ObjectId, u32>,
    /// A spot in each place that it has been in, with the switches as they were.
    been: Vec<Entry>,
}

impl Memory {
    fn has_been_in(&self, region: &Region) -> bool {
        self.been
            .iter()
            .any(|entry| entry.switches == region.switches && region.spots.contains(entry.spot))
    }
}

/// The level as far as it has been seen, with all the rest taken for rock.
pub struct Belief<'a> {
    sim: &'a Snapshot<'a>,
    sight: &'a Sight,
    space: FlightSpace,
    reach: Reach,
    here: NodeIndex,
    /// The spots from which something new would be seen.
    frontier: PerSwitches<BitGrid>,
    judgement: Judgement,
}

impl<'a> Belief<'a> {
    pub fn new(sim: &'a Snapshot<'a>, sight: &'a Sight, judgement: Judgement) -> Option<Self> {
        let level = &sim.course.level;
        let space = sight.known_space(sim.course);
        let spot = space.spot_of(sim.hull.at, |spot| space.steady[sim.switches].contains(spot))?;
        let (reach, frontier) = if judgement.limits.is_some() {
            // Rock is never seen through, so only a gap that the hull could enter is worth a look.
            let frontier = space.steady.map(|switches, known| {
                let mut unseen = sim.course.knowledge().flight_map.space.steady[switches].clone();
                unseen -= known;
                unseen.grown(1)
            });
            // The way from the start may have been forgotten.
            (
                Reach::explore_from(level, &space, &[Entry { switches: sim.switches, spot }]),
                frontier,
            )
        } else {
            let frontier = sight.0.complement().grown(1).touched(space.footprint);
            (Reach::explore(level, &space), space.steady.map(|_, _| frontier.clone()))
        };
        Some(Self {
            here: reach.region_at(sim.switches, spot)?,
            sim,
            sight,
            space,
            reach,
            frontier,
            judgement,
        })
    }

    fn frontier(&self, region: &Region) -> &BitGrid {
        &self.frontier[region.switches]
    }

    fn is_known(&self, id: ObjectId) -> bool {
        self.sight.knows(self.sim.course.level.object(id))
    }

    fn finds(&self, region: &'a Region, kind: ObjectKind) -> impl Iterator<Item = ObjectId> {
        let is_open = move |&id: &ObjectId| {
            kind == ObjectKind::FuelPad || !is_done(self.sim, id, self.sim.tick)
        };
        let of_kind = region
            .finds
            .iter()
            .copied()
            .filter(move |&id| self.sim.course.level.object(id).kind == kind);
        of_kind.filter(|&id| self.is_known(id)).filter(is_open)
    }

    fn length(&self, guide: &Guide) -> f32 {
        guide.length(self.sim.hull.at, &self.space)
    }

    fn nearest(&self, ids: impl Iterator<Item = ObjectId>) -> Option<Guide> {
        let guides = ids.filter_map(|id| Guide::to_object(self.sim, &self.space, id));
        guides.min_by(|a, b| self.length(a).total_cmp(&self.length(b)))
    }

    /// The first move on the way to a region that is `wanted`, by the fewest moves.
    fn first_move(&self, wanted: impl Fn(&Region) -> bool) -> Option<Guide> {
        self.first_move_within(
            self.judgement.limits.map_or(u32::MAX, |limits| limits.horizon),
            wanted,
        )
    }

    fn first_move_within(
        &self,
        most_moves: u32,
        wanted: impl Fn(&Region) -> bool,
    ) -> Option<Guide> {
        struct Lead {
            region: NodeIndex,
            first: NodeIndex,
            length: u32,
        }
        let moves =
            |from: NodeIndex| self.reach.0.edges(from).filter(|step| self.is_known(*step.weight()));
        let mut queue: VecDeque<Lead> = moves(self.here)
            .map(|step| Lead { region: step.target(), first: step.target(), length: 1 })
            .collect();
        let mut seen: Vec<NodeIndex> = vec![self.here];
        while let Some(Lead { region, first, length }) = queue.pop_front() {
            if wanted(&self.reach.0[region]) {
                return self.nearest(
                    moves(self.here)
                        .filter(|step| step.target() == first)
                        .map(|step| *step.weight()),
                );
            } else if !seen.contains(&region) && length < most_moves {
                seen.push(region);
                queue.extend(moves(region).map(|step| Lead {
                    region: step.target(),
                    first,
                    length: length + 1,
                }));
            }
        }
        None
    }

    pub fn choose(
        &self,
        memory: &mut Memory,
        unfinished: Option<Goal>,
        random: &mut Random,
    ) -> Option<Guide> {
        let sim = self.sim;
        let here = &self.reach.0[self.here];
        let judgement = self.judgement;
        if !memory.has_been_in(here) {
            memory.been.push(Entry { switches: here.switches, spot: here.entry });
        }
        let kept = |test: fn(ObjectKind) -> bool| match unfinished {
            Some(Goal::Object(id)) if test(sim.course.level.object(id).kind) => {
                self.nearest([id].into_iter())
            }
            _ => None,
        };
        let wanted = if sim.people.is_empty() { ObjectKind::Exit } else { ObjectKind::Person };
        let has = |region: &Region, kind: ObjectKind| self.finds(region, kind).next().is_some();

        let fuel = || {
            let pad = self.nearest(self.finds(here, ObjectKind::FuelPad));
            let pad = pad.or_else(|| self.first_move(|region| has(region, ObjectKind::FuelPad)))?;
            let seconds = self.length(&pad) / PLANNING_SPEED;
            // A pad that is close by is worth a stop long before it is needed.
            (sim.hull.fuel < seconds + judgement.reserve
                || (seconds < 3.0 && sim.hull.fuel < 3.0 * judgement.reserve))
                .then_some(pad)
        };
        let heart = || {
            let hearts = sim
                .hearts
                .iter()
                .copied()
                .filter(|&id| sim.hull.health < MAX_HEALTH && self.is_known(id));
            self.nearest(hearts).filter(|guide| self.length(guide) < HEART_DETOUR)
        };
        let explore = || {
            let ends: Vec<TilePos> =
                self.frontier(here).tiles().filter(|&spot| here.spots.contains(spot)).collect();
            Guide::new(sim, &self.space, Goal::Frontier, ends)
        };
        let mut make_a_move = || {
            let reasoned = self.first_move(|region| has(region, wanted));
            // Drafts and the cell make too many positions to cover by chance. So a pilot who cannot plan far
            // enough follows the moves that it knows until it gets somewhere new.
            if reasoned.is_none()
                && judgement.limits.is_some()
                && sim.course.level.has_mechanics()
                && let Some(guide) =
                    self.first_move_within(u32::MAX, |region| !memory.has_been_in(region))
            {
                return Some(guide);
            }
            let reasoned = reasoned.or_else(|| {
                self.first_move(|region| region.spots.intersects(self.frontier(region)))
            });
            let controls: Vec<ObjectId> = self
                .reach
                .0
                .edges(self.here)
                .filter(|edge| edge.target() != self.here)
                .map(|step| *step.weight())
                .filter(|&id| self.is_known(id))
                .collect();
            let Some(reasoned) = reasoned else {
                let fewest = controls.into_iter().min_set_by_key(|id| memory.uses.get(id));
                return judgement
                    .limits
                    .and_then(|_| self.nearest(fewest.choose(random).copied().into_iter()));
            };
            let guess =
                controls.choose(random).copied().filter(|_| random.random_bool(judgement.guessing));
            self.nearest(guess.into_iter()).or(Some(reasoned))
        };
        kept(|kind| kind == ObjectKind::FuelPad)
            .or_else(fuel)
            .or_else(heart)
            .or_else(|| kept(|kind| kind == ObjectKind::Person))
            .or_else(|| self.nearest(self.finds(here, wanted)))
            .or_else(|| kept(|kind| kind.move_kind().is_some()))
            .or_else(explore)
            .or_else(&mut make_a_move)
    }
}
