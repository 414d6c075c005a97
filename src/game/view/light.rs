//! Darkness, and the lamps that push it back. Light spreads over tiles, and fades fast in rock.

use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::{TilePos, TileRect};

use super::cave::Cave;
use super::lamp::Lamp;
use super::sprites::{Layer, Look, Owner, place_sprites};
use super::{DrawnAt, FollowCamera, ViewSystems};
use crate::game::sim::Obstacles;

/// How much of the light is shut out where no lamp reaches.
const DARKNESS: f32 = 0.84;
/// A tile is fully lit if the light still has this much reach there.
const FULL_LIGHT: f32 = 11.0;
/// One tile of rock uses up this many tiles of a light's reach.
const ROCK_TOLL: f32 = 2.0;
/// Lamps this many tiles outside the view still light it.
const BORDER: i32 = 8;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LightMap>().add_systems(
        Update,
        (
            spread_light.in_set(ViewSystems::Light),
            shade_sprites.in_set(ViewSystems::Place).after(place_sprites),
        ),
    );
}

/// For each tile of a box, the reach that light has left there.
#[derive(Resource, Default)]
pub(super) struct LightMap {
    area: TileRect,
    reach: Vec<f32>,
    tolls: Vec<f32>,
}

fn darkness(reach: f32) -> f32 {
    let light = (reach / FULL_LIGHT).min(1.0);
    DARKNESS * (1.0 - light * light * (3.0 - 2.0 * light))
}

impl LightMap {
    fn index(&self, tile: TilePos) -> usize {
        ((tile.y - self.area.y) * self.area.width + tile.x - self.area.x) as usize
    }

    /// Blended between the centres of tiles, as the screen blends it. `None` far out of view.
    fn darkness_at(&self, point: Vec2) -> Option<f32> {
        let first = TilePos::containing(point - TILE as f32 / 2.0);
        let part = (point - first.centre()) / TILE as f32;
        let of = |tile: TilePos| {
            self.area.contains(tile).then(|| darkness(self.reach[self.index(tile)]))
        };
        let row =
            |down: i32| Some(of(first.offset(0, down))?.lerp(of(first.offset(1, down))?, part.x));
        Some(row(0)?.lerp(row(1)?, part.y))
    }

    fn light(&mut self, at: Vec2, reach: f32) {
        let tile = TilePos::containing(at);
        // Lighting the tiles around by true distance lets a lamp move smoothly between tiles.
        for near in TileRect::spanning(tile, tile)
            .grown(1, 1)
            .tiles()
            .filter(|&near| self.area.contains(near))
        {
            let index = self.index(near);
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
        let backs = STEPS.map(|step| -(step.y * self.area.width + step.x) as usize);
        let lengths = STEPS.map(|step| step.as_vec2().length());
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

    fn image(&self) -> Image {
        let size = UVec2::new(self.area.width as u32, self.area.height as u32);
        let bytes = self.reach.iter().map(|&reach| (255.0 * darkness(reach)) as u8).collect();
        let image = super::sheets::texture_of(size, bytes, TextureFormat::R8Unorm);
        Image { sampler: ImageSampler::linear(), ..image }
    }
}

fn spread_light(
    mut cave: Single<&mut Cave>,
    mut map: ResMut<LightMap>,
    mut images: ResMut<Assets<Image>>,
    lamps: Query<(Owner, &Lamp)>,
    owners: Query<&DrawnAt>,
    obstacles: Res<Obstacles>,
    camera: Single<&FollowCamera>,
) {
    let blocked = &obstacles.blocked;
    let view = camera.view();
    // Sized by the view alone, so that the texture keeps its size as the camera moves.
    let area = TileRect {
        width: view.size.width / TILE + 2,
        height: view.size.height / TILE + 2,
        ..view.tiles()
    }
    .grown(BORDER, BORDER);
    let tolls =
        area.tiles().map(|tile| if blocked.contains(tile) { ROCK_TOLL } else { 1.0 }).collect();
    *map = LightMap { area, reach: vec![0.0; area.area() as usize], tolls };
    for (owner, lamp) in &lamps {
        let Ok(owner) = owners.get(owner.get()) else { continue };
        for at in camera.copies(owner.0 + lamp.offset, (2 * BORDER * TILE) as f32) {
            map.light(at, lamp.reach);
        }
    }
    map.spread();
    cave.darkness.replace(map.image(), area.pixels(), &mut images);
}

/// Dims each sprite as a whole, by the darkness at its middle.
pub(super) fn shade_sprites(
    mut sprites: Query<(&Look, &Transform, &mut Sprite)>,
    map: Res<LightMap>,
) {
    for (look, transform, mut sprite) in &mut sprites {
        if look.is_shown && look.layer.depth() < Layer::Darkness.depth() {
            let dark = map.darkness_at(transform.translation.truncate()).unwrap_or(DARKNESS);
            let color = look.color.to_linear();
            sprite
                .reborrow()
                .map_unchanged(|sprite| &mut sprite.color)
                .set_if_neq((color * (1.0 - dark)).with_alpha(color.alpha).into());
        }
    }
}
