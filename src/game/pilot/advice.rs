//! The three hints of the map. Each is read off the puzzle graph, so each is true.

use rescue_levels::graph::Color;
use rescue_levels::level::puzzle_graph::Deed;
use rescue_levels::level::{KeyStep, NodeId, ObjectId, PuzzleGraph, PuzzleMove};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    /// The plan lacks this move, and every way to finish makes it.
    Needed(PuzzleMove),
    /// The plan lacks this move, and every shortest way makes it.
    NeededForPar(PuzzleMove),
    /// The plan lacks nothing that all the shortest ways have.
    LacksNothing,
    /// So many of the plan's first moves are on a shortest way. `wrong` is the one after them.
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
}

impl Advice {
    /// The hint for the `press`th press, counted from 0, on a `plan` that begins where `graph` does.
    pub fn on(graph: &PuzzleGraph, plan: &[ObjectId], press: usize, exit: Option<Color>) -> Self {
        let mut here = NodeId::START;
        let steps: Vec<PuzzleMove> = plan
            .iter()
            .map_while(|&object| graph.move_on(here, object).inspect(|step| here = step.target))
            .collect();
        let moves = steps.iter().take_while(|&&step| graph.is_best(step)).count();
        let last_right = steps[..moves].last().map_or(NodeId::START, |last| last.target);
        match graph.shortest_way(last_right).as_deref() {
            None => Self::Trapped,
            Some([]) => Self::Done { moves },
            Some(_) if press == 0 => Self::key_step(graph, &steps, exit),
            Some(_) if press == 1 => Self::Right { moves, wrong: plan.get(moves).copied() },
            Some(&[step, ..]) => Self::Next { moves, step },
        }
    }

    /// A step that every way needs comes before one that only par needs, unless it is obvious and the other is not.
    fn key_step(graph: &PuzzleGraph, steps: &[PuzzleMove], exit: Option<Color>) -> Self {
        let end = steps.last().map_or(NodeId::START, |last| last.target);
        let is_obvious = |step: &PuzzleMove| {
            let is_forced = graph.moves(end).all(|open| open.object == step.object);
            is_forced
                || matches!(step.deed, Deed::Take(_))
                || exit.is_some_and(|exit| step.deed == Deed::Press(exit))
        };
        // Where the cell must go tells most. Of equal steps the last is taken, as it is the hardest to see.
        let worth = |step: &PuzzleMove| {
            (
                !is_obvious(step),
                matches!(step.deed, Deed::Put(_)),
                matches!(step.deed, Deed::Press(_)),
            )
        };
        let best = |needed: Vec<PuzzleMove>| {
            let is_lacking =
                |&step: &PuzzleMove| steps.iter().all(|&own| KeyStep::from(own) != step.into());
            needed.into_iter().filter(is_lacking).max_by_key(worth)
        };
        match (
            best(graph.needed(NodeId::START, |_| true)),
            best(graph.needed(NodeId::START, |step| graph.is_best(step))),
        ) {
            (Some(step), for_par)
                if !is_obvious(&step) || for_par.as_ref().is_none_or(is_obvious) =>
            {
                Self::Needed(step)
            }
            (_, Some(step)) => Self::NeededForPar(step),
            (_, None) => Self::LacksNothing,
        }
    }

    /// What to mark on the map, given the `plan` that it is about.
    pub fn object(self, plan: &[ObjectId]) -> Option<ObjectId> {
        match self {
            Self::Needed(step) | Self::NeededForPar(step) | Self::Next { step, .. } => {
                Some(step.object)
            }
            Self::Right { moves, wrong } => wrong.or(plan[..moves].last().copied()),
            Self::Done { moves } => plan.get(moves).copied(),
            Self::LacksNothing | Self::Trapped => None,
        }
    }

