//! The kinds of room, and how large each wants to be.

use glam::Vec2;

/// What sets a room apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Character {
    /// Small and round.
    Grotto,
    /// Long and low, under stalactites.
    Hall,
    /// Tall, with ledges on both walls.
    Shaft,
    /// Wide, and divided by pillars.
    Pillars,
    /// Vast, around islands of rock.
    Islands,
}

impl Character {
    /// Half the usual width and height of such a room, in cells.
    pub fn radii(self) -> Vec2 {
        match self {
            Self::Grotto => Vec2::new(4.6, 3.7),
            Self::Hall => Vec2::new(8.0, 3.4),
            Self::Shaft => Vec2::new(4.0, 7.0),
            Self::Pillars => Vec2::new(7.4, 4.6),
            Self::Islands => Vec2::new(6.6, 5.6),
        }
    }
}
