//! The touch screen, and the menus of a browser.

use bevy::input::touch::TouchPhase::{self, Ended, Moved, Started};
use rescue_study::{Device, Platform};

use super::*;
use crate::game::host::{Host, HostRequest, Opened, Typed};
use crate::game::input::TouchPad;

impl Rig {
    fn touch(&mut self, id: u64, phase: TouchPhase, position: Vec2) {
        let window = self.window();
        self.app.world_mut().write_message(TouchInput { phase, position, window, force: None, id });
    }

    fn button(&self, action: Action) -> Vec2 {
        let buttons = &self.app.world().resource::<TouchPad>().buttons;
        buttons.iter().find(|button| button.action == action).unwrap().centre
    }

    /// Within one frame, as on a slow phone.
    fn tap_button(&mut self, action: Action) {
        let at = self.button(action);
        self.touch(9, Started, at);
        self.touch(9, Ended, at);
        self.frames(3);
    }
}

#[test]
fn one_finger_steers_from_where_it_lands_while_another_fires_and_the_log_says_so() {
    let (mut rig, folder) = flying(60.0);
    rig.frame();
    let (start, fire) = (Vec2::new(300.0, 500.0), rig.button(Action::Fire));
    rig.touch(1, Started, start);
    rig.touch(1, Moved, start + Vec2::new(4.0, 0.0));
    rig.frames(2);
    assert_eq!(rig.thrust(), Vec2::ZERO);
    rig.touch(1, Moved, start - Vec2::new(0.0, 400.0));
    rig.touch(2, Started, fire);
    rig.frames(2);
    assert_eq!(rig.thrust(), Vec2::new(0.0, -1.0));
    assert!(rig.attempt().input.intents().last().unwrap().fires());
    // The stick has followed the finger, so moving a short way back already steers down.
    rig.touch(1, Moved, start - Vec2::new(0.0, 220.0));
    rig.touch(2, Ended, fire);
    rig.frames(2);
    assert_eq!(rig.thrust(), Vec2::new(0.0, 1.0));
    assert!(!rig.attempt().input.intents().last().unwrap().fires());
    rig.touch(1, Ended, start);
    rig.frames(2);
    assert_eq!(rig.thrust(), Vec2::ZERO);
    rig.tap(&[KeyCode::Space]);
    rig.quit();
    let attempt = &logs(&folder)[0].attempts[0];
    assert_eq!(attempt.platform, Some(Platform::Desktop));
    assert_eq!(attempt.devices, [Device::Keyboard, Device::Touch].into());
}

#[test]
fn buttons_open_the_map_and_pause_and_none_lies_over_either() {
    for (action, page) in
        [(Action::Map, Page::from(Submenu::Map)), (Action::Pause, Phase::Paused.into())]
    {
        let (mut rig, _folder) = flying(60.0);
        rig.frame();
        rig.tap_button(action);
        rig.frame();
        assert_eq!((rig.page(), rig.get::<TouchPad>().buttons.len()), (page, 0));
    }
}

#[test]
fn a_code_from_the_pages_text_box_is_flown_and_the_result_offers_its_link() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 30.0);
    rig.app.insert_resource(Host(Platform::Browser)).insert_resource(crate::game::host::HasLinks);
    rig.frames(5);
    rig.tap(&[KeyCode::ArrowDown; 4]);
    rig.tap(&[KeyCode::Enter]);
    rig.app.world_mut().write_message(Typed(request().to_string()));
    rig.frame();
    rig.tap(&[KeyCode::Enter]);
    rig.until_flying();
    assert!(rig.is_flying(request()));
    fly_like_the_expert(&mut rig);
    rig.frames(3);
    rig.tap(&[KeyCode::ArrowDown; 3]);
    rig.key(KeyCode::Enter, ButtonState::Pressed);
    rig.frame();
    let mut asked = rig.app.world_mut().resource_mut::<Messages<HostRequest>>();
    assert_eq!(Vec::from_iter(asked.drain()), [HostRequest::CopyLink(request())]);
}

#[test]
fn an_opened_log_is_watched() {
    let (mut rig, folder) = flying(60.0);
    let (path, log) =
        (folder.path().join("a.json"), playtest(rig.session().level(), "A", Skill::Expert, 1));
    std::fs::write(&path, log.to_json()).unwrap();
    rig.app.world_mut().write_message(Opened(path));
    rig.until(Page::Replay);
    assert_eq!(rig.session().mission.title(), "A");
}
