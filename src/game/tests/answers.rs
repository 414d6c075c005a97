//! Being shown the answer, and being flown with help.

use KeyCode::*;

use super::planning::{on_the_map, plan, shortest};
use super::*;
use crate::game::modes::daily::Dailies;
use crate::game::profile::{Notebook, Record};
use crate::game::ui::Board;

const CODE: &str = "RE3-4-2-1-E0";

fn is_marked(rig: &Rig) -> bool {
    rig.get::<Notebook>().was_shown_answer(rig.session().course.id)
}

fn fly_a_shortest_plan(rig: &mut Rig) -> Record {
    let way = shortest(rig);
    plan(rig, &way);
    rig.tap(&[KeyP, KeyP, KeyP]);
    rig.until(Phase::Completed.into());
    rig.get::<Progress>().records[&rig.session().course.id].clone()
}

#[test]
fn each_way_to_the_answer_says_its_cost_one_press_before_it_marks_the_level() {
    let ways: [&[KeyCode]; 4] = [&[F2], &[F6; 5], &[Tab, KeyH], &[Tab, KeyP]];
    for keys in ways {
        let folder = tempdir().unwrap();
        let mut rig = on_the_map(&folder, CODE);
        rig.tap(keys);
        rig.frames(3);
        assert!(!is_marked(&rig), "{keys:?}");
        assert!(rig.get::<Board>().0[0].text.contains("no medal for moves"), "{keys:?}");
        rig.tap(&keys[keys.len() - 1..]);
        rig.frames(3);
        assert!(is_marked(&rig), "{keys:?}");
    }
}

#[test]
fn the_first_hint_and_the_room_graph_cost_nothing() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, CODE);
    rig.tap(&[F1]);
    assert!(!rig.attempt().pilot.hints);
    rig.tap(&[KeyH]);
    let record = fly_a_shortest_plan(&mut rig);
    assert!(record.has_fewest_moves(shortest(&rig).len() as u32) && record.fastest().is_none());
}

#[test]
fn the_mark_outlives_a_reload_and_costs_the_medal_of_one_finish() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, CODE);
    rig.tap(&[KeyH, KeyH]);
    rig.quit();
    let mut rig = on_the_map(&folder, CODE);
    assert_eq!(fly_a_shortest_plan(&mut rig), Record::default());
    rig.quit();
    assert!(fly_a_shortest_plan(&mut on_the_map(&folder, CODE)).moves.is_some());
}

#[test]
fn a_plan_on_show_is_put_away_for_the_daily_where_only_the_answer_costs_the_score() {
    let day = Day::today();
    for is_shown in [false, true] {
        let folder = tempdir().unwrap();
        let mut rig = on_the_map(&folder, CODE);
        rig.tap(&[F2, F2]);
        rig.order(Order::Fly(DailyLevel::of(day).into()));
        rig.until(Page::Loading);
        rig.until(Submenu::Map.into());
        rig.frames(5);
        assert!(!is_marked(&rig) && !rig.attempt().pilot.hints);
        rig.tap(if is_shown { &[F2, F2] } else { &[] });
        // Each day's level would take its own time to fly, so the attempt is only left.
        rig.tap(&[Tab, ArrowUp]);
        rig.frames(5);
        rig.order(Order::Leave);
        rig.frames(3);
        assert_eq!(rig.get::<Dailies>().sum_of_tries(day).is_score(), !is_shown);
    }
}

#[test]
fn the_autopilots_own_solution_earns_no_daily_score_and_an_own_plan_does() {
    let day = Day(20_808);
    for is_own in [false, true] {
        let folder = tempdir().unwrap();
        let mut rig = Rig::new(folder.path(), 5.0);
        rig.order(Order::Fly(DailyLevel::of(day).into()));
        rig.until(Submenu::Map.into());
        rig.frames(6);
        if is_own {
            fly_a_shortest_plan(&mut rig);
        } else {
            rig.tap(&[Tab, KeyP, KeyP]);
            rig.until(Phase::Completed.into());
        }
        let score = rig.get::<Dailies>().score(day).unwrap();
        assert_eq!((score.is_score(), score.moves, score.had_help), (is_own, score.par, true));
        assert!(score.thought.is_some_and(|own| own.milliseconds > 900 && own.wrong_moves == 0));
    }
}
