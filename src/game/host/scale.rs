//! How many pixels a point of the UI has, in a window of some size.

use bevy::prelude::*;

use crate::game::profile::UiSize;

/// For each text size, the least scale in CSS pixels. Ordinary text is 10 points high, so it is never under 14
/// CSS pixels.
const LEAST_SCALES: [f32; 3] = [1.4, 1.5, 1.7];

/// A window, or a browser's view of the page.
#[derive(Clone, Copy)]
pub struct Screen {
    pub pixels: Vec2,
    /// Pixels for each CSS pixel.
    pub ratio: f32,
}

impl Screen {
    /// Whether the screen is taller than it is wide, as a phone's often is.
    fn is_upright(self) -> bool {
        self.pixels.y > self.pixels.x
    }

    /// The scale at which this screen has as many points as the menus are designed for.
    fn usual_scale(self) -> f32 {
        let usual =
            if self.is_upright() { Vec2::new(360.0, 560.0) } else { Vec2::new(560.0, 360.0) };
        (self.pixels / usual).min_element().round()
    }

    /// The most whole pixels that a point can have before screens are crowded.
    pub(super) fn largest_scale(self) -> f32 {
        let least =
            if self.is_upright() { Vec2::new(350.0, 420.0) } else { Vec2::new(420.0, 240.0) };
        (self.pixels / least).min_element().floor().max(1.0)
    }

    /// Pixels for each point. The font is sharpest at a whole number, so half steps are taken only where whole ones are
    /// too large.
    pub fn scale(self, size: UiSize) -> f32 {
        let usual = self.usual_scale();
        let step = match size {
            UiSize::Small if usual >= 3.0 => -1.0,
            UiSize::Small => -0.5,
            UiSize::Normal => 0.0,
            UiSize::Large if usual < self.largest_scale() => 1.0,
            UiSize::Large => 0.5,
        };
        (usual + step).max(LEAST_SCALES[size as usize] * self.ratio)
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn text_has_14_css_pixels_and_each_size_is_larger_on_any_screen() {
        let sides = || (280..2600).step_by(37).map(|side| side as f32);
        for (width, height, ratio) in iproduct!(sides(), sides(), [1.0, 1.25, 2.0, 2.625, 3.0]) {
            let screen = Screen { pixels: Vec2::new(width, height) * ratio, ratio };
            let [small, normal, large] =
                [UiSize::Small, UiSize::Normal, UiSize::Large].map(|size| screen.scale(size));
            assert!(10.0 * small / ratio > 13.99, "{width} x {height}");
            assert!(small < normal && normal < large, "{width} x {height}");
        }
    }
}
