//! The player's plan for the current level. The notebook stores the whole plan, and the part that is left is
//! worked out from the flight.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::ObjectId;
use rescue_study::ThoughtKind;
use rescue_study::play::{Tick, controls_used};

use super::{AttemptEnded, Attempts, Directing, Driver, Explored, Session, Thinks};
use crate::game::pilot::{Chain, Fit, KeptPlan, Recalled, recall};
use crate::game::profile::{Edits, Notebook, NotedPlan};
use crate::game::sim::SimState;
use crate::game::states::{Page, Submenu};
use crate::game::telemetry::Recording;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<PlanEdit>().add_observer(forget_at_the_finish).add_systems(
        Update,
        follow.in_set(Following).after(Directing).run_if(resource_exists::<Planner>),
    );
}

/// Brings the [`Planner`] up to date.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Following;

/// A change that the player makes to the plan.
#[derive(Message, Clone, Debug)]
pub enum PlanEdit {
    /// Adds this object's move to the plan, but only if that move could come next.
    Add(ObjectId),
    Undo,
    Redo,
    /// Cuts the plan back to this many of the moves that are still to be flown.
    GoBackTo(usize),
    /// Starts a new plan with these moves from the level's start.
    BeginWith(Vec<ObjectId>),
}

#[derive(Resource, Default, Deref)]
pub struct Planner {
    #[deref]
    ahead: PlanAhead,
    /// Moves that were taken back, the latest last.
    undone: Vec<ObjectId>,
    /// The edits of the plan that this window wrote last.
    written: Option<Edits>,
}

/// Everything that a [`PlanAhead`] is worked out from. When this changes, whatever was drawn or flown from the
/// plan is out of date.
#[derive(Clone, Default, PartialEq)]
pub struct Basis {
    /// The newest first.
    plans: Vec<NotedPlan>,
    flight: FlightSoFar,
}

#[derive(Clone, Default, PartialEq)]
struct FlightSoFar {
    /// When the attempt began.
    attempt: Option<u64>,
    /// The buttons, sockets and drafts that have been used since the level's start.
    used: Vec<ObjectId>,
    /// When the map was last open. More of the cave may have been seen by then.
    looked: Tick,
}

/// The plan, split into what has been flown and what is left.
#[derive(Default)]
pub struct PlanAhead {
    pub basis: Basis,
    /// The moves that have been made since the level's start.
    pub flown: Vec<ObjectId>,
    /// What is left of the plan. `None` while nothing shows it, or the hull is where no plan can begin.
    pub chain: Option<Chain>,
    recalled: Option<Recalled>,
}

/// What is left of the plan after a move that was not in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    /// This many of the plan's last moves still apply.
    Leaves(usize),
    LeavesNothing,
}

impl Basis {
    fn has_plan(&self) -> bool {
        self.plans.iter().any(|noted| !noted.plan.moves.is_empty())
    }
}

impl PlanAhead {
    pub fn steps(&self) -> usize {
        self.chain.as_ref().map_or(0, |chain| chain.steps.len())
    }

    /// The whole plan from the level's start: the moves that have been flown, and then the chain.
    pub fn moves(&self) -> Vec<ObjectId> {
        self.flown.iter().copied().chain(self.chain.iter().flat_map(Chain::objects)).collect()
    }

    pub fn has_plan(&self) -> bool {
        self.basis.has_plan()
    }

    /// Whether the flight has left the plan, and what is left of it. Going on after the plan's last move does
    /// not count as leaving it.
    pub fn slip(&self) -> Option<Slip> {
        let is_left = |newest: &NotedPlan| !self.flown.starts_with(&newest.plan.moves);
        match self.recalled {
            Some(Recalled { fit: Fit::Part, .. }) => Some(Slip::Leaves(self.steps())),
            Some(_) => None,
            None => self.basis.plans.first().is_some_and(is_left).then_some(Slip::LeavesNothing),
        }
    }

    /// The plan that the flight is on. After a slip there is none, so an edit makes a new plan and the old one stays.
    fn followed(&self) -> Option<Recalled> {
        self.recalled.filter(|recalled| recalled.fit != Fit::Part)
    }

    /// The whole plan, with `rest` in place of the chain.
    fn with_rest(&self, rest: Vec<ObjectId>) -> KeptPlan {
        let mut plan = match self.followed() {
            Some(Recalled { plan, next, .. }) => {
                let KeptPlan { moves, flown } = &self.basis.plans[plan].plan;
                KeptPlan { moves: moves[..next].to_vec(), flown: next.min(*flown) }
            }
            None => KeptPlan { moves: self.flown.clone(), flown: self.flown.len() },
        };
        plan.moves.extend(rest);
        plan
    }
}

impl Planner {
    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }
}

#[derive(SystemParam)]
struct Planning<'w, 's> {
    planner: ResMut<'w, Planner>,
    notebook: ResMut<'w, Notebook>,
    thoughts: MessageWriter<'w, Thinks>,
    session: Res<'w, Session>,
    explored: Res<'w, Explored>,
    recording: Res<'w, Recording>,
    page: Res<'w, State<Page>>,
    sim: SimState<'w, 's>,
}

