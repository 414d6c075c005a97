//! Planning on the map.

use super::*;
use crate::game::ui::Planner;

fn steps(rig: &Rig) -> usize {
    rig.get::<Planner>().chain.as_ref().unwrap().steps.len()
}

#[test]
fn a_level_of_generator_3_opens_on_its_whole_map_where_keys_and_a_gamepad_chain_moves() {
    use KeyCode::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    rig.ask_for("RE3-5-3-1".parse().unwrap());
    rig.until(Submenu::Map.into());
    rig.frames(5);
    let tiles = rig.session().level().frame().bounds().area();
    assert_eq!((**rig.get::<Explored>()).0.len() as i32, tiles);
    rig.tap(&[Space, ArrowRight, Enter, Space, Backspace]);
    assert_eq!(steps(&rig), 2);
    let gamepad = rig.plug_in();
    rig.press(gamepad, &[GamepadButton::South, GamepadButton::South, GamepadButton::West]);
    assert_eq!((steps(&rig), rig.attempt().ticks.0), (3, 0));

    // The plan is still there after a flight and a new start, and not in the next level.
    rig.tap(&[Tab]);
    rig.frames(20);
    rig.tap(&[KeyR, Tab]);
    assert_eq!((rig.page(), steps(&rig)), (Submenu::Map.into(), 3));
    rig.ask_for(request());
    rig.until(Page::FLYING);
    rig.frames(2);
    assert!(
        rig.get::<Planner>().chain.is_none() && (**rig.get::<Explored>()).0.complement().len() > 0
    );
}
