//! Chooses what the first two hints are about.

use rescue_levels::graph::Color;
use rescue_levels::level::puzzle_graph::Deed;
use rescue_levels::level::{
    Action, Idea, IdeaKind, KeyStep, NodeId, ObjectId, PuzzleGraph, PuzzleMove, Reason,
};

/// Something that a plan lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clue {
    /// The move that would supply it.
    pub(super) step: PuzzleMove,
    /// The move before that one, in a shortest way.
    pub(super) before: Option<PuzzleMove>,
    pub(super) idea: Option<Idea>,
    /// Why every way to finish needs the step. `None` if it is needed only to finish in par.
    pub(super) reason: Option<Reason>,
}

fn uses(plan: &[PuzzleMove], step: PuzzleMove) -> usize {
    plan.iter().filter(|&&own| KeyStep::from(own) == step.into()).count()
}

fn lacks(plan: &[PuzzleMove], idea: &Idea) -> bool {
    match idea.kind {
        IdeaKind::DraftTwice | IdeaKind::ButtonTwice => uses(plan, idea.step) < 2,
        IdeaKind::CellTakenBack => {
            plan.iter().filter(|step| step.action == Action::Put).count() < 2
        }
        _ => uses(plan, idea.step) == 0,
    }
}

/// A step that the plan lacks, for a level with no idea. A step that every way needs is preferred to one that
/// only par needs, unless the first is obvious and the second is not.
fn missing_step(plan: &[PuzzleMove], graph: &PuzzleGraph) -> Option<PuzzleMove> {
    let end = plan.last().map_or(NodeId::START, |last| last.target);
    let is_obvious = |step: &PuzzleMove| {
        let is_forced = graph.moves(end).all(|open| open.object == step.object);
        is_forced || matches!(step.deed, Deed::Take(_) | Deed::Press(Color::Blue))
    };
    let for_par = graph.needed(NodeId::START, |step| graph.is_best(step));
    let for_any_way = graph.key_steps(NodeId::START);
    // Of equal steps the last is taken, as it is the hardest to see.
    let missing = for_par.into_iter().filter(|&step| uses(plan, step) == 0);
    missing.max_by_key(|step| (!is_obvious(step), for_any_way.contains(&KeyStep::from(*step))))
}

impl Clue {
    /// The most telling idea that `plan` lacks, or else a step that it lacks.
    pub(super) fn lacking_in(plan: &[PuzzleMove], graph: &PuzzleGraph) -> Option<Self> {
        let idea = graph.ideas().into_iter().find(|idea| lacks(plan, idea));
        let step = idea.as_ref().map(|idea| idea.step).or_else(|| missing_step(plan, graph))?;
        let way = graph.shortest_way(NodeId::START)?;
        let before = way.into_iter().find(|earlier| earlier.target == step.source);
        Some(Self { step, before, idea, reason: graph.reason(NodeId::START, step.into()) })
    }

    pub(super) fn people_cut_off(&self) -> &[ObjectId] {
        self.reason.as_ref().map_or(&[], |reason| &reason.cuts_off)
    }
}
