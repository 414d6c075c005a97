//! A study: one participant's consent, levels and questions. The game runs one only if it was opened for that.

mod enrolment;
mod fresh;
mod hands_off;
mod limits;
mod screens;
mod stored;

use std::sync::Arc;

use bevy::prelude::*;
use rescue_study::protocol::{Spent, StudyLevel, Trial};

pub use self::enrolment::RunningStudy;
#[cfg(test)]
pub use self::fresh::FreshCave;
use self::stored::Bookmark;
pub use self::stored::{Enrolled, Studies};
use crate::game::profile::keep;
use crate::game::session::{Allowed, ModeLevel, Source};
use crate::game::states::{Home, Screen, Supervised};
use crate::game::telemetry::CheckpointRule;
use crate::game::ui::TipWords;

pub(super) fn plugin(app: &mut App) {
    // A backup has the enrolments in it, so they are loaded in any case.
    app.add_plugins(keep::<Studies>);
    if app.world().contains_resource::<RunningStudy>() {
        app.add_plugins((
            enrolment::plugin,
            fresh::plugin,
            hands_off::plugin,
            limits::plugin,
            screens::plugin,
        ))
        .insert_resource(Home(Screen::Study))
        .insert_resource(NextState::Pending(Screen::Study));
    }
}

impl RunningStudy {
    /// Makes the game run this study. Call it before the game's plugins are added.
    pub fn open_in(self, app: &mut App) {
        let words = TipWords(self.study.words.clone());
        app.insert_resource(self).insert_resource(words).insert_resource(Supervised);
    }
}

/// One level of a study, as its participant stood when they opened it.
#[derive(Clone, Debug)]
struct TrialLevel {
    trial: Trial,
    spent: Spent,
    bookmark: Bookmark,
}

impl ModeLevel for TrialLevel {
    fn source(&self) -> Source {
        match &self.trial.level {
            StudyLevel::Fixed { level, .. } => Source::Ready(Arc::clone(level)),
            StudyLevel::Fresh(_) => Source::Awaited,
        }
    }

    fn title(&self) -> String {
        let kind = if self.trial.visit.practice { "Practice" } else { "Level" };
        format!("{kind} {} of {}", self.trial.visit.position, self.trial.of)
    }

    fn log_name(&self) -> Option<String> {
        let StudyLevel::Fixed { name, .. } = &self.trial.level else { return None };
        Some(name.clone())
    }

    fn allowed(&self) -> Allowed {
        let rules = self.trial.terms;
        Allowed {
            hints: rules.hints,
            checkpoints: rules.checkpoints.then_some(CheckpointRule::Pads),
            restarts: true,
            trials: !rules.forbids_trials,
            whole_map: rules.whole_map(),
            steering: !rules.autopilot,
            easing: false,
            aids: false,
            replays: false,
            scores: false,
            sharing: false,
        }
    }

    fn way_out(&self) -> &'static str {
        "Back to the study"
    }
}
