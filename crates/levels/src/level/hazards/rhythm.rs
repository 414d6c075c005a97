//! When a hazard strikes, and where. Only a flight needs that.

use super::{CALM_TICKS, Hazard, Shape, WIDTH};
use crate::graph::{Lock, Switches};
use crate::level::geometry::{Extent, Pixel, Rect};

const WARNING_TICKS: u32 = 48;

const HARM_TICKS: u32 = 42;

const PERIOD: u32 = CALM_TICKS + WARNING_TICKS + HARM_TICKS;

/// Where a hazard is in its cycle. The number in each part runs from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Beat {
    Calm(f32),
    Warning(f32),
    Harm(f32),
}

impl Hazard {
    /// The most ticks that a pilot has to wait before a hazard can be crossed.
    pub const WAIT_TICKS: u32 = WARNING_TICKS + HARM_TICKS;

    /// A beam works only while its color's doors are open.
    pub fn has_power(self, switches: Switches) -> bool {
        self.color().is_none_or(|color| switches.opens(Lock::OpenedBy(color)))
    }

    /// Where this hazard is in its cycle. The cycle's start depends on the hazard's position, so that hazards
    /// do not all strike at once.
    pub fn beat(self, tick: u32) -> Beat {
        let head_start = (7 * self.object.at.x + self.object.at.y).rem_euclid(PERIOD as i32);
        let share = |ticks: u32, of: u32| ticks as f32 / of as f32;
        match (tick % PERIOD + head_start as u32) % PERIOD {
            ticks if ticks < CALM_TICKS => Beat::Calm(share(ticks, CALM_TICKS)),
            ticks if ticks < PERIOD - HARM_TICKS => {
                Beat::Warning(share(ticks - CALM_TICKS, WARNING_TICKS))
            }
            ticks => Beat::Harm(share(ticks - CALM_TICKS - WARNING_TICKS, HARM_TICKS)),
        }
    }

    /// The area that hurts at `beat`. It is always within the object's box.
    pub fn harm(self, beat: Beat) -> Option<Rect> {
        let (Beat::Harm(share), area) = (beat, self.object.rect()) else { return None };
        let part = |down: i32, width: i32, height: i32| Rect {
            at: area.at + Pixel::new((WIDTH - width) / 2, down),
            size: Extent::new(width, height),
        };
        let height = area.size.height;
        Some(match self.spec.shape {
            Shape::Icicle => part((share * share * (height - WIDTH) as f32) as i32, 8, WIDTH),
            Shape::Flame => part(0, 10, height),
            Shape::Beam => part(0, 4, height),
        })
    }
}
