//! Draws the touch screen's stick and buttons, while a finger is what was used last.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Stroke, pos2};

use crate::game::input::{Action, LastDevice, TouchPad};
use crate::game::session::Session;
use crate::game::states::Page;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{ACCENT, INK, TEXT};

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Touch, show)
        .draw_on(Layer::Setup, claim.after(crate::game::ui::drawing::theme::apply));
}

/// The buttons cannot move aside, so they take their places first.
fn claim(mut pens: Pens, pad: Res<TouchPad>, device: Res<LastDevice>) -> Result {
    let pen = pens.screen()?;
    let density = pen.painter.pixels_per_point();
    for button in pad.buttons.iter().filter(|_| *device == LastDevice::Touch) {
        let centre = button.centre;
        let radius = button.radius;
        pen.reserve(
            egui::Rect::from_center_size(pos2(centre.x, centre.y), egui::Vec2::splat(2.0 * radius))
                / density,
        );
    }
    Ok(())
}

fn show(
    mut pens: Pens,
    pad: Res<TouchPad>,
    device: Res<LastDevice>,
    page: Res<State<Page>>,
    session: Option<Res<Session>>,
) -> Result {
    if *device != LastDevice::Touch {
        return Ok(());
    }
    let pen = pens.screen()?;
    let density = pen.painter.pixels_per_point();
    let place = |at: Vec2| pos2(at.x, at.y) / density;
    let disc = |centre: Vec2, radius: f32, is_down: bool| {
        let fill = if is_down { ACCENT } else { INK }.gamma_multiply(0.55);
        let rim = Stroke::new(1.0, TEXT.gamma_multiply(0.6));
        pen.painter.circle(place(centre), radius / density, fill, rim);
    };
    for button in &pad.buttons {
        disc(button.centre, button.radius, pad.held().any(|action| action == button.action));
        let label = match (**page, button.action) {
            (Page::Replay, Action::Pause) => "Back".to_owned(),
            (_, Action::Hint)
                if session.as_ref().is_some_and(|session| session.plan_flight.is_some()) =>
            {
                "Speed".to_owned()
            }
            (_, action) => format!("{action:?}"),
        };
        pen.text(place(button.centre).round(), Align2::CENTER_CENTER, &label, TEXT);
    }
    if let Some(stick) = pad.stick {
        disc(stick.centre, stick.radius, false);
        disc(stick.knob, 0.4 * stick.radius, true);
    }
    Ok(())
}
