//! What the player has chosen.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{Document, clock};
use crate::game::input::{Changes, KeyName};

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
    /// Whether the player's ratings suggest the rank of an expedition.
    pub adaptive: bool,
    /// Whether play logs are written outside a study.
    pub recording: bool,
    pub keys: Changes<KeyName>,
    pub buttons: Changes<GamepadButton>,
    pub resolution: Resolution,
    /// How fast the game's clock runs while the player flies.
    pub speed: Percent,
    /// With `false`, nothing flashes or blinks fast.
    pub flashes: bool,
    /// When each setting was last changed, in milliseconds since 1970.
    changed: BTreeMap<String, u64>,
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
            changed: default(),
        }
    }
}

/// Of two values of a setting, the one that compares as greater stays.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Precedence {
    changed: Option<u64>,
    is_chosen: bool,
    /// The value as text, which settles a tie the same way in every copy of the game.
    text: String,
}

impl Settings {
    pub const LEAST_SPEED: u8 = 50;

    /// Each setting, by its name in the file.
    fn values(&self) -> Map<String, Value> {
        let Ok(Value::Object(mut values)) = serde_json::to_value(self) else { return Map::new() };
        values.remove("changed");
        values
    }
}

impl Document for Settings {
    const FILE: &str = "settings.json";
    const FORMAT: &str = "rescue-elite-settings";
    /// Version 2 adds `changed`.
    const VERSION: u32 = 2;
    /// Settings do not follow their file, or else one window would follow another into full screen.
    const FOLLOWS_FILE: bool = false;

    /// The later value of each setting stays.
    fn merge(&mut self, other: Self) {
        let defaults = Self::default().values();
        let precedence = |settings: &Self, name: &String, value: &Value| Precedence {
            changed: settings.changed.get(name).copied(),
            is_chosen: *value != defaults[name],
            text: value.to_string(),
        };
        let mut values = self.values();
        for (name, theirs) in other.values() {
            if precedence(&other, &name, &theirs) > precedence(self, &name, &values[&name]) {
                self.changed.extend(other.changed.get(&name).map(|&time| (name.clone(), time)));
                values.insert(name, theirs);
            }
        }
        if let Ok(merged) = serde_json::from_value(values.into()) {
            *self = Self { changed: std::mem::take(&mut self.changed), ..merged };
        }
    }

    fn date_changes(&mut self, before: &Self) {
        let old_values = before.values();
        for (name, value) in self.values() {
            let old_time = before.changed.get(&name).copied();
            // A setting that a merge changed already has its time of change, which is kept.
            if value != old_values[&name] && self.changed.get(&name).copied() == old_time {
                self.changed.insert(name, clock::stamp_after(old_time.unwrap_or(0)));
            }
        }
    }
}
