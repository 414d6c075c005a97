//! The size of another game's player, for whom a level is made and checked.

use serde::{Deserialize, Serialize};

use super::geometry::Extent;

/// A player's box in pixels, where it is not the helicopter's 26 x 14.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct PlayerBox {
    width: u8,
    height: u8,
}

/// A side of a [`PlayerBox`] is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "each side of the player's box must be {} to {} pixels",
    PlayerBox::LEAST_SIDE,
    PlayerBox::MOST_SIDE
)]
pub struct PlayerBoxError;

impl PlayerBox {
    /// The shortest side, in pixels.
    pub const LEAST_SIDE: u32 = 8;
    /// The longest side, in pixels.
    pub const MOST_SIDE: u32 = 64;

    /// Fails for a side that is too short or too long.
    pub fn new(width: u32, height: u32) -> Result<Self, PlayerBoxError> {
        if [width, height].iter().all(|side| (Self::LEAST_SIDE..=Self::MOST_SIDE).contains(side)) {
            Ok(Self { width: width as u8, height: height as u8 })
        } else {
            Err(PlayerBoxError)
        }
    }

    /// The box's width and height in pixels.
    pub fn size(self) -> Extent {
        Extent::new(self.width.into(), self.height.into())
    }
}

/// Reads a box from text such as `12x20`.
impl std::str::FromStr for PlayerBox {
    type Err = PlayerBoxError;

    fn from_str(text: &str) -> Result<Self, PlayerBoxError> {
        let side = |text: &str| text.parse().map_err(|_| PlayerBoxError);
        let (width, height) = text.split_once(['x', 'X']).ok_or(PlayerBoxError)?;
        Self::new(side(width)?, side(height)?)
    }
}

#[derive(Deserialize)]
struct Unchecked {
    width: u32,
    height: u32,
}

impl TryFrom<Unchecked> for PlayerBox {
    type Error = PlayerBoxError;

    fn try_from(raw: Unchecked) -> Result<Self, PlayerBoxError> {
        Self::new(raw.width, raw.height)
    }
}
