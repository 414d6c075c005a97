//! A participant's screens. [`form`] says what is due, and the desktop or the web page draws it.

mod browser;
mod desktop;
mod form;
mod survey;

use bevy::prelude::*;
use rescue_study::Platform;

use super::enrolment::Enrolment;
use crate::game::host::Host;
use crate::game::session::Order;
use crate::game::states::{Page, Phase, Submenu};
use crate::game::ui::drawing::layers::{AddScreen, Input};
use crate::game::ui::drawing::theme::{DANGER, TEXT};
use crate::game::ui::menu::{Panel, Request, Row};
use crate::game::ui::result::{DescribingResult, ModeResult};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Page::Study, desktop::home.run_if(is_on_desktop))
        .add_screen(Submenu::Survey, survey::survey)
        .add_screen(Phase::Crashed, crash)
        .add_systems(Update, browser::show.run_if(not(is_on_desktop)).in_set(Input::Forms))
        .add_systems(Update, offer_next_level.run_if(is_on_desktop).in_set(DescribingResult));
}

fn is_on_desktop(host: Res<Host>) -> bool {
    host.0 == Platform::Desktop
}

/// A level with instructions to read has its own page first, as every level does in a browser.
fn offer_next_level(mut result: ResMut<ModeResult>, mut enrolment: Enrolment) {
    let next = enrolment.next_level().filter(|next| next.trial.instructions.is_none());
    let request = next.map(|next| Request::Order(Order::Fly(next.into())));
    result.onward =
        Vec::from_iter(request.map(|request| Row::Button { label: "Next level", request }));
}

fn crash(mut panel: Panel) -> Result {
    panel.dialog(220.0, |menu| {
        menu.heading("Crashed", DANGER);
        menu.note("That was your last attempt at this level.", TEXT);
        if menu.button("Go on with the study") {
            menu.order(Order::Leave);
        }
    })
}
