//! Where things are, in the level's pixels with y pointing down.

use bevy::prelude::*;
use rescue_levels::level::Patrol;

use super::{SimStep, SimSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, keep_previous.in_set(SimSystems::Begin));
}

/// The centre of something that moves. The view blends between the two.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub current: Vec2,
    /// The position one tick ago.
    pub previous: Vec2,
}

impl Position {
    pub fn new(at: Vec2) -> Self {
        Self { current: at, previous: at }
    }
}

/// 1 for right and -1 for left.
#[derive(Component, Clone, Copy)]
pub struct Facing(pub f32);

/// The line that a person or an enemy keeps to.
#[derive(Component, Deref)]
pub(super) struct PatrolLine(pub Patrol);

fn keep_previous(mut positions: Query<&mut Position>) {
    for mut position in &mut positions {
        position.previous = position.current;
    }
}
