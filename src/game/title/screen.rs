//! The title screen.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, pos2, vec2};
use rescue_levels::level::picture::art::Sheet;
use rescue_study::Device;

use crate::game::modes::campaign::{Campaign, CampaignLevel};
use crate::game::modes::daily::{Dailies, DailyLevel, Day};
use crate::game::modes::expedition::Expeditions;
use crate::game::profile::Progress;
use crate::game::session::{Mission, Order};
use crate::game::states::{Page, Submenu};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::inside;
use crate::game::ui::drawing::theme::{BODY, FAINT, GOLD, HEADING, TEXT, counted};
use crate::game::ui::menu::{Card, PADDING, Panel, Place};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Page::Title, title);
}

fn title(
    mut panel: Panel,
    mut exit: MessageWriter<AppExit>,
    progress: Res<Progress>,
    dailies: Res<Dailies>,
    expeditions: Res<Expeditions>,
) -> Result {
    const WIDTH: f32 = 190.0;
    const LOGO_HEIGHT: f32 = 68.0;
    const CARD_HEIGHT: f32 = 48.0;
    let pen = panel.pens.screen()?;
    let screen = pen.screen();
    let is_upright = screen.height() > screen.width();
    let middle = if is_upright {
        screen.center().x
    } else {
        (0.2 * screen.width()).max(WIDTH / 2.0 + 3.0 * PADDING)
    };
    // If the two do not fit one above the other, the logo goes beside the menu. On a phone the menu scrolls.
    let spare =
        screen.height() - LOGO_HEIGHT - CARD_HEIGHT - 8.0 * pen.row_height - 2.0 * PADDING - 6.0;
    let is_stacked = is_upright || spare > 0.0;
    let top = if is_stacked { LOGO_HEIGHT + (spare / 2.0).floor().max(0.0) } else { 4.0 };
    let room = if is_stacked { screen } else { screen.with_min_x(middle + WIDTH / 2.0 + PADDING) };
    let at = if is_stacked { pos2(middle, top - 36.0) } else { pos2(room.center().x, 44.0) };
    let logo = Sheet::Logo.cel(0);
    let size = vec2(logo.rect().size.width as f32, logo.rect().size.height as f32);
    let scale = ((room.width() - 4.0) / size.x).clamp(0.1, 1.0);
    let at = inside(room, size * scale / 2.0 + vec2(2.0, 2.0), at);
    pen.stamp(logo, at, scale, 0.0, Color32::WHITE);
    let help = match panel.device() {
        Device::Keyboard => Some("Arrows: choose    Enter: select    Esc: back"),
        Device::Gamepad => Some("Stick: choose    A: select    B: back"),
        Device::Touch => None,
    };
    if let Some(help) = help.filter(|_| !is_upright) {
        pen.caption(screen.right_bottom() - vec2(8.0, 6.0), Align2::RIGHT_BOTTOM, help, FAINT);
    }

    let next = CampaignLevel::to_continue(&progress);
    let today = Day::today();
    panel.show(Place::new(pos2(middle.round(), top), Align2::CENTER_TOP, WIDTH), |menu| {
        let pressed = menu.cards(1, vec2(WIDTH, CARD_HEIGHT), &mut 0, |pen, Card { area, .. }| {
            let picture =
                next.and_then(CampaignLevel::thumbnail).unwrap_or(Sheet::Helicopter.cel(0));
            pen.sprite(picture, area.left_center() + vec2(34.0, 0.0));
            let words = area.left_center() + vec2(72.0, 3.0);
            let verb = if next == Some(CampaignLevel::TUTORIAL) { "Start" } else { "Continue" };
            pen.write(words, Align2::LEFT_BOTTOM, verb, HEADING, TEXT, f32::INFINITY);
            let name = next.map_or("Today's level".to_owned(), CampaignLevel::title);
            let width = area.right() - words.x;
            pen.write(words + vec2(0.0, 1.0), Align2::LEFT_TOP, &name, BODY, GOLD, width);
        });
        if pressed.is_some() {
            menu.order(Order::Fly(next.map_or(DailyLevel::of(today).into(), Mission::from)));
        }
        if menu.entry("Campaign", &Campaign::Current.share_done(&progress), FAINT) {
            menu.open(Submenu::Campaign);
        }
        let streak = dailies.streak(today);
        let is_waiting = dailies.score(today).is_none();
        let remark = if streak > 0 {
            format!("streak: {}", counted(streak, "day"))
        } else {
            today.to_string()
        };
        if menu.entry("Daily level", &remark, if is_waiting { GOLD } else { FAINT }) {
            menu.open(Submenu::Daily);
        }
        if menu.entry("Expedition", &expeditions.remark(), FAINT) {
            menu.open(Submenu::Expedition);
        }
        menu.link("Custom level", Submenu::Custom);
        if menu.entry("Your play data", &menu.export_verb().to_lowercase(), FAINT) {
            menu.open(Submenu::PlayData);
        }
        if menu.entry("Workshop", "editor, lab, files", FAINT) {
            menu.open(Submenu::Workshop);
        }
        menu.link("Settings", Submenu::Settings);
        if !menu.is_in_browser() && menu.button("Quit") {
            exit.write(AppExit::Success);
        }
    })
}
