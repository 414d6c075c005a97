//! The levels that are built in, and their medals.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::study::{LevelId, Tick};

macro_rules! level_files {
    ($($name:literal)*) => { [$(include_str!(concat!("../../../levels/", $name, ".json"))),*] };
}

/// The tutorial, then the campaign.
const FILES: [&str; 13] =
    level_files!("tutorial" "01" "02" "03" "04" "05" "06" "07" "08" "09" "10" "11" "12");

/// A line of `levels/index.json`.
#[derive(Deserialize)]
pub struct Listing {
    pub name: String,
    pub id: LevelId,
    /// The times to beat, in seconds.
    pub gold: u32,
    pub silver: u32,
}

static INDEX: LazyLock<[Listing; FILES.len()]> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../levels/index.json"))
        .expect("a test reads the index")
});

/// The tutorial, which is chapter 0, or a level of the campaign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chapter(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medal {
    Bronze,
    Silver,
    Gold,
}

impl Chapter {
    pub const TUTORIAL: Self = Self(0);

    pub fn campaign() -> impl Iterator<Item = Self> {
        (1..FILES.len()).map(Self)
    }

    pub fn next(self) -> Option<Self> {
        Self::campaign().nth(self.0)
    }

    pub fn title(self) -> String {
        let name = &self.listing().name;
        if self == Self::TUTORIAL { name.clone() } else { format!("{}. {name}", self.0) }
    }

    pub fn listing(self) -> &'static Listing {
        &INDEX[self.0]
    }

    pub fn file(self) -> &'static str {
        FILES[self.0]
    }

    pub fn medal(self, time: Tick) -> Medal {
        match time.seconds() {
            seconds if seconds <= self.listing().gold as f32 => Medal::Gold,
            seconds if seconds <= self.listing().silver as f32 => Medal::Silver,
            _ => Medal::Bronze,
        }
    }
}
