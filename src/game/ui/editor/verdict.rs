//! The checker, run in the background on each change, and its marks on the map.

use std::sync::Arc;

use bevy_egui::egui::{self, Align2, Stroke, vec2};
use rescue_levels::difficulty::{Model, Rating};
use rescue_levels::graph::Color;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{Finding, Level, Report, check};

use crate::background::{BackgroundTask, Pool};
use crate::game::memo::Memo;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, DANGER, FAINT, GOLD, TEXT, door_color};
use crate::game::ui::overlays::sketch::{Locate, NUMBERED_RADIUS, Sketch};

/// Findings that are spelled out under the map. All are ringed.
const LISTED: usize = 3;

/// A level that is compared by its address, which is much faster than comparing its tiles.
struct Version(Arc<Level>);

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

struct Verdict {
    report: Report,
    puzzle: Option<Puzzle>,
    rating: Option<Rating>,
}

#[derive(Default)]
pub(super) struct Checker(Memo<Version, Verdict>);

impl Checker {
    pub fn follow(&mut self, level: &Arc<Level>, model: &Arc<Model>) {
        let (level, model) = (level.clone(), model.clone());
        self.0.get(Version(level.clone()), || {
            BackgroundTask::spawn(Pool::Compute, move || Verdict {
                report: check(&level),
                puzzle: Puzzle::of(&level),
                rating: model.rate(&level),
            })
        });
    }

    pub fn is_broken(&self) -> bool {
        self.0.latest().is_some_and(|verdict| !verdict.report.passes())
    }

    pub fn draw_graph(&self, pen: &Pen, locate: Locate) {
        if let Some(Verdict { puzzle: Some(Puzzle { plan, draft_lines, .. }), .. }) =
            self.0.latest()
        {
            let holder = plan.graph.holder();
            Sketch { symbols: &[], pen, plan, draft_lines, locate }.graph(
                None,
                plan.graph.first_switches(),
                holder,
                NUMBERED_RADIUS,
            );
        }
    }

    pub fn draw(&self, pen: &Pen, area: egui::Rect, locate: Locate) {
        let Some(Verdict { report, puzzle, rating }) = self.0.latest() else { return };
        let shade = |finding: &Finding| if finding.kind.is_error() { DANGER } else { GOLD };
        for (number, finding) in (1..).zip(&report.findings) {
            let at = locate(finding.at.point());
            pen.painter.circle_stroke(at, 12.0, Stroke::new(1.5, shade(finding)));
            pen.text(
                at - vec2(0.0, 13.0),
                Align2::CENTER_BOTTOM,
                &format!("{number}"),
                shade(finding),
            );
        }
        let plate =
            area.with_min_y(area.bottom() - 18.0 - 11.0 * report.findings.len().min(LISTED) as f32);
        pen.plate(plate);
        let line = |row: usize| plate.min + vec2(6.0, 4.0 + 11.0 * row as f32);
        let (verdict, color) = match report.passes() {
            true if report.is_fair() => ("Fair", door_color(Some(Color::Green))),
            true => ("Not fair", GOLD),
            false => ("Broken", DANGER),
        };
        let facts = [
            report.clearance.map(|clearance| format!("clearance {clearance} px")),
            puzzle
                .as_ref()
                .filter(|puzzle| !puzzle.solutions.is_empty())
                .map(|puzzle| format!("solutions {}", puzzle.solutions.len())),
            report.measures.ok().zip(report.explorer).map(|(measures, runs)| {
                format!("depth {}, resistance {:.1}", measures.depth, runs.resistance())
            }),
            rating.map(|Rating { overall, puzzle, flight, .. }| {
                format!("difficulty {overall} (puzzle {puzzle}, flight {flight})")
            }),
        ];
        let after =
            pen.text(line(0), Align2::LEFT_TOP, verdict, color).right_top() + vec2(8.0, 0.0);
        pen.text(
            after,
            Align2::LEFT_TOP,
            &facts.into_iter().flatten().collect::<Vec<String>>().join(", "),
            FAINT,
        );
        for (number, finding) in (1..=LISTED).zip(&report.findings) {
            pen.write(
                line(number),
                Align2::LEFT_TOP,
                &format!("{number}. {}", finding.kind),
                BODY,
                TEXT,
                f32::INFINITY,
            );
        }
    }
}
