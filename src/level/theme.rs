//! The looks that a cave can have.

use serde::{Deserialize, Serialize};

/// The look of a level's rock. It has no effect on play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Theme {
    #[default]
    Moss,
    Frost,
    Ember,
}

impl Theme {
    pub(crate) const ALL: [Self; 3] = [Self::Moss, Self::Frost, Self::Ember];
}
