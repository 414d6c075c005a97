//! The countdown of a collapse, over the flight.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, vec2};

use crate::game::states::Page;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{DANGER, GOLD, HEADING, TEXT, clock};
use crate::game::ui::play::Play;
use crate::game::view::LAST_SECONDS;

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Hud, show.before(super::hud::show).before(super::plan_row::show_in_flight));
}

fn show(mut pens: Pens, play: Play, page: Res<State<Page>>) -> Result {
    if !page.shows_hud() || !play.collapse.is_falling() {
        return Ok(());
    }
    let pen = pens.screen()?;
    let left = play.countdown();
    let size = vec2(124.0, if left.is_some() { 38.0 } else { 17.0 });
    let top = pen.screen().center_top() + vec2(0.0, 30.0);
    let area = pen.claim(Align2::CENTER_TOP.anchor_size(top, size));
    pen.plate(area);
    let words = if left.is_some() { "Collapse! Get out in" } else { "Collapse! Get out" };
    pen.text(area.center_top() + vec2(0.0, 3.0), Align2::CENTER_TOP, words, TEXT);
    if let Some(left) = left {
        let shade = if left.seconds() < LAST_SECONDS { DANGER } else { GOLD };
        let at = area.center_bottom() - vec2(28.0, 2.0);
        pen.write(at, Align2::LEFT_BOTTOM, &clock(left), HEADING, shade, f32::INFINITY);
    }
    Ok(())
}

impl Play<'_, '_> {
    /// What the map says of a collapse.
    pub fn collapse_warning(&self) -> Option<String> {
        match self.countdown() {
            Some(left) => {
                Some(format!("The cave comes down in {}. The clock is stopped.", clock(left)))
            }
            None => (self.rules.stakes.collapse && !self.sim().people.is_empty()).then(|| {
                "This cave collapses when the last person is aboard. Plan your way out.".to_owned()
            }),
        }
    }
}
