//! The screens that choose a level by its settings or its file, and wait for it.

mod custom;
pub mod files;
mod loading;
pub mod request_rows;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((loading::plugin, custom::plugin, files::plugin));
}
