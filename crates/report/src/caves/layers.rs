//! What can be turned on and off on a cave's map.

use rescue_study::heat::MapKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    Play(MapKind),
    Plans,
    Rooms,
    /// Counted from 0. A fork has no file of its own.
    Fork(usize),
}

impl Layer {
    pub fn title(self) -> String {
        match self {
            Self::Play(kind) => kind.title().to_owned(),
            Self::Plans => "Plans".to_owned(),
            Self::Rooms => "Room graph".to_owned(),
            Self::Fork(index) => format!("Fork {}", index + 1),
        }
    }

    /// The word for this layer in the names of files and of CSS classes.
    pub fn id(self) -> String {
        self.title().to_lowercase().replace(' ', "-")
    }

    pub fn has_png(self) -> bool {
        matches!(self, Self::Play(_))
    }

    /// Whether this is a layer of heat, which is drawn under the rock. Lines are drawn over it.
    pub fn is_heat(self) -> bool {
        matches!(self, Self::Play(kind) if !kind.has_paths())
    }

    /// Whether it has a cross for each death, and the trouble spots.
    pub fn shows_trouble(self) -> bool {
        matches!(self, Self::Play(MapKind::Damage | MapKind::Deaths | MapKind::DeathPaths))
    }
}
