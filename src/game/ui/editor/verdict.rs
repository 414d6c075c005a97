//! The checker, run in the background on each change, and its marks on the map.

use std::sync::Arc;

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Align2, Color32, Stroke, TextFormat, vec2};
use itertools::Itertools;
use rescue_levels::difficulty::{Model, Rating};
use rescue_levels::graph::Color;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{Finding, Level, Report, check};

use crate::background::{BackgroundTask, Pool};
use crate::game::memo::Memo;
use crate::game::ui::drawing::legend::LINE_HEIGHT;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, DANGER, FAINT, GOLD, TEXT, door_color};
use crate::game::ui::overlays::sketch::{Locate, NUMBERED_RADIUS, Sketch};

/// How many findings are listed under the map. All of them are ringed on it.
const LISTED: usize = 3;
const PADDING: egui::Vec2 = vec2(6.0, 3.0);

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
        let level = level.clone();
        let model = model.clone();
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
        let mut text = LayoutJob::default();
        text.wrap.max_width = area.width() - 2.0 * PADDING.x;
        let mut write = |words: &str, shade: Color32| {
            let format =
                TextFormat { line_height: Some(LINE_HEIGHT), ..TextFormat::simple(BODY, shade) };
            text.append(words, 0.0, format);
        };
        write(verdict, color);
        write(&format!("  {}", facts.into_iter().flatten().join(", ")), FAINT);
        for (number, finding) in (1..=LISTED).zip(&report.findings) {
            write(&format!("\n{number}. {}", finding.kind), TEXT);
        }
        if report.findings.len() > LISTED {
            write(&format!("\nMend these to see {} more.", report.findings.len() - LISTED), FAINT);
        }
        let galley = pen.painter.layout_job(text);
        let plate = area.with_min_y(area.bottom() - galley.size().y - 2.0 * PADDING.y);
        pen.plate(plate);
        pen.painter.galley(plate.min + PADDING, galley, TEXT);
    }
}
