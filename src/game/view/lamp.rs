//! The mark of something that gives light.

use bevy::prelude::*;

#[derive(Component, Clone, Copy)]
pub(super) struct Lamp {
    /// The lamp's offset from its owner's [`DrawnAt`](super::DrawnAt).
    pub offset: Vec2,
    /// How far the light reaches, in tiles.
    pub reach: f32,
}

impl Lamp {
    pub fn new(reach: f32) -> Self {
        Self { offset: Vec2::ZERO, reach }
    }
}
