//! Works the rig as a player would.

use bevy::input::keyboard::{Key, KeyboardInput};

use super::*;
use crate::game::profile::Store;

impl Rig {
    pub(super) fn frames(&mut self, count: u32) {
        (0..count).for_each(|_| self.frame());
    }

    /// Waits for the level, which other threads load in no fixed number of frames. It closes the map if the
    /// level opens on that.
    pub(super) fn until_flying(&mut self) {
        self.until_one_of(&[Page::FLYING, Submenu::Map.into()]);
        self.take_off();
        self.until(Page::FLYING);
    }

    pub(super) fn until(&mut self, page: Page) {
        self.until_one_of(&[page]);
    }

    fn until_one_of(&mut self, pages: &[Page]) {
        let deadline = std::time::Instant::now() + std::time::Duration::from_secs(60);
        while !pages.contains(&self.page()) {
            assert!(
                std::time::Instant::now() < deadline,
                "stuck on {:?}, not {pages:?}",
                self.page()
            );
            self.frame();
        }
    }

    pub(super) fn get<T: Resource>(&self) -> &T {
        self.app.world().resource()
    }

    pub(super) fn session(&self) -> &Session {
        self.get()
    }

    pub(super) fn attempt(&self) -> &Attempt {
        self.app.world().resource::<Recording>()
    }

    pub(super) fn position(&self) -> rescue_levels::level::Pixel {
        self.app.world().resource::<Recording>().position()
    }

    pub(super) fn thrust(&self) -> Vec2 {
        let world = self.app.world();
        world.try_query::<&Hull>().unwrap().single(world).unwrap().thrust
    }

    pub(super) fn count<C: Component>(&mut self) -> usize {
        self.app.world_mut().query::<&C>().iter(self.app.world()).count()
    }

    pub(super) fn window(&mut self) -> Entity {
        self.app
            .world_mut()
            .query_filtered::<Entity, With<Window>>()
            .single(self.app.world())
            .unwrap()
    }

    pub(super) fn key(&mut self, key_code: KeyCode, state: ButtonState) {
        self.key_marked(key_code, Key::Dead(None), state);
    }

    pub(super) fn key_marked(&mut self, key_code: KeyCode, logical_key: Key, state: ButtonState) {
        let window = self.window();
        self.app.world_mut().write_message(KeyboardInput {
            key_code,
            logical_key,
            state,
            text: None,
            repeat: false,
            window,
        });
    }

    pub(super) fn tap(&mut self, keys: &[KeyCode]) {
        for &key in keys {
            self.key(key, ButtonState::Pressed);
            self.key(key, ButtonState::Released);
            self.frames(3);
        }
    }

    /// The sim takes no tick until the first input.
    pub(super) fn start_the_clock(&mut self) {
        self.tap(&[KeyCode::ArrowDown]);
    }

    pub(super) fn plug_in(&mut self) -> Entity {
        let gamepad = self.app.world_mut().spawn_empty().id();
        let connection = GamepadConnection::Connected {
            name: "test".to_owned(),
            vendor_id: None,
            product_id: None,
        };
        self.app.world_mut().write_message(GamepadConnectionEvent { gamepad, connection });
        self.frames(5);
        gamepad
    }

    pub(super) fn set_button(&mut self, gamepad: Entity, button: GamepadButton, value: f32) {
        let change = RawGamepadButtonChangedEvent { gamepad, button, value };
        self.app.world_mut().write_message(RawGamepadEvent::Button(change));
        self.frames(2);
    }

    pub(super) fn press(&mut self, gamepad: Entity, buttons: &[GamepadButton]) {
        for &button in buttons {
            self.set_button(gamepad, button, 1.0);
            self.set_button(gamepad, button, 0.0);
        }
    }

    /// Leans the left stick upward.
    pub(super) fn lean(&mut self, gamepad: Entity, value: f32) {
        let change = RawGamepadAxisChangedEvent { gamepad, axis: GamepadAxis::LeftStickY, value };
        self.app.world_mut().write_message(RawGamepadEvent::Axis(change));
        self.frames(5);
    }

    pub(super) fn quit(mut self) {
        self.app.world_mut().write_message(AppExit::Success);
        self.frame();
    }

    /// Like [`Self::settle`], but a slow disk adds nothing to the game's real time.
    pub(super) fn settle_with_the_clock_stopped(&mut self) {
        use bevy::time::TimeUpdateStrategy;
        let running = self.app.world_mut().remove_resource::<TimeUpdateStrategy>().unwrap();
        self.app.insert_resource(TimeUpdateStrategy::ManualDuration(std::time::Duration::ZERO));
        self.settle();
        self.app.insert_resource(running);
    }

    pub(super) fn settle(&mut self) {
        while !self.app.world().resource::<Store>().is_idle() {
            self.frame();
        }
    }

    pub(super) fn write(&mut self, text: &str) {
        let window = self.window();
        for letter in text.chars() {
            let key_code = if letter == ' ' { KeyCode::Space } else { KeyCode::KeyS };
            for state in [ButtonState::Pressed, ButtonState::Released] {
                let (logical_key, text) =
                    (Key::Character(letter.to_string().into()), Some(letter.to_string().into()));
                self.app.world_mut().write_message(KeyboardInput {
                    key_code,
                    logical_key,
                    state,
                    text,
                    repeat: false,
                    window,
                });
            }
            self.frames(2);
        }
    }
}
