//! Steps the flight, and starts it again when asked.

use bevy::prelude::*;

use super::recording::{Recorder, Saved};
use super::{Driver, Happening, Order, Playback, Screen, Screens, Session};
use crate::game::pilot::controls::Controls;
use crate::game::pilot::{Autopilot, Navigator};
use crate::game::profile::{Notice, Settings, clock};
use crate::game::telemetry::Flight;
use crate::study::{Intent, Outcome, Pilot, Skill, Tick};

/// Ticks from the end of a flight to the screen that follows it.
const AFTERMATH_TICKS: u32 = 55;

pub(super) fn step(
    mut session: ResMut<Session>,
    mut controls: ResMut<Controls>,
    mut happenings: MessageWriter<Happening>,
    mut notices: MessageWriter<Notice>,
    settings: Res<Settings>,
) {
    let Session { flight, driver, sight, navigator, mission, .. } = &mut *session;
    let by_hand = controls.take_intent();
    if flight.is_over() {
        return;
    }
    let intent = match driver {
        Driver::Autopilot(autopilot) if mission.is_demo() => {
            autopilot.fly(&flight.sim).unwrap_or_default()
        }
        Driver::Autopilot(autopilot) if by_hand == Intent::default() => {
            flight.attempt.pilot.autopilot = Some(Skill::Expert);
            autopilot.fly(&flight.sim).unwrap_or_else(|| {
                notices.write(Notice::News(
                    "The autopilot sees no way to finish from here.".to_owned(),
                ));
                *driver = Driver::Player;
                by_hand
            })
        }
        Driver::Replay(playback) => {
            let Some(intent) = playback.after(flight.sim.tick) else { return };
            intent
        }
        Driver::Player | Driver::Autopilot(_) => {
            *driver = Driver::Player;
            by_hand
        }
    };
    happenings.write_batch(flight.step(intent).iter().copied().map(Happening::Event));
    happenings.write_batch(flight.sim.cues.iter().copied().map(Happening::Cue));
    sight.look_from(flight.sim.hull.place.at);
    if settings.hints && !mission.is_study() && matches!(driver, Driver::Player) {
        navigator.update(&flight.sim);
        flight.attempt.pilot.hints = true;
    } else {
        *navigator = Navigator::default();
    }
}

pub(super) fn wind_up(
    mut session: ResMut<Session>,
    mut recorder: Recorder,
    mut screens: ResMut<Screens>,
    mut orders: MessageWriter<Order>,
) {
    if !session.flight.is_over() {
        return;
    }
    recorder.record(&mut session);
    session.aftermath += 1;
    if session.mission.is_demo() {
        let is_due = session.aftermath.is_multiple_of(AFTERMATH_TICKS);
        orders.write_batch(session.mission.next().filter(|_| is_due).map(Order::Fly));
    } else if session.aftermath >= AFTERMATH_TICKS {
        match screens.top() {
            Screen::Replay => session.aftermath = AFTERMATH_TICKS,
            _ if session.sim().outcome == Some(Outcome::Completed) => {
                *screens = Screens::only(Screen::Result)
            }
            _ => *screens = Screens::only(Screen::Crash),
        }
    }
}

pub(super) fn obey(
    mut orders: MessageReader<Order>,
    mut session: ResMut<Session>,
    mut recorder: Recorder,
    mut screens: ResMut<Screens>,
    mut happenings: MessageWriter<Happening>,
) {
    for order in orders.read() {
        match order {
            Order::Restart => {
                session.flight.restart();
                recorder.record(&mut session);
                let pilot = session.mission.pilot(&recorder.settings);
                session.begin(Driver::Player, pilot);
                *screens = Screens::only(Screen::Flight);
                happenings.write(Happening::Began);
            }
            Order::WatchReplay => {
                let Some(attempt) = session.summary.as_ref().map(|summary| summary.attempt.clone())
                else {
                    continue;
                };
                session.begin(Driver::Replay(Playback::of(&attempt)), attempt.pilot);
                screens.open(Screen::Replay);
                happenings.write(Happening::Began);
            }
            Order::ToggleAutopilot if session.mission.is_study() => {}
            Order::ToggleAutopilot => {
                session.driver = match session.driver {
                    Driver::Player => Driver::Autopilot(Box::new(Autopilot::new(
                        &session.sim().course,
                        Skill::Expert,
                        0,
                    ))),
                    _ => Driver::Player,
                };
            }
            Order::Leave => recorder.record(&mut session),
            Order::Fly(_) | Order::CancelLoading => {}
        }
    }
}

impl Session {
    pub(super) fn begin(&mut self, driver: Driver, pilot: Pilot) {
        self.flight = Flight::on(self.sim().course.clone(), pilot);
        self.flight.attempt.started = Some(clock::now());
        self.saved = if matches!(driver, Driver::Replay(_)) || self.mission.is_demo() {
            Saved::Done
        } else {
            Saved::UpTo(Tick(0))
        };
        (self.driver, self.navigator, self.aftermath) = (driver, Navigator::default(), 0);
    }
}
