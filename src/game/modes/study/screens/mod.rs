//! A participant's screens. [`form`] says what is due, and the desktop or the web page draws it.

mod browser;
mod desktop;
mod form;
mod survey;

use bevy::prelude::*;

use super::layers::{AddScreen, Input};
use crate::game::host::Host;
use crate::game::states::{Page, Submenu};
use crate::study::Platform;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Page::Study, desktop::home.run_if(is_on_desktop))
        .add_screen(Submenu::Survey, survey::survey)
        .add_systems(Update, browser::show.run_if(not(is_on_desktop)).in_set(Input::Study));
}

fn is_on_desktop(host: Res<Host>) -> bool {
    host.0 == Platform::Desktop
}
