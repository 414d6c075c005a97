//! The panel beside the map: what the plan comes to, its steps, and the buttons.

use bevy_egui::egui::{self, Align2, Color32, vec2};
use rescue_levels::graph::Cell;
use rescue_study::Device;

use super::planning::Planning;
use crate::game::input::Action;
use crate::game::pilot::{Chain, Errand};
use crate::game::session::{Driver, MapHint, PlanEdit, Session};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, HINT, TEXT, color, counted};
use crate::game::ui::flight::plan_row::{ICON, draw_errand, slip_line};
use crate::game::ui::play::Play;

const BUTTON_HEIGHT: f32 = 24.0;
/// A panel that is this wide has its buttons in two rows, and any other in three.
const WIDE: f32 = 250.0;

/// What a button of the panel asks for.
#[derive(Clone)]
pub enum Command {
    Edit(PlanEdit),
    Legend,
    Hint,
    FlyPlan,
    Close,
}

struct Button {
    command: Command,
    name: &'static str,
    /// Or the gamepad's button. It is empty if the action has none.
    key: String,
    shade: Color32,
}

struct Line {
    text: String,
    shade: Color32,
}

/// Of a panel that is under the map.
pub fn height(pen: &Pen) -> f32 {
    4.0 * (pen.font.size + 3.0) + ICON + 2.0 * pen.row_height.max(BUTTON_HEIGHT) + 6.0
}

