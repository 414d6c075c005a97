//! What the player has chosen.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::store::Document;
use crate::game::input::{Changes, KeyName};
use crate::json;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Percent(pub u8);

impl Percent {
    pub fn share(self) -> f32 {
        f32::from(self.0.min(100)) / 100.0
    }

    pub fn step(&mut self, tens: i32) {
        self.0 = (i32::from(self.0) + 10 * tens).clamp(0, 100) as u8;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum UiSize {
    Small,
    Normal,
    Large,
}

/// How many pixels a browser draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Resolution {
    /// Full, until frames prove slow.
    Automatic,
    Full,
    /// About one for each pixel of the art.
    Low,
}

impl Resolution {
    pub const ALL: [Self; 3] = [Self::Automatic, Self::Full, Self::Low];
}

#[derive(Resource, Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub sound: Percent,
    pub music: Percent,
    pub full_screen: bool,
    pub ui_size: UiSize,
    pub screen_shake: bool,
    pub assist: bool,
    pub hints: bool,
    pub ghost: bool,
    /// Whether an expedition starts from the player's ratings, and not from the easiest cave.
    pub adaptive: bool,
    /// Whether play logs are written outside a study.
    pub recording: bool,
    pub keys: Changes<KeyName>,
    pub buttons: Changes<GamepadButton>,
    pub resolution: Resolution,
    /// Of the game's clock, while the player flies.
    pub speed: Percent,
    /// With `false`, nothing flashes or blinks fast.
    pub flashes: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            sound: Percent(70),
            music: Percent(50),
            full_screen: false,
            ui_size: UiSize::Normal,
            screen_shake: true,
            assist: false,
            hints: false,
            ghost: true,
            adaptive: true,
            recording: true,
            keys: default(),
            buttons: default(),
            resolution: Resolution::Automatic,
            speed: Percent(100),
            flashes: true,
        }
    }
}

impl Settings {
    pub const LEAST_SPEED: u8 = 50;
}

impl Document for Settings {
    const FILE: &str = "settings.json";
    const FORMAT: &str = "rescue-elite-settings";
    const VERSION: u32 = 1;
    /// One window would otherwise follow another into full screen.
    const IS_SHARED: bool = false;

    fn merged(base: &Self, ours: &Self, theirs: Self) -> Self {
        json::merged(base, ours, &theirs).unwrap_or_else(|| ours.clone())
    }
}
