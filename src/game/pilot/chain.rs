//! A chain of moves that the player plans on the map, and then flies.

use itertools::Itertools;
use petgraph::visit::EdgeRef;

use super::Sight;
use crate::game::sim::Snapshot;
use crate::graph::Switches;
use crate::graph::puzzle::PositionId;
use crate::level::bits::BitGrid;
use crate::level::check::reach::{Entry, Reach, Region};
use crate::level::puzzle_graph::Deed;
use crate::level::{Extent, Level, ObjectId, ObjectKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChainMove {
    pub control: ObjectId,
    pub deed: Deed,
    to: PositionId,
}

pub struct Chain {
    /// What is known of the level, from where the hull was when the chain was made.
    reach: Reach,
    /// For each region.
    places: Vec<PositionId>,
    footprint: Extent,
    /// Those who had not been rescued then.
    waiting: Vec<ObjectId>,
    pub steps: Vec<ChainMove>,
    /// How many of them have been flown.
    pub done: usize,
    /// Whether the flight has made some other move.
    pub is_left: bool,
}

/// One thing to do on the way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Errand {
    /// The step with this index.
    Move(usize),
    Rescue(ObjectId),
}

/// How things stand at the end of a chain.
pub struct Outlook {
    pub switches: Switches,
    /// All that can be flown over with no further move.
    pub tiles: BitGrid,
    /// Those who could be picked up on the way, and have not been yet.
    pub rescued: Vec<ObjectId>,
    pub finishes: bool,
}

impl Chain {
    /// An empty chain from where the hull is. All that has not been seen is taken for rock.
    pub fn new(sim: &Snapshot, sight: &Sight) -> Option<Self> {
        let (space, switches) = (sight.known_space(sim.course), sim.switches);
        let spot = space.resting_spot(sim.hull.at, switches)?;
        let reach = Reach::explore_from(&sim.course.level, &space, &[Entry { switches, spot }]);
        let places = reach.position_of_regions();
        Some(Self {
            reach,
            places,
            footprint: space.footprint,
            waiting: sim.people.iter().map(|person| person.id).collect(),
            steps: Vec::new(),
            done: 0,
            is_left: false,
        })
    }

    /// A chain from where the hull is now, with as much of the end of `self` as still applies. After a crash
    /// that may include moves that had been flown.
    pub fn carried_on(&self, sim: &Snapshot, sight: &Sight) -> Option<Self> {
        let mut chain = Self::new(sim, sight)?;
        let starts = (0..=self.done)
            .rev()
            .filter(|&first| self.switches(self.position(first)) == sim.switches);
        for first in starts {
            let rest = &self.steps[first..];
            if rest.iter().all(|step| chain.add(step.control, &sim.course.level)) {
                break;
            }
            chain.steps.clear();
        }
        Some(chain)
    }

    /// Where so many of its steps lead.
    fn position(&self, steps: usize) -> PositionId {
        steps.checked_sub(1).map_or(PositionId(0), |last| self.steps[last].to)
    }

    fn regions(&self, position: PositionId) -> impl Iterator<Item = &Region> {
        self.reach
            .0
            .node_weights()
            .zip(&self.places)
            .filter(move |&(_, &place)| place == position)
            .map(|(region, _)| region)
    }

    fn switches(&self, position: PositionId) -> Switches {
        self.regions(position).next().map_or(Switches::START, |region| region.switches)
    }

    /// Every use of a control or a draft in a position, even one that stays in it.
    fn uses(&self, from: PositionId, level: &Level) -> Vec<ChainMove> {
        let edges = self
            .reach
            .0
            .edge_references()
            .filter(|edge| self.places[edge.source().index()] == from);
        let cell = self.switches(from).cell();
        let steps = edges.filter_map(|edge| {
            let (control, to) = (*edge.weight(), self.places[edge.target().index()]);
            Some(ChainMove { control, deed: Deed::of(level.object(control).kind, cell)?, to })
        });
        steps.collect()
    }

    /// The moves that could come next.
    pub fn options(&self, level: &Level) -> Vec<ChainMove> {
        let last = self.position(self.steps.len());
        self.uses(last, level)
            .into_iter()
            .filter(|step| step.to != last)
            .unique_by(|step| step.control)
            .collect()
    }

    /// Returns whether `control` is one of the options.
    pub fn add(&mut self, control: ObjectId, level: &Level) -> bool {
        let step = self.options(level).into_iter().find(|step| step.control == control);
        self.steps.extend(step);
        step.is_some()
    }

