//! The fonts that text is drawn with: a study's own, ours, egui's, and then the system's.

#[cfg(not(target_family = "wasm"))]
mod choosing;

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{FontData, FontDefinitions, FontTweak};

use super::layers::{AddScreen, Layer};

pub fn plugin(app: &mut App) {
    app.init_resource::<Typefaces>().draw_on(Layer::Setup, supply);
    // A web page cannot read the system's fonts.
    #[cfg(not(target_family = "wasm"))]
    app.draw_on(Layer::Setup, super::fonts::borrow.before(supply));
}

/// The fonts, in the order in which they are tried.
#[derive(Resource, Clone)]
pub struct Typefaces(pub Vec<Arc<FontData>>);

impl Default for Typefaces {
    fn default() -> Self {
        let tweak = FontTweak { hinting: Some(false), subpixel_binning: Some(false), ..default() };
        let pixel =
            FontData::from_static(include_bytes!("../../../../assets/font.ttf")).tweak(tweak);
        Self([pixel.into()].into_iter().chain(fallbacks()).collect())
    }
}

#[cfg(not(target_family = "wasm"))]
fn fallbacks() -> Vec<Arc<FontData>> {
    let FontDefinitions { font_data, families } = default();
    let names = &families[&bevy_egui::egui::FontFamily::Proportional];
    names.iter().map(|name| font_data[name].clone()).collect()
}

/// The fonts for Latin, Greek and Cyrillic. egui's emoji are left out, as they would add half a megabyte to the
/// download.
#[cfg(target_family = "wasm")]
fn fallbacks() -> Vec<Arc<FontData>> {
    vec![FontData::from_static(epaint_default_fonts::UBUNTU_LIGHT).into()]
}

fn supply(mut contexts: EguiContexts, fonts: Res<Typefaces>) -> Result {
    if fonts.is_changed() {
        contexts.ctx_mut()?.set_fonts(fonts.definitions());
    }
    Ok(())
}

impl Typefaces {
    pub fn definitions(&self) -> FontDefinitions {
        let mut all = FontDefinitions::empty();
        for (index, font) in self.0.iter().enumerate() {
            all.font_data.insert(index.to_string(), font.clone());
            for family in all.families.values_mut() {
                family.push(index.to_string());
            }
        }
        all
    }
}
