//! A study's limit on the time on the map.

use bevy::prelude::*;

use super::{Directing, Mission, Session};
use crate::game::profile::Notice;
use crate::game::states::{Pages, Submenu};
use crate::game::telemetry::Recording;
use crate::study::Thinking;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, spend.after(Directing).run_if(resource_exists::<Session>));
}

/// `counted` is how much of the attempt's time on the map has been spent already, in milliseconds.
fn spend(
    (mut session, recording): (ResMut<Session>, Res<Recording>),
    (mut pages, mut notices): (Pages, MessageWriter<Notice>),
    mut counted: Local<u32>,
) {
    if session.mission.map_time_left().is_none() {
        return;
    }
    let so_far =
        (1000.0 * recording.thinking.as_ref().map_or(0.0, Thinking::seconds)).round() as u32;
    let more = so_far.saturating_sub(std::mem::replace(&mut *counted, so_far));
    if let Mission::Study { spent, .. } = &mut session.mission {
        spent.map_milliseconds = spent.map_milliseconds.saturating_add(more);
    }
    if !session.mission.has_map_time() && pages.top() == Submenu::Map.into() {
        notices.write(Notice::News("There is no more time for the map.".to_owned()));
        pages.back();
    }
}
