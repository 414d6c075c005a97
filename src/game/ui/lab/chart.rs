//! Labelled axes, with the graphs that a search has scored along the bottom.

use bevy_egui::egui::{self, Align2, Color32, Pos2, Stroke, pos2, vec2};

use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{EDGE, FAINT, INK, TEXT};

const LINE: f32 = 12.0;
const NUMBER_WIDTH: f32 = 18.0;

pub(super) struct Chart {
    plot: egui::Rect,
    most_evaluations: u32,
    most_value: f32,
}

impl Chart {
    /// Draws the axes in `area`. `title` names the vertical one.
    pub fn new(
        pen: &Pen,
        area: egui::Rect,
        title: &str,
        most_evaluations: u32,
        most_value: f32,
    ) -> Self {
        let plot = egui::Rect::from_min_max(
            area.min + vec2(NUMBER_WIDTH, LINE + 4.0),
            area.max - vec2(0.0, LINE),
        );
        let most_value = 2.0 * (most_value / 2.0).ceil().max(1.0);
        let chart =
            Self { plot: plot.shrink(3.0), most_evaluations: most_evaluations.max(1), most_value };
        pen.painter.rect_filled(plot, 0.0, INK);
        pen.text(area.min, Align2::LEFT_TOP, title, TEXT);
        for value in [0.0, most_value / 2.0, most_value] {
            let y = chart.place(0, value).y;
            pen.painter.hline(plot.x_range(), y, Stroke::new(0.5, EDGE));
            pen.text(pos2(plot.left() - 3.0, y), Align2::RIGHT_CENTER, &value.to_string(), FAINT);
        }
        let below = vec2(0.0, 2.0);
        pen.text(plot.left_bottom() + below, Align2::LEFT_TOP, "0", FAINT);
        pen.text(plot.center_bottom() + below, Align2::CENTER_TOP, "Graphs scored", FAINT);
        pen.text(
            plot.right_bottom() + below,
            Align2::RIGHT_TOP,
            &most_evaluations.to_string(),
            FAINT,
        );
        chart
    }

    /// A value off the top is drawn at the top.
    pub fn place(&self, evaluations: u32, value: f32) -> Pos2 {
        let across = evaluations as f32 / self.most_evaluations as f32;
        self.plot.lerp_inside(vec2(across, 1.0 - (value / self.most_value).min(1.0)))
    }

    /// A line that holds each point's height until the next.
    pub fn steps(&self, pen: &Pen, points: &[Pos2], color: Color32) {
        let corners = points.windows(2).flat_map(|pair| [pos2(pair[1].x, pair[0].y), pair[1]]);
        pen.painter
            .line(points.iter().copied().take(1).chain(corners).collect(), Stroke::new(1.5, color));
    }
}
