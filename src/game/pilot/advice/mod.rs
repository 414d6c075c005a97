//! The four hints of the map. Each is read off the puzzle graph, so each is true.

mod clue;
#[cfg(test)]
mod tests;
mod words;

use rescue_levels::level::{Level, NodeId, ObjectId, PuzzleGraph, PuzzleMove};

use self::clue::Clue;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    /// What stands in the plan's way. It leaves the solving to the player.
    Obstacle(Clue),
    /// The step that overcomes the obstacle, and why.
    Step(Clue),
    /// The plan lacks nothing that all the shortest ways have.
    LacksNothing,
    /// The plan's first moves are on a shortest way, up to this number. `wrong` is the move after them.
    Right {
        moves: usize,
        wrong: Option<ObjectId>,
    },
    /// A shortest way makes this move after the plan's first `moves`.
    Next {
        moves: usize,
        step: PuzzleMove,
    },
    /// The plan's first `moves` are a whole shortest way.
    Done {
        moves: usize,
    },
    Trapped,
    /// The level has no puzzle graph, because it would be too large.
    TooLarge,
    /// The hull is somewhere that the solver does not know, such as in a draft or a tight gap.
    Lost,
}

/// How much a hint tells. The variants go from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Telling {
    Obstacle,
    Step,
    RightMoves,
    NextMove,
}

impl Advice {
    /// The hint on a `plan` that begins where `graph` does.
    pub fn on(graph: &PuzzleGraph, plan: &[ObjectId], telling: Telling) -> Self {
        let mut here = NodeId::START;
        let steps: Vec<PuzzleMove> = plan
            .iter()
            .map_while(|&object| graph.move_on(here, object).inspect(|step| here = step.target))
            .collect();
        let moves = steps.iter().take_while(|&&step| graph.is_best(step)).count();
        let last_right = steps[..moves].last().map_or(NodeId::START, |last| last.target);
        let Some(way) = graph.shortest_way(last_right) else { return Self::Trapped };
        let Some(&step) = way.first() else { return Self::Done { moves } };
        let clue = || Clue::lacking_in(&steps, graph);
        match telling {
            Telling::Obstacle => clue().map_or(Self::LacksNothing, Self::Obstacle),
            Telling::Step => clue().map_or(Self::LacksNothing, Self::Step),
            Telling::RightMoves => Self::Right { moves, wrong: plan.get(moves).copied() },
            Telling::NextMove => Self::Next { moves, step },
        }
    }

    /// What the next press tells. `None` if there is no more to tell.
    pub fn more(&self) -> Option<Telling> {
        match self {
            Self::Obstacle(_) => Some(Telling::Step),
            Self::Step(_) | Self::LacksNothing => Some(Telling::RightMoves),
            Self::Right { .. } => Some(Telling::NextMove),
            Self::Next { .. } | Self::Done { .. } | Self::Trapped | Self::TooLarge | Self::Lost => {
                None
            }
        }
    }

    /// The move that this hint is about, if the hint stays true until the plan has that move.
    pub fn awaited(&self) -> Option<ObjectId> {
        match self {
            Self::Obstacle(clue) | Self::Step(clue) => Some(clue.step.object),
            _ => None,
        }
    }

    /// What to mark on the map, given the `plan` that it is about.
    pub fn marks(&self, plan: &[ObjectId], level: &Level) -> Vec<ObjectId> {
        match *self {
            Self::Obstacle(ref clue) => clue.obstacle(level).marks,
            Self::Step(ref clue) => [&[clue.step.object], clue.people_cut_off()].concat(),
            Self::Next { step, .. } => vec![step.object],
            Self::Right { moves, wrong } => Vec::from_iter(wrong.or(plan[..moves].last().copied())),
            Self::Done { moves } => Vec::from_iter(plan.get(moves).copied()),
            Self::LacksNothing | Self::Trapped | Self::TooLarge | Self::Lost => Vec::new(),
        }
    }
}
