//! The rotor's sound, whose pitch follows the thrust.
//!
//! A sink takes up a new speed only at the end of its source's current span, which for a looped
//! file is up to a whole loop away. This source reads its speed at every sample.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use bevy::audio::{ChannelCount, Decodable, Sample, SampleRate, Source};
use bevy::prelude::*;

/// Clones share their speed.
#[derive(Asset, Resource, TypePath, Clone)]
pub(super) struct RotorSound {
    /// One channel.
    samples: Arc<[Sample]>,
    rate: SampleRate,
    /// The bits of an `f32`.
    speed: Arc<AtomicU32>,
    /// How far the sound has played, in samples.
    position: f32,
}

impl RotorSound {
    pub fn new(wav: &[u8]) -> Self {
        let decoder = AudioSource { bytes: wav.into() }.decoder();
        Self {
            rate: decoder.sample_rate(),
            samples: decoder.collect(),
            speed: default(),
            position: 0.0,
        }
    }

    /// 1 is the pitch of the recording.
    pub fn set_speed(&self, speed: f32) {
        self.speed.store(speed.to_bits(), Ordering::Relaxed);
    }
}

impl Iterator for RotorSound {
    type Item = Sample;

    fn next(&mut self) -> Option<Sample> {
        let index = self.position as usize;
        let length = self.samples.len();
        let sample =
            self.samples[index].lerp(self.samples[(index + 1) % length], self.position.fract());
        let speed = f32::from_bits(self.speed.load(Ordering::Relaxed));
        self.position = (self.position + speed) % length as f32;
        Some(sample)
    }
}

impl Source for RotorSound {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

impl Decodable for RotorSound {
    type Decoder = Self;

    fn decoder(&self) -> Self {
        self.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_speed_is_heard_from_the_next_sample_and_the_sound_loops() {
        let sound = RotorSound::new(include_bytes!("../../../assets/sounds/rotor.wav"));
        let mut playing = sound.decoder();
        sound.set_speed(1.0);
        assert!(playing.by_ref().take(100).eq(sound.samples[..100].iter().copied()));
        sound.set_speed(2.0);
        let doubled = sound.samples.iter().copied().cycle().skip(100).step_by(2);
        assert!(playing.take(sound.samples.len()).eq(doubled.take(sound.samples.len())));
    }
}