    /// Ticks off the next step if the flight has just made it, by its own control or by one that does the same.
    pub fn follow(&mut self, used: ObjectId, level: &Level) {
        let Some(next) = self.steps.get(self.done).filter(|_| !self.is_left).map(|step| step.to)
        else {
            return;
        };
        let here = self.position(self.done);
        let ends = self
            .uses(here, level)
            .into_iter()
            .filter(|step| step.control == used)
            .map(|step| step.to)
            .collect_vec();
        if ends.contains(&next) {
            self.done += 1;
        } else {
            self.is_left = !ends.contains(&here);
        }
    }

    /// The moves, with each person at the first place where they are in reach.
    pub fn tasks(&self) -> Vec<Errand> {
        let mut tasks: Vec<Errand> = Vec::new();
        for index in 0..=self.steps.len() {
            let finds = self.regions(self.position(index)).flat_map(|region| &region.finds);
            for &person in finds.filter(|id| self.waiting.contains(id)) {
                tasks.extend(Some(Errand::Rescue(person)).filter(|task| !tasks.contains(task)));
            }
            tasks.extend((index < self.steps.len()).then_some(Errand::Move(index)));
        }
        tasks
    }

    pub fn outlook(&self, sim: &Snapshot) -> Outlook {
        let (tasks, waiting) = (self.tasks(), sim.people.iter().map(|person| person.id));
        let rescued = waiting.filter(|&id| tasks.contains(&Errand::Rescue(id))).collect_vec();
        let (last, mut spots) = (self.position(self.steps.len()), BitGrid::new(sim.frame()));
        for region in self.regions(last) {
            spots |= &region.spots;
        }
        let has_exit = self
            .regions(last)
            .flat_map(|region| &region.finds)
            .any(|&id| sim.course.level.object(id).kind == ObjectKind::Exit);
        Outlook {
            switches: self.switches(last),
            tiles: spots.covered(self.footprint),
            finishes: has_exit && rescued.len() == sim.people.len(),
            rescued,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Flight, playtest};
    use crate::generate::generate;
    use crate::level::puzzle_graph::{PlanId, PuzzleGraph};
    use crate::level::{TileRect, sketch};
    use crate::play::controls_used;
    use crate::study::Skill;

    #[test]
    fn it_knows_only_what_has_been_seen() {
        let (rock, air) = ("##################", "#..2.....1...1...#");
        let level = sketch::level(&[rock, air, air, "#p.2.S.b.1.p.1.c.#", rock]);
        let after_red = |blocks: i32| {
            let mut sight = Sight::new(level.frame());
            sight.0.fill(TileRect::new(0, 0, blocks * sketch::BLOCK, 20));
            Flight::new(&level).inspect(|sim| {
                let mut chain = Chain::new(sim, &sight).unwrap();
                assert!(chain.add(chain.options(&level)[0].control, &level));
                assert!(
                    chain
                        .outlook(sim)
                        .tiles
                        .tiles()
                        .all(|tile| sight.0.contains(tile) && tile.x >= 16)
                );
                (chain.outlook(sim).rescued.len(), chain.options(&level).len())
            })
        };
        assert_eq!([9, 13, 18].map(after_red), [(0, 0), (1, 0), (1, 1)]);
    }

    #[test]
    fn a_plan_finishes_at_its_last_move_and_a_flight_ticks_its_own_moves_off() {
        for seed in 1..5 {
            let level = generate(format!("RE3-5-3-{seed}").parse().unwrap()).unwrap();
            let (plans, sight) = (PuzzleGraph::of(&level).unwrap(), Sight::whole(level.frame()));
            let flown = controls_used(&playtest(&level, "", Skill::Expert, 1).attempts[0].events);
            Flight::new(&level).inspect(|sim| {
                let mut chain = Chain::new(sim, &sight).unwrap();
                for step in plans.moves_of(PlanId(0)) {
                    assert!(!chain.outlook(sim).finishes && chain.add(step.object, &level));
                }
                assert!(chain.outlook(sim).finishes);
                chain.steps.clear();
                assert!(plans.walk(&flown).iter().all(|step| chain.add(step.object, &level)));
                flown.iter().for_each(|&used| chain.follow(used, &level));
                assert_eq!((chain.done, chain.is_left), (chain.steps.len(), false));
                // Back at the start, the whole chain applies again.
                let mut again = chain.carried_on(sim, &sight).unwrap();
                assert_eq!(again.steps, chain.steps);
                again.follow(ObjectId(0), &level);
                assert!(again.is_left);
            });
        }
    }
}
