//! The backdrop and the rock. Rock is painted in chunks as they near the view, and dropped behind it.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::batch::{Batch, Depth, texture, tint};
use super::light::Lamps;
use super::{Clock, Lens};
use crate::game::session::Session;
use crate::level::picture::art::{Palette, Sheet, Tint};
use crate::level::picture::rock::RockPainter;
use crate::level::{self, Extent, Pixel};
use crate::study::LevelId;

const CHUNK: i32 = 96;
/// Chunks painted in a frame: when some in view are missing, and when only those near it are.
/// Under 60 frames a second it is more, so that a slow machine shows no holes.
const URGENT_CHUNKS: usize = 2;
const EARLY_CHUNKS: usize = 1;
/// The share of the camera's movement by which each backdrop moves.
const FAR_PARALLAX: f32 = 0.25;
const NEAR_PARALLAX: f32 = 0.5;

struct Chunk {
    image: Handle<Image>,
    glows: Vec<Vec2>,
}

pub(super) struct Rock {
    level: LevelId,
    painter: RockPainter,
    /// By their top-left corners.
    chunks: BTreeMap<Pixel, Chunk>,
    /// From 0 for a dark screen to 1. It starts to rise once the view has been painted.
    dawn: f32,
}

/// The corners of the squares of a grid that cover `area`.
fn squares(area: level::Rect, side: i32) -> impl Iterator<Item = Pixel> {
    let along = move |from: i32, to: i32| {
        (from.div_euclid(side)..=to.div_euclid(side)).map(move |index| index * side)
    };
    along(area.at.y, area.end().y)
        .flat_map(move |y| along(area.at.x, area.end().x).map(move |x| Pixel::new(x, y)))
}

fn chunk_at(at: Pixel) -> level::Rect {
    level::Rect { at, size: Extent::new(CHUNK, CHUNK) }
}

pub(super) fn draw(
    mut rock: Local<Option<Rock>>,
    mut batch: ResMut<Batch>,
    mut lamps: ResMut<Lamps>,
    mut images: ResMut<Assets<Image>>,
    session: Res<Session>,
    lens: Res<Lens>,
    (clock, time): (Res<Clock>, Res<Time>),
) {
    let (level, view) = (session.level(), lens.view());
    rock.take_if(|rock| rock.level != session.sim().course.id);
    let fresh = || Rock {
        level: session.sim().course.id,
        painter: RockPainter::new(level),
        chunks: BTreeMap::new(),
        dawn: 0.0,
    };
    let Rock { painter, chunks, dawn, .. } = rock.get_or_insert_with(fresh);

    let is_painted = squares(view, CHUNK).all(|at| chunks.contains_key(&at));
    let mut missing: Vec<Pixel> =
        squares(view.grown(CHUNK / 2), CHUNK).filter(|at| !chunks.contains_key(at)).collect();
    missing.sort_by_key(|&at| {
        chunk_at(at).centre().distance(view.centre()) as i32
            + if chunk_at(at).tiles().overlaps(view.tiles()) { 0 } else { 10_000 }
    });
    let pace = (60.0 * time.delta_secs()).round().max(1.0) as usize;
    for at in missing.into_iter().take(pace * if is_painted { EARLY_CHUNKS } else { URGENT_CHUNKS })
    {
        let growths = chunk_at(at).tiles().tiles().filter_map(|tile| painter.growth(tile));
        let glows = growths
            .filter(|growth| growth.glows)
            .map(|growth| growth.at.point() + Vec2::new(4.0, 7.0))
            .collect();
        chunks.insert(at, Chunk { image: images.add(texture(painter.paint(chunk_at(at)))), glows });
    }
    chunks.retain(|&at, _| chunk_at(at).tiles().overlaps(view.grown(3 * CHUNK).tiles()));

    for (sheet, parallax) in [(Sheet::Far, FAR_PARALLAX), (Sheet::Near, NEAR_PARALLAX)] {
        let cel = sheet.cel(level.theme() as usize);
        let (drift, side) = (lens.middle() * (1.0 - parallax), cel.rect().size.width);
        for at in squares(level::Rect { at: view.at - Pixel::nearest(drift), ..view }, side) {
            batch.cel(cel, at.point() + drift + side as f32 / 2.0, Depth::Backdrop).repeats = false;
        }
    }
    let palette = Palette::of(level.theme());
    for at in squares(view.grown(CHUNK / 3), CHUNK) {
        let Some(chunk) = chunks.get(&at) else {
            batch.cover(chunk_at(at), tint(palette.rock[0]), Depth::Rock);
            continue;
        };
        batch.image(&chunk.image, chunk_at(at), Depth::Rock);
        for &glow in &chunk.glows {
            batch.halo(
                glow,
                15.0,
                tint(palette.glow).with_alpha(0.3 + 0.08 * (clock.seconds * 2.0 + glow.x).sin()),
            );
            lamps.add(glow, 4.5);
        }
    }

    if is_painted || *dawn > 0.0 {
        *dawn = (*dawn + 4.0 * time.delta_secs()).min(1.0);
    }
    if *dawn < 1.0 {
        batch.cover(view, tint(Tint::INK).with_alpha(1.0 - *dawn * *dawn), Depth::Curtain);
    }
}
