//! What an expedition is worth.

use super::{CaveRecord, Expedition, Reward};

pub const PERSON: u32 = 100;
/// The points for a finish in par without being shown the answer.
pub const PAR: u32 = 100;
pub const HOME: u32 = 1000;

impl Reward {
    /// What each person is worth in a cave with this reward.
    pub fn person_points(reward: Option<Self>) -> u32 {
        if reward == Some(Self::Double) { 2 * PERSON } else { PERSON }
    }
}

impl CaveRecord {
    pub fn is_finished(&self) -> bool {
        self.moves.is_some()
    }

    pub fn earns_par_bonus(&self) -> bool {
        self.moves.is_some_and(|moves| moves <= self.par) && !self.was_shown_answer
    }

    pub fn rescued(&self) -> u32 {
        if self.is_finished() { self.people } else { 0 }
    }

    pub fn points_for_people(&self) -> u32 {
        self.rescued().saturating_mul(Reward::person_points(self.cave.reward))
    }

    pub fn points(&self) -> u32 {
        self.points_for_people().saturating_add(if self.earns_par_bonus() { PAR } else { 0 })
    }
}

impl Expedition {
    /// The people who were flown out.
    pub fn rescued(&self) -> u32 {
        self.caves.iter().map(CaveRecord::rescued).fold(0, u32::saturating_add)
    }

    pub fn points_for_home(&self) -> u32 {
        if self.is_home() { HOME } else { 0 }
    }

    pub fn score(&self) -> u32 {
        self.caves.iter().map(CaveRecord::points).fold(self.points_for_home(), u32::saturating_add)
    }
}
