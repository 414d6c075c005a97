//! Explains the map and each mechanic the first time that a player meets it, in any mode.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Align2, vec2};
use rescue_levels::level::Object;
use rescue_levels::names::lower_case;
use rescue_study::protocol::Words;

use super::drawing::layers::{AddScreen, Layer};
use super::drawing::pen::Pens;
use super::drawing::theme::TEXT;
use super::play::Play;
use crate::game::profile::{Notebook, Topic};
use crate::game::session::{Basis, Driver, Session};
use crate::game::states::{Page, Submenu, showing};

/// In flight, an object is explained while it is within this many pixels.
const NEAR: f32 = 170.0;
/// A tip in flight goes once it has been shown for this long.
const READING_SECONDS: f32 = 7.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Reading>()
        .init_resource::<TipWords>()
        .add_systems(OnExit(Submenu::Map), finish_reading)
        .draw_on(
            Layer::Signs,
            show_in_flight.after(super::flight::signs::show).run_if(showing(Page::FLYING)),
        );
}

/// The tip that is showing. It counts as taught once it has gone.
#[derive(Resource, Default)]
pub struct Reading {
    topic: Option<Topic>,
    seconds: f32,
    /// On the map, the plan as it was when the tip came.
    plan: Option<Basis>,
}

pub struct Tip {
    pub topic: Topic,
    pub text: String,
}

/// The texts of the tips. A study has its own.
#[derive(Resource, Default)]
pub struct TipWords(pub Words);

#[derive(SystemParam)]
pub struct Tips<'w> {
    notebook: ResMut<'w, Notebook>,
    words: Res<'w, TipWords>,
    reading: ResMut<'w, Reading>,
}

impl Tips<'_> {
    pub fn notebook(&self) -> &Notebook {
        &self.notebook
    }

    /// The first of `topics` that is new to the player.
    fn show(&mut self, topics: impl IntoIterator<Item = Topic>, session: &Session) -> Option<Tip> {
        let is_new = |topic: &Topic| {
            !self.notebook.taught.contains(topic)
                && matches!(session.driver, Driver::Player)
                && (*topic != Topic::Map || session.mission.allowed().trials)
        };
        self.reading.topic = topics.into_iter().find(is_new);
        let topic = self.reading.topic?;
        let text = self.words.0.get(&lower_case(topic)).to_owned();
        (!text.is_empty()).then_some(Tip { topic, text })
    }

    /// Each change of the `plan` brings the next tip. Hazards are left for the flight, and a level with a lesson has
    /// no tips.
    pub fn on_map(&mut self, session: &Session, plan: &Basis) -> Option<Tip> {
        if self.reading.plan.as_ref().is_some_and(|old| old != plan) {
            self.finish();
        }
        self.reading.plan = Some(plan.clone());
        let mut topics = Topic::all_in(session.level());
        topics.retain(|&topic| topic != Topic::Hazard && session.mission.lesson().is_none());
        self.show(topics, session)
    }

    fn finish(&mut self) {
        let read = std::mem::take(&mut *self.reading);
        if let Some(topic) = read.topic {
            self.notebook.taught.insert(topic);
        }
    }
}

fn finish_reading(mut tips: Tips) {
    tips.finish();
}

/// Shows tips in flight. If a level does not open on its map, the map is mentioned after the first move.
fn show_in_flight(mut pens: Pens, mut tips: Tips, play: Play, time: Res<Time<Real>>) -> Result {
    let sim = play.sim();
    let level = play.session.level();
    let is_near = |object: &Object| sim.frame().distance(sim.hull.at, object.centre()) < NEAR;
    let things = level
        .objects()
        .iter()
        .filter(|object| is_near(object))
        .filter_map(|object| Topic::of(object.kind));
    let has_moved =
        sim.switches != level.first_switches() && !play.session.mission.knows_whole_map(level);
    let topics = things.chain(has_moved.then_some(Topic::Map));
    if let Some(Tip { text, .. }) = tips.show(topics, &play.session) {
        let pen = pens.screen()?;
        pen.message(
            pen.screen().center_bottom() - vec2(0.0, 22.0),
            Align2::CENTER_BOTTOM,
            &text,
            TEXT,
        );
        tips.reading.seconds += time.delta_secs();
        if tips.reading.seconds > READING_SECONDS {
            tips.finish();
        }
    }
    Ok(())
}
