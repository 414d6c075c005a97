//! The player's plan for the level in hand. It follows the flight, and is kept in the notebook.

use bevy::prelude::*;

use super::{Directing, Driver, Enrolment, Explored, Session};
use crate::game::pilot::{Chain, Fit, KeptPlan, Recalled, Sight, recall};
use crate::game::sim::{LevelSpawned, SimEvent, SimState, Snapshot};
use crate::game::states::{Page, Submenu};
use crate::game::telemetry::Recording;
use crate::level::ObjectId;
use crate::play::controls_used;

/// For each level. One is added whenever the player plans anew after leaving the last.
const MOST_PLANS: usize = 8;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Submenu::Map), |mut planner: If<ResMut<Planner>>| {
        planner.is_current = false
    })
    .add_systems(
        Update,
        (keep, follow)
            .chain()
            .in_set(Following)
            .after(Directing)
            .run_if(resource_exists::<Planner>),
    );
}

/// Brings the [`Planner`] up to date.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Following;

#[derive(Resource, Default)]
pub struct Planner {
    /// What is left of the plan, from where the hull is. `None` while nothing needs it.
    pub chain: Option<Chain>,
    /// The moves that led there from the level's start.
    pub flown: Vec<ObjectId>,
    /// Goes up with each change of the chain.
    pub revision: u32,
    /// The newest first.
    plans: Vec<KeptPlan>,
    recalled: Option<Recalled>,
    /// Moves that were taken back, the latest last.
    undone: Vec<ObjectId>,
    /// Whether the chain begins where the flight is now.
    is_current: bool,
    is_unsaved: bool,
}

/// What a move that was not in the plan has left of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    /// So many of its last moves.
    Leaves(usize),
    LeavesNothing,
}

impl Planner {
    pub fn steps(&self) -> usize {
        self.chain.as_ref().map_or(0, |chain| chain.steps.len())
    }

    /// From the level's start: those that have been flown, and then the chain.
    pub fn moves(&self) -> Vec<ObjectId> {
        self.flown.iter().copied().chain(self.chain.iter().flat_map(Chain::objects)).collect()
    }

    pub(super) fn current_chain(&self) -> Option<&Chain> {
        self.chain.as_ref().filter(|_| self.is_current)
    }

    pub fn has_plan(&self) -> bool {
        self.plans.iter().any(|plan| !plan.moves.is_empty())
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// A flight that has made all of a plan's moves and gone on has not slipped.
    pub fn slip(&self) -> Option<Slip> {
        match self.recalled {
            Some(Recalled { fit: Fit::Part, .. }) => Some(Slip::Leaves(self.steps())),
            None if self.plans.first().is_some_and(|plan| !self.flown.starts_with(&plan.moves)) => {
                Some(Slip::LeavesNothing)
            }
            Some(_) | None => None,
        }
    }

    /// Returns whether `object` is that of a move that could come next.
    pub fn add(&mut self, object: ObjectId) -> bool {
        let is_added = self.chain.as_mut().is_some_and(|chain| chain.add(object));
        if is_added {
            if self.undone.pop() != Some(object) {
                self.undone.clear();
            }
            self.write_down();
        }
        is_added
    }

    /// Takes back all but the first `steps` moves, and returns them, the last first.
    pub fn go_back_to(&mut self, steps: usize) -> Vec<ObjectId> {
        let Some(chain) = self.chain.as_mut().filter(|chain| steps < chain.steps.len()) else {
            return Vec::new();
        };
        let undone: Vec<ObjectId> =
            chain.steps.drain(steps..).rev().map(|step| step.object).collect();
        self.undone.extend(&undone);
        self.write_down();
        undone
    }

    pub fn redo(&mut self) -> Option<ObjectId> {
        self.undone.last().copied().filter(|&object| self.add(object))
    }

    /// Makes `moves`, which begin at the level's start, the newest plan.
    pub fn begin_with(&mut self, moves: Vec<ObjectId>) {
        self.put_first(KeptPlan { moves, flown: 0 });
    }

    /// The chain replaces the rest of the plan that the flight is on. After a slip it is a new plan, and the old stays.
    fn write_down(&mut self) {
        let mut plan = match self.recalled.filter(|recalled| recalled.fit != Fit::Part) {
            Some(Recalled { plan, next, .. }) => {
                let KeptPlan { moves, flown } = self.plans.remove(plan);
                KeptPlan { moves: moves[..next].to_vec(), flown: flown.min(next) }
            }
            None => KeptPlan { moves: self.flown.clone(), flown: self.flown.len() },
        };
        let next = plan.moves.len();
        plan.moves.extend(self.chain.iter().flat_map(Chain::objects));
        self.put_first(plan);
        (self.recalled, self.revision) =
            (Some(Recalled { plan: 0, fit: Fit::Whole, next }), self.revision + 1);
    }

    fn put_first(&mut self, plan: KeptPlan) {
        self.plans.insert(0, plan);
        self.plans.truncate(MOST_PLANS);
        (self.recalled, self.is_unsaved) = (None, true);
    }

    /// It stays out of date while the hull is where no chain can begin.
    fn catch_up(&mut self, flown: Vec<ObjectId>, sim: &Snapshot, sight: &Sight) {
        let Some(mut chain) = Chain::new(sim, sight) else { return };
        self.recalled = recall(&self.plans, &flown, sim);
        if let Some(Recalled { plan, next, .. }) = self.recalled {
            self.plans[plan].moves[next..].iter().all(|&object| chain.add(object));
        }
        if flown != self.flown {
            self.undone.clear();
        }
        (self.chain, self.flown, self.is_current, self.revision) =
            (Some(chain), flown, true, self.revision + 1);
    }
}

/// Takes up the notebook's plans as a level begins, and puts each change back.
fn keep(mut planner: ResMut<Planner>, mut enrolment: Enrolment, session: Res<Session>) {
    let level = session.course.id;
    if session.mission.is_demo() {
        return;
    }
    if planner.is_added() {
        planner.plans = enrolment.notebook().plans(level).to_vec();
    } else if std::mem::take(&mut planner.is_unsaved) {
        enrolment.note(|notebook| notebook.keep(level, planner.plans.clone()));
    }
}

fn follow(
    mut planner: ResMut<Planner>,
    (mut spawns, mut events): (MessageReader<LevelSpawned>, MessageReader<SimEvent>),
    (session, explored, recording): (Res<Session>, Res<Explored>, Res<Recording>),
    page: Res<State<Page>>,
    sim: SimState,
) {
    if spawns.read().count() + events.read().filter_map(|event| event.0.control()).count() > 0 {
        planner.is_current = false;
    }
    let is_shown = (planner.has_plan() || session.plan_flight.is_some())
        && !matches!(session.driver, Driver::Replay(_));
    if !planner.is_current && (is_shown || **page == Submenu::Map.into()) {
        let used = controls_used(&recording.history());
        let moves =
            session.graph().map(|graph| graph.walk(&used).iter().map(|step| step.object).collect());
        planner.catch_up(moves.unwrap_or(used), &sim.snapshot(), &explored);
    }
}
