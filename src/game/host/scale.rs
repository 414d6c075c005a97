//! How many pixels a point of the UI has, in a window of some size.

use bevy::prelude::*;

use crate::game::profile::UiSize;

/// Screens are laid out for this size in points. An upright window is a phone's.
fn usual_size(window: Vec2) -> Vec2 {
    if window.y > window.x { Vec2::new(360.0, 560.0) } else { Vec2::new(560.0, 360.0) }
}

/// Screens still fit this size.
fn least_size(window: Vec2) -> Vec2 {
    if window.y > window.x { Vec2::new(350.0, 420.0) } else { Vec2::new(420.0, 240.0) }
}

/// The most pixels that a point can have in `window`.
pub(super) fn largest_scale(window: Vec2) -> f32 {
    (window / least_size(window)).min_element().floor().max(1.0)
}

/// Pixels for each point.
pub fn scale(window: Vec2, size: UiSize) -> f32 {
    let usual = (window / usual_size(window)).min_element().round();
    (usual + [-1.0, 0.0, 1.0][size as usize]).clamp(1.0, largest_scale(window))
}
