//! What is drawn while nothing changes.

use std::time::Duration;

use KeyCode::*;
use bevy::time::TimeUpdateStrategy;

use super::*;
use crate::game::host::Resting;
use crate::game::view::Clock;

/// The number of frames that are drawn in two seconds, once the page has settled.
fn drawn(rig: &mut Rig) -> usize {
    rig.frames(30);
    (0..20).filter(|_| (rig.frame(), !rig.get::<Resting>().0).1).count()
}

/// Whether two seconds go by with no frame drawn. The map's rock is painted in the background, and causes one
/// change whenever it is ready, so this looks twice.
fn comes_to_rest(rig: &mut Rig) -> bool {
    (0..2).any(|_| drawn(rig) == 0)
}

#[test]
fn the_map_and_the_pause_menu_are_drawn_only_after_a_change_and_thinking_time_goes_on() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 10.0);
    rig.ask_for("RE3-4-2-1".parse().unwrap());
    rig.until(Submenu::Map.into());
    assert!(comes_to_rest(&mut rig));
    assert!(rig.attempt().thinking.as_ref().unwrap().seconds() > 4.7);
    let gamepad = rig.plug_in();
    drawn(&mut rig);
    rig.press(gamepad, &[GamepadButton::South]);
    assert!(!rig.get::<Resting>().0);
    rig.tap(&[Tab]);
    assert_eq!(drawn(&mut rig), 20);
    rig.tap(&[Escape]);
    assert_eq!(drawn(&mut rig), 0);
}

#[test]
fn the_titles_flight_stops_without_focus_and_a_hidden_window_is_not_drawn() {
    let folder = tempdir().unwrap();
    // At this rate frames fall between ticks, where the helicopter could tremble.
    let mut rig = Rig::new(folder.path(), 11.0);
    while !rig.app.world().contains_resource::<Session>() {
        rig.frame();
    }
    assert_eq!(drawn(&mut rig), 20);
    let window = rig.window();
    let focus = |rig: &mut Rig, focused| {
        rig.app.world_mut().get_mut::<Window>(window).unwrap().focused = focused
    };
    focus(&mut rig, false);
    let at = rig.position();
    assert_eq!((drawn(&mut rig), rig.position()), (0, at));
    assert_eq!(rig.get::<Clock>().delta, 0.0);
    focus(&mut rig, true);
    let hidden = bevy::window::WindowOccluded { window, occluded: true };
    rig.app.world_mut().write_message(bevy::window::WindowEvent::from(hidden));
    assert_eq!(drawn(&mut rig), 0);
}

#[test]
fn a_frame_that_follows_a_rest_flies_no_tick() {
    let (mut rig, _folder) = flying(60.0);
    rig.start_the_clock();
    rig.tap(&[Tab]);
    assert!(comes_to_rest(&mut rig));
    let before = rig.attempt().ticks;
    // No window event comes with this, as when the time on the map runs out.
    rig.app.insert_resource(NextState::Pending(Submenu::None));
    rig.app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(250)));
    while rig.get::<Resting>().0 {
        rig.frame();
    }
    assert_eq!((rig.page(), rig.attempt().ticks), (Page::FLYING, before));
}
