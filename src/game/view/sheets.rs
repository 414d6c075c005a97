//! The sprite sheets as Bevy's images.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use image::RgbaImage;
use rescue_levels::level::picture::art::{Sheet, Tint};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Sheets>();
}

pub fn tint(Tint([red, green, blue]): Tint) -> Color {
    Color::srgb_u8(red, green, blue)
}

pub fn texture(image: RgbaImage) -> Image {
    texture_of(image.dimensions().into(), image.into_raw(), TextureFormat::Rgba8UnormSrgb)
}

pub fn texture_of(size: UVec2, bytes: Vec<u8>, format: TextureFormat) -> Image {
    let size = Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 };
    Image::new(size, TextureDimension::D2, bytes, format, RenderAssetUsages::RENDER_WORLD)
}

/// A level's box as Bevy's.
pub fn engine_rect(area: rescue_levels::level::Rect) -> Rect {
    Rect::from_corners(area.at.point(), area.end().point())
}

#[derive(Resource)]
pub struct Sheets(Vec<Handle<Image>>);

impl Sheets {
    pub fn handle(&self, sheet: Sheet) -> &Handle<Image> {
        &self.0[sheet as usize]
    }
}

impl FromWorld for Sheets {
    fn from_world(world: &mut World) -> Self {
        let mut images = world.resource_mut::<Assets<Image>>();
        Self(Sheet::ALL.iter().map(|sheet| images.add(texture(sheet.image().clone()))).collect())
    }
}
