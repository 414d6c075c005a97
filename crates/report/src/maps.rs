//! A level's maps as finished pictures, each with its legend.

use glam::Vec2;
use image::{RgbaImage, imageops};
use rescue_levels::level::Level;
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::picture::canvas::{Canvas, text_scale};
use rescue_levels::level::picture::draw_graph;
use rescue_levels::level::picture::schematic::{self, Scale};
use rescue_levels::level::puzzle::Puzzle;
use rescue_study::heat::{self, Heatmap, MapKind};
use rescue_study::run::Run;

use crate::trouble::{RADIUS, Spot};

/// These two are in pixels of the font.
const LEGEND_HEIGHT: u32 = 36;
const RAMP_WIDTH: u32 = 60;
const LEAST_WIDTH: u32 = 900;

pub(super) struct MapPicture {
    pub kind: MapKind,
    pub png: Vec<u8>,
}

/// Each kind of map that has something on it. Trouble spots are numbered on the map of damage.
pub(super) fn draw(level: &Level, runs: &[&Run], spots: &[Spot], caption: &str) -> Vec<MapPicture> {
    let (base, scale) = (schematic::draw(level).0, Scale::of(level));
    let has_marks = |&kind: &MapKind| {
        runs.iter().any(|run| {
            kind.draws(run) || (kind == MapKind::DeathPaths && MapKind::Damage.draws(run))
        })
    };
    let picture = |kind: MapKind| {
        let heatmap = Heatmap::draw(kind, level, runs);
        let mut canvas = Canvas(RgbaImage::from_pixel(
            base.width().max(LEAST_WIDTH),
            base.height() + LEGEND_HEIGHT * text_scale(base.width().max(LEAST_WIDTH)),
            Tint::INK.opaque(),
        ));
        imageops::replace(&mut canvas.0, &base, 0, 0);
        imageops::overlay(&mut canvas.0, &heatmap.image, 0, 0);
        for (number, spot) in (1..).zip(spots).filter(|_| kind == MapKind::Damage) {
            let (at, radius) = (scale.place(spot.at), scale.place(Vec2::splat(RADIUS)).x);
            canvas.ring(at, radius, Tint::WHITE);
            canvas.label(&format!("{number}"), at - Vec2::Y * radius);
        }
        let collapses = runs.iter().any(|run| run.stakes.collapse);
        legend(&mut canvas, &heatmap, caption, base.height() as f32, collapses);
        MapPicture { kind, png: canvas.to_png() }
    };
    MapKind::ALL.into_iter().filter(has_marks).map(picture).collect()
}

/// The room graph, with each room named as the solutions name it.
pub(super) fn rooms(level: &Level, puzzle: &Puzzle) -> Vec<u8> {
    let mut canvas = schematic::draw(level);
    draw_graph(puzzle, Scale::of(level), &mut canvas);
    canvas.to_png()
}

fn legend(canvas: &mut Canvas, heatmap: &Heatmap, caption: &str, top: f32, collapses: bool) {
    let unit = canvas.text_scale() as f32;
    let (row, ramp) = (top + 26.0 * unit, RAMP_WIDTH * canvas.text_scale());
    let label = |canvas: &mut Canvas, text: &str, left: f32, y: f32| {
        let width = canvas.label_width(text);
        canvas.label(text, Vec2::new(left + width / 2.0, y));
        left + width + 6.0 * unit
    };
    label(canvas, &format!("{}: {caption}", heatmap.kind.title()), 6.0 * unit, top + 10.0 * unit);
    let left = label(canvas, &heatmap.low, 6.0 * unit, row);
    for step in 0..ramp {
        heat::dab(
            &mut canvas.0,
            Vec2::new(left + step as f32, row),
            (8.0 * unit) as _,
            heatmap.kind.ramp(step as f32 / ramp as f32),
        );
    }
    let mut left = label(canvas, &heatmap.high, left + ramp as f32 + 7.0 * unit, row);
    if heatmap.kind == MapKind::DeathPaths {
        for (name, cross) in
            [("damage", None), ("crash", Some(heat::CRASH)), ("restart", Some(Tint::WHITE))]
                .into_iter()
                .chain(collapses.then_some(("collapse", Some(heat::COLLAPSE))))
        {
            let at = Vec2::new(left + 30.0, row);
            match cross {
                Some(tint) => heat::cross(&mut canvas.0, at, tint),
                None => heat::ring(&mut canvas.0, at),
            }
            left = label(canvas, name, at.x + 14.0, row);
        }
    }
}
