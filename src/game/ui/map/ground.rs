//! The map's rock and air, in the cave's own theme. The part in reach is lit, and the part that a plan would reach is
//! striped.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Color32, ColorImage, Pos2, TextureFilter, TextureHandle, TextureOptions, pos2,
};
use image::{RgbaImage, imageops};
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::picture::art::{Palette, Tint};
use rescue_levels::level::picture::rock::RockPainter;
use rescue_levels::level::{Level, Theme, TilePos};
use rescue_study::LevelId;

use super::chart::Chart;
use super::ghost::GHOST;
use crate::background::{BackgroundTask, Pool};
use crate::game::memo::Memo;
use crate::game::session::{Driver, Explored, Session};
use crate::game::sim::Snapshot;
use crate::game::states::{Page, showing};
use crate::game::ui::drawing::theme::color;
use crate::game::view::{Drawing, FollowCamera};

/// Every graphics adapter can hold a texture with sides of this many pixels.
const LONGEST_SIDE: u32 = 2048;
/// A level with more pixels than this would take seconds to paint, so its rock is drawn in plain tiles.
const MOST_PAINTED: i32 = 12_000_000;
/// How much of the rock is hidden at each distance from the air, in tiles. Further in, all of it is.
const FADE: [f32; 7] = [0.0, 0.0, 0.0, 0.1, 0.3, 0.55, 0.8];
/// How much darker the rock is away from the light.
const DIMMING: f32 = 0.15;
const BREAKABLE: Color32 = color(Tint::hex(0xa87a4c));

pub fn plugin(app: &mut App) {
    app.init_resource::<Ground>()
        .add_systems(Update, note_what_is_on_screen.after(Drawing).run_if(showing(Page::FLYING)));
}

/// Marks everything on the screen as seen. That may be more than the oval that a pilot is sure to see.
fn note_what_is_on_screen(
    mut explored: If<ResMut<Explored>>,
    session: If<Res<Session>>,
    camera: Single<&FollowCamera>,
) {
    if matches!(session.driver, Driver::Player) && !session.is_added() {
        explored.see(camera.view().tiles());
    }
}

/// The colors of a theme's air on the map.
#[derive(Clone, Copy)]
pub struct Air {
    pub lit: Color32,
    pub dim: Color32,
}

impl Air {
    pub fn of(theme: Theme) -> Self {
        let air =
            |lit: u32, dim: u32| Self { lit: color(Tint::hex(lit)), dim: color(Tint::hex(dim)) };
        match theme {
            Theme::Moss => air(0x4f7f78, 0x1b2a30),
            Theme::Frost => air(0x5877ad, 0x1a2140),
            Theme::Ember => air(0x94593f, 0x261e2e),
            Theme::Fort => air(0x74659c, 0x231f36),
        }
    }
}

/// What can be flown over with no further move.
#[derive(Clone, PartialEq)]
pub struct Light {
    pub now: BitGrid,
    /// What would be in reach at the end of the plan, if there is a plan.
    pub planned: Option<BitGrid>,
}

impl Light {
    pub fn everywhere(level: &Level) -> Self {
        Self { now: BitGrid::new(level.frame()).complement(), planned: None }
    }
}

/// All that the air and the shade are drawn from.
#[derive(PartialEq)]
struct Scene {
    level: LevelId,
    shown: BitGrid,
    breakable: BitGrid,
    light: Light,
}

/// Which picture of the rock a texture holds.
#[derive(Clone, Copy, PartialEq)]
struct RockSize {
    level: LevelId,
    width: u32,
}

/// The map's textures, which are made again only when they change.
#[derive(Resource, Default)]
pub struct Ground {
    scene: Option<Scene>,
    air: Sheet,
    stripes: Sheet,
    shade: Sheet,
    painted: Memo<LevelId, Option<RgbaImage>>,
    rock_size: Option<RockSize>,
    rock: Sheet,
}

/// A picture that covers the whole level.
#[derive(Default)]
struct Sheet(Option<TextureHandle>);

impl Sheet {
    fn set(&mut self, chart: &Chart, image: ColorImage, options: TextureOptions) {
        match &mut self.0 {
            // A new texture would be missing for a frame, and the map would flicker.
            Some(texture) if texture.size() == image.size => {
                texture.set_partial([0, 0], image, options)
            }
            _ => self.0 = Some(chart.pen.painter.ctx().load_texture("map", image, options)),
        }
    }

    fn draw(&self, chart: &Chart) {
        if let Some(texture) = &self.0 {
            let whole = egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
            chart.pen.painter.image(texture.id(), chart.area, whole, Color32::WHITE);
        }
    }
}

impl Ground {
    /// The color of rock that is far from any air.
    pub fn darkness(theme: Theme) -> Color32 {
        color(Palette::of(theme).rock[0])
    }

