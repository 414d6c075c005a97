//! What shots hit.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::measures::HULL;
use rescue_levels::level::{Extent, TilePos};
use rescue_study::play::EventKind;

use super::breakable::BreakableRock;
use super::health::Harm;
use super::shots::{Shot, ShotId, ShotSpec, fly};
use super::{Cue, CueKind, Enemy, Hull, LevelObject, Position, SimEvent, SimStep, SimSystems};

/// A shot moves at most this far between two looks at what it hits.
const STRIDE: f32 = 2.0;
const BULLET_SIZE: Extent = Extent::new(3, 3);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, hit.after(fly).in_set(SimSystems::Shots));
}

/// All that a shot can hit.
#[derive(SystemParam)]
struct Targets<'w, 's> {
    commands: Commands<'w, 's>,
    hull: Single<'w, 's, &'static Position, With<Hull>>,
    enemies: Query<'w, 's, (Entity, &'static LevelObject, &'static Position, &'static mut Enemy)>,
    rock: BreakableRock<'w>,
    harm: Harm<'w, 's>,
}

impl Targets<'_, '_> {
    /// Deals with whatever a shot at `point` hits, and returns whether there was anything.
    fn strike(&mut self, spec: &ShotSpec, point: Vec2) -> bool {
        let frame = self.rock.obstacles.frame();
        let tile = TilePos::containing(point);
        match spec.cause {
            Some(cause) if frame.touch(point, Extent::new(0, 0), self.hull.current, HULL) => {
                self.harm.hurt(cause, self.hull.current);
                true
            }
            None if self.strike_enemy(point) => true,
            None if self.rock.obstacles.breakable.contains(tile) => {
                self.rock.shatter(tile, &mut self.harm.cues);
                true
            }
            _ => self.rock.obstacles.blocked.contains(tile),
        }
    }

    fn strike_enemy(&mut self, point: Vec2) -> bool {
        let frame = self.rock.obstacles.frame();
        let struck = self.enemies.iter_mut().filter(|(_, _, position, enemy)| {
            enemy.health > 0 && frame.touch(point, BULLET_SIZE, position.current, enemy.spec.size)
        });
        let Some((entity, object, position, mut enemy)) =
            struck.min_by_key(|(_, object, ..)| **object)
        else {
            return false;
        };
        // While a script is followed, only the script decides which enemies die.
        if enemy.health > 1 || !self.harm.flight.is_scripted {
            enemy.take_hit();
        }
        if enemy.health == 0 {
            self.commands.entity(entity).despawn();
            self.harm.events.write(SimEvent(EventKind::Kill { object: object.0 }));
            self.harm.cues.write(Cue { kind: CueKind::Explosion, at: position.current });
        }
        true
    }
}

fn hit(shots: Query<(Entity, &ShotId, &Shot, &Position)>, mut targets: Targets) {
    for (entity, _, shot, &Position { current, previous }) in
        shots.iter().sorted_unstable_by_key(|(_, id, ..)| **id)
    {
        let strides = (current.distance(previous) / STRIDE).ceil().max(1.0);
        let mut is_spent = shot.age >= shot.spec.lifetime;
        for stride in 1..=strides as u32 {
            let at = previous.lerp(current, stride as f32 / strides);
            if targets.strike(shot.spec, at) {
                let kind = if shot.spec.explodes { CueKind::Explosion } else { CueKind::Spark };
                targets.harm.cues.write(Cue { kind, at });
                is_spent = true;
                break;
            }
        }
        if is_spent {
            targets.commands.entity(entity).despawn();
        }
    }
}
