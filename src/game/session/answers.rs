//! Being shown the answer: any hint after the first, a plan, a heatmap of routes, or the autopilot's own solution.
//!
//! The notebook keeps the mark until the level is next finished, so no restart, reload or second window takes it away.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Driver, Session};
use crate::game::profile::{Notebook, Notice};

/// A second press within this time of a warning counts as having read it.
const WARNING_LASTS: Duration = Duration::from_secs(12);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LastWarning>().add_observer(mark);
}

/// The answer is on the screen.
#[derive(Event)]
pub struct AnswerShown;

#[derive(Resource, Default)]
pub(super) struct LastWarning(Option<Duration>);

/// Says what the answer costs before it is shown.
#[derive(SystemParam)]
pub struct AnswerGuard<'w, 's> {
    notebook: Res<'w, Notebook>,
    last_warning: ResMut<'w, LastWarning>,
    time: Res<'w, Time<Real>>,
    commands: Commands<'w, 's>,
}

fn is_scored(session: &Session) -> bool {
    let mission = &session.mission;
    let is_played = !mission.is_demo() && !matches!(session.driver, Driver::Replay(_));
    is_played && mission.allowed().scores && !mission.is_test()
}

/// Such as "you would get no medal for moves". `None` if there is nothing left to lose.
pub fn cost_of_answer(session: &Session, notebook: &Notebook) -> Option<String> {
    let is_at_stake = is_scored(session) && !notebook.was_shown_answer(session.course.id);
    is_at_stake.then(|| format!("you would get no {}", session.mission.prize_for_thinking()))
}

impl AnswerGuard<'_, '_> {
    /// The warning for a menu that offers `what`. While the menu shows it, one press is enough.
    pub fn warning(&mut self, what: &str, session: &Session) -> Option<String> {
        let cost = cost_of_answer(session, &self.notebook)?;
        self.last_warning.0 = Some(self.time.elapsed());
        Some(format!("{what} shows the answer, so {cost}."))
    }

    /// Whether `what` may be shown now. If it would cost something, the first press only warns.
    pub fn allows(&mut self, what: &str, session: &Session) -> bool {
        if self.last_warning.0.is_some_and(|at| self.time.elapsed() < at + WARNING_LASTS) {
            return true;
        }
        let Some(warning) = self.warning(what, session) else { return true };
        self.commands.write_message(Notice::Warning(format!("{warning} Press again to go ahead.")));
        false
    }
}

fn mark(_: On<AnswerShown>, mut notebook: ResMut<Notebook>, session: Res<Session>) {
    if cost_of_answer(&session, &notebook).is_some() {
        notebook.mark_answer_shown(session.course.id);
    }
}
