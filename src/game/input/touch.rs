//! The floating stick and the buttons of a touch screen. Places are in the window's physical pixels.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;

use super::Action;
use crate::game::states::Page;

/// Sizes are shares of the window's shorter side.
const STICK_RADIUS: f32 = 0.12;
const FIRE_RADIUS: f32 = 0.11;
const SMALL_RADIUS: f32 = 0.06;
/// The top of the column of small buttons, which clears the HUD.
const COLUMN_TOP: f32 = 0.2;
/// A button takes a touch within this many times its radius.
const REACH: f32 = 1.25;
/// The share of the stick's radius within which it is at rest.
const DEAD_ZONE: f32 = 0.12;

#[derive(Clone, Copy)]
pub struct TouchButton {
    pub action: Action,
    pub centre: Vec2,
    pub radius: f32,
}

#[derive(Clone, Copy)]
pub struct Stick {
    finger: u64,
    /// Where the finger came down. It is dragged along once the finger passes the rim.
    pub centre: Vec2,
    pub knob: Vec2,
    pub radius: f32,
}

#[derive(Resource, Default)]
pub struct TouchPad {
    pub buttons: Vec<TouchButton>,
    pub stick: Option<Stick>,
    /// Whether the hint button is shown. The session sets this, since a study may forbid hints.
    pub has_hint_button: bool,
    /// The button that each finger is pressing. A button stays down until its finger lifts, even if the finger
    /// slides off it.
    pressed: BTreeMap<u64, Action>,
    pub(super) fresh: BTreeSet<Action>,
}

impl TouchPad {
    pub fn held(&self) -> impl Iterator<Item = Action> {
        self.pressed.values().copied()
    }

    /// How far the stick leans to the right and up, as a gamepad reports it.
    pub(super) fn lean(&self) -> Vec2 {
        let lean =
            self.stick.map_or(Vec2::ZERO, |stick| (stick.knob - stick.centre) / stick.radius);
        let strength = (lean.length() - DEAD_ZONE).max(0.0) / (1.0 - DEAD_ZONE);
        Vec2::new(lean.x, -lean.y).normalize_or_zero() * strength
    }
}

fn buttons_for(page: Page, has_hints: bool, window: Vec2) -> Vec<TouchButton> {
    let unit = window.min_element();
    let small = |action: Action, row: f32| TouchButton {
        action,
        centre: Vec2::new(window.x, 0.0)
            + unit * Vec2::new(-1.5 * SMALL_RADIUS, COLUMN_TOP + 2.5 * SMALL_RADIUS * row),
        radius: unit * SMALL_RADIUS,
    };
    let fire = TouchButton {
        action: Action::Fire,
        centre: window - unit * 1.6 * FIRE_RADIUS,
        radius: unit * FIRE_RADIUS,
    };
    let pause = small(Action::Pause, 0.0);
    let map = small(Action::Map, 1.0);
    match page {
        Page::FLYING if has_hints => vec![pause, map, small(Action::Hint, 2.0), fire],
        Page::FLYING => vec![pause, map, fire],
        Page::Replay => vec![pause, map],
        _ => Vec::new(),
    }
}

pub(super) fn read_touches(
    mut pad: ResMut<TouchPad>,
    touches: Res<Touches>,
    window: Single<&Window>,
    page: If<Res<State<Page>>>,
) {
    let page = *page.get();
    let size = window.physical_size().as_vec2();
    let scale = window.scale_factor();
    let TouchPad { buttons, stick, pressed, fresh, has_hint_button } = &mut *pad;
    *buttons = buttons_for(page, *has_hint_button, size);
    fresh.clear();
    for touch in touches.iter_just_pressed() {
        let finger = touch.id();
        let at = touch.start_position() * scale;
        match buttons.iter().find(|button| button.centre.distance(at) < REACH * button.radius) {
            Some(button) => {
                pressed.insert(finger, button.action);
                fresh.insert(button.action);
            }
            None if stick.is_none_or(|old| touches.get_pressed(old.finger).is_none()) => {
                let radius = STICK_RADIUS * size.min_element();
                *stick = Some(Stick { finger, centre: at, knob: at, radius });
            }
            None => {}
        }
    }
    pressed.retain(|&finger, _| touches.get_pressed(finger).is_some());
    *stick = stick.filter(|_| page == Page::FLYING).and_then(|stick| {
        let knob = touches.get_pressed(stick.finger)?.position() * scale;
        let centre = knob + (stick.centre - knob).clamp_length_max(stick.radius);
        Some(Stick { centre, knob, ..stick })
    });
}
