//! Dust, sparks, smoke and explosions. They have their own randomness, and no effect on play.

use std::f32::consts::TAU;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rand::RngExt;
use rescue_levels::level::picture::art::{Palette, Sheet, Tint};
use rescue_levels::level::{Pixel, TilePos};
use rescue_levels::random::{Random, stream};
use rescue_study::play::{EventKind, Outcome};

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look};
use super::tremor::Tremor;
use super::{Clock, DrawnAt, FollowCamera, ViewSystems};
use crate::game::sim::{
    Cue, CueKind, CurrentCourse, FlightState, Health, Hull, InLevel, Obstacles, Position, Shot,
    SimEvent,
};

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(ParticleRandom(stream(0, "particles", 0))).add_systems(
        Update,
        (
            drift,
            (answer_cues, answer_events, raise_dust, trail_smoke, scatter_motes, drop_dust),
            animate,
        )
            .chain()
            .in_set(ViewSystems::Animate),
    );
}

/// A kind of particle.
#[derive(Clone, Copy)]
struct Style {
    sheet: Sheet,
    layer: Layer,
    /// A particle plays from this frame to the sheet's last.
    first_frame: usize,
    tint: Tint,
    alpha: f32,
    speed: f32,
    /// Downward acceleration, in pixels a second each second. It is negative for smoke.
    weight: f32,
    seconds: f32,
}

const SPARK: Style = Style {
    sheet: Sheet::Puff,
    layer: Layer::Sparks,
    first_frame: 3,
    tint: Tint::hex(0xffe98a),
    alpha: 1.0,
    speed: 90.0,
    weight: 160.0,
    seconds: 0.35,
};
const FLASH: Style = Style { first_frame: 1, speed: 0.0, weight: 0.0, seconds: 0.09, ..SPARK };
const SMOKE: Style = Style {
    layer: Layer::Smoke,
    first_frame: 0,
    tint: Tint::hex(0x687089),
    alpha: 0.55,
    speed: 12.0,
    weight: -30.0,
    seconds: 0.9,
    ..SPARK
};
const DUST: Style = Style {
    first_frame: 1,
    tint: Tint::hex(0xc9c0b0),
    alpha: 0.25,
    speed: 14.0,
    weight: -25.0,
    seconds: 0.55,
    ..SPARK
};
const RUBBLE: Style = Style {
    first_frame: 2,
    tint: Tint::hex(0xa87a4c),
    speed: 60.0,
    weight: 260.0,
    seconds: 0.7,
    ..SPARK
};
const FIREBALL: Style = Style {
    sheet: Sheet::Explosion,
    layer: Layer::Fire,
    first_frame: 0,
    tint: Tint([255; 3]),
    speed: 0.0,
    weight: -15.0,
    seconds: 0.5,
    ..SPARK
};
const CONFETTI: Style = Style { first_frame: 2, speed: 70.0, weight: 20.0, seconds: 0.6, ..SPARK };
const MOTE: Style = Style { alpha: 0.3, speed: 7.0, weight: -1.0, seconds: 4.0, ..SPARK };

#[derive(Component)]
#[require(InLevel, Look)]
struct Particle {
    style: Style,
    velocity: Vec2,
    /// How much of its life the particle has lived, from 0 to 1.
    age: f32,
}

#[derive(Resource)]
struct ParticleRandom(Random);

#[derive(SystemParam)]
struct Emitter<'w, 's> {
    commands: Commands<'w, 's>,
    random: ResMut<'w, ParticleRandom>,
    clock: Res<'w, Clock>,
}

impl Emitter<'_, '_> {
    fn emit(&mut self, style: Style, count: u32, at: Vec2, push: Vec2) {
        let random = &mut self.random.0;
        for _ in 0..count {
            let scatter =
                Vec2::from_angle(random.random_range(0.0..TAU)) * random.random_range(0.3..1.0);
            let style = Style { seconds: style.seconds * random.random_range(0.75..1.2), ..style };
            let particle = Particle { style, velocity: push + scatter * style.speed, age: 0.0 };
            self.commands
                .spawn((particle, DrawnAt(at)))
                .insert_if(Lamp::new(0.0), || style.layer == Layer::Fire && self.clock.flashes);
        }
    }

    fn burst(&mut self, style: Style, count: u32, at: Vec2) {
        self.emit(style, count, at, Vec2::ZERO);
    }

    /// This frame's share of a stream of `rate` particles a second.
    fn stream(&mut self, style: Style, rate: f32, at: Vec2, push: Vec2) {
        let count = (rate * self.clock.delta + self.random.0.random::<f32>()) as u32;
        self.emit(style, count, at, push);
    }
}

fn answer_cues(mut cues: MessageReader<Cue>, mut emitter: Emitter) {
    for &Cue { kind, at } in cues.read() {
        match kind {
            CueKind::Shot | CueKind::EnemyShot if !emitter.clock.flashes => {}
            CueKind::Shot | CueKind::EnemyShot => emitter.burst(FLASH, 1, at),
            CueKind::Spark => emitter.burst(SPARK, 5, at),
            CueKind::Bump => emitter.burst(Style { speed: 35.0, ..DUST }, 5, at),
            CueKind::Crumble => emitter.burst(RUBBLE, 4, at),
            CueKind::Explosion => {
                emitter.burst(Style { speed: 30.0, ..SMOKE }, 6, at);
                emitter.burst(FIREBALL, 1, at);
                emitter.burst(Style { speed: 150.0, ..SPARK }, 14, at);
            }
            CueKind::Warning | CueKind::HazardWarning | CueKind::HazardStrike => {}
        }
    }
}

