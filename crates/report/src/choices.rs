//! The plans that flights took on a level, and which way they went at each fork.

use std::collections::BTreeSet;

use glam::Vec2;
use maud::{Markup, html};
use rescue_levels::level::Level;
use rescue_levels::level::puzzle_graph::{Deed, Fork, PlanId, PuzzleGraph, PuzzleMove};
use rescue_study::play::{buttons_pressed, controls_used, moves_made};
use rescue_study::run::Run;

use super::figure::puzzle::Way;
use super::markup::{head, share};

/// At most this many of a level's forks are reported.
const MOST_FORKS: usize = 8;

/// How a run went about a level's puzzle.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    /// The presses made, including those before the attempt's checkpoint.
    pub presses: u32,
    /// `None` for a flight through drafts on a level whose positions are not known.
    pub moves: Option<u32>,
    /// `None` for an unfinished run, and for one that found a longer way.
    pub plan: Option<PlanId>,
}

impl Approach {
    pub fn of(run: &Run, plans: Option<&PuzzleGraph>) -> Self {
        let events = run.history();
        let controls = controls_used(&run.history());
        let plan = plans.filter(|_| run.is_completed()).and_then(|plans| plans.taken(&controls));
        Self {
            presses: buttons_pressed(&events).len() as u32,
            moves: moves_made(&events, plans),
            plan,
        }
    }
}

/// One of a fork's options, and the participants who took it the first time that they came there.
struct Branch {
    step: PuzzleMove,
    chosen_by: usize,
}

/// A way through the cave, and who took it.
pub(super) struct Taken {
    pub way: Way,
    /// What the legend says of it.
    pub words: String,
    pub label: Option<Label>,
}

pub(super) struct Label {
    pub at: Vec2,
    pub words: String,
}

pub(super) struct Choices<'a> {
    level: &'a Level,
    plans: &'a PuzzleGraph,
    finished: Vec<Approach>,
    forks: Vec<Vec<Branch>>,
}

fn branches(fork: &Fork, plans: &PuzzleGraph, runs: &[&Run]) -> Vec<Branch> {
    let first_choice = |own: &[&Run]| {
        let mut moves = own.iter().flat_map(|run| plans.walk(&controls_used(&run.history())));
        moves.find(|step| step.from == fork.position)
    };
    let chosen: Vec<PuzzleMove> =
        runs.chunk_by(|a, b| a.participant == b.participant).filter_map(first_choice).collect();
    let branch = |&step: &PuzzleMove| Branch {
        step,
        chosen_by: chosen.iter().filter(|made| made.to == step.to).count(),
    };
    fork.options.iter().map(branch).collect()
}

fn letter(index: usize) -> char {
    (b'A' + (index % 26) as u8).into()
}

impl<'a> Choices<'a> {
    /// `runs` come grouped by participant.
    pub fn of(level: &'a Level, plans: &'a PuzzleGraph, runs: &[&Run]) -> Self {
        let finished = runs.iter().filter(|run| run.is_completed());
        Self {
            level,
            plans,
            finished: finished.map(|run| Approach::of(run, Some(plans))).collect(),
            forks: plans
                .forks()
                .iter()
                .take(MOST_FORKS)
                .map(|fork| branches(fork, plans, runs))
                .collect(),
        }
    }

    fn taking(&self, plan: Option<PlanId>) -> usize {
        self.finished.iter().filter(|approach| approach.plan == plan).count()
    }

    /// Each plan, with the finished runs that took it.
    pub fn plans(&self) -> Vec<Taken> {
        let taken = |plan: PlanId| {
            let count = self.taking(Some(plan));
            let share = count as f32 / self.finished.len().max(1) as f32;
            Taken {
                way: Way { lines: self.plans.route(self.level, plan), index: plan.0, share },
                words: format!(
                    "plan {}: {count} of {} finishes",
                    plan.number(),
                    self.finished.len()
                ),
                label: None,
            }
        };
        self.plans.first_few().map(taken).collect()
    }

    /// For each fork, the way to each of its moves, with the participants who chose it.
    pub fn forks(&self) -> impl Iterator<Item = Vec<Taken>> {
        self.forks.iter().map(|branches| {
            let total: usize = branches.iter().map(|branch| branch.chosen_by).sum();
            let taken = |(index, &Branch { step, chosen_by }): (usize, &Branch)| {
                let share = chosen_by as f32 / total.max(1) as f32;
                let verdict = if self.plans.is_planned(step) { "on a plan" } else { "on no plan" };
                Taken {
                    way: Way { lines: self.plans.approach(self.level, step), index, share },
                    words: format!("{}: {step}, {verdict}", letter(index)),
                    label: Some(Label {
                        at: self.level.object(step.object).centre(),
                        words: format!("{}: {chosen_by} of {total}", letter(index)),
                    }),
                }
            };
            branches.iter().enumerate().map(taken).collect()
        })
    }

    pub fn tables(&self) -> Markup {
        let depth = self.plans.par();
        let total = self.finished.len();
        let over = |approach: &Approach| approach.moves.unwrap_or(0).saturating_sub(depth);
        let excesses: BTreeSet<u32> = self.finished.iter().map(over).collect();
        let said = |step: PuzzleMove| match step.deed {
            Deed::Press(color) => color.to_string(),
            other => other.to_string(),
        };
        let spelled = |plan: PlanId| {
            let deeds: Vec<String> = self.plans.moves_of(plan).into_iter().map(said).collect();
            format!("{}. {}", plan.number(), deeds.join(" → "))
        };
        let listed: usize = self.plans.first_few().map(|plan| self.taking(Some(plan))).sum();
        html! {
            h2 { "Plans taken" }
            p.note { "This level has " (self.plans.measures().map_or(format!("depth {depth}, and too many plans to count"), |measures| measures.to_string())) "." }
            table {
                (head(&["Plan"], &["Finished runs", "Share", ""]))
                @for plan in self.plans.first_few() { (share(&spelled(plan), self.taking(Some(plan)), total)) }
                (share("Another way", total - listed, total))
            }
            h2 { "Moves over the fewest" }
            table {
                (head(&["Over"], &["Finished runs", "Share", ""]))
                @for excess in excesses {
                    (share(&format!("+{excess}"), self.finished.iter().filter(|approach| over(approach) == excess).count(), total))
                }
            }
            @if !self.forks.is_empty() {
                h2 { "Choices at forks" }
                p.note { "Each participant's move the first time that they came to the fork." }
                table {
                    (head(&["Move"], &["Participants", "Share", ""]))
                    @for (number, branches) in (1..).zip(&self.forks) {
                        @for (index, &Branch { step, chosen_by }) in branches.iter().enumerate() {
                            @let verdict = if self.plans.is_planned(step) { "on a plan" } else { "on no plan" };
                            (share(&format!("Fork {number}, {}: {}, {verdict}", letter(index), said(step)), chosen_by, branches.iter().map(|branch| branch.chosen_by).sum()))
                        }
                    }
                }
            }
        }
    }
}