    /// The caller must first fill the chart's room with [`Self::darkness`].
    pub fn draw(&mut self, chart: &Chart, sim: &Snapshot, light: Light) {
        let scene = Scene {
            level: chart.session.course.id,
            shown: chart.shown_tiles(),
            breakable: sim.obstacles.breakable.clone(),
            light,
        };
        if self.scene.as_ref() != Some(&scene) {
            self.air.set(chart, air(&scene, chart), TextureOptions::LINEAR);
            self.stripes.set(chart, stripes(&scene), TextureOptions::LINEAR);
            self.shade.set(chart, shade(&scene, chart), TextureOptions::LINEAR);
            self.scene = Some(scene);
        }
        let has_rock = self.fit_rock(chart);
        self.air.draw(chart);
        self.stripes.draw(chart);
        if has_rock {
            self.rock.draw(chart);
        }
        self.shade.draw(chart);
    }

    /// Keeps the rock's texture near the size at which it is drawn. Returns whether there is one.
    fn fit_rock(&mut self, chart: &Chart) -> bool {
        let course = &chart.session.course;
        let start = || {
            let course = course.clone();
            BackgroundTask::spawn(Pool::Io, move || paint(&course.level))
        };
        let Some(Some(picture)) = self.painted.get(course.id, start) else { return false };
        let drawn_width = chart.area.width() * chart.pen.painter.pixels_per_point();
        let step = (picture.width() as f32 / drawn_width).clamp(1.0, 8.0) as u32;
        let size = RockSize { level: course.id, width: picture.width() / step };
        if self.rock_size.replace(size) != Some(size) {
            let small = shrunk(picture, step);
            let sides = [small.width() as usize, small.height() as usize];
            let options =
                TextureOptions { magnification: TextureFilter::Nearest, ..TextureOptions::LINEAR };
            self.rock.set(chart, ColorImage::from_rgba_premultiplied(sides, &small), options);
        }
        true
    }
}

fn shrunk(picture: &RgbaImage, step: u32) -> RgbaImage {
    if step == 1 {
        return picture.clone();
    }
    imageops::thumbnail(picture, picture.width().div_ceil(step), picture.height().div_ceil(step))
}

fn paint(level: &Level) -> Option<RgbaImage> {
    let area = level.frame().bounds().pixels();
    let is_quick = area.size.width.saturating_mul(area.size.height) <= MOST_PAINTED;
    let picture = is_quick.then(|| RockPainter::new(level).paint(area))?;
    Some(shrunk(&picture, picture.width().max(picture.height()).div_ceil(LONGEST_SIDE)))
}

fn tile_image(grid: &BitGrid, shade: impl Fn(TilePos) -> Color32) -> ColorImage {
    let frame = grid.frame();
    let sides = [frame.width as usize, frame.height as usize];
    ColorImage::new(sides, frame.bounds().tiles().map(shade).collect())
}

fn air(scene: &Scene, chart: &Chart) -> ColorImage {
    let theme = chart.level().theme();
    let Air { lit, dim } = Air::of(theme);
    // With a plan, the lit area is dimmer, so that the plan's stripes stand out.
    let lit = if scene.light.planned.is_some() { lit.lerp_to_gamma(dim, 0.4) } else { lit };
    let solid = &chart.session.course.solid;
    let inner_rock = solid.shrunk(1);
    // The light runs a tile under the rock, whose edge is uneven.
    let mut in_light = scene.light.now.grown(1);
    in_light &= solid;
    in_light |= &scene.light.now;
    tile_image(solid, |tile| {
        if scene.breakable.contains(tile) {
            BREAKABLE
        } else if inner_rock.contains(tile) {
            color(Palette::of(theme).rock[2])
        } else if in_light.contains(tile) {
            lit
        } else {
            dim
        }
    })
}

fn stripes(scene: &Scene) -> ColorImage {
    /// The distance from one stripe to the next, in pixels of the image.
    const PITCH: usize = 9;
    let frame = scene.shown.frame();
    let tile_side = (LONGEST_SIDE as i32 / 2 / frame.width.max(frame.height)).clamp(1, 4) as usize;
    let sides = [frame.width as usize * tile_side, frame.height as usize * tile_side];
    let mut image = ColorImage::filled(sides, Color32::TRANSPARENT);
    for tile in scene.light.planned.iter().flat_map(BitGrid::tiles) {
        for inner in 0..tile_side * tile_side {
            let x = tile.x as usize * tile_side + inner % tile_side;
            let y = tile.y as usize * tile_side + inner / tile_side;
            let strength = if (x + y) % PITCH < 2 { 0.42 } else { 0.14 };
            image[(x, y)] = GHOST.gamma_multiply(strength);
        }
    }
    image
}

/// It hides what has not been seen, fades the rock inwards, and dims the rock that is away from the light.
fn shade(scene: &Scene, chart: &Chart) -> ColorImage {
    let darkness = Ground::darkness(chart.level().theme());
    let air = chart.session.course.solid.complement();
    let near_air: Vec<BitGrid> =
        std::iter::successors(Some(air.clone()), |near| Some(near.grown(1)))
            .take(FADE.len())
            .collect();
    let near_light = scene.light.now.grown(3);
    tile_image(&air, |tile| {
        let depth = near_air.iter().position(|near| near.contains(tile));
        let Some(depth) = depth.filter(|_| scene.shown.contains(tile)) else { return darkness };
        let dimming = if depth == 0 || near_light.contains(tile) { 0.0 } else { DIMMING };
        darkness.gamma_multiply(1.0 - (1.0 - FADE[depth]) * (1.0 - dimming))
    })
}
