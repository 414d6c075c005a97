//! Rock that the gun breaks.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::{TilePos, TileRect};

use super::outline::outline;
use super::wall::Wall;
use super::{Cue, CueKind, CurrentCourse, Obstacles, SimStep, SimSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, rebuild_wall.in_set(SimSystems::Walls));
}

/// The one collider of all breakable rock.
#[derive(Resource)]
pub(super) struct BreakableWall {
    entity: Option<Entity>,
    is_outdated: bool,
}

impl BreakableWall {
    pub fn spawn(commands: &mut Commands, obstacles: &Obstacles) -> Self {
        let wall = Wall::new(&outline(&obstacles.breakable, 0.0), obstacles.frame());
        Self { entity: wall.spawn(commands), is_outdated: false }
    }
}

#[derive(SystemParam)]
pub(super) struct BreakableRock<'w> {
    pub obstacles: ResMut<'w, Obstacles>,
    wall: ResMut<'w, BreakableWall>,
    course: Res<'w, CurrentCourse>,
}

impl BreakableRock<'_> {
    /// Breaks `tile` and its neighbors, so that one shot makes a hole that the hull fits through.
    pub fn shatter(&mut self, tile: TilePos, cues: &mut MessageWriter<Cue>) {
        let around = TileRect::spanning(tile, tile).grown(1, 1).tiles();
        let broken: Vec<TilePos> =
            around.filter(|&tile| self.obstacles.breakable.contains(tile)).collect();
        cues.write_batch(
            broken.iter().map(|tile| Cue { kind: CueKind::Crumble, at: tile.centre() }),
        );
        self.clear(broken);
    }

    /// Takes away those of `tiles` that are breakable.
    pub fn clear(&mut self, tiles: impl IntoIterator<Item = TilePos>) {
        for tile in tiles {
            if self.obstacles.breakable.contains(tile) {
                self.obstacles.breakable.remove(tile);
                self.obstacles.blocked.remove(tile);
            }
        }
        self.obstacles.blocked |= &self.course.solid;
        self.wall.is_outdated = true;
    }
}

pub(super) fn rebuild_wall(
    mut commands: Commands,
    mut wall: ResMut<BreakableWall>,
    obstacles: Res<Obstacles>,
) {
    if wall.is_outdated {
        if let Some(old) = wall.entity {
            commands.entity(old).despawn();
        }
        *wall = BreakableWall::spawn(&mut commands, &obstacles);
    }
}
