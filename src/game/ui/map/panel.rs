//! The panel beside the map, or under it on an upright screen. Its place depends only on the screen.

use bevy_egui::egui::{self, Align, Layout, RichText, Sense, Stroke, Ui, vec2};

use super::buttons::{self, Command};
use super::planning::Planning;
use super::status::Line;
use crate::game::pilot::{Chain, Errand};
use crate::game::session::PlanEdit;
use crate::game::ui::drawing::legend::LINE_HEIGHT;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{EDGE, GOLD, PANEL, TEXT};
use crate::game::ui::flight::plan_row::{ICON, draw_errand};
use crate::game::ui::play::Play;

/// The panel's width when it is beside the map.
const WIDTH: f32 = 150.0;
/// A panel under the map has room for this many lines over its buttons.
const LINES: f32 = 6.5;
const PADDING: f32 = 4.0;

/// How the screen is shared.
pub struct Parts {
    pub map: egui::Rect,
    pub panel: egui::Rect,
    is_beside: bool,
}

impl Parts {
    pub fn of(pen: &Pen) -> Self {
        let screen = pen.screen();
        let is_beside = screen.width() >= screen.height();
        let (map, panel) = if is_beside {
            screen.split_left_right_at_x(screen.right() - WIDTH)
        } else {
            let height = LINES * LINE_HEIGHT + 2.0 * buttons::row_height(pen) + 2.0 * PADDING;
            screen.split_top_bottom_at_y(screen.bottom() - height)
        };
        Self { map, panel, is_beside }
    }
}

impl Planning<'_> {
    /// `messages` come before all else that the panel says. Returns what the player pressed.
    pub fn show_panel(
        &self,
        pen: &Pen,
        parts: &Parts,
        play: &Play,
        messages: Vec<Line>,
    ) -> Option<Command> {
        pen.painter.rect_filled(parts.panel, 0.0, PANEL);
        let edge =
            if parts.is_beside { parts.panel.left_bottom() } else { parts.panel.right_top() };
        pen.painter.line_segment([parts.panel.left_top(), edge], Stroke::new(1.0, EDGE));

        let inner = parts.panel.shrink(PADDING);
        let builder = egui::UiBuilder::new().layer_id(pen.painter.layer_id()).max_rect(inner);
        let mut ui = Ui::new(pen.painter.ctx().clone(), egui::Id::new("map panel"), builder);
        let mut command: Option<Command> = None;
        ui.with_layout(Layout::bottom_up(Align::Min), |ui| {
            for row in self.button_rows(parts.is_beside).iter().rev() {
                command = command.take().or(buttons::show_row(ui, pen, row));
            }
            ui.with_layout(Layout::top_down(Align::Min), |ui| {
                let scroll = egui::ScrollArea::vertical().min_scrolled_height(0.0).animated(false);
                scroll.auto_shrink(false).show(ui, |ui| {
                    self.show_text(ui, play, messages, parts.is_beside);
                    let steps =
                        self.planner.chain.as_ref().and_then(|chain| show_steps(ui, pen, chain));
                    command = command.take().or(steps.map(PlanEdit::GoBackTo).map(Command::Edit));
                });
            });
        });
        command
    }

    /// A panel under the map is short, so there the most pressing words come first.
    fn show_text(&self, ui: &mut Ui, play: &Play, pressing: Vec<Line>, is_roomy: bool) {
        let news = if pressing.is_empty() { self.news(play) } else { Vec::new() };
        let title = vec![Line::new(self.session.mission.title(), GOLD)];
        let count = vec![Line::new(self.count(), TEXT)];
        let state = self.state(play);
        let warnings = self.warnings(play);
        let groups = if is_roomy {
            [title, count, state, warnings, pressing, news]
        } else {
            [count, pressing, state, warnings, news, title]
        };
        for Line { text, shade } in groups.into_iter().flatten() {
            let text = RichText::new(text).color(shade).line_height(Some(LINE_HEIGHT));
            ui.add(egui::Label::new(text).wrap());
            ui.add_space(if is_roomy { 4.0 } else { 0.5 });
        }
    }
}

/// The plan as icons. Returns the number of moves up to the one that was clicked.
fn show_steps(ui: &mut Ui, pen: &Pen, chain: &Chain) -> Option<usize> {
    if chain.steps.is_empty() {
        return None;
    }
    let mut clicked: Option<usize> = None;
    ui.horizontal_wrapped(|ui| {
        for errand in chain.errands() {
            let (area, response) = ui.allocate_exact_size(vec2(ICON, ICON), Sense::CLICK);
            draw_errand(&pen.on(ui.painter().clone()), chain, errand, area);
            if let Errand::Move(index) = errand
                && response.clicked()
            {
                clicked = Some(index + 1);
            }
        }
    });
    clicked
}
