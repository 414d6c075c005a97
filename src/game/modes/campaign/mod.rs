//! The campaigns: levels that are built in, with a medal for time. A player's records on them are part of their progress.

mod ending;
mod levels;
mod medals;
mod screen;

use bevy::prelude::*;

pub use self::levels::{Campaign, CampaignLevel};
#[cfg(test)]
pub use self::levels::{Chapter, Medal};
use crate::game::profile::Progress;
use crate::game::session::{Allowed, AttemptBegins, Mission, ModeLevel, Session, Source};
use crate::game::states::Submenu;
use crate::game::ui::menu::{Request, Row};
use crate::game::ui::result::{DescribingResult, ModeResult};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((screen::plugin, ending::plugin))
        .add_observer(end_chapter_in_collapse)
        .add_systems(Update, describe_result.in_set(DescribingResult));
}

impl ModeLevel for CampaignLevel {
    fn source(&self) -> Source {
        match self.request() {
            Some(request) => Source::Generated(request),
            None => Source::Text(self.file().unwrap_or_default()),
        }
    }

    fn title(&self) -> String {
        Self::title(*self)
    }

    fn log_name(&self) -> Option<String> {
        Some(Self::title(*self))
    }

    /// The tutorial teaches flying, so it begins in flight.
    fn allowed(&self) -> Allowed {
        Allowed { whole_map: Some(*self != Self::TUTORIAL), ..Allowed::ALL }
    }

    fn lesson(&self) -> Option<&'static str> {
        self.listing().lesson.as_deref()
    }

    fn next(&self) -> Option<Mission> {
        Self::next(*self).map(Mission::from)
    }
}

fn end_chapter_in_collapse(mut begins: On<AttemptBegins>, session: Res<Session>) {
    if let Some(level) = session.mission.of_mode::<CampaignLevel>() {
        begins.takeoff.stakes.collapse = level.ends_a_chapter();
    }
}

fn describe_result(mut result: ResMut<ModeResult>, session: Res<Session>, progress: Res<Progress>) {
    let Some(&level) = session.mission.of_mode::<CampaignLevel>() else { return };
    let fly_home =
        Row::Button { label: "Fly home", request: Request::Open(Submenu::Ending.into()) };
    result.prize = Some(medals::time_prize(level, &progress));
    result.onward = Vec::from_iter(level.is_finale().then_some(fly_home));
}
