//! What every screen draws with: pens, colors, fonts, legends and the order of layers.

pub mod dawn;
#[cfg(not(target_family = "wasm"))]
mod fonts;
pub mod layers;
pub mod legend;
pub mod pen;
pub mod theme;
pub mod typefaces;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((layers::plugin, pen::plugin, typefaces::plugin));
}
