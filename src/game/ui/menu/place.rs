//! Where a menu goes on the screen.

use bevy_egui::egui::{self, Align2, Pos2, vec2};

use super::PADDING;
use crate::game::ui::drawing::pen::Pen;

/// Where a panel goes.
#[derive(Clone, Copy)]
pub struct Place {
    pub at: Pos2,
    pub pivot: Align2,
    /// The width of the menu's rows.
    pub width: f32,
    /// The row that is chosen when it opens, if any is.
    pub first_focus: Option<usize>,
}

pub struct Split {
    pub picture: egui::Rect,
    pub menu: Place,
}

impl Place {
    pub fn new(at: Pos2, pivot: Align2, width: f32) -> Self {
        Self { at, pivot, width, first_focus: Some(0) }
    }

    /// Splits `area` between a picture and a menu, which is at the right, or below on a phone.
    pub fn beside(area: egui::Rect, width: f32) -> Split {
        if area.height() > area.width() {
            let picture =
                area.with_max_y(area.top() + (1.2 * area.width()).min(0.5 * area.height()));
            let at = picture.center_bottom() + vec2(0.0, 4.0);
            Split { picture, menu: Self::new(at, Align2::CENTER_TOP, area.width() - 2.0 * PADDING) }
        } else {
            let picture = area.with_max_x(area.right() - width - 3.0 * PADDING);
            Split { picture, menu: Self::new(area.right_center(), Align2::RIGHT_CENTER, width) }
        }
    }

    /// A menu beside a picture begins at the top of the screen, so that its rows stay where they are as it grows.
    pub fn at_top(self) -> Self {
        if self.pivot != Align2::RIGHT_CENTER {
            return self;
        }
        Self { at: egui::pos2(self.at.x, 4.0), pivot: Align2::RIGHT_TOP, ..self }
    }

    pub fn centred(pen: &Pen, width: f32) -> Self {
        Self::new(pen.screen().center(), Align2::CENTER_CENTER, width)
    }
}
