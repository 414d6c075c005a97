//! What the rest of the game tells the recorder, since the sim cannot know it.

use std::time::Duration;

use bevy::prelude::*;
use rescue_levels::level::NodeId;
use rescue_study::thinking::{ClockReading, Covers};
use rescue_study::{Attempt, Device, Platform, Skill, Thinking, Thought, ThoughtKind, Visit};

use super::recorder::Recording;
use crate::game::sim::Rules;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(write_down);
}

/// Something for the current attempt's log. Each `at` is real time since the attempt began.
#[derive(Event, Clone)]
pub enum Note {
    /// The attempt is flown in a window.
    Begun(Heading),
    /// The player flies the next tick.
    PlayerFlies {
        /// `None` if they touch nothing.
        device: Option<Device>,
        /// The game speed in percent, if it is lowered.
        speed: Option<u8>,
    },
    /// The autopilot flies the next tick.
    AutopilotFlies {
        follows_plan: bool,
    },
    /// A hint or an overlay is on show.
    Helped,
    Thought {
        kind: ThoughtKind,
        node: Option<NodeId>,
        at: Duration,
    },
    /// What the player has before them in this frame.
    Frame {
        covers: Covers,
        /// Where their plan leads, in case the map has just been closed.
        plan_end: Option<NodeId>,
        at: Duration,
    },
}

/// The details that only an attempt in a window has.
#[derive(Clone)]
pub struct Heading {
    /// When the attempt began, in milliseconds since 1970.
    pub started: u64,
    pub platform: Platform,
    pub visit: Option<Visit>,
    /// `None` for an attempt that is not saved.
    pub thinking: Option<Thinking>,
}

fn write_down(note: On<Note>, mut recording: ResMut<Recording>, mut rules: ResMut<Rules>) {
    let attempt = recording.attempt_mut();
    match *note {
        Note::Begun(ref heading) => {
            attempt.started = Some(heading.started);
            attempt.platform = Some(heading.platform);
            attempt.visit = heading.visit.clone();
            attempt.thinking = heading.thinking.clone();
        }
        Note::PlayerFlies { device, speed } => {
            attempt.devices.extend(device);
            if let Some(speed) = speed {
                attempt.pilot.speed = Some(speed.min(attempt.pilot.speed.unwrap_or(speed)));
            }
        }
        Note::AutopilotFlies { follows_plan } => {
            let pilot = &mut attempt.pilot;
            pilot.own_plan = follows_plan && (pilot.own_plan || pilot.autopilot.is_none());
            pilot.autopilot = Some(Skill::Expert);
            if rules.stakes.collapse {
                rules.stakes.countdown_until.get_or_insert(attempt.ticks);
                attempt.stakes = rules.stakes;
            }
        }
        Note::Helped => attempt.pilot.hints = true,
        Note::Thought { kind, node, at } => add_thought(attempt, kind, node, at),
        Note::Frame { covers, plan_end, at } => {
            // The last state is read from the log. So if an attempt was left while paused, taking it up again
            // logs the end of that pause.
            let before = attempt.thinking.as_ref().map_or(covers, Thinking::covers);
            for kind in before.changes_to(covers) {
                add_thought(attempt, kind, plan_end.filter(|_| kind == ThoughtKind::CloseMap), at);
            }
            read_clock(attempt, at);
        }
    }
}

fn add_thought(attempt: &mut Attempt, kind: ThoughtKind, node: Option<NodeId>, at: Duration) {
    let Some(thinking) = &mut attempt.thinking else { return };
    let earliest = thinking.events.last().map_or(0, |last| last.milliseconds);
    let milliseconds = (at.as_millis() as u32).max(earliest);
    thinking.events.push(Thought { tick: attempt.ticks, kind, node, milliseconds });
}

/// The log has a reading of the clock after the first input, and after each move.
fn read_clock(attempt: &mut Attempt, at: Duration) {
    let Some(thinking) = &mut attempt.thinking else { return };
    thinking.milliseconds = at.as_millis() as u32;
    let last_move = attempt.events.iter().rfind(|event| event.kind.control().is_some());
    let is_due = match thinking.clock.last() {
        None => attempt.ticks.0 > 0,
        Some(reading) => last_move.is_some_and(|event| event.tick > reading.tick),
    };
    if is_due {
        thinking
            .clock
            .push(ClockReading { tick: attempt.ticks, milliseconds: thinking.milliseconds });
    }
}
