//! The two things that only generator 3 can be asked for: mechanics and a resistance.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Which mechanics a puzzle has beside buttons. It prints and parses as `drafts,cell`, `drafts`, `cell` or
/// `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mechanics {
    /// Passages that can be flown one way only.
    pub drafts: bool,
    /// A power cell that holds a second color open.
    pub cell: bool,
}

#[allow(missing_docs)]
impl Mechanics {
    pub const NONE: Self = Self { drafts: false, cell: false };
    pub const DRAFTS: Self = Self { drafts: true, cell: false };
    pub const CELL: Self = Self { drafts: false, cell: true };
    pub const BOTH: Self = Self { drafts: true, cell: true };
    /// A level code gives each as its place in this list.
    #[doc(hidden)]
    pub const ALL: [Self; 4] = [Self::NONE, Self::DRAFTS, Self::CELL, Self::BOTH];
}

impl fmt::Display for Mechanics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::NONE => "none",
            Self::DRAFTS => "drafts",
            Self::CELL => "cell",
            Self::BOTH => "drafts,cell",
        })
    }
}

impl FromStr for Mechanics {
    type Err = WishError;

    fn from_str(text: &str) -> Result<Self, WishError> {
        let text = text.to_ascii_lowercase();
        text.split(',').try_fold(Self::NONE, |all, word| match word.trim() {
            "drafts" | "draft" => Ok(Self { drafts: true, ..all }),
            "cell" => Ok(Self { cell: true, ..all }),
            "none" if !text.contains(',') => Ok(all),
            _ => Err(WishError::Mechanics),
        })
    }
}

/// The least [resistance](super::ExplorerRuns::resistance) that a puzzle must have: from 1 to 25, in steps of
/// a tenth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Resistance {
    pub(crate) tenths: u8,
}

impl TryFrom<f64> for Resistance {
    type Error = WishError;

    /// Rounds up to a tenth.
    fn try_from(least: f64) -> Result<Self, WishError> {
        let tenths = (10.0 * least - 1e-6).ceil() as u8;
        (1.0..=25.0).contains(&least).then_some(Self { tenths }).ok_or(WishError::Resistance)
    }
}

impl From<Resistance> for f64 {
    fn from(resistance: Resistance) -> Self {
        Self::from(resistance.tenths) / 10.0
    }
}

impl FromStr for Resistance {
    type Err = WishError;

    fn from_str(text: &str) -> Result<Self, WishError> {
        text.parse::<f64>().map_err(|_| WishError::Resistance)?.try_into()
    }
}

impl fmt::Display for Resistance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f64::from(*self).fmt(f)
    }
}

/// Why something is not a [`Mechanics`] or a [`Resistance`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum WishError {
    #[error("the mechanics are `drafts,cell`, `drafts`, `cell` or `none`")]
    Mechanics,
    #[error("a resistance is a number from 1 to 25")]
    Resistance,
}
