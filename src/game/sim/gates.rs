//! Gates, which are open while the switches open their locks.

use bevy::prelude::*;

use super::hull::tiles_under;
use super::{
    CurrentCourse, CurrentSwitches, Hull, InLevel, Obstacles, Position, SimStep, SimSystems,
    breakable,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        SimStep,
        open_and_shut.in_set(SimSystems::Walls).after(breakable::rebuild_wall),
    );
}

#[derive(Component)]
#[require(InLevel)]
pub struct Gate {
    /// The gate's index among the course's gates.
    pub index: usize,
    pub is_open: bool,
    /// The gate's collider, while the gate is shut.
    pub(super) wall: Option<Entity>,
}

/// A gate that is to shut waits until the hull is clear of it.
pub(super) fn open_and_shut(
    mut commands: Commands,
    mut gates: Query<&mut Gate>,
    mut obstacles: ResMut<Obstacles>,
    hull: Single<&Position, With<Hull>>,
    switches: Res<CurrentSwitches>,
    course: Res<CurrentCourse>,
) {
    let frame = obstacles.frame();
    let hull = tiles_under(hull.current, 0.5);
    let must_move = |gate: &Mut<Gate>| {
        let plan = &course.gates[gate.index];
        let holds_hull = || {
            hull.tiles()
                .filter_map(|tile| frame.locate(tile))
                .any(|tile| plan.tiles.contains(&tile))
        };
        gate.is_open != (switches.0.opens(plan.lock) || (gate.is_open && holds_hull()))
    };
    let mut moving: Vec<Mut<Gate>> = gates.iter_mut().filter(must_move).collect();
    moving.sort_by_key(|gate| gate.index);
    for mut gate in moving {
        let plan = &course.gates[gate.index];
        gate.is_open = !gate.is_open;
        if gate.is_open {
            if let Some(wall) = gate.wall.take() {
                commands.entity(wall).despawn();
            }
            for &tile in &plan.tiles {
                obstacles.blocked.remove(tile);
            }
            obstacles.blocked |= &course.solid;
        } else {
            gate.wall = plan.wall.spawn(&mut commands);
            for &tile in &plan.tiles {
                obstacles.blocked.insert(tile);
            }
        }
    }
}