impl Planning<'_> {
    pub fn draw_panel(&self, pen: &Pen, area: egui::Rect, play: &Play) -> Option<Command> {
        let (buttons, height) = (self.buttons(&play.session), pen.row_height.max(BUTTON_HEIGHT));
        let (first, others) = buttons.split_at(if area.width() < WIDE {
            buttons.len().min(3)
        } else {
            buttons.len().div_ceil(2)
        });
        let rows: Vec<&[Button]> = [first]
            .into_iter()
            .chain(others.chunks(if area.width() < WIDE { 2 } else { 4 }))
            .collect();
        let (mut rest, mut command) =
            (area.with_max_y(area.bottom() - height * rows.len() as f32), None);
        for (down, row) in rows.into_iter().enumerate() {
            let size = vec2(area.width() / row.len() as f32, height);
            for (across, button) in row.iter().enumerate() {
                let corner = rest.left_bottom() + vec2(across as f32, down as f32) * size;
                let label = if self.is_by_touch() || button.key.is_empty() {
                    button.name.to_owned()
                } else {
                    format!("{}\n({})", button.name, button.key)
                };
                if pen.button(
                    egui::Rect::from_min_size(corner, size).shrink(1.0),
                    &label,
                    button.shade,
                ) {
                    command = Some(button.command.clone());
                }
            }
        }
        let Some(chain) = &self.planner.chain else { return command };
        for Line { text, shade } in self.lines(chain, play, area.width() >= WIDE) {
            rest.min.y = pen
                .write(rest.min, Align2::LEFT_TOP, &text, pen.font.clone(), shade, rest.width())
                .bottom()
                + 3.0;
        }
        command
            .or(draw_steps(pen, chain, rest).map(|steps| Command::Edit(PlanEdit::GoBackTo(steps))))
    }

    fn buttons(&self, session: &Session) -> Vec<Button> {
        let allowed = session.mission.allowed();
        let is_replay = matches!(session.driver, Driver::Replay(_));
        let button = |command: Command, name: &'static str, action: Action, shade: Color32| {
            Button { command, name, key: self.labels.on(self.device.kind(), action), shade }
        };
        let lit = |is_lit: bool| if is_lit { TEXT } else { FAINT };
        let has_steps = self.planner.steps() > 0;
        let mut buttons: Vec<Button> = Vec::new();
        if allowed.trials {
            buttons.extend([
                button(Command::Edit(PlanEdit::Undo), "Undo", Action::Undo, lit(has_steps)),
                button(
                    Command::Edit(PlanEdit::Redo),
                    "Redo",
                    Action::Redo,
                    lit(self.planner.can_redo()),
                ),
                button(
                    Command::Edit(PlanEdit::GoBackTo(0)),
                    "Clear",
                    Action::Clear,
                    lit(has_steps),
                ),
            ]);
        }
        if allowed.hints && !is_replay {
            buttons.push(button(Command::Hint, "Hint", Action::Hint, HINT));
        }
        buttons.push(button(Command::Legend, "Legend", Action::Legend, TEXT));
        let mut close = match allowed.steering {
            true => {
                button(Command::Close, if is_replay { "Back" } else { "Fly" }, Action::Map, GOLD)
            }
            false => button(Command::Close, "Menu", Action::Pause, TEXT),
        };
        // The map has its own use for Space and Enter.
        if self.device.kind() == Device::Gamepad {
            close.key = "B".to_owned();
        } else if ["Space", "Enter", ""].contains(&close.key.as_str()) {
            close.key = "Esc".to_owned();
        }
        buttons.push(close);
        if allowed.plan_flights() && !is_replay {
            buttons.push(button(Command::FlyPlan, "Fly my plan", Action::FlyPlan, GOLD));
        }
        buttons
    }

    /// A `short` panel leaves out what the map itself shows.
    fn lines(&self, chain: &Chain, play: &Play, short: bool) -> Vec<Line> {
        let (session, line) = (&*play.session, |text: String, shade: Color32| Line { text, shade });
        let moves = (self.planner.flown.len() + chain.steps.len()) as u32;
        let count = match session.graph().filter(|_| session.mission.allowed().scores) {
            Some(graph) => format!("{moves} of par {}", graph.par()),
            None => counted(moves, "move"),
        };
        let switches = self.outlook().map_or(play.sim().switches, |outlook| outlook.switches);
        let active = switches
            .active()
            .map_or("No color is active.".to_owned(), |color| format!("Active: {color}."));
        let state = match switches.cell() {
            Cell::Absent => active,
            Cell::Carried => format!("{active} You carry the cell."),
            Cell::In(socket) => format!("{active} The cell holds {} open.", socket.color),
        };
        let title = line(
            format!("{}{}{count}", session.mission.title(), if short { ":  " } else { "\n" }),
            GOLD,
        );
        let chosen =
            chain.options().into_iter().find(|step| Some(step.object) == self.cursor.chosen);
        let limit = session.allowance.map_seconds.map(|left| {
            line(
                format!("{:.0} s left on the map", left.ceil()),
                if left < 10.0 { DANGER } else { TEXT },
            )
        });
        let help = chosen.filter(|_| !self.is_by_touch() && session.mission.allowed().trials).map(
            |step| {
                let [add, other] = if self.device.kind() == Device::Gamepad {
                    ["A", "Stick"]
                } else {
                    ["Space", "Arrows"]
                };
                let other = if short { String::new() } else { format!("\n{other}: choose a move") };
                line(
                    format!("{add}: {step}{other}"),
                    color(step.deed.tint()).lerp_to_gamma(TEXT, 0.4),
                )
            },
        );
        [
            Some(title),
            limit,
            (!short).then(|| line(state, FAINT)),
            Some(self.news(chain, play)),
            help,
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// The one thing that most needs saying.
    fn news(&self, chain: &Chain, play: &Play) -> Line {
        let (waiting, rescued) =
            (play.sim().people.len(), self.outlook().map_or(0, |outlook| outlook.rescued.len()));
        let plain = |text: String| Line { text, shade: TEXT };
        match (self.planner.slip(), chain.loops_to()) {
            _ if let Some(MapHint { text, .. }) = &self.hints.on_map => {
                Line { text: text.clone(), shade: HINT }
            }
            _ if !play.session.mission.allowed().trials => {
                plain("The light part is in reach.".to_owned())
            }
            (Some(slip), _) => plain(slip_line(slip)),
            _ if chain.finishes() => Line {
                text: "This plan rescues everyone and reaches the exit.".to_owned(),
                shade: GOLD,
            },
            (_, Some(0)) => plain("This is back where you are now.".to_owned()),
            (_, Some(steps)) => {
                plain(format!("This is back where move {} led.", self.planner.flown.len() + steps))
            }
            _ if chain.options().is_empty() => {
                plain("No further move is known from here.".to_owned())
            }
            _ if chain.steps.is_empty() && self.is_by_touch() => {
                plain("The light part is in reach. Tap a ring to try its move.".to_owned())
            }
            _ if chain.steps.is_empty() => {
                plain("The light part is in reach. Each ring is a move to try.".to_owned())
            }
            _ if rescued == waiting => {
                plain("This plan reaches everyone, but not yet the exit.".to_owned())
            }
            _ => plain(format!("This plan reaches {rescued} of the {waiting} still waiting.")),
        }
    }
}

/// The last steps that fit. Returns the number of moves up to the one that was clicked.
fn draw_steps(pen: &Pen, chain: &Chain, area: egui::Rect) -> Option<usize> {
    let (columns, rows) =
        (((area.width() / ICON) as usize).max(1), (area.height() / ICON) as usize);
    let (mut errands, mut clicked) =
        (if chain.steps.is_empty() { Vec::new() } else { chain.errands() }, None);
    if errands.len() > columns * rows {
        errands.retain(|errand| matches!(errand, Errand::Move(_)));
    }
    for (index, &errand) in
        errands[errands.len().saturating_sub(columns * rows)..].iter().enumerate()
    {
        let cell = vec2((index % columns) as f32, (index / columns) as f32);
        let icon = egui::Rect::from_min_size(area.min + cell * ICON, vec2(ICON, ICON));
        draw_errand(pen, chain, errand, icon);
        if let Errand::Move(index) = errand
            && pen.is_clicked(icon)
        {
            clicked = Some(index + 1);
        }
    }
    clicked
}
