//! The search for the room graph, played back: its best graph so far, its tree, and its grade.

use std::f32::consts::TAU;

use bevy_egui::egui::{self, Align2, Color32, Pos2, Shape, Stroke, pos2, vec2};
use rescue_levels::generate::Request;
use rescue_levels::generate::trace::{Best, Trace};
use rescue_levels::graph::{Grade, Measures, RoomGraph, RoomId};
use rescue_levels::level::picture::art::{Cel, Tint};
use rescue_levels::random::stream;
use rescue_levels::search::TreeNode;

use super::chart::Chart;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{
    ACCENT, BODY, DANGER, FAINT, GOLD, INK, TEXT, color, door_color,
};
use crate::game::ui::overlays::sketch::draw_draft;

const GRADE_WIDTH: f32 = 172.0;
/// In less space than this, the search shows only its graph.
const LEAST_FOR_CHARTS: f32 = 220.0;
/// In less space than this, the grade shows only its total.
const LEAST_FOR_MARKS: f32 = 300.0;
const MEASURE_COLORS: [Color32; 3] = [GOLD, color(Tint::hex(0x5fd0e8)), color(Tint::hex(0xe88ad8))];
const COST_MEANING: &str = "Cost is what the search lowers: a weighted count of all that a graph \
    lacks. At 0 it is done. Each dot is a node of the tree, and orange leads to the best.";
const GRADE_MEANING: &str = "The grade is the thesis's: 80 points for the rules of a good graph, and \
    20 if three simple agents solve it. The search never sees it, and it says nothing of depth, plans or forks.";
const NO_GRADE: &str = "This puzzle has no grade. The thesis's grade knows only buttons and doors, and would \
    ignore the drafts and the cell. Choose a level without them to see one.";

/// A graph that was better than all before it.
struct Improvement {
    best: Best,
    grade: Grade,
    measures: Measures,
}

pub(super) struct Recording {
    steps: Vec<Improvement>,
    tree: Vec<TreeNode>,
    /// What was asked for, if a puzzle was.
    least: Option<Measures>,
    evaluations: u32,
}

impl Recording {
    /// Takes the search out of `trace`.
    pub fn new(request: Request, trace: &mut Trace) -> Self {
        let step = |best: Best| Improvement {
            grade: best.graph.grade(&mut stream(request.seed, "grades", 0)),
            measures: best.graph.measures(best.graph.people()).unwrap_or_default(),
            best,
        };
        let steps: Vec<Improvement> = trace.bests.drain(..).map(step).collect();
        let tree = std::mem::take(&mut trace.tree);
        let scored = steps.iter().map(|step| step.best.evaluations);
        Self {
            evaluations: scored.chain(tree.iter().map(|node| node.evaluation)).max().unwrap_or(1),
            least: request.puzzle.map(|target| target.least(request.size)),
            steps,
            tree,
        }
    }

    /// How many graphs have been scored at `progress`, which runs from 0 to 1.
    fn now(&self, progress: f32) -> u32 {
        ((progress.min(1.0) * self.evaluations as f32) as u32).max(1)
    }

    fn steps_until(&self, now: u32) -> &[Improvement] {
        &self.steps[..self.steps.partition_point(|step| step.best.evaluations <= now)]
    }

    pub fn show_search(&self, pen: &Pen, room: egui::Rect, progress: f32) {
        let now = self.now(progress);
        let Some(latest) = self.steps_until(now).last() else { return };
        if room.size().min_elem() < LEAST_FOR_CHARTS {
            return graph(pen, room, &latest.best.graph);
        }
        let note = pen.write(
            room.left_bottom(),
            Align2::LEFT_BOTTOM,
            COST_MEANING,
            BODY,
            FAINT,
            room.width(),
        );
        let (top, bottom) = room.with_max_y(note.top() - 4.0).split_top_bottom_at_fraction(0.55);
        let (left, right) = top.split_left_right_at_fraction(0.48);
        graph(pen, left, &latest.best.graph);
        self.show_measures(pen, right.with_max_y(right.bottom() - 4.0), now);
        self.show_tree(pen, bottom, now, latest.best.cost);
    }

    fn show_measures(&self, pen: &Pen, area: egui::Rect, now: u32) {
        let all = self.steps.iter().map(|step| step.measures).chain(self.least);
        let most = all.flat_map(Measures::figures).map(|figure| figure.value).max().unwrap_or(0);
        let (legend, area) = area.split_top_bottom_at_y(area.top() + 13.0);
        let title = if self.least.is_some() { "Count (dashes: asked for)" } else { "Count" };
        let chart = Chart::new(pen, area, title, self.evaluations, most as f32);
        let steps = self.steps_until(now);
        let mut cursor = legend.min;
        for (index, color) in MEASURE_COLORS.into_iter().enumerate() {
            // Lines of equal value lie side by side.
            let place = |evaluations: u32, measures: Measures| {
                chart.place(evaluations, measures.figures()[index].value as f32)
                    + vec2(0.0, 1.5 * index as f32 - 1.5)
            };
            if let Some(least) = self.least {
                let ends = [place(0, least), place(self.evaluations, least)];
                pen.painter.extend(Shape::dashed_line(&ends, Stroke::new(0.5, color), 2.0, 3.0));
            }
            let Some(latest) = steps.last() else { continue };
            let points = steps.iter().map(|step| place(step.best.evaluations, step.measures));
            chart.steps(
                pen,
                &points.chain([place(now, latest.measures)]).collect::<Vec<Pos2>>(),
                color,
            );
            let figure = latest.measures.figures()[index];
            let text = format!("{} {}", figure.name, figure.value);
            cursor.x = pen.text(cursor, Align2::LEFT_TOP, &text, color).right() + 10.0;
        }
    }

