//! Each frame's sprites, listed afresh and shown on a pool of entities.
//!
//! Every edge is put on a whole pixel of the screen, so neighbors meet without a seam at any zoom.

use bevy::asset::RenderAssetUsages;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use image::RgbaImage;

use super::Lens;
use crate::level;
use crate::level::picture::art::{Cel, Sheet, Tint};

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(tint(Tint::INK)))
        .init_resource::<Sheets>()
        .init_resource::<Batch>()
        .add_systems(Startup, spawn_camera);
}

pub fn tint(Tint([red, green, blue]): Tint) -> Color {
    Color::srgb_u8(red, green, blue)
}

pub fn texture(image: RgbaImage) -> Image {
    let size = Extent3d { width: image.width(), height: image.height(), depth_or_array_layers: 1 };
    Image::new(
        size,
        TextureDimension::D2,
        image.into_raw(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    )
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

/// From back to front.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Backdrop,
    Halo,
    Gates,
    Rock,
    Fixtures,
    Actors,
    Darkness,
    Player,
    Effects,
    Curtain,
}

enum Picture {
    Cel(Cel),
    Image(Handle<Image>),
}

/// One sprite, placed in the level's pixels.
pub struct Draw {
    picture: Picture,
    centre: Vec2,
    depth: Depth,
    pub size: Vec2,
    pub color: Color,
    /// Clockwise, in radians.
    pub angle: f32,
    pub mirrored: bool,
    /// Whether it comes again beyond the seam of a level that wraps.
    pub repeats: bool,
}

#[derive(Resource, Default)]
pub struct Batch(Vec<Draw>);

impl Batch {
    fn push(&mut self, picture: Picture, centre: Vec2, size: Vec2, depth: Depth) -> &mut Draw {
        let repeats = matches!(picture, Picture::Cel(_));
        self.0.push_mut(Draw {
            picture,
            centre,
            depth,
            size,
            color: Color::WHITE,
            angle: 0.0,
            mirrored: false,
            repeats,
        })
    }

    /// Of two sprites at one depth, the later is in front.
    pub fn cel(&mut self, cel: Cel, centre: Vec2, depth: Depth) -> &mut Draw {
        self.push(Picture::Cel(cel), centre, cel.rect().size.vector(), depth)
    }

    pub fn image(&mut self, image: &Handle<Image>, area: level::Rect, depth: Depth) {
        self.push(Picture::Image(image.clone()), area.centre(), area.size.vector(), depth);
    }

    /// A box of plain color.
    pub fn cover(&mut self, area: level::Rect, color: Color, depth: Depth) {
        self.push(Picture::Image(Handle::default()), area.centre(), area.size.vector(), depth)
            .color = color;
    }

    /// A soft disc of light behind things.
    pub fn halo(&mut self, centre: Vec2, radius: f32, color: Color) {
        let halo = self.cel(Sheet::Glow.cel(0), centre, Depth::Halo);
        (halo.size, halo.color) = (Vec2::splat(2.0 * radius), color);
    }
}

/// The camera never moves. It counts logical pixels from the top-left corner of the window.
fn spawn_camera(mut commands: Commands) {
    let projection =
        OrthographicProjection { viewport_origin: Vec2::Y, ..OrthographicProjection::default_2d() };
    commands.spawn((
        Camera2d,
        Projection::Orthographic(projection),
        Msaa::Off,
        Tonemapping::None,
        DebandDither::Disabled,
    ));
}

pub fn show(
    mut commands: Commands,
    mut batch: ResMut<Batch>,
    mut pool: Query<(&mut Sprite, &mut Transform, &mut Visibility)>,
    lens: Res<Lens>,
    sheets: Res<Sheets>,
) {
    batch.0.sort_by_key(|draw| draw.depth);
    let mut spare = pool.iter_mut();
    let mut order: f32 = 0.0;
    for draw in batch.0.drain(..) {
        for centre in lens.copies(draw.centre, draw.size.max_element(), draw.repeats) {
            let (first, last) =
                (lens.project(centre - draw.size / 2.0), lens.project(centre + draw.size / 2.0));
            let (image, rect) = match &draw.picture {
                Picture::Image(image) => (image.clone(), None),
                Picture::Cel(cel) => (
                    sheets.handle(cel.sheet).clone(),
                    Some(Rect::from_corners(cel.rect().at.point(), cel.rect().end().point())),
                ),
            };
            let sprite = Sprite {
                image,
                rect,
                color: draw.color,
                flip_x: draw.mirrored,
                custom_size: Some((last - first) / lens.density),
                ..default()
            };
            let middle = (first + last) / 2.0 / lens.density;
            order += 0.01;
            let transform = Transform::from_xyz(middle.x, -middle.y, order)
                .with_rotation(Quat::from_rotation_z(-draw.angle));
            match spare.next() {
                Some((mut old_sprite, mut old_transform, mut visibility)) => {
                    (*old_sprite, *old_transform) = (sprite, transform);
                    visibility.set_if_neq(Visibility::Inherited);
                }
                None => _ = commands.spawn((sprite, transform)),
            }
        }
    }
    for (mut sprite, _, mut visibility) in spare {
        if visibility.set_if_neq(Visibility::Hidden) {
            sprite.image = Handle::default();
        }
    }
}
