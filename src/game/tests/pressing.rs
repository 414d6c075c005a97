//! A press belongs to the screen that it began on.

use GamepadButton::{DPadDown, South, Start};
use KeyCode::*;

use super::*;

fn has_autopilot(rig: &Rig) -> bool {
    rig.page() == Page::FLYING && matches!(rig.session().driver, Driver::Autopilot(_))
}

#[test]
fn the_key_or_button_that_chooses_the_autopilot_does_not_cancel_it() {
    let (mut rig, _folder) = flying(60.0);
    rig.tap(&[Escape, ArrowDown, ArrowDown]);
    rig.key(Space, ButtonState::Pressed);
    rig.frames(20);
    assert!(has_autopilot(&rig));
    rig.key(Space, ButtonState::Released);
    rig.tap(&[Space]);
    assert!(!has_autopilot(&rig));

    let gamepad = rig.plug_in();
    rig.press(gamepad, &[Start, DPadDown, DPadDown]);
    rig.lean(gamepad, 0.3);
    rig.set_button(gamepad, South, 1.0);
    rig.frames(20);
    assert!(has_autopilot(&rig));
}

#[test]
fn a_key_held_since_the_flight_does_not_move_a_menu_and_still_flies_after_it() {
    let (mut rig, _folder) = flying(60.0);
    rig.key(ArrowUp, ButtonState::Pressed);
    rig.frames(5);
    rig.tap(&[Escape]);
    rig.frames(37);
    rig.tap(&[Enter]);
    assert_eq!((rig.page(), rig.thrust().y), (Page::FLYING, -1.0));
}

#[test]
fn in_a_level_code_letters_and_spaces_are_text() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    rig.frames(5);
    rig.tap(&[ArrowDown, ArrowDown, ArrowDown, ArrowDown, Enter]);
    // Each of these letters is typed on the key that otherwise moves the highlight down.
    rig.write("re2-6-3 -7-w1 ");
    assert_eq!(rig.page(), Page::Submenu(Submenu::Custom));
    rig.tap(&[Enter]);
    rig.until_flying();
    assert!(rig.is_flying("RE2-6-3-7-W1".parse().unwrap()));
}

#[test]
fn thrust_rises_from_nothing_at_the_dead_zone_and_unplugging_pauses() {
    let (mut rig, _folder) = flying(60.0);
    let gamepad = rig.plug_in();
    let mut steps: Vec<f32> = (0..=40)
        .map(|share| {
            rig.lean(gamepad, share as f32 / 40.0);
            -8.0 * rig.thrust().y
        })
        .collect();
    steps.dedup();
    assert_eq!(steps, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    let connection = GamepadConnection::Disconnected;
    rig.app.world_mut().write_message(GamepadConnectionEvent { gamepad, connection });
    rig.frames(3);
    assert_eq!(rig.page(), Page::Flight(Phase::Paused));
}

#[test]
fn a_screens_own_keys_win_over_what_they_are_bound_to() {
    let (mut rig, _folder) = flying(60.0);
    for (action, key) in [(Action::Restart, KeyCode::Enter), (Action::Map, KeyCode::Space)] {
        rig.app.world_mut().resource_mut::<Settings>().keys.bind(action, (&key).into()).unwrap();
    }
    rig.start_the_clock();
    let started = rig.attempt().started;
    rig.tap(&[KeyCode::Escape, KeyCode::Enter]);
    assert_eq!((rig.page(), rig.attempt().started), (Page::FLYING, started));
    rig.tap(&[KeyCode::Space, KeyCode::Space]);
    assert_eq!(rig.page(), Submenu::Map.into());
    rig.tap(&[KeyCode::Escape, KeyCode::Enter]);
    assert!(rig.page() == Page::FLYING && rig.attempt().started != started);
}
