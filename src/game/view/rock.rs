//! The rock. It is painted in chunks as they near the view, and dropped behind it.

use std::collections::BTreeSet;

use bevy::prelude::*;
use image::RgbaImage;
use rescue_levels::level::picture::art::{Palette, Sheet};
use rescue_levels::level::picture::rock::RockPainter;
use rescue_levels::level::{self, Extent, Pixel, Tile, TilePos};
use rescue_levels::random::scramble;

use super::cave::Cave;
use super::lamp::Lamp;
use super::scenery::{Scenery, squares};
use super::sheets::{engine_rect, texture, tint};
use super::sprites::{Layer, Look, PartOf};
use super::{Clock, DrawnAt, FollowCamera, ViewSystems};
use crate::game::sim::{CurrentCourse, Obstacles};

const CHUNK: i32 = 96;
/// How many chunks are painted in a frame while some in view are missing. At under 60 frames a second more are
/// painted, so that a slow machine shows no holes.
const URGENT_CHUNKS: usize = 2;
/// How many chunks are painted in a frame while only some outside the view are missing.
const EARLY_CHUNKS: usize = 1;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, add_painter.in_set(ViewSystems::Dress)).add_systems(
        Update,
        (stream_chunks, paint_chunks, join_chunks, crumble, pulse)
            .chain()
            .in_set(ViewSystems::Animate),
    );
}

#[derive(Component)]
struct Painter(RockPainter);

#[derive(Component)]
struct Chunk {
    area: level::Rect,
    /// The chunk's picture. Until that is painted, the chunk is drawn as a plain square.
    paint: Option<RgbaImage>,
}

#[derive(Component)]
struct BreakableTile(TilePos);

/// A plant that gives light. It holds the phase of its pulse.
#[derive(Component)]
struct Glow(f32);

fn add_painter(
    mut commands: Commands,
    scenery: Single<Entity, Added<Scenery>>,
    course: Res<CurrentCourse>,
) {
    commands.entity(*scenery).insert(Painter(RockPainter::new(&course.level)));
}

fn stream_chunks(
    mut commands: Commands,
    chunks: Query<(Entity, &Chunk)>,
    scenery: Single<Entity, With<Scenery>>,
    camera: Single<&FollowCamera>,
    course: Res<CurrentCourse>,
) {
    let level = &course.level;
    let view = camera.view();
    let mut missing: BTreeSet<Pixel> = squares(view.grown(CHUNK / 2), CHUNK).collect();
    for (entity, chunk) in &chunks {
        missing.remove(&chunk.area.at);
        if !chunk.area.tiles().overlaps(view.grown(3 * CHUNK).tiles()) {
            commands.entity(entity).despawn();
        }
    }
    for at in missing {
        let area = level::Rect { at, size: Extent::new(CHUNK, CHUNK) };
        let mut chunk =
            commands.spawn((Chunk { area, paint: None }, DrawnAt(area.centre()), PartOf(*scenery)));
        for tile in area.tiles().tiles() {
            let Some(home) = level.frame().locate(tile) else { continue };
            if level.terrain().tile(home) == Tile::Breakable {
                let cel = Sheet::Breakable.cel(scramble(home.x, home.y, 0) as usize);
                let look = Look { repeats: false, ..Look::of(cel, Layer::Fixture) };
                chunk.with_related::<PartOf>((
                    BreakableTile(home),
                    look.at(tile.centre() - area.centre()),
                ));
            }
        }
    }
}

fn paint_chunks(
    mut commands: Commands,
    mut chunks: Query<(Entity, &mut Chunk)>,
    scenery: Single<(&mut Scenery, &Painter)>,
    camera: Single<&FollowCamera>,
    course: Res<CurrentCourse>,
    time: Res<Time>,
) {
    let (mut scenery, Painter(painter)) = scenery.into_inner();
    let view = camera.view();
    let is_in_view = |chunk: &Chunk| chunk.area.tiles().overlaps(view.tiles());
    let mut waiting: Vec<_> =
        chunks.iter_mut().filter(|(_, chunk)| chunk.paint.is_none()).collect();
    waiting.sort_by_key(|(_, chunk)| {
        (!is_in_view(chunk), chunk.area.centre().distance(view.centre()) as i32)
    });
    scenery.is_painted = waiting.first().is_none_or(|(_, chunk)| !is_in_view(chunk));
    let pace = (60.0 * time.delta_secs()).round().max(1.0) as usize;
    waiting.truncate(pace * if scenery.is_painted { EARLY_CHUNKS } else { URGENT_CHUNKS });
    let light = tint(Palette::of(course.level.theme()).glow);
    for (entity, mut chunk) in waiting {
        chunk.paint = Some(painter.paint(chunk.area));
        let growths = chunk.area.tiles().tiles().filter_map(|tile| painter.growth(tile));
        for growth in growths.filter(|growth| growth.glows) {
            let at = growth.at.point() + Vec2::new(4.0, 7.0);
            let halo = Look { repeats: false, ..Look::halo(15.0, light) };
            commands.spawn((Glow(at.x), halo, Lamp::new(4.5), DrawnAt(at), PartOf(entity)));
        }
    }
}

/// Copies the chunks in view into one image, whenever they change.
fn join_chunks(
    mut cave: Single<&mut Cave>,
    mut images: ResMut<Assets<Image>>,
    chunks: Query<Ref<Chunk>>,
    camera: Single<&FollowCamera>,
    course: Res<CurrentCourse>,
) {
    let mut corners = squares(camera.view(), CHUNK);
    let Some(first) = corners.next() else { return };
    let end = corners.last().unwrap_or(first) + Pixel::new(CHUNK, CHUNK);
    let area = level::Rect::between(first, end);
    let shown = || chunks.iter().filter(|chunk| chunk.area.tiles().overlaps(area.tiles()));
    if cave.rock.area == engine_rect(area) && !shown().any(|chunk| chunk.is_changed()) {
        return;
    }
    let plain = Palette::of(course.level.theme()).rock[0].opaque();
    let mut joined = RgbaImage::from_pixel(area.size.width as u32, area.size.height as u32, plain);
    let width = 4 * area.size.width as usize;
    let row = 4 * CHUNK as usize;
    for chunk in shown() {
        let Some(paint) = &chunk.paint else { continue };
        let at = chunk.area.at - first;
        let lines = joined.chunks_mut(width).skip(at.y as usize);
        for (line, painted) in lines.zip(paint.chunks(row)) {
            line[4 * at.x as usize..][..row].copy_from_slice(painted);
        }
    }
    cave.rock.replace(texture(joined), area, &mut images);
}

fn crumble(mut tiles: Query<(&BreakableTile, &mut Look)>, obstacles: Res<Obstacles>) {
    for (tile, mut look) in &mut tiles {
        look.set_if_neq(look.shown(obstacles.breakable.contains(tile.0)));
    }
}

fn pulse(mut glows: Query<(&Glow, &mut Look)>, clock: Res<Clock>) {
    for (Glow(phase), mut look) in &mut glows {
        look.color.set_alpha(0.3 + 0.08 * (clock.seconds * 2.0 + phase).sin());
    }
}