fn answer_events(
    mut events: MessageReader<SimEvent>,
    mut emitter: Emitter,
    hull: Single<&Position, With<Hull>>,
    course: Res<CurrentCourse>,
) {
    let at = hull.current;
    for event in events.read() {
        match event.0 {
            EventKind::Damage { .. } => emitter.burst(Style { speed: 140.0, ..SPARK }, 16, at),
            EventKind::Death { .. } => {
                emitter.burst(Style { speed: 45.0, seconds: 0.8, ..FIREBALL }, 5, at);
                emitter.burst(
                    Style { tint: Tint::hex(0xf27a26), speed: 130.0, seconds: 1.2, ..RUBBLE },
                    24,
                    at,
                );
            }
            EventKind::Press { object, color }
            | EventKind::Take { object, color }
            | EventKind::Put { object, color } => {
                let Some(button) = course.level.objects().get(object.0) else { continue };
                emitter.burst(
                    Style { tint: Tint::of_door(Some(color)), ..CONFETTI },
                    22,
                    button.centre(),
                );
            }
            EventKind::Rescue { .. } => emitter.burst(CONFETTI, 18, at),
            EventKind::Heart { .. } => {
                emitter.burst(Style { tint: Tint::hex(0xff9aa2), ..CONFETTI }, 18, at)
            }
            _ => {}
        }
    }
}

fn raise_dust(
    mut emitter: Emitter,
    hull: Single<(&Hull, &Position)>,
    obstacles: Res<Obstacles>,
    flight: Res<FlightState>,
) {
    let (hull, &Position { current: at, .. }) = *hull;
    let mut below = (1..5).map(|tiles| TilePos::containing(at).offset(0, tiles));
    if let Some(ground) = below.find(|&tile| obstacles.blocked.contains(tile))
        && !hull.landed
        && !flight.is_over()
    {
        for side in [-1.0, 1.0] {
            emitter.stream(
                DUST,
                14.0,
                Vec2::new(at.x + side * 6.0, ground.corner().y as f32 - 1.0),
                Vec2::X * side * 45.0,
            );
        }
    }
}

/// Leaves smoke behind rockets, and behind a hull with one hit point left.
fn trail_smoke(
    mut emitter: Emitter,
    hull: Single<(&Health, &Position)>,
    shots: Query<(&Shot, &Position)>,
    flight: Res<FlightState>,
) {
    let mut smoke = |at: Vec2| {
        emitter.stream(Style { first_frame: 1, seconds: 0.6, ..SMOKE }, 22.0, at, Vec2::ZERO)
    };
    for (_, position) in shots.iter().filter(|(shot, _)| shot.spec.explodes) {
        smoke(position.previous);
    }
    let (health, position) = *hull;
    if health.points <= 1 && flight.outcome != Some(Outcome::Completed) {
        smoke(position.current - Vec2::Y * 4.0);
    }
}

fn scatter_motes(
    mut emitter: Emitter,
    camera: Single<&FollowCamera>,
    obstacles: Res<Obstacles>,
    course: Res<CurrentCourse>,
) {
    let view = camera.view();
    let random = &mut emitter.random.0;
    let at = view.at
        + Pixel::new(
            random.random_range(0..=view.size.width),
            random.random_range(0..=view.size.height),
        );
    if !obstacles.blocked.contains(at.tile()) {
        emitter.stream(
            Style { tint: Palette::of(course.level.theme()).glow, ..MOTE },
            12.0,
            at.point(),
            Vec2::ZERO,
        );
    }
}

/// In a collapse, dust and stones fall from the roofs that are in view.
fn drop_dust(
    mut emitter: Emitter,
    camera: Single<&FollowCamera>,
    obstacles: Res<Obstacles>,
    tremor: Res<Tremor>,
) {
    const PLACES_IN_A_FRAME: u32 = 8;
    let view = camera.view().tiles();
    for _ in (0..PLACES_IN_A_FRAME).filter(|_| tremor.strength > 0.0) {
        let random = &mut emitter.random.0;
        let x = random.random_range(0..=view.width);
        let y = random.random_range(0..=view.height);
        let above = (view.y..=view.y + y).rev().map(|y| TilePos::new(view.x + x, y));
        if let Some(top) = above.take_while(|&tile| !obstacles.blocked.contains(tile)).last() {
            let at = top.centre() - Vec2::Y * 4.0;
            let rate = 14.0 * tremor.strength;
            let dust = Style { alpha: 0.45, weight: 45.0, seconds: 1.5, first_frame: 0, ..DUST };
            emitter.stream(dust, rate, at, Vec2::Y * 15.0);
            emitter.stream(
                Style { first_frame: 1, speed: 8.0, seconds: 0.8, ..RUBBLE },
                rate,
                at,
                Vec2::ZERO,
            );
        }
    }
}

fn drift(
    mut commands: Commands,
    mut particles: Query<(Entity, &mut Particle, &mut DrawnAt)>,
    clock: Res<Clock>,
) {
    for (entity, mut particle, mut drawn) in &mut particles {
        let Particle { style, velocity, age } = &mut *particle;
        velocity.y += style.weight * clock.delta;
        drawn.0 += *velocity * clock.delta;
        *age += clock.settling / style.seconds;
        if *age >= 1.0 {
            commands.entity(entity).despawn();
        }
    }
}

fn animate(mut particles: Query<(&Particle, &mut Look, Option<&mut Lamp>)>) {
    for (&Particle { style, age, .. }, mut look, lamp) in &mut particles {
        let frame =
            style.first_frame + (age * (style.sheet.frames() - style.first_frame) as f32) as usize;
        let fade = (4.0 * (1.0 - age)).min(1.0);
        *look = Look::of(style.sheet.cel(frame), style.layer)
            .colored(tint(style.tint).with_alpha(style.alpha * fade));
        if let Some(mut lamp) = lamp {
            lamp.reach = 18.0 * (1.0 - age);
        }
    }
}
