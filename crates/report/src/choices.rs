//! The plans that flights took on a level, and which way they went at each fork.

use std::collections::BTreeSet;

use glam::Vec2;
use maud::{Markup, html};
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::picture::canvas::Canvas;
use rescue_levels::level::picture::schematic::{self, Scale};
use rescue_levels::level::puzzle_graph::{Deed, Fork, Lines, PlanId, PuzzleGraph, PuzzleMove};
use rescue_levels::level::{Level, TilePos};
use rescue_study::play::{buttons_pressed, controls_used, moves_made};
use rescue_study::run::Run;

use super::markup::{head, share};

/// At most this many of a level's forks are reported.
const MOST_FORKS: usize = 8;
/// The width of a line in pixels: for a way that nobody took, and for one that everybody took.
const WIDTHS: std::ops::Range<f32> = 2.0..14.0;

/// How a run went about a level's puzzle.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    /// Those before its checkpoint included.
    pub presses: u32,
    /// `None` for a flight through drafts on a level whose positions are not known.
    pub moves: Option<u32>,
    /// `None` for an unfinished run, and for one that found a longer way.
    pub plan: Option<PlanId>,
}

impl Approach {
    pub fn of(run: &Run, plans: Option<&PuzzleGraph>) -> Self {
        let (events, controls) = (run.history(), controls_used(&run.history()));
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

    fn draw_lines(&self, canvas: &mut Canvas, lines: &Lines, aside: f32, share: f32, tint: Tint) {
        for line in lines {
            let points: Vec<Vec2> =
                line.iter().map(|&at| Scale::of(self.level).place(at) + aside).collect();
            canvas.line(&points, WIDTHS.start + share * (WIDTHS.end - WIDTHS.start), tint);
        }
    }

    /// Every plan, as wide as its share of the finished runs.
    pub fn plans_picture(&self) -> Vec<u8> {
        let mut canvas = schematic::draw(self.level);
        for plan in self.plans.first_few() {
            let share = self.taking(Some(plan)) as f32 / self.finished.len().max(1) as f32;
            let aside = [0.0, 9.0, -9.0, 18.0, -18.0][plan.0 % 5];
            self.draw_lines(
                &mut canvas,
                &self.plans.route(self.level, plan),
                aside,
                0.5 * share,
                plan.tint(),
            );
        }
        let unit = canvas.text_scale() as f32;
        for plan in self.plans.first_few() {
            let text = format!("Plan {}: {}", plan.number(), self.taking(Some(plan)));
            let y = unit * (9.0 + 13.0 * plan.0 as f32);
            canvas.line(
                &[Vec2::new(6.0 * unit, y), Vec2::new(20.0 * unit, y)],
                4.0 * unit,
                plan.tint(),
            );
            canvas.label(&text, Vec2::new(26.0 * unit + canvas.label_width(&text) / 2.0, y));
        }
        canvas.to_png()
    }

    /// For each fork: what is in reach there, and a line to each move that is as wide as its share.
    pub fn fork_pictures(&self) -> impl Iterator<Item = Vec<u8>> {
        self.forks.iter().map(|branches| {
            let (mut canvas, scale) = (schematic::draw(self.level), Scale::of(self.level));
            let in_reach = self.plans.tiles(branches[0].step.from).grown(1);
            for (x, y, pixel) in canvas.0.enumerate_pixels_mut() {
                if !in_reach.contains(TilePos::new((x / scale.0) as i32, (y / scale.0) as i32)) {
                    for channel in &mut pixel.0[..3] {
                        *channel /= 2;
                    }
                }
            }
            let total = branches.iter().map(|branch| branch.chosen_by).sum::<usize>().max(1);
            let mut widest_first: Vec<&Branch> = branches.iter().collect();
            widest_first.sort_by_key(|branch| std::cmp::Reverse(branch.chosen_by));
            for &Branch { step, chosen_by } in widest_first {
                let (lines, tint) = (self.plans.approach(self.level, step), step.deed.tint());
                self.draw_lines(&mut canvas, &lines, 0.0, chosen_by as f32 / total as f32, tint);
            }
            for (index, Branch { step, chosen_by }) in branches.iter().enumerate() {
                let above = self.level.object(step.object).centre() - Vec2::Y * 4.0 * TILE as f32;
                canvas.label(&format!("{}: {chosen_by}", letter(index)), scale.place(above));
            }
            canvas.to_png()
        })
    }

    pub fn tables(&self) -> Markup {
        let (depth, total) = (self.plans.par(), self.finished.len());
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
            h4 { "Plans taken" }
            p.note { "This level has " (self.plans.measures().map_or(format!("depth {depth}, and too many plans to count"), |measures| measures.to_string())) "." }
            table {
                (head(&["Plan"], &["Finished runs", "Share", ""]))
                @for plan in self.plans.first_few() { (share(&spelled(plan), self.taking(Some(plan)), total)) }
                (share("Another way", total - listed, total))
            }
            h4 { "Moves over the fewest" }
            table {
                (head(&["Over"], &["Finished runs", "Share", ""]))
                @for excess in excesses {
                    (share(&format!("+{excess}"), self.finished.iter().filter(|approach| over(approach) == excess).count(), total))
                }
            }
            @if !self.forks.is_empty() {
                h4 { "Choices at forks" }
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
