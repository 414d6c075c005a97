//! The map, on which a player plans.

mod keys;
mod panel;
pub mod planning;
mod screen;
pub mod view;
mod zoom;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((view::plugin, planning::plugin, keys::plugin, screen::plugin));
}
