//! The autopilot's flights behind the title.

use bevy::prelude::*;
use rescue_platform::entropy::fresh_seed;

use super::attempts::start_session;
use super::flying::AFTERMATH_TICKS;
use super::preparing::{LoadError, Prepared, Preparer};
use super::{Loader, Mission, Session, SessionSystems};
use crate::background::BackgroundTask;
use crate::game::states::{Page, Screen};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, keep_flying.in_set(SessionSystems::Demo));
}

fn keep_flying(
    mut commands: Commands,
    mut task: Local<Option<BackgroundTask<Result<Prepared, LoadError>>>>,
    session: Option<Res<Session>>,
    screen: Res<State<Screen>>,
    page: Res<State<Page>>,
    loader: Res<Loader>,
    preparer: Preparer,
) {
    let is_due = session
        .is_none_or(|session| session.mission.is_demo() && session.aftermath == AFTERMATH_TICKS);
    let is_loading = loader.mission.is_some() || **page == Page::Loading;
    if !is_due || is_loading || **screen != Screen::Title {
        *task = None;
        return;
    }
    let running =
        task.get_or_insert_with(|| preparer.plan(&Mission::Demo { seed: fresh_seed() }).start());
    if let Some(result) = running.poll() {
        *task = None;
        // After a failure the next frame tries another seed.
        if let Ok(Prepared { parts, takeoff, .. }) = result {
            start_session(&mut commands, parts, takeoff);
        }
    }
}
