//! The camera: what part of the level the window shows.

use bevy::prelude::*;

use super::Clock;
use crate::game::pilot::controls::{Action, Controls};
use crate::game::profile::Settings;
use crate::game::session::{Happening, Session};
use crate::game::sim::{Cue, CueKind};
use crate::level::measures::TILE;
use crate::level::{self, Pixel};
use crate::study::{Event, EventKind, Outcome};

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

#[derive(Resource, Default)]
pub struct Lens {
    /// It does not wrap, and so never jumps.
    centre: Vec2,
    /// Pixels of the screen for each of the level's. It rests only at whole numbers, where art is sharp.
    pub zoom: f32,
    /// Times that the player has zoomed out, from 0 to 2.
    steps_out: u32,
    /// Of the window, in physical pixels.
    size: Vec2,
    /// Physical pixels for each logical one.
    pub(super) density: f32,
    /// The width of a level that wraps.
    period: Option<f32>,
    trauma: f32,
    jolt: Vec2,
}

impl Lens {
    /// The pixel of the screen for a point of the level.
    pub fn project(&self, point: Vec2) -> Vec2 {
        (point * self.zoom).round()
            - ((self.centre + self.jolt) * self.zoom - self.size / 2.0).round()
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
    pub fn copies(
        &self,
        point: Vec2,
        size: f32,
        repeats: bool,
    ) -> impl Iterator<Item = Vec2> + use<> {
        let period = self.period.filter(|_| repeats);
        let (view, point) =
            (self.view(), if repeats { point + self.nearest_shift(point) } else { point });
        let most = period.map_or(0, |period| (view.size.width as f32 / period / 2.0).ceil() as i32);
        (-most..=most)
            .map(move |copy| point + Vec2::X * copy as f32 * period.unwrap_or(0.0))
            .filter(move |&at| {
                (at - view.centre()).abs().cmple((view.size.vector() + size) / 2.0).all()
            })
    }
}

pub(super) fn follow(
    mut lens: ResMut<Lens>,
    mut happenings: MessageReader<Happening>,
    window: Single<&Window>,
    session: Res<Session>,
    (clock, time): (Res<Clock>, Res<Time>),
    controls: Res<Controls>,
    settings: Res<Settings>,
) {
    let (sim, is_demo) = (session.sim(), session.mission.is_demo());
    let mut has_begun = false;
    for happening in happenings.read() {
        has_begun |= matches!(happening, Happening::Began);
        lens.trauma = lens.trauma.max(match happening {
            Happening::Event(Event { kind: EventKind::Damage { .. }, .. }) => 1.0,
            Happening::Cue(Cue { kind: CueKind::Explosion, .. }) => 0.6,
            Happening::Cue(Cue { kind: CueKind::Crumble, .. }) => 0.4,
            _ => 0.0,
        });
    }
    lens.trauma = (lens.trauma - 2.5 * time.delta_secs()).max(0.0);
    let shake =
        if settings.screen_shake && !is_demo { SHAKE * lens.trauma * lens.trauma } else { 0.0 };
    lens.jolt = Vec2::new(clock.wave(17.0), clock.wave(13.0)) * shake;

    lens.size = window.physical_size().as_vec2();
    lens.density = window.scale_factor();
    lens.period = sim.frame().wraps.then(|| (sim.frame().width * TILE) as f32);
    lens.steps_out = (lens.steps_out + u32::from(controls.pressed(Action::Zoom) && !is_demo)) % 3;
    let nearest = (lens.size / VIEW).min_element().round().max(1.0);
    let zoom = match sim.outcome {
        _ if is_demo => nearest,
        Some(Outcome::Died) => nearest + 1.0,
        _ => (nearest * (3 - lens.steps_out) as f32 / 3.0).round().max(1.0),
    };
    let ease = |rate: f32| if has_begun { 1.0 } else { 1.0 - (-rate * time.delta_secs()).exp() };
    lens.zoom =
        if (zoom - lens.zoom).abs() < 0.02 { zoom } else { lens.zoom.lerp(zoom, ease(ZOOM_EASE)) };

    let half = lens.size / lens.zoom / 2.0;
    let lead = if session.flight.is_over() || clock.delta == 0.0 {
        Vec2::ZERO
    } else {
        sim.hull.velocity * LEAD
    };
    let mut target = clock.place(sim.hull.place) + lead;
    let map = sim.frame().bounds().pixels();
    let slack = (map.size.vector() / 2.0 + MARGIN - half).max(Vec2::ZERO);
    let inside = target.clamp(map.centre() - slack, map.centre() + slack);
    // The title's menu takes the left of the window.
    target = if is_demo {
        Vec2::new(target.x - 0.35 * half.x, inside.y)
    } else {
        inside.with_x(if lens.period.is_some() { target.x } else { inside.x })
    };
    if has_begun || clock.delta > 0.0 || lens.zoom != zoom {
        let shift = if has_begun { Vec2::ZERO } else { lens.nearest_shift(target) };
        lens.centre = lens.centre.lerp(target + shift, ease(EASE));
    }
}
