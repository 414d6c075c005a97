//! What an expedition adds to the HUD and to the result screen.

use bevy::prelude::*;
use bevy_egui::egui::{self, vec2};

use super::state::{HELICOPTER_PITCH, draw_helicopters};
use crate::game::modes::expedition::Expeditions;
use crate::game::modes::expedition::rules::{Reward, score};
use crate::game::session::Session;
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
        let size = vec2(HELICOPTER_PITCH * expedition.fleet() as f32 + 6.0, 16.0);
        let area = pen.claim(egui::Rect::from_min_size(corner, size));
        pen.plate(area);
        draw_helicopters(&pen, area.left_center() + vec2(3.0, 0.0), expedition);
    }
    Ok(())
}

fn describe_result(
    mut result: ResMut<ModeResult>,
    session: Res<Session>,
    expeditions: Res<Expeditions>,
) {
    let Some(expedition) = expeditions.flown_in(&session) else { return };
    let Some(record) = expedition.caves.last() else { return };
    let people =
        if record.cave.reward == Some(Reward::Double) { "People, double" } else { "People" };
    let par = if record.earns_par_bonus() {
        Row::fact("Finished in par", format!("+{}", score::PAR), TEXT)
    } else {
        Row::fact("Bonus for par", "missed", FAINT)
    };
    result.facts = vec![Row::fact(people, format!("+{}", record.points_for_people()), TEXT), par];
    result.facts.extend(match record.cave.reward {
        Some(Reward::SpareHelicopter) => Some(Row::fact("A spare helicopter", "+1", TEXT)),
        Some(Reward::Repair) => Some(Row::fact("Hit points", "repaired", TEXT)),
        Some(Reward::Home) => {
            Some(Row::fact("Getting home", format!("+{}", expedition.points_for_home()), TEXT))
        }
        Some(Reward::Double) | None => None,
    });
    result.facts.push(Row::fact("Score", expedition.score(), GOLD));
    let label = if expedition.is_home() { "Fly home" } else { "On to the next cave" };
    result.onward = vec![Row::Button { label, request: Request::Open(Submenu::Expedition.into()) }];
}
