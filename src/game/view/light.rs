//! Darkness, and the lamps that push it back. Light spreads over tiles, and fades fast in rock.

use bevy::image::ImageSampler;
use bevy::prelude::*;
use image::{Rgba, RgbaImage};

use super::scenery::Scenery;
use super::sheets::texture;
use super::sprites::{Layer, Look, Owner, PartOf};
use super::{DrawnAt, FollowCamera, ViewSystems};
use crate::game::sim::Obstacles;
use crate::level::measures::TILE;
use crate::level::{TilePos, TileRect};

/// How much of the light is shut out where no lamp reaches.
const DARKNESS: f32 = 0.84;
/// A tile with this much reach left is fully lit.
const FULL_LIGHT: f32 = 11.0;
/// Tiles of reach that one tile of rock takes.
const ROCK_TOLL: f32 = 2.0;
/// Lamps this many tiles outside the view still light it.
const BORDER: i32 = 8;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (add_darkness.in_set(ViewSystems::Dress), spread_light.in_set(ViewSystems::Light)),
    );
}

#[derive(Component, Clone, Copy)]
pub(super) struct Lamp {
    /// From its owner's [`DrawnAt`].
    pub offset: Vec2,
    /// In tiles.
    pub reach: f32,
}

impl Lamp {
    pub fn new(reach: f32) -> Self {
        Self { offset: Vec2::ZERO, reach }
    }
}

#[derive(Component)]
#[require(Look, DrawnAt)]
struct Darkness;

/// For each tile of a box, the reach that light has left there.
struct LightMap {
    area: TileRect,
    reach: Vec<f32>,
    tolls: Vec<f32>,
}

impl LightMap {
    fn light(&mut self, at: Vec2, reach: f32) {
        let tile = TilePos::containing(at);
        // Lighting the tiles around by true distance lets a lamp move smoothly between tiles.
        for near in TileRect::spanning(tile, tile)
            .grown(1, 1)
            .tiles()
            .filter(|&near| self.area.contains(near))
        {
            let index = ((near.y - self.area.y) * self.area.width + near.x - self.area.x) as usize;
            let left = reach - near.centre().distance(at) / TILE as f32 * self.tolls[index];
            self.reach[index] = self.reach[index].max(left);
        }
    }

    /// A sweep down and a sweep up. Knight's moves make the pools of light round.
    fn spread(&mut self) {
        const STEPS: [IVec2; 8] = [
            IVec2::new(-1, 0),
            IVec2::new(-1, -1),
            IVec2::new(0, -1),
            IVec2::new(1, -1),
            IVec2::new(-2, -1),
            IVec2::new(2, -1),
            IVec2::new(-1, -2),
            IVec2::new(1, -2),
        ];
        let width = self.area.width as usize;
        let (backs, lengths) = (
            STEPS.map(|step| -(step.y * self.area.width + step.x) as usize),
            STEPS.map(|step| step.as_vec2().length()),
        );
        for _ in 0..2 {
            for row in (2 * width..self.reach.len()).step_by(width) {
                for index in row + 2..row + width - 2 {
                    let offers = backs.iter().zip(lengths).map(|(back, length)| {
                        self.reach[index - back] - length * self.tolls[index]
                    });
                    self.reach[index] =
                        offers.fold(
                            self.reach[index],
                            |best, offer| if offer > best { offer } else { best },
                        );
                }
            }
            self.reach.reverse();
            self.tolls.reverse();
        }
    }

    fn image(&self) -> RgbaImage {
        RgbaImage::from_fn(self.area.width as u32, self.area.height as u32, |x, y| {
            let light =
                (self.reach[(y * self.area.width as u32 + x) as usize] / FULL_LIGHT).min(1.0);
            Rgba([4, 3, 12, (255.0 * DARKNESS * (1.0 - light * light * (3.0 - 2.0 * light))) as u8])
        })
    }
}

fn add_darkness(
    mut commands: Commands,
    scenery: Single<Entity, Added<Scenery>>,
    images: Res<Assets<Image>>,
) {
    commands.spawn((Darkness, Sprite::from_image(images.reserve_handle()), PartOf(*scenery)));
}

fn spread_light(
    darkness: Single<(&Sprite, &mut Look, &mut DrawnAt), With<Darkness>>,
    mut images: ResMut<Assets<Image>>,
    lamps: Query<(Owner, &Lamp)>,
    owners: Query<&DrawnAt, Without<Darkness>>,
    obstacles: Res<Obstacles>,
    camera: Single<&FollowCamera>,
) {
    let (blocked, view) = (&obstacles.blocked, camera.view());
    // Sized by the view alone, so that the texture keeps its size as the camera moves.
    let area = TileRect {
        width: view.size.width / TILE + 2,
        height: view.size.height / TILE + 2,
        ..view.tiles()
    }
    .grown(BORDER, BORDER);
    let tolls =
        area.tiles().map(|tile| if blocked.contains(tile) { ROCK_TOLL } else { 1.0 }).collect();
    let mut map = LightMap { area, reach: vec![0.0; area.area() as usize], tolls };
    for (owner, lamp) in &lamps {
        let Ok(owner) = owners.get(owner.get()) else { continue };
        for at in camera.copies(owner.0 + lamp.offset, (2 * BORDER * TILE) as f32) {
            map.light(at, lamp.reach);
        }
    }
    map.spread();
    let (sprite, mut look, mut drawn) = darkness.into_inner();
    images
        .insert(&sprite.image, Image { sampler: ImageSampler::linear(), ..texture(map.image()) })
        .ok();
    *look = Look::area(area.pixels().size.vector(), Layer::Darkness);
    drawn.0 = area.pixels().centre();
}
