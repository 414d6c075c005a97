//! Draws fewer pixels where frames are slow. The menus and the copy to the screen pass over the whole
//! canvas too, so the canvas itself is made smaller and the browser scales it once.

use std::time::Duration;

use super::scale::Screen;
use crate::game::profile::UiSize;
use crate::game::states::{Dialog, Page, Phase};

/// A frame that takes longer than this is slow. A battery saver's 30 frames a second do not count as slow.
const SLOW_FRAME: Duration = Duration::from_millis(45);
/// The game is slow after this many slow frames in a row. Loading a level or compiling a shader causes
/// fewer.
const PATIENCE: u32 = 8;

#[derive(Default)]
pub(super) struct Pace {
    slow_frames: u32,
}

impl Pace {
    pub fn see(&mut self, frame: Duration) {
        if !self.has_been_slow() {
            self.slow_frames = if frame > SLOW_FRAME { self.slow_frames + 1 } else { 0 };
        }
    }

    /// Once true it stays true. Otherwise the lower resolution would make frames fast, and turn itself off
    /// again.
    pub fn has_been_slow(&self) -> bool {
        self.slow_frames >= PATIENCE
    }
}

/// At low resolution, how many pixels of `screen` one pixel of the canvas covers along each side. Flight is
/// drawn at the resolution of the art, and maps and menus at that of their text.
pub(super) fn pixel_size(screen: Screen, text: UiSize, page: Page) -> u32 {
    let is_flight = matches!(
        page,
        Page::Flight(Phase::Flying | Phase::Paused | Phase::Crashed)
            | Page::Replay
            | Page::Dialog(Dialog::Overlays)
    );
    let scale = screen.scale(text);
    if is_flight {
        screen.largest_scale() as u32
    } else if scale.fract() == 0.0 {
        scale as u32
    } else {
        // If a letter's pixels do not line up with the canvas's, the canvas needs more pixels to keep it
        // readable.
        ((scale / 1.5) as u32).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn low_resolution_leaves_room_for_every_screen() {
        let sizes = |width, height| {
            let screen = Screen { pixels: bevy::math::Vec2::new(width, height), ratio: 1.0 };
            [Page::FLYING, Page::Editor].map(|page| pixel_size(screen, UiSize::Normal, page))
        };
        assert_eq!([sizes(1280.0, 720.0), sizes(2532.0, 1170.0)], [[3, 2], [4, 3]]);
        assert_eq!([sizes(1170.0, 2532.0), sizes(300.0, 200.0)], [[3, 3], [1, 1]]);
    }

    #[test]
    fn a_few_long_frames_are_not_slowness_and_slowness_is_remembered() {
        let after = |frames: &[u64]| {
            let mut pace = Pace::default();
            for &milliseconds in frames {
                pace.see(Duration::from_millis(milliseconds));
            }
            pace.has_been_slow()
        };
        assert!(!after(&[33; 99]) && !after(&[900, 200, 200, 16].repeat(9)));
        assert!(after(&[[200; 8], [16; 8]].concat()));
    }
}
