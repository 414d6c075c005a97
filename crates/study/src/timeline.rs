//! The real time of a flight's ticks, and how the time between them was spent.

use super::thinking::{ClockReading, Covers};
use super::{Thinking, Tick};

/// What the player had before them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    Cave,
    Map,
    /// The pause menu, or a hidden window.
    Nothing,
}

impl View {
    fn under(covers: Covers) -> Self {
        match covers {
            Covers { hidden: true, .. } => Self::Nothing,
            Covers { map: true, .. } => Self::Map,
            Covers { pause: true, .. } => Self::Nothing,
            Covers { .. } => Self::Cave,
        }
    }
}

impl Thinking {
    /// The real time at which `tick` was flown, in milliseconds. It is counted back from the next thought or
    /// clock reading, or from the attempt's `end`, since the flight ran without a stop until then.
    pub(crate) fn time_of(&self, tick: Tick, end: Tick) -> u32 {
        let thoughts = self
            .events
            .iter()
            .map(|own| ClockReading { tick: own.tick, milliseconds: own.milliseconds });
        let all = thoughts.chain(self.clock.iter().copied());
        let last = ClockReading { tick: end.max(tick), milliseconds: self.milliseconds };
        let next = all.clone().filter(|reading| reading.tick >= tick).fold(last, Ord::min);
        let earliest =
            all.filter(|reading| reading.tick < tick).map(|reading| reading.milliseconds).max();
        let back = (1000.0 * Tick(next.tick.0 - tick.0).seconds()) as u32;
        next.milliseconds.saturating_sub(back).max(earliest.unwrap_or(0))
    }

    /// The seconds for which the player saw `view`, within the attempt's first `milliseconds`.
    pub(crate) fn seconds_of(&self, view: View, milliseconds: u32) -> f32 {
        let mut covers = Covers::default();
        let mut since: u32 = 0;
        let mut sum: u32 = 0;
        let mut pass_time = |covers: Covers, until: u32| {
            if View::under(covers) == view {
                sum += until.saturating_sub(since);
            }
            since = since.max(until);
        };
        for thought in self.events.iter().take_while(|thought| thought.milliseconds < milliseconds)
        {
            pass_time(covers, thought.milliseconds);
            covers = covers.after(thought.kind);
        }
        pass_time(covers, milliseconds);
        sum as f32 / 1000.0
    }

    /// The seconds with the cave or the map in view, in the attempt's first `milliseconds`.
    #[doc(hidden)]
    pub fn seconds_in_view(&self, milliseconds: u32) -> f32 {
        self.seconds_of(View::Cave, milliseconds) + self.seconds_of(View::Map, milliseconds)
    }

    /// Time with the cave in view before the first input, while the clock waited. The attempt has `end` ticks.
    #[doc(hidden)]
    pub fn looking_seconds(&self, end: Tick) -> f32 {
        let takeoff = if end.0 == 0 { self.milliseconds } else { self.time_of(Tick(1), end) };
        self.seconds_of(View::Cave, takeoff)
    }
}
