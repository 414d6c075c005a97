//! Dust, sparks, smoke and explosions. They have their own randomness, and no effect on play.

use std::f32::consts::TAU;

use bevy::prelude::*;
use rand::RngExt;

use super::batch::{Batch, Depth, tint};
use super::light::Lamps;
use super::{Clock, Lens};
use crate::game::session::{Happening, Session};
use crate::game::sim::{Cue, CueKind, ShotKind, Sim};
use crate::level::picture::art::{Palette, Sheet, Tint};
use crate::level::{Pixel, TilePos};
use crate::random::{Random, stream};
use crate::study::{EventKind, Outcome};

/// A kind of particle.
#[derive(Clone, Copy)]
struct Look {
    sheet: Sheet,
    /// It plays from this frame to the sheet's last.
    first_frame: usize,
    tint: Tint,
    alpha: f32,
    speed: f32,
    /// Pixels a second, each second. Smoke has less than none.
    weight: f32,
    seconds: f32,
}

const SPARK: Look = Look {
    sheet: Sheet::Puff,
    first_frame: 3,
    tint: Tint::hex(0xffe98a),
    alpha: 1.0,
    speed: 90.0,
    weight: 160.0,
    seconds: 0.35,
};
const FLASH: Look = Look { first_frame: 1, speed: 0.0, weight: 0.0, seconds: 0.09, ..SPARK };
const SMOKE: Look = Look {
    first_frame: 0,
    tint: Tint::hex(0x687089),
    alpha: 0.55,
    speed: 12.0,
    weight: -30.0,
    seconds: 0.9,
    ..SPARK
};
const DUST: Look = Look {
    first_frame: 1,
    tint: Tint::hex(0xc9c0b0),
    alpha: 0.25,
    speed: 14.0,
    weight: -25.0,
    seconds: 0.55,
    ..SPARK
};
const RUBBLE: Look = Look {
    first_frame: 2,
    tint: Tint::hex(0xa87a4c),
    speed: 60.0,
    weight: 260.0,
    seconds: 0.7,
    ..SPARK
};
const FIREBALL: Look = Look {
    sheet: Sheet::Explosion,
    first_frame: 0,
    tint: Tint([255; 3]),
    speed: 0.0,
    weight: -15.0,
    seconds: 0.5,
    ..SPARK
};
const CONFETTI: Look = Look { first_frame: 2, speed: 70.0, weight: 20.0, seconds: 0.6, ..SPARK };
const MOTE: Look = Look { alpha: 0.3, speed: 7.0, weight: -1.0, seconds: 4.0, ..SPARK };

struct Particle {
    look: Look,
    at: Vec2,
    velocity: Vec2,
    /// From 0 to 1.
    age: f32,
}

pub(super) struct Particles {
    all: Vec<Particle>,
    random: Random,
}

impl Default for Particles {
    fn default() -> Self {
        Self { all: Vec::new(), random: stream(0, "particles", 0) }
    }
}

impl Particles {
    fn emit(&mut self, look: Look, count: u32, at: Vec2, push: Vec2) {
        for _ in 0..count {
            let scatter = Vec2::from_angle(self.random.random_range(0.0..TAU))
                * self.random.random_range(0.3..1.0);
            let look = Look { seconds: look.seconds * self.random.random_range(0.75..1.2), ..look };
            self.all.push(Particle { look, at, velocity: push + scatter * look.speed, age: 0.0 });
        }
    }

    fn burst(&mut self, look: Look, count: u32, at: Vec2) {
        self.emit(look, count, at, Vec2::ZERO);
    }

    /// How many of something that happens `rate` times a second happen in this frame.
    fn due(&mut self, rate: f32, clock: &Clock) -> u32 {
        (rate * clock.delta + self.random.random::<f32>()) as u32
    }

