//! The medals of a campaign level.

use super::levels::{CampaignLevel, Medal};
use crate::game::profile::Progress;
use crate::game::ui::result::medals::{Award, Prize};

fn time_medal(level: CampaignLevel, progress: &Progress) -> Option<Medal> {
    Some(level.medal(level.record(progress)?.fastest()?))
}

fn award_for(medal: Option<Medal>) -> Award {
    match medal {
        Some(Medal::Gold) => Award::Gold,
        Some(Medal::Silver) => Award::Silver,
        Some(Medal::Bronze) => Award::Bronze,
        None => Award::NotWon,
    }
}

/// The level's medal for time, and then its medals for the puzzle.
pub(super) fn awards(level: CampaignLevel, progress: &Progress) -> Vec<Award> {
    let listing = level.listing();
    let mut awards = vec![award_for(time_medal(level, progress))];
    awards.extend(Award::for_puzzle(level.record(progress), listing.depth, listing.plans));
    awards
}

pub(super) fn time_prize(level: CampaignLevel, progress: &Progress) -> Prize {
    let medal = time_medal(level, progress);
    let limit =
        |name: &str, seconds: u32| format!("{name} at {}:{:02}", seconds / 60, seconds % 60);
    let needs = match medal {
        Some(Medal::Gold) => None,
        Some(Medal::Silver) => Some(limit("gold", level.listing().gold)),
        Some(Medal::Bronze) | None => Some(limit("silver", level.listing().silver)),
    };
    let name = medal.map_or("Time".to_owned(), |medal| format!("{medal:?} time"));
    Prize { award: award_for(medal), name, needs }
}
