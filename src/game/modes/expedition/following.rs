//! Keeps the stored expedition in step with its flight, and brings back a flight that was left.

use bevy::prelude::*;

use super::playback::forget_skipped;
use super::{Directing, Mission, Order, Session};
use crate::game::expedition::{Expedition, OpenAttempt};
use crate::game::profile::{Expeditions, Notice, clock};
use crate::game::sim;
use crate::game::telemetry::{Recording, Takeoff};
use crate::level::measures::TICKS_PER_SECOND;

/// The flight is stored this often, and whenever something happens in it.
const SAVING_TICKS: u32 = 2 * TICKS_PER_SECOND;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, keep_up.after(Directing).run_if(resource_exists::<Session>));
}

impl Mission {
    /// The expedition that it is a cave of.
    pub fn expedition<'a>(&self, stored: &'a Expeditions) -> Option<&'a Expedition> {
        let Self::Expedition { id, .. } = self else { return None };
        stored.all.get(id)
    }

    pub(super) fn expedition_mut<'a>(
        &self,
        stored: &'a mut Expeditions,
    ) -> Option<&'a mut Expedition> {
        let Self::Expedition { id, .. } = self else { return None };
        stored.all.get_mut(id)
    }
}

/// The attempt that the session's expedition is to go on with, if the session is of one. A new attempt has the
/// pilot of `takeoff`.
pub(super) fn open_attempt(world: &mut World, takeoff: &Takeoff) -> Option<OpenAttempt> {
    let Session { mission, course, .. } = world.resource();
    let (mission, course) = (mission.clone(), course.clone());
    let Mission::Expedition { cave, .. } = mission else { return None };
    let expedition = mission.expedition_mut(world.resource_mut::<Expeditions>().into_inner())?;
    expedition.enter(cave, &course);
    let is_own = expedition.current_cave() == Some(cave);
    let open = expedition.attempt.as_mut().filter(|_| is_own)?;
    open.started.get_or_insert_with(clock::stamp);
    if open.input.ticks() == 0 {
        open.takeoff.pilot.assist = takeoff.pilot.assist;
    }
    Some(open.clone())
}

/// Flies the input of `open` again. The log then has the same attempt, and a report counts it once.
pub(super) fn catch_up(world: &mut World, open: &OpenAttempt) {
    for intent in open.input.intents() {
        sim::step(world, intent);
    }
    forget_skipped(world);
}

#[derive(Default, PartialEq)]
struct Stored {
    period: u32,
    events: usize,
    thoughts: usize,
}

fn keep_up(
    (session, recording): (Res<Session>, Res<Recording>),
    mut expeditions: ResMut<Expeditions>,
    mut stored: Local<Stored>,
    (mut orders, mut notices): (MessageWriter<Order>, MessageWriter<Notice>),
    page: Res<State<crate::game::states::Page>>,
) {
    if !matches!(session.mission, Mission::Expedition { .. }) || !recording.is_flying() {
        return;
    }
    let thoughts = recording.thinking.as_ref().map_or(0, |thinking| thinking.events.len());
    let now = Stored {
        period: recording.ticks.0 / SAVING_TICKS,
        events: recording.events.len(),
        thoughts,
    };
    if !session.mission.expedition(&expeditions).is_some_and(|own| own.is_at(&recording)) {
        if session.runs_on(**page) {
            notices
                .write(Notice::Long("This expedition has gone on in another window.".to_owned()));
            orders.write(Order::Leave);
        }
    } else if now != *stored
        && let Some(expedition) = session.mission.expedition_mut(&mut expeditions)
    {
        expedition.follow(&recording, None, &session.course);
        *stored = now;
    }
}