    fn show_tree(&self, pen: &Pen, area: egui::Rect, now: u32, cost: f32) {
        let nodes = &self.tree[..self.tree.partition_point(|node| node.evaluation <= now)];
        let costs = self.tree.iter().map(|node| node.cost);
        let most = costs.chain(self.steps.iter().map(|step| step.best.cost)).fold(0.0, f32::max);
        let title = match self.tree.len() {
            0 => format!("Cost: {cost:.2}. This search keeps no tree."),
            _ => format!("Cost: {cost:.2}. The tree has {} nodes.", nodes.len()),
        };
        let chart = Chart::new(pen, area, &title, self.evaluations, most);
        if self.tree.is_empty() {
            let place = |step: &Improvement| chart.place(step.best.evaluations, step.best.cost);
            return chart.steps(
                pen,
                &self.steps_until(now).iter().map(place).collect::<Vec<Pos2>>(),
                ACCENT,
            );
        }
        let place = |node: &TreeNode| chart.place(node.evaluation, node.cost);
        let draw = |node: &TreeNode, width: f32, color: Color32| {
            if let Some(parent) = node.parent {
                pen.painter
                    .line_segment([place(&nodes[parent]), place(node)], Stroke::new(width, color));
            }
            pen.painter.circle_filled(place(node), 1.0 + width / 2.0, color);
        };
        for node in nodes {
            draw(node, 0.5, FAINT);
        }
        let best = nodes.iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
        for node in std::iter::successors(best, |node| Some(&nodes[node.parent?])) {
            draw(node, 1.5, ACCENT);
        }
    }

    pub fn show_grade(&self, pen: &Pen, room: egui::Rect, progress: f32) {
        let Some(Improvement { best, grade, .. }) = self.steps_until(self.now(progress)).last()
        else {
            return;
        };
        if best.graph.has_mechanics() {
            let note = pen.write(
                room.left_bottom(),
                Align2::LEFT_BOTTOM,
                NO_GRADE,
                BODY,
                FAINT,
                room.width(),
            );
            return graph(pen, room.with_max_y(note.top()), &best.graph);
        }
        if room.width() < LEAST_FOR_MARKS {
            let total = format!("Grade: {:.0} of 100", grade.total());
            let line = pen.text(room.center_bottom(), Align2::CENTER_BOTTOM, &total, GOLD);
            return graph(pen, room.with_max_y(line.top()), &best.graph);
        }
        let (left, right) = room.split_left_right_at_x(room.right() - GRADE_WIDTH);
        let left = left.with_max_x(left.right() - 10.0);
        let note = pen.write(
            left.left_bottom(),
            Align2::LEFT_BOTTOM,
            GRADE_MEANING,
            BODY,
            FAINT,
            left.width(),
        );
        graph(pen, left.with_max_y(note.top()), &best.graph);

        let pitch = (right.height() / (grade.marks().len() + 2) as f32).floor().min(14.0);
        let line = |row: usize, label: &str, points: f32, most: f32, shade: Color32| {
            let y = right.top() + pitch * row as f32;
            let points = format!("{}/{most}", (points * 10.0).round() / 10.0);
            pen.text(pos2(right.left(), y), Align2::LEFT_TOP, label, shade);
            pen.text(pos2(right.right(), y), Align2::RIGHT_TOP, &points, shade);
        };
        line(0, "Grade", grade.total(), 100.0, GOLD);
        for (row, mark) in (2..).zip(grade.marks()) {
            let shade = if mark.points < mark.most { DANGER } else { FAINT };
            line(row, mark.criterion, mark.points, mark.most, shade);
        }
    }
}

/// Rooms go round a circle. Doors of each color lie side by side, so that parallel ones show.
fn graph(pen: &Pen, area: egui::Rect, graph: &RoomGraph) {
    let radius = (area.size().min_elem() / 2.0 - 32.0).max(1.0);
    let room_radius = (0.45 * TAU * radius / f32::from(graph.room_count())).min(8.0);
    let around = |room: RoomId, radius: f32| {
        area.center()
            + egui::Vec2::angled(TAU * f32::from(room.0) / f32::from(graph.room_count())) * radius
    };
    for door in graph.doors() {
        let from = around(door.a, radius);
        let to = around(door.b, radius);
        let aside = (to - from).normalized().rot90()
            * (2.5 * door.color.map_or(0, |color| color.index() + 1) as f32 - 5.0);
        pen.line(vec![from + aside, to + aside], 1.5, door_color(door.color));
    }
    for draft in graph.drafts() {
        let from = around(draft.from, radius);
        let to = around(draft.to, radius);
        draw_draft(pen, [from, from.lerp(to, 0.5), to], 6.0);
    }
    for room in graph.rooms() {
        pen.painter.circle(
            around(room, radius),
            room_radius,
            if room == RoomId::START { ACCENT } else { INK },
            Stroke::new(1.0, FAINT),
        );
        pen.text(around(room, radius), Align2::CENTER_CENTER, &room.0.to_string(), TEXT);
        let buttons = graph
            .buttons()
            .iter()
            .filter(|button| button.room == room)
            .map(|button| Cel::emblem(button.color));
        let sockets = graph.sockets().iter().enumerate().filter(|(_, socket)| socket.room == room);
        let sockets =
            sockets.map(|(index, socket)| Cel::socket(socket.color, graph.cell() == Some(index)));
        for (slot, cel) in buttons.chain(sockets).enumerate() {
            pen.sprite(cel, around(room, radius + room_radius + 8.0 + 14.0 * slot as f32));
        }
    }
}
