//! Each key that a screen names works there, and one press does one thing.

use KeyCode::*;

use super::planning::{chain, on_the_map};
use super::*;
use crate::game::session::Hint;

#[test]
fn the_pause_menu_and_the_map_take_the_keys_that_they_name() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, "RE3-5-3-1");
    let mut pages = Vec::new();
    for key in [F5, F5, Tab, Escape, Tab, Tab, KeyP] {
        rig.tap(&[key]);
        pages.push(rig.page());
    }
    let [map, paused] = [Submenu::Map.into(), Phase::Paused.into()];
    assert_eq!(
        pages,
        [Dialog::Overlays.into(), map, Page::FLYING, paused, map, paused, Page::FLYING]
    );
    assert!(matches!(rig.session().driver, Driver::Autopilot(_)));
}

#[test]
fn a_key_of_the_map_that_is_given_to_hints_does_nothing_else() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, "RE3-5-3-1");
    rig.app.world_mut().resource_mut::<Settings>().keys.bind(Action::Hint, (&KeyY).into()).unwrap();
    rig.tap(&[Space, Backspace, KeyY]);
    assert_eq!((chain(&rig).len(), rig.get::<Hints>().used), (0, 1));
    rig.tap(&[KeyH]);
    assert_eq!((chain(&rig).len(), rig.get::<Hints>().used), (1, 1));
}

#[test]
fn b_cancels_the_prompt_and_pause_keeps_its_last_button() {
    use GamepadButton::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    let gamepad = rig.plug_in();
    rig.app.insert_resource(NextState::Pending(Dialog::Buttons));
    rig.frames(3);
    rig.press(gamepad, &[[DPadDown; 5].as_slice(), &[South, East, South, Start]].concat());
    assert_eq!((rig.page(), &rig.get::<Settings>().buttons), (Dialog::Buttons.into(), &default()));
}

#[test]
fn h_puts_the_arrow_away_for_one_level_and_leaves_the_setting() {
    let (mut rig, _folder) = flying(30.0);
    rig.app.world_mut().resource_mut::<Settings>().hints = true;
    rig.frames(2);
    rig.tap(&[KeyH]);
    assert_eq!((rig.get::<Hints>().shown, rig.get::<Settings>().hints), (Hint::None, true));
    rig.ask_for(request().later(1));
    while !rig.is_flying(request().later(1)) {
        rig.take_off();
        rig.frame();
    }
    rig.frames(2);
    assert_eq!(rig.get::<Hints>().shown, Hint::Way);
}
