//! Planning on the map.

use super::*;
use crate::game::session::Planner;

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

#[test]
fn thinking_is_logged_in_real_time_without_hidden_time_and_outlives_a_kill_before_the_flight() {
    use crate::study::ThoughtKind::{
        CloseMap, Hide, Hint, OpenMap, Pause, Resume, Show, Try, Undo,
    };
    use KeyCode::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 10.0);
    rig.ask_for("RE3-4-2-1".parse().unwrap());
    rig.until(Submenu::Map.into());
    rig.frames(21);
    rig.tap(&[Space, Space, Backspace]);
    for occluded in [true, false] {
        let window = rig.window();
        rig.app.world_mut().write_message(bevy::window::WindowOccluded { window, occluded });
        rig.frames(20);
    }
    rig.settle();
    let seconds = |attempt: &Attempt| attempt.thinking.as_ref().unwrap().seconds();
    let journalled = &logs(&folder)[0].attempts[0];
    assert!(journalled.ticks.0 == 0 && (4.0..5.0).contains(&seconds(journalled)), "{journalled:?}");
    rig.tap(&[Tab, ArrowUp, KeyH, Escape, Escape]);
    rig.quit();
    let log = &logs(&folder)[0];
    let (attempt, level) = (&log.attempts[0], &log.levels[0].level);
    let kinds = Vec::from_iter(
        attempt.thinking.iter().flat_map(|all| &all.events).map(|thought| thought.kind),
    );
    assert!(
        matches!(
            kinds[..],
            [
                OpenMap,
                Try { .. },
                Try { .. },
                Undo { .. },
                Hide,
                Show,
                CloseMap,
                Hint,
                Pause,
                Resume
            ]
        ),
        "{kinds:?}"
    );
    assert!((seconds(attempt) - 5.0).abs() < 0.35, "{}", seconds(attempt));
    assert_eq!(attempt.first_difference(&replay(level, attempt)), None);
}
