//! The ten caves of each rank, and what a player gets for choosing one cave over the other.

use rescue_levels::level::Theme;
use serde::{Deserialize, Serialize};

use super::grades::{Grades, Ratings};

/// The last is the finale.
pub const CAVES: usize = 10;

/// How hard a whole expedition is. Scores are compared only within a rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(not(target_family = "wasm"), derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Rank {
    Cadet,
    Captain,
    Ace,
}

/// What a cave gives for being finished, besides its people.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reward {
    /// Each person counts twice.
    Double,
    /// Every hit point comes back.
    Repair,
    SpareHelicopter,
    /// The cave is the finale, and finishing it wins the expedition.
    Home,
}

/// A cave that can be chosen, before it has a seed.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub grades: Grades,
    pub reward: Option<Reward>,
}

/// The grades of a rank's caves, in order.
struct Route {
    puzzle: [u8; CAVES],
    /// The flight grade of the quiet cave in each place. The first cave and the finale are listed here too.
    quiet: [u8; CAVES],
    /// The flight grade of the dangerous cave in each of the other eight places.
    dangerous: [u8; CAVES - 2],
}

const CADET: Route = Route {
    puzzle: [1, 1, 2, 3, 3, 4, 4, 5, 5, 6],
    quiet: [1, 3, 3, 3, 3, 3, 5, 5, 5, 6],
    dangerous: [5, 7, 7, 9, 9, 10, 10, 10],
};
const CAPTAIN: Route = Route {
    puzzle: [2, 3, 4, 5, 5, 6, 6, 7, 7, 8],
    quiet: [3, 3, 3, 5, 5, 5, 5, 6, 6, 8],
    dangerous: [7, 8, 9, 9, 10, 10, 10, 10],
};
const ACE: Route = Route {
    puzzle: [5, 6, 6, 7, 7, 8, 8, 9, 9, 10],
    quiet: [5, 5, 5, 6, 6, 7, 7, 7, 8, 10],
    dangerous: [8, 9, 9, 10, 10, 10, 10, 10],
};

/// At these places, counted from 0, the quiet cave has a spare helicopter. At the others it has a repair.
const SPARES: [usize; 3] = [3, 5, 7];

impl Rank {
    pub const ALL: [Self; 3] = [Self::Cadet, Self::Captain, Self::Ace];

    pub fn name(self) -> &'static str {
        match self {
            Self::Cadet => "Cadet",
            Self::Captain => "Captain",
            Self::Ace => "Ace",
        }
    }

    /// The rank that suits these ratings. The lower rating decides, since either weakness can end an
    /// expedition.
    pub fn suggested(ratings: Ratings) -> Self {
        match ratings.puzzle.min(ratings.flight) as u8 {
            ..5 => Self::Cadet,
            5..8 => Self::Captain,
            8.. => Self::Ace,
        }
    }

    fn route(self) -> &'static Route {
        match self {
            Self::Cadet => &CADET,
            Self::Captain => &CAPTAIN,
            Self::Ace => &ACE,
        }
    }

    /// For the cave at `place`, counted from 0: the quiet cave and the dangerous one, or the only one.
    pub(super) fn choices(self, place: usize) -> Vec<Choice> {
        let route = self.route();
        let place = place.min(CAVES - 1);
        let choice = |flight: u8, reward: Option<Reward>| Choice {
            grades: Grades { puzzle: route.puzzle[place], flight },
            reward,
        };
        if place == 0 {
            return vec![choice(route.quiet[place], None)];
        }
        if place == CAVES - 1 {
            return vec![choice(route.quiet[place], Some(Reward::Home))];
        }
        let relief = if SPARES.contains(&place) { Reward::SpareHelicopter } else { Reward::Repair };
        vec![
            choice(route.quiet[place], Some(relief)),
            choice(route.dangerous[place - 1], Some(Reward::Double)),
        ]
    }
}

/// Three caves of each natural theme, and the fort last. `place` is counted from 0.
pub fn theme_at(place: usize) -> Theme {
    Theme::ALL[(place / 3).min(Theme::ALL.len() - 1)]
}
