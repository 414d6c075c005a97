//! Darkness, and the lamps that push it back. Light spreads over tiles, and fades fast in rock.

use bevy::image::ImageSampler;
use bevy::prelude::*;
use image::{Rgba, RgbaImage};

use super::Lens;
use super::batch::{Batch, Depth, texture};
use crate::game::session::Session;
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

struct Lamp {
    at: Vec2,
    /// In tiles.
    reach: f32,
}

/// This frame's lamps.
#[derive(Resource, Default)]
pub(super) struct Lamps(Vec<Lamp>);

impl Lamps {
    pub fn add(&mut self, at: Vec2, reach: f32) {
        self.0.push(Lamp { at, reach });
    }
}

/// For each tile of a box, the reach that light has left there.
struct LightMap {
    area: TileRect,
    reach: Vec<f32>,
    tolls: Vec<f32>,
}

impl LightMap {
    fn light(&mut self, lamp: &Lamp) {
        let tile = TilePos::containing(lamp.at);
        // Lighting the tiles around by true distance lets a lamp move smoothly between tiles.
        for near in TileRect::spanning(tile, tile)
            .grown(1, 1)
            .tiles()
            .filter(|&near| self.area.contains(near))
        {
            let index = ((near.y - self.area.y) * self.area.width + near.x - self.area.x) as usize;
            let left =
                lamp.reach - near.centre().distance(lamp.at) / TILE as f32 * self.tolls[index];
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

pub(super) fn draw(
    mut handle: Local<Option<Handle<Image>>>,
    mut lamps: ResMut<Lamps>,
    mut batch: ResMut<Batch>,
    mut images: ResMut<Assets<Image>>,
    session: Res<Session>,
    lens: Res<Lens>,
) {
    let (blocked, view) = (&session.sim().barriers.blocked, lens.view());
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
    for lamp in lamps.0.drain(..) {
        lens.copies(lamp.at, (2 * BORDER * TILE) as f32, true)
            .for_each(|at| map.light(&Lamp { at, ..lamp }));
    }
    map.spread();
    let handle = handle.get_or_insert_with(|| images.reserve_handle());
    images
        .insert(handle.id(), Image { sampler: ImageSampler::linear(), ..texture(map.image()) })
        .ok();
    batch.image(handle, area.pixels(), Depth::Darkness);
}
