//! Short messages that show for a while over any screen.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, LayerId, vec2};

use super::drawing::layers::{AddScreen, Input, Layer};
use super::drawing::pen::Pens;
use super::drawing::theme::{BODY, DANGER, TEXT};
use crate::game::profile::Notice;
use crate::game::session::AnswerShown;
use crate::game::states::{Submenu, showing};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Board>()
        .add_observer(withdraw_warning)
        .add_systems(Update, collect.in_set(Input::Notices))
        // The map shows notices in its own panel.
        .draw_on(Layer::Notices, show.run_if(not(showing(Submenu::Map))));
}

const NEWS_SECONDS: f32 = 3.0;
const LONG_SECONDS: f32 = 12.0;
const MOST_SHOWN: usize = 3;

pub struct Shown {
    pub text: String,
    pub color: egui::Color32,
    seconds_left: f32,
    is_warning: bool,
}

/// The notices that are showing. They are collected from the first frame, even before anything can be
/// drawn.
#[derive(Resource, Default)]
pub struct Board(pub Vec<Shown>);

fn collect(mut notices: MessageReader<Notice>, mut board: ResMut<Board>, time: Res<Time<Real>>) {
    for shown in &mut board.0 {
        shown.seconds_left -= time.delta_secs();
    }
    board.0.retain(|shown| shown.seconds_left > 0.0);
    for notice in notices.read().cloned() {
        let long = |text: String| Shown {
            text,
            color: TEXT,
            seconds_left: LONG_SECONDS,
            is_warning: false,
        };
        let shown = match notice {
            Notice::News(text) => Shown { seconds_left: NEWS_SECONDS, ..long(text) },
            Notice::Long(text) => long(text),
            Notice::Warning(text) => Shown { is_warning: true, ..long(text) },
            Notice::Trouble(text) => Shown { color: DANGER, ..long(text) },
        };
        board.0.insert(0, shown);
        board.0.truncate(MOST_SHOWN);
    }
}

fn withdraw_warning(_: On<AnswerShown>, mut board: ResMut<Board>) {
    board.0.retain(|shown| !shown.is_warning);
}

fn show(mut pens: Pens, board: Res<Board>) -> Result {
    let pen = pens.screen()?;
    let pen = pen.on(pen
        .painter
        .ctx()
        .layer_painter(LayerId::new(egui::Order::Foreground, egui::Id::new("notices"))));
    let bottom = pen.screen().center_bottom() - vec2(0.0, 24.0);
    for Shown { text, color, .. } in &board.0 {
        let galley = pen.painter.layout(text.clone(), BODY, *color, 0.7 * pen.screen().width());
        let area = pen
            .claim(Align2::CENTER_BOTTOM.anchor_size(bottom, galley.size()).expand(5.0))
            .shrink(5.0);
        pen.plate(area.expand(5.0));
        pen.painter.galley(area.min, galley, *color);
    }
    Ok(())
}
