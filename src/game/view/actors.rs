//! Things that move: the helicopter, its ghost, people, enemies and shots.

use bevy::prelude::*;

use super::Clock;
use super::batch::{Batch, Depth, tint};
use super::light::Lamps;
use crate::game::profile::Settings;
use crate::game::session::{Driver, Session};
use crate::game::sim::hull::TOP_SPEED;
use crate::game::sim::{Enemy, Mood, ShotKind, Sim, Trail};
use crate::level::ObjectKind;
use crate::level::picture::art::{Cel, Sheet, Tint};
use crate::study::Outcome;

/// Radians by which a helicopter leans at top speed.
const TILT: f32 = 0.24;
const TURN_SECONDS: f32 = 0.2;
const ALARM: Tint = Tint::hex(0xff5a3d);

/// How the player's helicopter is held, which lags behind the sim.
#[derive(Default)]
pub(super) struct Attitude {
    /// From -1, facing left, to 1.
    turn: f32,
    tilt: f32,
}

struct Helicopter {
    body: Cel,
    at: Vec2,
    facing: f32,
    tilt: f32,
    /// How far the mast stands ahead of the centre.
    mast: f32,
    color: Color,
    depth: Depth,
}

impl Helicopter {
    fn draw(&self, batch: &mut Batch, rotor: usize) {
        let hub = Vec2::from_angle(self.tilt).rotate(Vec2::new(self.mast * self.facing, -8.5));
        for (cel, at) in [(self.body, self.at), (Sheet::Rotor.cel(rotor), self.at + hub)] {
            let part = batch.cel(cel, at, self.depth);
            (part.angle, part.mirrored, part.color) = (self.tilt, self.facing < 0.0, self.color);
        }
    }
}

pub(super) fn draw(
    mut attitude: Local<Attitude>,
    mut batch: ResMut<Batch>,
    mut lamps: ResMut<Lamps>,
    session: Res<Session>,
    clock: Res<Clock>,
    settings: Res<Settings>,
) {
    let sim = session.sim();
    for person in &sim.people {
        let is_walking = person.place.at != person.place.was;
        let frame = if is_walking { clock.count(7.0) % 4 } else { 4 + clock.count(5.0) % 2 };
        let at = clock.place(person.place);
        batch.cel(Sheet::Person.cel(frame), at, Depth::Actors).mirrored = person.facing < 0.0;
        batch.halo(at, 18.0, tint(Tint::hex(0xffe98a)).with_alpha(0.22));
        lamps.add(at, 8.5);
    }
    for enemy in &sim.enemies {
        draw_enemy(&mut batch, enemy, sim, &clock);
        lamps.add(enemy.place.at, 8.0);
    }
    for shot in &sim.shots {
        let at = clock.place(shot.place);
        // A shot starts inside whatever fired it.
        if shot.age > 2 {
            batch.cel(Sheet::Shot.cel(shot.kind as usize), at, Depth::Effects).angle =
                shot.velocity.to_angle();
        }
        batch.halo(
            at,
            14.0,
            tint(if shot.kind == ShotKind::Bullet { Tint::hex(0xffe98a) } else { ALARM })
                .with_alpha(0.35),
        );
        lamps.add(at, 7.0);
    }
    if settings.ghost && matches!(session.driver, Driver::Player) {
        draw_ghost(&mut batch, &session, &clock);
    }

    let (hull, at) = (&sim.hull, clock.hull(&session));
    lamps.add(at, 22.0);
    let turned = 2.0 * clock.delta / TURN_SECONDS;
    attitude.turn = if sim.tick.0 < 2 {
        hull.facing
    } else {
        (attitude.turn + hull.facing * turned).clamp(-1.0, 1.0)
    };
    let lean = TILT * (0.6 * hull.thrust.x + 0.4 * hull.velocity.x / TOP_SPEED.x);
    attitude.tilt = attitude
        .tilt
        .lerp(if sim.has_ground_within(2.0) { 0.0 } else { lean }, (10.0 * clock.delta).min(1.0));
    if sim.outcome != Some(Outcome::Died) {
        let frame =
            usize::from(attitude.turn.abs() < 0.75) + usize::from(attitude.turn.abs() < 0.3);
        let blinks = hull.grace > 0 && clock.count(12.0).is_multiple_of(2);
        let sway = if sim.has_ground_within(3.0) { 0.0 } else { 0.7 * clock.wave(0.8) };
        batch.halo(at, 60.0, Color::srgba(1.0, 0.95, 0.8, 0.07));
        Helicopter {
            body: Sheet::Helicopter.cel(frame),
            at: at + Vec2::Y * sway,
            facing: attitude.turn.signum(),
            tilt: if attitude.tilt.abs() < 0.02 { 0.0 } else { attitude.tilt },
            mast: [3.0, 1.0, 0.0][frame],
            color: if blinks { Color::srgba(1.0, 0.4, 0.4, 0.45) } else { Color::WHITE },
            depth: Depth::Player,
        }
        .draw(&mut batch, clock.count(if hull.landed || hull.fuel <= 0.0 { 11.0 } else { 29.0 }));
    }
}

