//! The pause menu.

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::Format;
use rescue_platform::storage;

use crate::game::host::HostRequest;
use crate::game::input::{Action, KeyLabels};
use crate::game::profile::Store;
use crate::game::session::{AnswerGuard, Driver, Order, Planner, Session};
use crate::game::states::{Dialog, Phase, Submenu};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::theme::{FAINT, GOLD, TEXT};
use crate::game::ui::menu::Panel;

pub fn plugin(app: &mut App) {
    app.add_screen(Phase::Paused, pause);
}

fn pause(
    mut panel: Panel,
    mut exit: MessageWriter<AppExit>,
    session: Res<Session>,
    planner: Res<Planner>,
    keys: KeyLabels,
    mut store: ResMut<Store>,
    mut guard: AnswerGuard,
) -> Result {
    panel.dialog(200.0, |menu| {
        menu.heading("Paused", TEXT);
        if let Some(lesson) = session.mission.lesson() {
            menu.note(lesson, GOLD);
        }
        if menu.escape("Resume") {
            menu.close();
        }
        if session.allowance.has_another_attempt()
            && session.mission.allowed().restarts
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
        let mut key = keys.first_key(Action::Autopilot);
        if allowed.aids
            && planner.has_plan()
            && menu.shortcut("Fly my plan", &std::mem::take(&mut key))
        {
            menu.order(Order::FlyPlan);
        }
        if allowed.aids && menu.shortcut(label, &key) {
            menu.order(Order::ToggleAutopilot);
            menu.close();
        }
        if allowed.aids
            && matches!(session.driver, Driver::Player)
            && let Some(warning) = guard.warning("That", &session)
        {
            menu.note(&warning, FAINT);
        }
        if menu.shortcut("Map", &keys.first_key(Action::Map)) {
            menu.open(Submenu::Map);
        }
        if allowed.aids && menu.shortcut("Overlays", "F5") {
            menu.open(Dialog::Overlays);
        }
        menu.link("Settings", Submenu::Settings);
        let request = session.level().origin().and_then(Request::of).filter(|_| allowed.sharing);
        if let Some(request) =
            request.filter(|request| menu.entry("Copy the code", &request.to_string(), FAINT))
        {
            menu.ask_host(HostRequest::Copy(request.to_string()));
        }
        if allowed.sharing && menu.is_in_browser() && menu.button("Download the level") {
            let name = format!("{}.json", storage::file_name_part(&session.log_name()));
            store.export_level(name.as_ref(), session.level().to_json(Format::Native));
        }
        if menu.button(session.mission.way_out()) {
            menu.order(Order::Leave);
        }
        if !session.mission.is_test() && !menu.is_in_browser() && menu.button("Quit the game") {
            exit.write(AppExit::Success);
        }
    })
}
