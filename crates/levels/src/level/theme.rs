//! The looks that a cave can have.

use serde::{Deserialize, Serialize};

/// The look of a level's rock. By itself it has no effect on play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Theme {
    #[default]
    Moss,
    Frost,
    Ember,
    Fort,
}

impl Theme {
    /// Level codes give a theme by its place here, so a new one goes last.
    #[doc(hidden)]
    pub const ALL: [Self; 4] = [Self::Moss, Self::Frost, Self::Ember, Self::Fort];
}
