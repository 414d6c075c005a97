//! The camera, which follows the helicopter.

use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::{self, Pixel};
use rescue_study::play::{EventKind, Outcome};

use super::sheets::tint;
use super::{Clock, ViewSystems};
use crate::game::input::{Action, Controls};
use crate::game::profile::Settings;
use crate::game::session::{Seeked, Session};
use crate::game::sim::{Cue, CueKind, FlightState, Hull, LevelSpawned, Position, SimEvent};

/// The nearest zoom shows about this much of the level, in pixels.
const VIEW: Vec2 = Vec2::new(400.0, 270.0);
/// Seconds of flight by which the camera leads the hull.
const LEAD: Vec2 = Vec2::new(0.75, 0.6);
/// The share of the way to its target that the camera covers in a second.
const EASE: f32 = 3.5;
const ZOOM_EASE: f32 = 9.0;
/// Pixels by which the view may run past the edge of the map.
const MARGIN: f32 = 32.0;
const SHAKE: f32 = 5.0;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(tint(Tint::INK)))
        .add_systems(Startup, spawn_camera)
        .add_systems(
            Update,
            (fit_window, note_cuts, shake, zoom, follow, apply).chain().in_set(ViewSystems::Camera),
        );
}

/// The world's units are the level's pixels, with y pointing down.
#[derive(Component, Default)]
pub struct FollowCamera {
    /// The camera's centre. It does not wrap with the level, and so never jumps.
    centre: Vec2,
    /// Pixels of the screen for each of the level's. It rests only at whole numbers, where art is sharp.
    pub zoom: f32,
    /// The player's choice among [`zooms`].
    zoom_step: usize,
    /// The window's size in physical pixels.
    size: Vec2,
    /// The width of a level that wraps.
    pub(super) period: Option<f32>,
    /// How much the view shakes, from 0 to 1. It dies away.
    trauma: f32,
    jolt: Vec2,
    /// Whether the camera jumps to its target in this frame, in place of easing there.
    is_cutting: bool,
}

impl FollowCamera {
    /// The nearest point of the level that falls on the corner of a pixel of the screen.
    pub(super) fn snap(&self, point: Vec2) -> Vec2 {
        (point * self.zoom).round() / self.zoom
    }

    /// The window's top-left corner, in pixels of the screen from the level's.
    fn corner(&self) -> Vec2 {
        ((self.centre + self.jolt) * self.zoom - self.size / 2.0).round()
    }

    /// The share of the way to a target to cover in this frame.
    fn easing(&self, rate: f32, time: &Time) -> f32 {
        if self.is_cutting { 1.0 } else { 1.0 - (-rate * time.delta_secs()).exp() }
    }

    /// The pixel of the screen for a point of the level.
    pub fn project(&self, point: Vec2) -> Vec2 {
        (point * self.zoom).round() - self.corner()
    }

    /// Exactly what the screen shows.
    pub(super) fn screen(&self) -> Rect {
        Rect::from_corners(self.corner() / self.zoom, (self.corner() + self.size) / self.zoom)
    }

    pub fn middle(&self) -> Vec2 {
        self.centre
    }

    pub fn view(&self) -> level::Rect {
        let half = self.size / self.zoom.max(1.0) / 2.0 + 1.0;
        level::Rect::between(
            Pixel::nearest(self.centre + self.jolt - half),
            Pixel::nearest(self.centre + self.jolt + half),
        )
    }

    /// The whole number of widths by which to move `point` to bring it nearest to the view.
    pub fn nearest_shift(&self, point: Vec2) -> Vec2 {
        Vec2::X
            * self
                .period
                .map_or(0.0, |period| ((self.centre.x - point.x) / period).round() * period)
    }

    /// The places in view at which something of `size` at `point` shows.
    pub fn copies(&self, point: Vec2, size: f32) -> impl Iterator<Item = Vec2> + use<> {
        let view = self.view();
        let period = self.period;
        let point = point + self.nearest_shift(point);
        let most = period.map_or(0, |period| (view.size.width as f32 / period / 2.0).ceil() as i32);
        (-most..=most)
            .map(move |copy| point + Vec2::X * copy as f32 * period.unwrap_or(0.0))
            .filter(move |&at| {
                (at - view.centre()).abs().cmple((view.size.vector() + size) / 2.0).all()
            })
    }
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((
        Camera2d,
        FollowCamera { zoom: 1.0, ..default() },
        Transform::from_scale(Vec3::new(1.0, -1.0, 1.0)),
        Msaa::Off,
        Tonemapping::None,
        DebandDither::Disabled,
    ));
}

fn fit_window(
    mut camera: Single<&mut FollowCamera>,
    window: Single<&Window>,
    session: Res<Session>,
) {
    let frame = session.level().frame();
    camera.size = window.physical_size().as_vec2();
    camera.period = frame.wraps.then(|| (frame.width * TILE) as f32);
}

