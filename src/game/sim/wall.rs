//! Rock and gates as rapier sees them.

use bevy::prelude::*;
use bevy_rapier2d::prelude::*;
use rescue_levels::level::Frame;
use rescue_levels::level::measures::TILE;

use super::InLevel;
use super::outline::Segment;

/// Something fixed that stops the hull. Clones share one shape, so a gate that shuts builds nothing.
#[derive(Clone)]
pub struct Wall(Option<Collider>);

impl Wall {
    pub fn new(segments: &[Segment], frame: Frame) -> Self {
        let width = (frame.width * TILE) as f32;
        let shifts: &[f32] = if frame.wraps { &[-width, 0.0, width] } else { &[0.0] };
        let ends = |&shift: &f32| {
            segments.iter().flat_map(move |s| [s.from, s.to].map(|end| end + Vec2::X * shift))
        };
        let vertices: Vec<Vec2> = shifts.iter().flat_map(ends).collect();
        let indices =
            (0..vertices.len() as u32 / 2).map(|index| [2 * index, 2 * index + 1]).collect();
        Self((!vertices.is_empty()).then(|| Collider::polyline(vertices, Some(indices))))
    }

    /// Walls all have the same components, so rapier takes them in the order in which they are spawned.
    pub(super) fn spawn(&self, commands: &mut Commands) -> Option<Entity> {
        Some(commands.spawn((self.0.clone()?, Transform::IDENTITY, InLevel)).id())
    }
}
