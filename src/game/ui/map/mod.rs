//! The map, on which a player plans.
//!
//! What is so is drawn solid and in color. What is only planned is a ghost: pale, striped or dashed.

mod buttons;
mod callouts;
mod chart;
mod doors;
mod ghost;
mod ground;
mod keys;
mod legend;
mod moves;
mod panel;
mod planning;
mod screen;
mod status;
mod things;
mod trails;
mod zoom;

pub use self::chart::Chart;
pub use self::ground::{Ground, Light};

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((ground::plugin, planning::plugin, keys::plugin, screen::plugin));
}