fn note_cuts(
    mut camera: Single<&mut FollowCamera>,
    mut spawns: MessageReader<LevelSpawned>,
    mut seeks: MessageReader<Seeked>,
) {
    camera.is_cutting = spawns.read().count() + seeks.read().count() > 0;
}

fn shake(
    mut camera: Single<&mut FollowCamera>,
    mut events: MessageReader<SimEvent>,
    mut cues: MessageReader<Cue>,
    clock: Res<Clock>,
    time: Res<Time>,
    tremor: Res<super::tremor::Tremor>,
    settings: Res<Settings>,
    session: Res<Session>,
) {
    let hits =
        events.read().filter(|event| matches!(event.0, EventKind::Damage { .. })).map(|_| 1.0);
    let blasts = cues.read().map(|cue| match cue.kind {
        CueKind::Explosion => 0.6,
        CueKind::Crumble => 0.4,
        _ => 0.0,
    });
    camera.trauma = (hits.chain(blasts).fold(camera.trauma, f32::max)
        - 2.5 * time.delta_secs().max(clock.settling))
    .max(0.55 * tremor.strength);
    let shakes = settings.screen_shake && !session.mission.is_demo();
    let strength = if shakes { SHAKE * camera.trauma * camera.trauma } else { 0.0 };
    camera.jolt = Vec2::new(clock.wave(17.0), clock.wave(13.0)) * strength;
}

/// The zooms for a window of `size`, the usual one first. A small window can only zoom in.
fn zooms(size: Vec2) -> Vec<f32> {
    let usual = (size / VIEW).min_element().round().max(1.0);
    let mut steps = [3.0, 2.0, 1.0].map(|thirds| (usual * thirds / 3.0).round().max(1.0)).to_vec();
    steps.dedup();
    if steps.len() == 1 {
        steps.push(2.0);
    }
    steps
}

fn zoom(
    mut camera: Single<&mut FollowCamera>,
    controls: Res<Controls>,
    session: Res<Session>,
    flight: Res<FlightState>,
    time: Res<Time>,
) {
    let is_demo = session.mission.is_demo();
    let steps = zooms(camera.size);
    camera.zoom_step += usize::from(controls.pressed(Action::Zoom) && !is_demo);
    camera.zoom_step %= steps.len();
    let wanted = if is_demo {
        steps[0]
    } else if flight.outcome == Some(Outcome::Died) {
        steps[0] + 1.0
    } else {
        steps[camera.zoom_step]
    };
    let eased = camera.zoom.lerp(wanted, camera.easing(ZOOM_EASE, &time));
    camera.zoom = if (wanted - eased).abs() < 0.02 { wanted } else { eased };
}

fn follow(
    mut camera: Single<&mut FollowCamera>,
    hull: Single<(&Hull, &Position)>,
    session: Res<Session>,
    flight: Res<FlightState>,
    clock: Res<Clock>,
    time: Res<Time>,
) {
    let (hull, position) = *hull;
    let is_still = clock.delta == 0.0;
    let lead = if flight.is_over() || is_still { Vec2::ZERO } else { hull.velocity * LEAD };
    let ahead = position.previous.lerp(position.current, clock.blend) + lead;
    let map = session.level().frame().bounds().pixels();
    let half = camera.size / camera.zoom / 2.0;
    let slack = (map.size.vector() / 2.0 + MARGIN - half).max(Vec2::ZERO);
    let inside = ahead.clamp(map.centre() - slack, map.centre() + slack);
    let target = if session.mission.is_demo() {
        // The title's menu takes the left of the window.
        inside.with_x(ahead.x - 0.35 * half.x)
    } else if camera.period.is_none() {
        inside
    } else if camera.is_cutting {
        inside.with_x(ahead.x)
    } else {
        inside.with_x(ahead.x) + camera.nearest_shift(ahead)
    };
    let is_zooming = camera.zoom.fract() != 0.0;
    if camera.is_cutting || !is_still || is_zooming {
        camera.centre = camera.centre.lerp(target, camera.easing(EASE, &time));
    }
}

fn apply(
    camera: Single<(&FollowCamera, &mut Transform, &mut Projection)>,
    window: Single<&Window>,
) {
    let (camera, mut transform, mut projection) = camera.into_inner();
    transform.translation = ((camera.corner() + camera.size / 2.0) / camera.zoom).extend(0.0);
    if let Projection::Orthographic(projection) = &mut *projection {
        projection.scale = window.scale_factor() / camera.zoom;
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn every_zoom_step_changes_the_view_at_every_window_size() {
        for height in (270..=2160).step_by(30) {
            let steps = zooms(Vec2::new(16.0 / 9.0, 1.0) * height as f32);
            assert!(
                steps.len() > 1 && steps.iter().map(|zoom| *zoom as u32).all_unique(),
                "{steps:?}"
            );
        }
    }
}
