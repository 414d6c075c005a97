//! The mark of something that gives light.

use bevy::prelude::*;

#[derive(Component, Clone, Copy)]
pub(super) struct Lamp {
    /// From its owner's [`DrawnAt`](super::DrawnAt).
    pub offset: Vec2,
    /// In tiles.
    pub reach: f32,
}

impl Lamp {
    pub fn new(reach: f32) -> Self {
        Self { offset: Vec2::ZERO, reach }
    }
}