impl Planning<'_, '_> {
    fn is_on_map(&self) -> bool {
        **self.page == Submenu::Map.into()
    }

    fn basis(&self) -> Basis {
        let looked_before = self.planner.basis.flight.looked;
        Basis {
            plans: self.notebook.plans(self.session.course.id).to_vec(),
            flight: FlightSoFar {
                attempt: self.recording.started,
                used: controls_used(&self.recording.history()),
                looked: if self.is_on_map() { self.recording.ticks } else { looked_before },
            },
        }
    }

    /// Works the plan out again if its basis has changed.
    fn catch_up(&mut self) {
        let basis = self.basis();
        let is_in_flight = (basis.has_plan() || self.session.plan_flight.is_some())
            && !matches!(self.session.driver, Driver::Replay(_));
        let is_shown = is_in_flight || self.is_on_map();
        if basis == self.planner.basis && (self.planner.chain.is_some() || !is_shown) {
            return;
        }
        let old = std::mem::take(&mut self.planner.ahead);
        let flown = match self.session.graph() {
            Some(graph) => graph.walk(&basis.flight.used).iter().map(|step| step.object).collect(),
            None => basis.flight.used.clone(),
        };
        if flown != old.flown {
            self.planner.undone.clear();
        }
        let sim = self.sim.snapshot();
        // The old chain is used again if only the plan was edited, since a chain is slow to make and its start
        // has not moved.
        let mut chain = old.chain.filter(|_| old.basis.flight == basis.flight);
        if chain.is_none() && is_shown {
            chain = Chain::new(&sim, &self.explored);
        }
        let recalled = recall(basis.plans.iter().map(|noted| &noted.plan), &flown, &sim);
        if let Some(chain) = &mut chain {
            chain.steps.clear();
            if let Some(Recalled { plan, next, .. }) = recalled {
                basis.plans[plan].plan.moves[next..].iter().all(|&object| chain.add(object));
            }
        }
        self.planner.ahead = PlanAhead { basis, flown, chain, recalled };
    }

    fn edit(&mut self, edit: &PlanEdit) {
        match *edit {
            PlanEdit::Add(object) => self.add(object),
            PlanEdit::Undo => self.go_back_to(self.planner.steps().saturating_sub(1)),
            PlanEdit::Redo => {
                if let Some(&object) = self.planner.undone.last() {
                    self.add(object);
                }
            }
            PlanEdit::GoBackTo(steps) => self.go_back_to(steps),
            PlanEdit::BeginWith(ref moves) => {
                self.write(KeptPlan { moves: moves.clone(), flown: 0 }, None)
            }
        }
    }

    fn add(&mut self, object: ObjectId) {
        let is_open = |chain: &&Chain| chain.options().iter().any(|step| step.object == object);
        let Some(chain) = self.planner.chain.as_ref().filter(is_open) else { return };
        let mut rest = chain.objects();
        self.log(ThoughtKind::Try { object }, &rest);
        if self.planner.undone.pop() != Some(object) {
            self.planner.undone.clear();
        }
        rest.push(object);
        self.replace_rest(rest);
    }

    fn go_back_to(&mut self, steps: usize) {
        let mut rest = self.planner.chain.as_ref().map(Chain::objects).unwrap_or_default();
        if rest.len() <= steps {
            return;
        }
        while rest.len() > steps
            && let Some(object) = rest.pop()
        {
            self.planner.undone.push(object);
            self.log(ThoughtKind::Undo { object }, &rest);
        }
        self.replace_rest(rest);
    }

    /// Logs a move on the map. It comes after the moves that were flown, and then after those in `planned`.
    fn log(&mut self, kind: ThoughtKind, planned: &[ObjectId]) {
        let moves = [&self.planner.flown, planned].concat();
        let node = self.session.graph().map(|graph| graph.node_after(&moves));
        self.thoughts.write(Thinks { kind, node });
    }

    fn replace_rest(&mut self, rest: Vec<ObjectId>) {
        let ahead = &self.planner.ahead;
        let replaced = ahead.followed().map(|old| ahead.basis.plans[old.plan].edits.clone());
        self.write(ahead.with_rest(rest), replaced);
    }

    fn write(&mut self, plan: KeptPlan, replaced: Option<Edits>) {
        let level = self.session.course.id;
        let own = self.planner.written.as_ref();
        self.planner.written = Some(self.notebook.write(level, plan, replaced.as_ref(), own));
    }
}

fn follow(mut planning: Planning, mut edits: MessageReader<PlanEdit>) {
    planning.catch_up();
    for edit in edits.read() {
        if planning.session.mission.allowed().trials {
            planning.edit(edit);
            planning.catch_up();
        }
    }
}

/// A level that has been finished opens with no plan the next time.
fn forget_at_the_finish(
    _: On<AttemptEnded>,
    mut notebook: ResMut<Notebook>,
    attempts: Res<Attempts>,
) {
    let Some(summary) = &attempts.summary else { return };
    if summary.is_own_finish() {
        notebook.forget(summary.attempt.level);
    }
}
