//! The menus that interrupt a flight: pause and crash.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::layers::AddScreen;
use super::menu::{Menu, Panel};
use super::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::game::host::HostRequest;
use crate::game::input::{Action, KeyLabels};
use crate::game::profile::Settings;
use crate::game::session::{Attempts, Driver, Enrolment, Mission, Order, Session};
use crate::game::states::{Phase, Submenu};
use crate::generate::Request;
use crate::level::Format;
use crate::study::{Cause, EventKind};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Phase::Paused, pause).add_screen(Phase::Crashed, crash);
}

/// Says where the attempt goes.
#[derive(SystemParam)]
pub(super) struct LogNote<'w> {
    pub enrolment: Enrolment<'w>,
    pub settings: Res<'w, Settings>,
}

impl LogNote<'_> {
    pub fn show(&self, menu: &mut Menu, session: &Session) {
        let text = match self.settings.recording {
            _ if matches!(session.mission, Mission::Study { .. }) => {
                "This flight is recorded for the study.".to_owned()
            }
            true if menu.is_in_browser() => {
                "Play logs stay in this browser. Settings can download them.".to_owned()
            }
            true => {
                format!("Play logs are saved in {}", self.enrolment.store.log_folder().display())
            }
            false => "Play logs are turned off.".to_owned(),
        };
        menu.gap();
        menu.note(&text, FAINT.gamma_multiply(0.7));
    }
}

fn pause(
    mut panel: Panel,
    mut exit: MessageWriter<AppExit>,
    session: Res<Session>,
    keys: KeyLabels,
    mut note: LogNote,
) -> Result {
    panel.dialog(200.0, |menu| {
        menu.heading("Paused", TEXT);
        if let Some(lesson) = session.mission.lesson() {
            menu.note(lesson, GOLD);
        }
        if menu.escape("Resume") {
            menu.close();
        }
        if session.mission.allows_another_attempt()
            && menu.shortcut("Restart", &keys.first_key(Action::Restart))
        {
            menu.order(Order::Restart);
        }
        let label = if matches!(session.driver, Driver::Player) {
            "Let the autopilot fly"
        } else {
            "Take the controls back"
        };
        let allowed = session.mission.allowed();
        if allowed.aids && menu.shortcut(label, &keys.first_key(Action::Autopilot)) {
            menu.order(Order::ToggleAutopilot);
            menu.close();
        }
        for (label, key, submenu) in [
            ("Map", keys.first_key(Action::Map).as_str(), Submenu::Map),
            ("Overlays", "F5", Submenu::Overlays),
            ("Settings", "", Submenu::Settings),
        ] {
            if (allowed.aids || submenu != Submenu::Overlays) && menu.shortcut(label, key) {
                menu.open(submenu);
            }
        }
        let request = session.level().origin().and_then(Request::of).filter(|_| allowed.sharing);
        if let Some(request) =
            request.filter(|request| menu.entry("Copy the code", &request.to_string(), FAINT))
        {
            menu.ask_host(HostRequest::Copy(request.to_string()));
        }
        if allowed.sharing && menu.is_in_browser() && menu.button("Download the level") {
            note.enrolment
                .store
                .export_level(&session.log_name(), session.level().to_json(Format::Native));
        }
        if menu.button(session.mission.way_out()) {
            menu.order(Order::Leave);
        }
        if !session.mission.is_test() && !menu.is_in_browser() && menu.button("Quit the game") {
            exit.write(AppExit::Success);
        }
        note.show(menu, &session);
    })
}

fn crash(
    mut panel: Panel,
    session: Res<Session>,
    attempts: Res<Attempts>,
    keys: KeyLabels,
    note: LogNote,
) -> Result {
    let mut events = attempts.summary.iter().flat_map(|summary| &summary.attempt.events);
    let cause = events.find_map(|event| match event.kind {
        EventKind::Death { cause } => Some(cause),
        _ => None,
    });
    let advice = cause.unwrap_or(Cause::Impact).advice();
    panel.dialog(220.0, |menu| {
        menu.heading("Crashed", DANGER);
        menu.note(advice, TEXT);
        menu.gap();
        let can_retry = session.mission.allows_another_attempt();
        if !can_retry && menu.entry("Go on with the study", "no attempts left", FAINT) {
            menu.order(Order::Leave);
        }
        let has_checkpoint = can_retry
            && attempts.summary.as_ref().is_some_and(|summary| summary.checkpoint.is_some());
        if has_checkpoint && menu.button("Go on from the last pad") {
            menu.order(Order::Resume);
        }
        let again = if has_checkpoint { "Start the level again" } else { "Try again" };
        if can_retry && menu.shortcut(again, &keys.first_key(Action::Restart)) {
            menu.order(Order::Restart);
        }
        if session.mission.allowed().replays && menu.button("Watch the replay") {
            menu.order(Order::WatchReplay);
        }
        menu.link("Settings", Submenu::Settings);
        if can_retry && menu.button(session.mission.way_out()) {
            menu.order(Order::Leave);
        }
        note.show(menu, &session);
    })
}
