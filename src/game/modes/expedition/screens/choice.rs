//! The choice of the next cave.

use bevy_egui::egui::{self, Align2, vec2};
use rescue_levels::level::picture::art::Sheet;

use super::Step;
use super::offer::{self, Thumbnails};
use super::state::{HELICOPTER_PITCH, TRAIL_HEIGHT, draw_helicopters, draw_trail};
use crate::game::modes::expedition::offers::Offers;
use crate::game::modes::expedition::rules::{CAVES, Expedition, Reward};
use crate::game::modes::expedition::{ExpeditionId, ExpeditionLevel};
use crate::game::session::Order;
use crate::game::sim::MAX_HEALTH;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{GOLD, TEXT};
use crate::game::ui::menu::Menu;

/// The height of everything on the page but the cards.
const OTHER_HEIGHT: f32 = 135.0;

#[derive(Default)]
pub(super) struct Choosing {
    column: usize,
    /// "Give up" has been pressed once.
    is_giving_up: bool,
    thumbnails: Thumbnails,
}

impl Choosing {
    pub fn show(
        &mut self,
        menu: &mut Menu,
        id: ExpeditionId,
        expedition: &Expedition,
        offers: &Offers,
    ) -> Option<Step> {
        let current = expedition.current_cave();
        let number = expedition.caves.len() + usize::from(current.is_none());
        let caves = current.map_or_else(|| expedition.next_caves(), |cave| vec![cave]);
        let heading = if caves[0].reward == Some(Reward::Home) {
            "The last cave".to_owned()
        } else if number < CAVES {
            format!("Cave {number} of {CAVES}")
        } else {
            format!("Cave {number}")
        };
        menu.heading(&heading, TEXT);
        menu.picture(TRAIL_HEIGHT, |pen, line| draw_trail(pen, line, expedition));
        menu.picture(18.0, |pen, line| draw_supplies(pen, line, expedition));

        self.thumbnails.keep_only(&caves);
        let size = vec2(1.0, (menu.screen().height() - OTHER_HEIGHT).clamp(128.0, 190.0));
        let pressed = menu.cards(caves.len(), size, &mut self.column, |pen, card| {
            let cave = caves[card.index];
            let title =
                if current.is_some() { "Go on where you left it" } else { offer::title(cave) };
            offer::draw(pen, card.area, title, offers.get(cave), &mut self.thumbnails);
        });
        if let Some(offer) = pressed.and_then(|index| offers.get(caves[index])) {
            let level =
                ExpeditionLevel { id, number, cave: offer.cave, level: offer.level.clone() };
            menu.order(Order::Fly(level.into()));
        }
        menu.gap();
        let is_pressed = menu.button(if self.is_giving_up { "Really give up?" } else { "Give up" });
        (is_pressed && std::mem::replace(&mut self.is_giving_up, true)).then_some(Step::GiveUp(id))
    }
}

/// The helicopters, the hit points and the score.
fn draw_supplies(pen: &Pen, line: egui::Rect, expedition: &Expedition) {
    draw_helicopters(pen, line.left_center(), expedition);
    let hearts =
        line.left_center() + vec2(HELICOPTER_PITCH * expedition.fleet() as f32 + 10.0, 0.0);
    // Inside a cave the hit points belong to the flight, so they are drawn only between caves.
    for heart in (0..MAX_HEALTH).filter(|_| expedition.attempt.is_none()) {
        let cel = Sheet::Heart.cel(usize::from(heart >= expedition.hit_points));
        pen.sprite(cel, hearts + vec2(13.0 * f32::from(heart), 0.0));
    }
    let score = format!("Score {}", expedition.score());
    pen.text(line.right_center(), Align2::RIGHT_CENTER, &score, GOLD);
}
