//! The plan as icons, and what is left of it in flight.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Stroke, vec2};
use rescue_levels::level::picture::art::Sheet;

use crate::game::pilot::{Chain, Errand};
use crate::game::session::{Planner, Slip};
use crate::game::states::Page;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::{Pen, Pens};
use crate::game::ui::drawing::theme::{FAINT, GOLD, counted};
use crate::game::ui::play::Play;

/// The side of a move's icon.
pub const ICON: f32 = 26.0;

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Hud, show_in_flight.before(super::hud::show));
}

pub fn draw_errand(pen: &Pen, chain: &Chain, errand: Errand, area: egui::Rect) {
    pen.plate(area.shrink(1.0));
    match errand {
        Errand::Move(index) => pen.deed(chain.steps[index].deed, area.center(), Color32::WHITE),
        Errand::Rescue(_) => pen.sprite(Sheet::Person.cel(4), area.center()),
    }
}

pub fn slip_line(slip: Slip) -> String {
    match slip {
        Slip::Leaves(moves) => format!(
            "That move was not in your plan. You can still fly its last {}.",
            counted(moves as u32, "move")
        ),
        Slip::LeavesNothing => {
            "That move was not in your plan. The plan is kept for when you restart.".to_owned()
        }
    }
}

/// A row under the colors, with the next thing to do first.
pub fn show_in_flight(
    mut pens: Pens,
    planner: Res<Planner>,
    page: Res<State<Page>>,
    play: Play,
) -> Result {
    let Some(chain) =
        planner.chain.as_ref().filter(|_| **page == Page::FLYING && planner.has_plan())
    else {
        return Ok(());
    };
    let pen = pens.screen()?;
    let waiting = play.sim().waiting();
    let fitting = (pen.message_width() / ICON).max(1.0) as usize;
    let mut errands = chain.errands_left(&waiting);
    errands.truncate(fitting);
    let top = pen.screen().center_top() + vec2(0.0, 30.0);
    if !chain.steps.is_empty() {
        let row =
            pen.claim(Align2::CENTER_TOP.anchor_size(top, vec2(ICON * errands.len() as f32, ICON)));
        let first = row.with_max_x(row.left() + ICON);
        for (place, &errand) in errands.iter().enumerate() {
            draw_errand(&pen, chain, errand, first.translate(vec2(ICON * place as f32, 0.0)));
        }
        pen.painter.rect_stroke(
            first.shrink(1.0),
            2.0,
            Stroke::new(1.0, GOLD),
            egui::StrokeKind::Inside,
        );
    }
    if let Some(slip) = planner.slip() {
        pen.message(top + vec2(0.0, 4.0), Align2::CENTER_TOP, &slip_line(slip), FAINT);
    }
    Ok(())
}