    /// `flown` moves come before the plan's own. `place` gives words such as ", by the wreck".
    pub fn words(self, flown: usize, place: impl Fn(ObjectId) -> String) -> String {
        let duty = |step: PuzzleMove| match step.deed {
            Deed::Put(color) => {
                format!("the cell must go into the {color} socket{}.", place(step.object))
            }
            Deed::Take(color) => {
                format!("you must take the cell from the {color} socket{}.", place(step.object))
            }
            Deed::Press(color) => {
                format!("you must press the {color} button{}.", place(step.object))
            }
            Deed::Ride(_) => format!("you must {step}{}.", place(step.object)),
        };
        let right = |moves: usize| match (moves, if flown == 0 { "first" } else { "next" }) {
            (1, which) => format!("Your {which} move is right."),
            (_, which) => format!("Your {which} {moves} moves are right."),
        };
        match self {
            Self::Needed(step) => format!("At some point {}", duty(step)),
            Self::NeededForPar(step) => format!("For the fewest moves, {}", duty(step)),
            Self::LacksNothing => {
                "Your plan lacks no step that every shortest way has. Ask again for more."
                    .to_owned()
            }
            Self::Right { moves: 0, wrong: None } => {
                "You have planned no move yet. Ask again for the first.".to_owned()
            }
            Self::Right { moves: 0, .. } => format!("Move {} is not on a shortest way.", flown + 1),
            Self::Right { moves, wrong: None } => right(moves),
            Self::Right { moves, .. } => {
                format!("{} Move {} is not.", right(moves), flown + moves + 1)
            }
            Self::Next { moves, step } => {
                format!("For move {}, {step}{}.", flown + moves + 1, place(step.object))
            }
            Self::Done { moves } => format!("No move is needed after move {}.", flown + moves),
            Self::Trapped => "There is no way to finish from here. Restart the level.".to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IteratorRandom;
    use rescue_levels::generate::{Request, generate};
    use rescue_levels::graph::Mechanics;

    use super::*;

    /// The fewest moves that finish without `banned`, by a plain search.
    fn fewest_without(graph: &PuzzleGraph, banned: PuzzleMove) -> Option<u32> {
        let mut reached = std::collections::BTreeSet::from([NodeId::START]);
        (0..graph.nodes().len() as u32).find(|_| {
            let finishes = reached.iter().any(|&node| graph.moves_left(node) == Some(0));
            let moves = Vec::from_iter(reached.iter().flat_map(|&node| graph.moves(node)));
            reached.extend(
                moves
                    .iter()
                    .filter(|step| (step.action, step.object) != (banned.action, banned.object))
                    .map(|step| step.target),
            );
            finishes
        })
    }

    #[test]
    fn each_first_hint_is_true_and_third_hints_finish_in_par() {
        let levels = std::env::var("SOLVER_LEVELS").map_or(12, |count| count.parse().unwrap());
        let mut named = 0;
        for seed in 0..levels {
            let level = generate(Request::standard_with(
                seed,
                4 + (seed % 5) as u8,
                Mechanics::ALL[seed as usize % 4],
            ))
            .unwrap();
            let (graph, mut random) =
                (PuzzleGraph::of(&level).unwrap(), rescue_levels::random::stream(seed, "hints", 0));
            let (mut plan, mut tried, mut here) = (Vec::new(), Vec::new(), NodeId::START);
            for _ in 0..random.random_range(0..5) {
                let step = graph
                    .move_on(here, graph.moves(here).choose(&mut random).unwrap().object)
                    .unwrap();
                plan.push(step.object);
                tried.push(KeyStep::from(step));
                here = step.target;
            }
            let first = Advice::on(&graph, &plan, 0, Some(Color::Blue));
            if let Advice::Needed(step) | Advice::NeededForPar(step) = first {
                let without = fewest_without(&graph, step);
                assert!(
                    without
                        .is_none_or(|moves| moves > graph.par() && first != Advice::Needed(step)),
                    "{seed}"
                );
                assert!(!tried.contains(&step.into()));
                named += 1;
            }
            while let Advice::Next { moves, step } = Advice::on(&graph, &plan, 2, None) {
                assert_eq!(
                    Advice::on(&graph, &plan, 1, None),
                    Advice::Right { moves, wrong: plan.get(moves).copied() }
                );
                plan.truncate(moves);
                plan.push(step.object);
            }
            assert_eq!(
                Advice::on(&graph, &plan, 2, None),
                Advice::Done { moves: graph.par() as usize },
                "{seed}"
            );
        }
        println!("{named} of {levels} first hints named a step");
        assert!(4 * named >= 3 * levels);
    }
}
