//! What an expedition adds to the HUD and to the result screen.

use bevy::prelude::*;
use bevy_egui::egui::{self, vec2};

use super::draw_helicopters;
use crate::game::modes::expedition::Expeditions;
use crate::game::session::Session;
use crate::game::sim::MAX_HEALTH;
use crate::game::states::{Page, Submenu};
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{FAINT, GOLD, TEXT};
use crate::game::ui::flight::hud;
use crate::game::ui::menu::{Request, Row};
use crate::game::ui::result::{DescribingResult, ModeResult};

pub(super) fn plugin(app: &mut App) {
    app.draw_on(Layer::ModeHud, show_helicopters)
        .add_systems(Update, describe_result.in_set(DescribingResult));
}

fn show_helicopters(
    mut pens: Pens,
    session: Res<Session>,
    expeditions: Res<Expeditions>,
    page: Res<State<Page>>,
) -> Result {
    if let Some(expedition) = expeditions.flown_in(&session).filter(|_| page.shows_hud()) {
        let pen = pens.screen()?;
        let corner = pen.screen().shrink(hud::MARGIN).left_top() + vec2(0.0, hud::HEIGHT);
        let area = pen.claim(egui::Rect::from_min_size(corner, vec2(62.0, 16.0)));
        pen.plate(area);
        draw_helicopters(&pen, area.left_center() + vec2(12.0, 0.0), expedition, 0.5);
    }
    Ok(())
}

fn describe_result(
    mut result: ResMut<ModeResult>,
    session: Res<Session>,
    expeditions: Res<Expeditions>,
) {
    let Some(expedition) = expeditions.flown_in(&session) else { return };
    result.facts = vec![
        Row::fact("Rescued so far", expedition.score(), GOLD),
        Row::fact("Hit points", format!("{} of {MAX_HEALTH}", expedition.hit_points), TEXT),
    ];
    let is_over_par = expedition.caves.last().is_some_and(|record| !record.is_in_par());
    if expedition.hit_points < MAX_HEALTH && is_over_par {
        result
            .facts
            .push(Row::Note { text: "A finish in par would have repaired one.", shade: FAINT });
    }
    let request = Request::Open(Submenu::Expedition.into());
    result.onward = vec![Row::Button { label: "Choose the next cave", request }];
}
