//! The medals of a level: for time, for the fewest moves, and for every plan where there are several.

use bevy_egui::egui::{Pos2, vec2};
use rescue_levels::level::picture::art::{Cel, Sheet};

use crate::game::profile::Record;
use crate::game::ui::drawing::pen::Pen;

/// A frame of the sheets of medals and pins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Award {
    Bronze,
    Silver,
    Gold,
    FewestMoves,
    EveryPlan,
    NotWon,
}

impl Award {
    pub fn for_puzzle(record: Option<&Record>, depth: u32, plans: u32) -> Vec<Self> {
        let has = |test: &dyn Fn(&Record) -> bool, award: Self| {
            if record.is_some_and(test) { award } else { Self::NotWon }
        };
        let every_plan =
            (plans > 1).then(|| has(&|record| record.has_every_plan(plans), Self::EveryPlan));
        [has(&|record| record.has_fewest_moves(depth), Self::FewestMoves)]
            .into_iter()
            .chain(every_plan)
            .collect()
    }

    pub fn medal(self) -> Cel {
        Sheet::Medal.cel(self as usize)
    }
}

/// Draws a row of small medals, which ends at `right`.
pub fn draw_pins(pen: &Pen, awards: Vec<Award>, right: Pos2) {
    for (place, award) in awards.into_iter().rev().enumerate() {
        pen.sprite(Sheet::Pin.cel(award as usize), right - vec2(5.0 + 10.0 * place as f32, 0.0));
    }
}

/// A medal on the result screen, and the words under it.
#[derive(Clone)]
pub struct Prize {
    pub award: Award,
    pub name: String,
    /// What the player must do to win it, if it can still be bettered.
    pub needs: Option<String>,
}
