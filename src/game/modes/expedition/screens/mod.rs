//! The expedition's page: the choice of the next cave, or how the last expedition went.

mod in_flight;
mod offer;
mod summary;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, vec2};
use rescue_levels::level::picture::art::Sheet;
use rescue_platform::entropy::fresh_seed;

use self::offer::Thumbnails;
use super::offers::Offers;
use super::rules::{Expedition, Grades, HELICOPTERS, Ratings};
use super::{Chosen, ExpeditionId, ExpeditionLevel, Expeditions};
use crate::game::modes::campaign::Campaign;
use crate::game::profile::{Progress, Settings};
use crate::game::session::Order;
use crate::game::sim::MAX_HEALTH;
use crate::game::states::Submenu;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::game::ui::menu::{Menu, Panel};

const RULES: &str = "Fly cave after cave with three helicopters. Hit points carry over, and a finish in par \
repairs one. Your score is the people that you fly out.";

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Expedition, show).add_plugins(in_flight::plugin);
}

/// Those that are lost are dark. `at` is the middle of the first.
fn draw_helicopters(pen: &Pen, at: Pos2, expedition: &Expedition, scale: f32) {
    for place in 0..HELICOPTERS {
        let shade = Color32::from_gray(if place < expedition.helicopters() { 255 } else { 50 });
        pen.stamp(
            Sheet::Helicopter.cel(0),
            at + vec2(38.0 * scale * place as f32, 0.0),
            scale,
            0.0,
            shade,
        );
    }
}

#[derive(Default)]
struct Choosing {
    column: usize,
    /// "Give up" has been pressed once.
    is_giving_up: bool,
    thumbnails: Thumbnails,
}

fn show(
    mut panel: Panel,
    mut expeditions: ResMut<Expeditions>,
    offers: Res<Offers>,
    progress: Res<Progress>,
    settings: Res<Settings>,
    mut chosen: ResMut<Chosen>,
    mut choosing: Local<Choosing>,
) -> Result {
    if panel.is_new() {
        choosing.column = 0;
        choosing.is_giving_up = false;
    }
    let shown = expeditions.shown(*chosen);
    let under_way = shown.filter(|id| !expeditions.all[id].is_over());
    let mut next: Option<ExpeditionId> = None;
    panel.dialog(if shown.is_some() { 420.0 } else { 260.0 }, |menu| {
        if let Some(id) = under_way {
            choose(menu, id, &expeditions.all[&id], &offers, &mut choosing);
            if menu.button(if choosing.is_giving_up { "Really give up?" } else { "Give up" })
                && std::mem::replace(&mut choosing.is_giving_up, true)
            {
                expeditions.all.entry(id).and_modify(Expedition::give_up);
                next = Some(id);
            }
        } else {
            match shown {
                Some(id) => summary::show(menu, id, &expeditions),
                None => {
                    menu.heading("Expedition", TEXT);
                    menu.note(RULES, TEXT);
                }
            }
            let begun = offer_a_start(menu, &expeditions, &progress, &settings);
            next = begun.map(|expedition| expeditions.begin(expedition));
        }
        for other in expeditions.under_way().filter(|&other| Some(other) != shown && next.is_none())
        {
            let label = format!("Go on with your expedition of {}", other.day());
            if menu.entry(&label, &format!("{} rescued", expeditions.all[&other].score()), FAINT) {
                chosen.0 = Some(other);
            }
        }
        let is_kept = if under_way.is_some() { "the expedition is kept" } else { "" };
        if menu.entry("Main menu", is_kept, FAINT) || menu.goes_back() {
            menu.order(Order::Leave);
        }
    })?;
    chosen.0 = next.or(chosen.0).or(under_way);
    if next.is_some() || expeditions.shown(*chosen) != shown {
        panel.reset_focus();
    }
    Ok(())
}

/// Returns the expedition that the player begins, if they do.
fn offer_a_start(
    menu: &mut Menu,
    expeditions: &Expeditions,
    progress: &Progress,
    settings: &Settings,
) -> Option<Expedition> {
    let done = Campaign::Current.levels().filter(|level| level.record(progress).is_some());
    let share = done.count() as f32 / Campaign::Current.levels().count() as f32;
    let ratings = expeditions.ratings().unwrap_or(Ratings::from_campaign(share));
    let Grades { puzzle, flight } = Grades::HARDEST;
    menu.fact("Your puzzle rating", &format!("{:.1} of {puzzle}", ratings.puzzle), TEXT);
    menu.fact("Your flight rating", &format!("{:.1} of {flight}", ratings.flight), TEXT);
    if progress.longest_endless > 0 {
        menu.fact(
            "Most levels in the old Endless mode",
            &progress.longest_endless.to_string(),
            TEXT,
        );
    }
    menu.gap();
    let first =
        if settings.adaptive { ratings.first_grades() } else { Grades { puzzle: 1, flight: 1 } };
    menu.button("Begin an expedition").then(|| Expedition::new(fresh_seed(), ratings, first))
}

fn choose(
    menu: &mut Menu,
    id: ExpeditionId,
    expedition: &Expedition,
    offers: &Offers,
    choosing: &mut Choosing,
) {
    let (current, last) = (expedition.current_cave(), expedition.caves.last());
    let number = expedition.caves.len() + usize::from(current.is_none());
    let caves = current.map_or_else(|| expedition.next_caves(), |cave| vec![cave]);
    menu.heading(
        &if caves.len() > 1 { format!("Choose cave {number}") } else { format!("Cave {number}") },
        TEXT,
    );
    menu.picture(24.0, |pen, line| draw_state(pen, line, expedition));
    let Choosing { column, thumbnails, .. } = choosing;
    thumbnails.keep_only(&caves);
    let size = vec2(130.0, offer::HEIGHT);
    let pressed = menu.cards(caves.len(), size, column, |pen, card| {
        let cave = caves[card.index];
        let title = match last.map(|last| last.cave.grades) {
            _ if current.is_some() => "Go on where you left it",
            None => "The first cave",
            Some(last) if cave.grades.puzzle > last.puzzle => "A harder puzzle",
            Some(last) if cave.grades.flight > last.flight => "A more dangerous flight",
            Some(_) => "As hard as the last",
        };
        offer::draw(pen, card.area, title, offers.get(cave), thumbnails);
    });
    if let Some(offer) = pressed.and_then(|index| offers.get(caves[index])) {
        let (cave, level) = (offer.cave, offer.level.clone());
        menu.order(Order::Fly(ExpeditionLevel { id, number, cave, level }.into()));
    }
    menu.gap();
}

fn draw_state(pen: &Pen, line: egui::Rect, expedition: &Expedition) {
    draw_helicopters(pen, line.left_center() + vec2(18.0, -2.0), expedition, 1.0);
    // In a cave, only its flight knows the hit points.
    for heart in (0..MAX_HEALTH).filter(|_| expedition.attempt.is_none()) {
        let cel = Sheet::Heart.cel(usize::from(heart >= expedition.hit_points));
        pen.sprite(cel, line.left_center() + vec2(130.0 + 15.0 * f32::from(heart), -2.0));
    }
    let shade = if expedition.helicopters() > 1 { GOLD } else { DANGER };
    let score = format!("{} rescued", expedition.score());
    pen.text(line.right_center() - vec2(3.0, 2.0), Align2::RIGHT_CENTER, &score, shade);
}