    fn react(&mut self, happening: &Happening, session: &Session) {
        let hull = session.sim().hull.place.at;
        match *happening {
            Happening::Began => self.all.clear(),
            Happening::Cue(Cue { kind, at }) => match kind {
                CueKind::Shot | CueKind::EnemyShot => self.burst(FLASH, 1, at),
                CueKind::Spark => self.burst(SPARK, 5, at),
                CueKind::Bump => self.burst(Look { speed: 35.0, ..DUST }, 5, at),
                CueKind::Crumble => self.burst(RUBBLE, 4, at),
                CueKind::Explosion => {
                    self.burst(Look { speed: 30.0, ..SMOKE }, 6, at);
                    self.burst(FIREBALL, 1, at);
                    self.burst(Look { speed: 150.0, ..SPARK }, 14, at);
                }
                CueKind::Warning => {}
            },
            Happening::Event(event) => match event.kind {
                EventKind::Damage { .. } => self.burst(Look { speed: 140.0, ..SPARK }, 16, hull),
                EventKind::Death { .. } => {
                    self.burst(Look { speed: 45.0, seconds: 0.8, ..FIREBALL }, 5, hull);
                    self.burst(
                        Look { tint: Tint::hex(0xf27a26), speed: 130.0, seconds: 1.2, ..RUBBLE },
                        24,
                        hull,
                    );
                }
                EventKind::Press { object, color } => {
                    self.burst(
                        Look { tint: Tint::of_door(Some(color)), ..CONFETTI },
                        22,
                        session.level().object(object).centre(),
                    );
                }
                EventKind::Rescue { .. } => self.burst(CONFETTI, 18, hull),
                EventKind::Heart { .. } => {
                    self.burst(Look { tint: Tint::hex(0xff9aa2), ..CONFETTI }, 18, hull)
                }
                _ => {}
            },
        }
    }

    /// Dust under the rotor, smoke from damage and rockets, and specks adrift in the air.
    fn trail(&mut self, sim: &Sim, clock: &Clock, lens: &Lens) {
        let hull = sim.hull.place.at;
        let below = (1..5)
            .map(|tiles| TilePos::containing(hull).offset(0, tiles))
            .find(|&tile| sim.barriers.blocked.contains(tile));
        if let Some(ground) = below.filter(|_| !sim.hull.landed && sim.outcome.is_none()) {
            for side in [-1.0, 1.0] {
                let count = self.due(14.0, clock);
                self.emit(
                    DUST,
                    count,
                    Vec2::new(hull.x + side * 6.0, ground.corner().y as f32 - 1.0),
                    Vec2::X * side * 45.0,
                );
            }
        }
        let is_burning = sim.hull.health <= 1 && sim.outcome != Some(Outcome::Completed);
        let rockets = sim
            .shots
            .iter()
            .filter(|shot| shot.kind == ShotKind::Rocket)
            .map(|shot| shot.place.was);
        for at in rockets.chain(is_burning.then_some(hull - Vec2::Y * 4.0)) {
            let count = self.due(22.0, clock);
            self.burst(Look { first_frame: 1, seconds: 0.6, ..SMOKE }, count, at);
        }
        let (view, count) = (lens.view(), self.due(12.0, clock));
        let at = view.at
            + Pixel::new(
                self.random.random_range(0..=view.size.width),
                self.random.random_range(0..=view.size.height),
            );
        if !sim.barriers.blocked.contains(at.tile()) {
            self.burst(
                Look { tint: Palette::of(sim.course.level.theme()).glow, ..MOTE },
                count,
                at.point(),
            );
        }
    }
}

pub(super) fn draw(
    mut particles: Local<Particles>,
    mut happenings: MessageReader<Happening>,
    mut batch: ResMut<Batch>,
    mut lamps: ResMut<Lamps>,
    session: Res<Session>,
    clock: Res<Clock>,
    lens: Res<Lens>,
) {
    happenings.read().for_each(|happening| particles.react(happening, &session));
    particles.trail(session.sim(), &clock, &lens);
    particles.all.retain_mut(|Particle { look, at, velocity, age }| {
        let frame =
            look.first_frame + (*age * (look.sheet.frames() - look.first_frame) as f32) as usize;
        let fade = (4.0 * (1.0 - *age)).min(1.0);
        batch.cel(look.sheet.cel(frame), *at, Depth::Effects).color =
            tint(look.tint).with_alpha(look.alpha * fade);
        if look.sheet == Sheet::Explosion {
            lamps.add(*at, 18.0 * (1.0 - *age));
        }
        velocity.y += look.weight * clock.delta;
        *at += *velocity * clock.delta;
        *age += clock.delta / look.seconds;
        *age < 1.0
    });
}
