//! A drone sleeps until the hull comes near, then chases it and bursts on it.

use bevy::prelude::*;
use rescue_levels::level::{ObjectKind, TileRect};

use super::{Attacks, Behavior, Enemy, Mood, Perception, mark};
use crate::game::sim::{Hull, Obstacles, Position, STEP, SimStep};

const SPEED: f32 = 64.0;
/// A drone gives up the chase when the hull is this far from the drone's home.
const LEASH: f32 = 150.0;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(mark::<Drone>(ObjectKind::Drone))
        .add_systems(SimStep, (wake.in_set(Behavior::Decide), chase.in_set(Behavior::Move)));
}

#[derive(Component, Default)]
struct Drone;

fn wake(
    mut drones: Query<(&Enemy, &Perception, &mut Mood), With<Drone>>,
    hull: Single<&Position, With<Hull>>,
    obstacles: Res<Obstacles>,
    mut attacks: Attacks,
) {
    for (enemy, perception, mut mood) in &mut drones {
        if *mood == Mood::Chasing && obstacles.frame().distance(enemy.home, hull.current) > LEASH {
            *mood = Mood::Calm;
        } else if attacks.wind_up(&mut mood, perception.sees_hull, perception.at) {
            *mood = Mood::Chasing;
        }
    }
}

/// Moves the drone towards its target, sliding along any rock that is in the way.
fn chase(
    mut drones: Query<(&Perception, &Mood, &mut Position), With<Drone>>,
    obstacles: Res<Obstacles>,
) {
    for (&Perception { at, to_hull, to_home, .. }, &mood, mut position) in &mut drones {
        if !mood.is_warning() {
            let step = if mood == Mood::Chasing { to_hull } else { to_home }
                .clamp_length_max(SPEED * STEP);
            let is_free =
                |next: &Vec2| !obstacles.blocked.any_in(TileRect::under(*next, Vec2::splat(3.0)));
            let ways = [step, step.with_y(0.0), step.with_x(0.0)];
            position.current = ways.map(|step| at + step).into_iter().find(is_free).unwrap_or(at);
        }
    }
}
