//! What logs and records call a level.

use std::fmt;
use std::num::ParseIntError;

use rescue_levels::level::{Format, Level};
use rescue_levels::random::Fingerprint;
use serde::{Deserialize, Serialize};

/// A hash of a level's native file. Files hold it as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct LevelId(u64);

impl LevelId {
    /// The same for equal levels, whatever their files are called.
    pub fn of(level: &Level) -> Self {
        let mut hash = Fingerprint::default();
        hash.add(level.to_json(Format::Native).as_bytes());
        Self(hash.value())
    }
}

impl fmt::Display for LevelId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl From<LevelId> for String {
    fn from(id: LevelId) -> Self {
        id.to_string()
    }
}

impl TryFrom<String> for LevelId {
    type Error = ParseIntError;

    fn try_from(digits: String) -> Result<Self, ParseIntError> {
        u64::from_str_radix(&digits, 16).map(Self)
    }
}
