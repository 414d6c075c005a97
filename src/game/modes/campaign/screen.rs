//! Choosing a level of the campaign, or of the two earlier ones.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, vec2};
use rescue_levels::level::picture::art::Palette;

use super::levels::{Campaign, CampaignLevel, Chapter};
use super::medals::awards;
use crate::game::profile::Progress;
use crate::game::session::Order;
use crate::game::states::Submenu;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{FAINT, GOLD, TEXT, clock, color};
use crate::game::ui::menu::{Card, Panel, Place};
use crate::game::ui::result::medals::draw_pins;

const CARD: egui::Vec2 = vec2(71.0, 56.0);
const CHAPTER_LENGTH: f32 = 7.0;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Campaign, chapters).add_screen(Submenu::EarlierCampaigns, earlier);
}

fn with_best(level: CampaignLevel, progress: &Progress) -> String {
    match best_time(level, progress) {
        Some(time) => format!("{}   {time}", level.title()),
        None => level.title(),
    }
}

/// A time with assist mode is shown only where there is no other.
fn best_time(level: CampaignLevel, progress: &Progress) -> Option<String> {
    let record = level.record(progress)?;
    let assisted = record.best_with_assist.map(|time| format!("{} with help", clock(time)));
    record.best.map(clock).or(assisted)
}

fn draw_card(
    pen: &Pen,
    Card { area, is_chosen, .. }: Card,
    level: CampaignLevel,
    progress: &Progress,
) {
    let is_lit = is_chosen || level.record(progress).is_some();
    if let Some(cel) = level.thumbnail() {
        pen.stamp(
            cel,
            area.center_top() + vec2(0.0, 21.0),
            1.0,
            0.0,
            Color32::from_gray(if is_lit { 255 } else { 150 }),
        );
    }
    pen.text(
        area.left_bottom() + vec2(4.0, -5.5),
        Align2::LEFT_CENTER,
        &level.number().to_string(),
        if is_lit { TEXT } else { FAINT },
    );
    draw_pins(pen, awards(level, progress), area.right_bottom() - vec2(2.0, 6.0));
}

/// The chapter's name, with its subject or the `title` of its chosen level. On a phone there is room for only one.
fn draw_chapter_line(pen: &Pen, line: egui::Rect, chapter: &Chapter, title: Option<String>) {
    const ROOM_FOR_BOTH: f32 = 240.0;
    if let Some(title) = &title {
        pen.text(line.right_center(), Align2::RIGHT_CENTER, title, GOLD);
        if line.width() < ROOM_FOR_BOTH {
            return;
        }
    }
    let shade = color(Palette::of(chapter.theme).glow);
    let name = pen.text(line.left_center(), Align2::LEFT_CENTER, chapter.name, shade);
    if title.is_none() {
        pen.text(name.right_center() + vec2(8.0, 0.0), Align2::LEFT_CENTER, chapter.subject, FAINT);
    }
}

fn chapters(
    mut panel: Panel,
    progress: Res<Progress>,
    mut column: Local<usize>,
    mut chosen: Local<Option<CampaignLevel>>,
) -> Result {
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let is_new = panel.is_new();
    let goes_back = panel.nav.back;
    let next = CampaignLevel::to_continue(&progress);
    panel.show(Place::centred(&pen, CHAPTER_LENGTH * CARD.x + 6.0), |menu| {
        menu.heading("Campaign", TEXT);
        let named = chosen.take();
        for chapter in &Chapter::ALL {
            let levels: Vec<CampaignLevel> = chapter.levels().collect();
            let chosen_here = named.filter(|level| levels.contains(level));
            menu.picture(13.0, |pen, line| {
                let title = chosen_here.map(|level| with_best(level, &progress));
                draw_chapter_line(pen, line.shrink2(vec2(3.0, 0.0)), chapter, title);
            });
            if let Some(index) =
                levels.iter().position(|&level| Some(level) == next).filter(|_| is_new)
            {
                menu.choose_card(index, levels.len(), CARD, &mut column);
            }
            let pressed = menu.cards(levels.len(), CARD, &mut column, |pen, card| {
                *chosen = chosen.or(card.is_chosen.then_some(levels[card.index]));
                draw_card(pen, card, levels[card.index], &progress);
            });
            if let Some(index) = pressed {
                menu.order(Order::Fly(levels[index].into()));
            }
        }
        const OTHERS: [&str; 2] = ["Tutorial", "Back"];
        menu.gap();
        let pressed = menu.cards(OTHERS.len(), vec2(100.0, 24.0), &mut column, |pen, card| {
            pen.text(card.area.center(), Align2::CENTER_CENTER, OTHERS[card.index], TEXT);
        });
        if pressed == Some(0) {
            menu.order(Order::Fly(CampaignLevel::TUTORIAL.into()));
        } else if pressed.is_some() || goes_back {
            menu.close();
        }
    })
}

fn earlier(mut panel: Panel, progress: Res<Progress>, mut column: Local<usize>) -> Result {
    panel.dialog(CHAPTER_LENGTH * CARD.x, |menu| {
        menu.heading("Earlier campaigns", TEXT);
        for (campaign, name) in
            [(Campaign::Second, "The second campaign"), (Campaign::First, "The first campaign")]
        {
            menu.fact(name, &campaign.share_done(&progress), FAINT);
            let levels: Vec<CampaignLevel> = campaign.levels().collect();
            let pressed = menu.cards(
                levels.len(),
                vec2(120.0, 29.0),
                &mut column,
                |pen, Card { index, area, .. }| {
                    pen.text(
                        area.left_center() + vec2(4.0, -5.0),
                        Align2::LEFT_CENTER,
                        &levels[index].title(),
                        TEXT,
                    );
                    let best = best_time(levels[index], &progress).unwrap_or_default();
                    pen.text(
                        area.left_center() + vec2(4.0, 6.0),
                        Align2::LEFT_CENTER,
                        &best,
                        FAINT,
                    );
                    draw_pins(
                        pen,
                        awards(levels[index], &progress),
                        area.right_center() + vec2(-2.0, 6.0),
                    );
                },
            );
            if let Some(index) = pressed {
                menu.order(Order::Fly(levels[index].into()));
            }
        }
        if menu.escape("Back") {
            menu.open(Submenu::Workshop);
        }
    })
}
