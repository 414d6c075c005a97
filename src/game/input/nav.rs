//! Menu movement, from the keyboard or a gamepad.

use bevy::prelude::*;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::*;

use super::devices::{Presses, follow_gamepad};
use crate::game::states::Page;

/// The seconds before a held direction repeats.
const REPEAT_DELAY: f32 = 0.4;
/// The seconds between two repeats.
const REPEAT_PERIOD: f32 = 0.08;
/// How far a stick must lean to move in a menu.
const LEAN: f32 = 0.6;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(InputManagerPlugin::<MenuAction>::default())
        .init_resource::<Nav>()
        .init_resource::<TextFocus>()
        .add_systems(
            PreUpdate,
            (leave_keys_to_text, follow_gamepad::<MenuAction>)
                .chain()
                .after(InputManagerSystem::Unify)
                .before(InputManagerSystem::Update),
        )
        // This schedule runs after the page has changed, and before anything reads `Nav`.
        .add_systems(RunFixedMainLoop, read_nav);
    app.world_mut().spawn(input_map(false));
}

#[derive(Actionlike, Reflect, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum MenuAction {
    Up,
    Down,
    Left,
    Right,
    Accept,
    Back,
}

fn input_map(is_typing: bool) -> InputMap<MenuAction> {
    use GamepadButton::{DPadDown, DPadLeft, DPadRight, DPadUp, East, South};
    use KeyCode::*;
    use MenuAction::*;
    let mut map = InputMap::default();
    if !is_typing {
        map.insert_multiple([
            (Up, KeyW),
            (Down, KeyS),
            (Left, KeyA),
            (Right, KeyD),
            (Accept, Space),
        ]);
    }
    map.with_multiple([(Up, ArrowUp), (Down, ArrowDown), (Left, ArrowLeft), (Right, ArrowRight)])
        .with_one_to_many(Accept, [Enter, NumpadEnter])
        .with(Back, Escape)
        .with_multiple([(Up, DPadUp), (Down, DPadDown), (Left, DPadLeft), (Right, DPadRight)])
        .with_multiple([(Accept, South), (Back, East)])
        .with(Up, GamepadControlDirection::LEFT_UP.threshold(LEAN))
        .with(Down, GamepadControlDirection::LEFT_DOWN.threshold(LEAN))
        .with(Left, GamepadControlDirection::LEFT_LEFT.threshold(LEAN))
        .with(Right, GamepadControlDirection::LEFT_RIGHT.threshold(LEAN))
}

/// Whether menus and the map have a use of their own for `key`. On those screens that use overrides any
/// binding.
pub fn is_menu_key(key: KeyCode) -> bool {
    use KeyCode::*;
    matches!(
        key,
        ArrowUp
            | ArrowDown
            | ArrowLeft
            | ArrowRight
            | KeyW
            | KeyA
            | KeyS
            | KeyD
            | Space
            | Enter
            | NumpadEnter
            | Escape
    )
}

/// Like [`is_menu_key`], for a gamepad.
pub fn is_menu_button(button: GamepadButton) -> bool {
    use GamepadButton::*;
    matches!(button, DPadUp | DPadDown | DPadLeft | DPadRight | South | East)
}

/// What has been asked of a menu in this frame. The first menu to be shown takes it.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct Nav {
    /// The step that was asked for, to the right and down.
    pub step: IVec2,
    pub accept: bool,
    pub back: bool,
}

/// Whether a text field has focus. The field sets this in every frame, and Space and WASD then type text.
#[derive(Resource, Default)]
pub struct TextFocus(pub bool);

fn leave_keys_to_text(
    mut map: Single<&mut InputMap<MenuAction>>,
    mut focus: ResMut<TextFocus>,
    mut was_typing: Local<bool>,
) {
    let is_typing = std::mem::take(&mut focus.0);
    if std::mem::replace(&mut *was_typing, is_typing) != is_typing {
        **map = input_map(is_typing);
    }
}

#[derive(Default)]
struct Repeat {
    /// The page on which the direction was pressed. It repeats only on that page.
    page: Option<Page>,
    held: IVec2,
    wait: f32,
}

fn read_nav(
    mut nav: ResMut<Nav>,
    mut repeat: Local<Repeat>,
    player: Single<(&InputMap<MenuAction>, &ActionState<MenuAction>)>,
    presses: Presses,
    page: Res<State<Page>>,
    time: Res<Time<Real>>,
) {
    use MenuAction::*;
    let (map, actions) = *player;
    let pressed = presses.of(map);
    let direction = |is_on: &dyn Fn(&MenuAction) -> bool| {
        let axis =
            |less: MenuAction, more: MenuAction| i32::from(is_on(&more)) - i32::from(is_on(&less));
        IVec2::new(axis(Left, Right), axis(Up, Down))
    };
    let held = direction(&|action| actions.pressed(action));
    let tapped = direction(&|action| pressed.contains(action));
    repeat.wait -= time.delta_secs();
    nav.step = if tapped != IVec2::ZERO || held != repeat.held {
        let fresh = IVec2::select(held.cmpne(repeat.held), held, IVec2::ZERO);
        *repeat = Repeat { page: Some(**page), held, wait: REPEAT_DELAY };
        (tapped + fresh).signum()
    } else if repeat.wait <= 0.0 && repeat.page == Some(**page) {
        repeat.wait = REPEAT_PERIOD;
        held
    } else {
        IVec2::ZERO
    };
    nav.accept = pressed.contains(&Accept);
    nav.back = pressed.contains(&Back);
}