fn draw_ghost(batch: &mut Batch, session: &Session, clock: &Clock) {
    let tick = session.sim().tick.0 as usize;
    let place =
        |tick: usize| session.ghost.get(tick).map(|&at| (at - session.level().corner()).point());
    let (Some(at), Some(was), Some(earlier)) =
        (place(tick), place(tick.saturating_sub(1)), place(tick.saturating_sub(20)))
    else {
        return;
    };
    let frame = session.sim().frame();
    let heading = frame.delta(earlier, at).x;
    Helicopter {
        body: Sheet::Helicopter.cel(if heading.abs() < 2.0 { 2 } else { 0 }),
        at: clock.place(Trail { at, was: at + frame.delta(at, was) }),
        facing: heading.signum(),
        tilt: TILT * heading * 3.0 / TOP_SPEED.x,
        mast: 0.0,
        color: Color::srgba(0.6, 0.9, 1.0, 0.25),
        depth: Depth::Player,
    }
    .draw(batch, clock.count(29.0));
}

fn draw_enemy(batch: &mut Batch, enemy: &Enemy, sim: &Sim, clock: &Clock) {
    let at = clock.place(enemy.place);
    let warns = matches!(enemy.mood, Mood::Warning(_));
    let flashes =
        usize::from((warns || enemy.mood == Mood::Chasing) && clock.count(14.0).is_multiple_of(2));
    let color = if enemy.flinch > 0 { Color::linear_rgb(9.0, 9.0, 9.0) } else { Color::WHITE };
    batch.halo(
        at,
        if warns { 34.0 } else { 20.0 },
        tint(ALARM).with_alpha(if warns { 0.6 } else { 0.2 }),
    );
    if warns {
        let mark = batch.cel(
            Sheet::Glyph.cel(1),
            at + Vec2::new(4.0, -enemy.kind.size().height as f32 / 2.0 - 9.0),
            Depth::Effects,
        );
        (mark.size, mark.color) = (mark.size * 2.0, tint(Tint::hex(0xffe98a)));
    }
    match enemy.kind {
        ObjectKind::Tank => {
            let turret = at - Vec2::Y * 2.0;
            let aim = match enemy.mood {
                Mood::Calm => Vec2::new(enemy.facing, -0.2),
                _ => sim.frame().delta(turret, sim.hull.place.at) - Vec2::Y * 45.0,
            };
            batch.cel(Sheet::Barrel.cel(0), turret, Depth::Actors).angle =
                aim.with_y(aim.y.min(0.0)).to_angle();
            batch.cel(Sheet::Tank.cel(2 * flashes + at.x as usize % 2), at, Depth::Actors).color =
                color;
        }
        ObjectKind::Gunship => {
            let at = at + Vec2::Y * clock.wave(0.5);
            let body = Sheet::Gunship.cel(flashes);
            Helicopter {
                body,
                at,
                facing: enemy.facing,
                tilt: 0.0,
                mast: 1.0,
                color,
                depth: Depth::Actors,
            }
            .draw(batch, clock.count(25.0));
        }
        _ => {
            let frame = if enemy.mood == Mood::Calm { clock.count(1.2) % 2 } else { 1 + flashes };
            batch.cel(Sheet::Drone.cel(frame), at + Vec2::Y * clock.wave(0.7), Depth::Actors);
        }
    }
}
