//! What a pilot wants in one tick, and the record of it.

use serde::{Deserialize, Serialize};

/// The controls for one tick. They are whole numbers, so that a log holds them exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Intent {
    right: i8,
    down: i8,
    fire: bool,
}

impl Intent {
    /// Full thrust along one axis.
    const FULL: i8 = 8;

    /// `right` and `down` run from -1 to 1, and are rounded to eighths.
    pub fn new(right: f32, down: f32, fire: bool) -> Self {
        let eighths = |share: f32| (share.clamp(-1.0, 1.0) * f32::from(Self::FULL)).round() as i8;
        Self { right: eighths(right), down: eighths(down), fire }
    }

    /// Whether the trigger is held.
    pub fn fires(self) -> bool {
        self.fire
    }

    #[doc(hidden)]
    pub fn thrust(self) -> glam::Vec2 {
        use glam::Vec2;
        (Vec2::new(self.right.into(), self.down.into()) / f32::from(Self::FULL))
            .clamp(Vec2::NEG_ONE, Vec2::ONE)
    }
}

/// An intent and the ticks for which it was held. Files hold it as `[ticks, right, down, fire]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "HoldInFile", into = "HoldInFile")]
struct Hold {
    ticks: u16,
    intent: Intent,
}

#[derive(Serialize, Deserialize)]
struct HoldInFile(u16, i8, i8, u8);

impl From<HoldInFile> for Hold {
    fn from(HoldInFile(ticks, right, down, fire): HoldInFile) -> Self {
        Self { ticks, intent: Intent { right, down, fire: fire != 0 } }
    }
}

impl From<Hold> for HoldInFile {
    fn from(Hold { ticks, intent }: Hold) -> Self {
        Self(ticks, intent.right, intent.down, intent.fire.into())
    }
}

/// The intent of every tick of an attempt.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Input(Vec<Hold>);

impl Input {
    #[doc(hidden)]
    pub fn push(&mut self, intent: Intent) {
        match self.0.last_mut() {
            Some(hold) if hold.intent == intent && hold.ticks < u16::MAX => hold.ticks += 1,
            _ => self.0.push(Hold { ticks: 1, intent }),
        }
    }

    /// The last `ticks` ticks, found without reading the rest.
    pub(crate) fn tail(&self, mut ticks: u32) -> Self {
        let take = |hold: &Hold| {
            let taken = ticks.min(hold.ticks.into());
            ticks -= taken;
            (taken > 0).then_some(Hold { ticks: taken as u16, ..*hold })
        };
        let mut holds: Vec<Hold> = self.0.iter().rev().map_while(take).collect();
        holds.reverse();
        Self(holds)
    }

    #[doc(hidden)]
    pub fn ticks(&self) -> u64 {
        self.0.iter().map(|hold| u64::from(hold.ticks)).sum()
    }

    /// One intent for each tick, in order.
    pub fn intents(&self) -> impl Iterator<Item = Intent> + '_ {
        self.0.iter().flat_map(|hold| std::iter::repeat_n(hold.intent, hold.ticks.into()))
    }
}
