//! The colors and text sizes of everything that egui draws.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Color32, FontId};
use rescue_levels::level::picture::art::Tint;
use rescue_study::Tick;

use crate::game::host::{PixelSize, Screen};
use crate::game::input::LastDevice;
use crate::game::profile::Settings;

pub const INK: Color32 = color(Tint::INK);
pub const TEXT: Color32 = color(Tint::WHITE);
pub const PANEL: Color32 = Color32::from_rgba_premultiplied(19, 16, 31, 252);
pub const EDGE: Color32 = color(Tint::hex(0x3d4159));
pub const FAINT: Color32 = color(Tint::hex(0xa3adc2));
pub const ACCENT: Color32 = color(Tint::hex(0xf27a26));
pub const GOLD: Color32 = color(Tint::hex(0xffd23d));
pub const HINT: Color32 = color(Tint::hex(0xff9df0));
pub const DANGER: Color32 = color(Tint::hex(0xff4a5c));

/// The font is drawn for 10 points, and is sharp at multiples of that.
pub const BODY: FontId = FontId::proportional(10.0);
pub const HEADING: FontId = FontId::proportional(20.0);

pub const ROW_HEIGHT: f32 = 16.0;
/// The least height of anything that a finger presses, in CSS pixels.
const FINGER: f32 = 44.0;

/// The height of a menu's row for the device in use, in points.
#[derive(Resource, Default)]
pub struct RowHeight(pub f32);

pub const fn color(Tint([red, green, blue]): Tint) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn door_color(door: Option<rescue_levels::graph::Color>) -> Color32 {
    color(Tint::of_door(door))
}

/// Such as `1 move` and `2 moves`.
pub fn counted(count: u32, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as `1:07.3`.
pub fn clock(time: Tick) -> String {
    let tenths = (time.seconds() * 10.0) as u32;
    format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

/// A new font and scale take effect a pass after they are set.
pub fn is_ready(mut passes: Local<u32>) -> bool {
    *passes = passes.saturating_add(1);
    *passes > 1
}

pub fn apply(
    mut contexts: EguiContexts,
    mut is_styled: Local<bool>,
    window: Single<&Window>,
    settings: Res<Settings>,
    device: Res<LastDevice>,
    pixel: Res<PixelSize>,
    mut row_height: ResMut<RowHeight>,
) -> Result {
    let context = contexts.ctx_mut()?;
    if !std::mem::replace(&mut *is_styled, true) {
        context.options_mut(|options| options.zoom_with_keyboard = false);
        context.all_styles_mut(|style| {
            style.override_font_id = Some(BODY);
            style.spacing.item_spacing = egui::Vec2::ZERO;
            style.interaction.selectable_labels = false;
            // A finger never hovers, and must still see that a menu goes on.
            style.spacing.scroll.dormant_handle_opacity = 0.8;
            // The bar lies beside the rows, and not over their ends.
            style.spacing.scroll.floating_allocated_width = 5.0;
            style.spacing.scroll.bar_width = 4.0;
        });
    }
    let pixel_size = pixel.0 as f32;
    let pixels = window.physical_size().as_vec2() * pixel_size;
    let screen = Screen { pixels, ratio: window.scale_factor() };
    let density = (screen.scale(settings.ui_size) / pixel_size).max(1.0);
    context.set_pixels_per_point(density);
    let finger = (FINGER * screen.ratio / pixel_size / density).ceil();
    row_height.0 = if *device == LastDevice::Touch { finger.max(ROW_HEIGHT) } else { ROW_HEIGHT };
    Ok(())
}
