//! The buttons of the map's panel. Each has a place of its own, which is empty while it would do nothing.

use bevy_egui::egui::{self, Align2, Color32, Sense, Ui, vec2};
use rescue_study::Device;

use super::planning::Planning;
use crate::game::input::Action;
use crate::game::pilot::Telling;
use crate::game::session::{Driver, PlanEdit};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, FAINT, GOLD, HINT, TEXT};

/// A button's least height, which has room for a name and a key.
const LEAST_HEIGHT: f32 = 25.0;

/// What a button asks for.
#[derive(Clone)]
pub enum Command {
    Edit(PlanEdit),
    Legend,
    Hint,
    FlyPlan,
    Close,
}

pub struct Button {
    command: Command,
    name: &'static str,
    /// The name of the key or the gamepad's button. It is empty if the action has none.
    key: String,
    shade: Color32,
}

/// The buttons that lie side by side.
pub type ButtonRow = Vec<Option<Button>>;

pub fn row_height(pen: &Pen) -> f32 {
    pen.row_height.max(LEAST_HEIGHT)
}

impl Planning<'_> {
    fn button(&self, command: Command, name: &'static str, action: Action) -> Button {
        let shade = match command {
            Command::Edit(_) | Command::Legend => TEXT,
            Command::Hint => HINT,
            Command::FlyPlan | Command::Close => GOLD,
        };
        let key = if self.is_by_touch() {
            String::new()
        } else {
            self.labels.on(self.device.kind(), action)
        };
        Button { command, name, key, shade }
    }

    /// From the top down. A `narrow` panel has three rows, and any other two.
    pub fn button_rows(&self, is_narrow: bool) -> Vec<ButtonRow> {
        let allowed = self.session.mission.allowed();
        let is_replay = matches!(self.session.driver, Driver::Replay(_));
        let has_steps = self.planner.steps() > 0;
        let edit = |edit: PlanEdit, name: &'static str, action: Action, is_of_use: bool| {
            (is_of_use && allowed.trials).then(|| self.button(Command::Edit(edit), name, action))
        };
        let undo = edit(PlanEdit::Undo, "Undo", Action::Undo, has_steps);
        let redo = edit(PlanEdit::Redo, "Redo", Action::Redo, self.planner.can_redo());
        let clear = edit(PlanEdit::GoBackTo(0), "Clear", Action::Clear, self.planner.steps() > 1);
        let legend = Some(self.button(Command::Legend, "Legend", Action::Legend));
        let hint =
            self.hints.next_telling().filter(|_| allowed.hints && !is_replay).map(|telling| {
                let name = if telling == Telling::Obstacle { "Hint" } else { "Tell more" };
                self.button(Command::Hint, name, Action::Hint)
            });
        let finishes = self.planner.chain.as_ref().is_some_and(|chain| chain.finishes());
        let can_fly_plan = allowed.plan_flights() && !is_replay && (has_steps || finishes);
        let fly_plan =
            can_fly_plan.then(|| self.button(Command::FlyPlan, "Fly my plan", Action::FlyPlan));
        let close = Some(self.close_button(is_replay));
        if is_narrow {
            vec![vec![undo, redo, clear], vec![legend, hint], vec![fly_plan, close]]
        } else {
            vec![vec![undo, redo, clear, legend], vec![hint, fly_plan, close]]
        }
    }

    fn close_button(&self, is_replay: bool) -> Button {
        let mut close = if self.session.mission.allowed().steering {
            self.button(Command::Close, if is_replay { "Back" } else { "Fly" }, Action::Map)
        } else {
            self.button(Command::Close, "Menu", Action::Pause)
        };
        // The map has its own use for Space and Enter.
        let is_taken = ["Space", "Enter", ""].contains(&close.key.as_str());
        match self.device.kind() {
            Device::Gamepad => close.key = "B".to_owned(),
            Device::Keyboard if is_taken => close.key = "Esc".to_owned(),
            Device::Keyboard | Device::Touch => {}
        }
        close
    }
}

/// Returns the command of the button that was pressed.
pub fn show_row(ui: &mut Ui, pen: &Pen, row: &ButtonRow) -> Option<Command> {
    let size = vec2(ui.available_width() / row.len() as f32, row_height(pen));
    let mut pressed: Option<Command> = None;
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), size.y),
        egui::Layout::left_to_right(egui::Align::Min),
        |ui| {
            for place in row {
                let (area, response) = ui.allocate_exact_size(size, Sense::CLICK);
                if let Some(button) = place {
                    button.draw(&pen.on(ui.painter().clone()), area.shrink(1.0));
                    if response.clicked() {
                        pressed = Some(button.command.clone());
                    }
                }
            }
        },
    );
    pressed
}

impl Button {
    fn draw(&self, pen: &Pen, area: egui::Rect) {
        pen.plate(area);
        if self.key.is_empty() {
            pen.write(
                area.center(),
                Align2::CENTER_CENTER,
                self.name,
                BODY,
                self.shade,
                area.width(),
            );
        } else {
            pen.text(area.center(), Align2::CENTER_BOTTOM, self.name, self.shade);
            pen.text(area.center(), Align2::CENTER_TOP, &self.key, FAINT);
        }
    }
}
