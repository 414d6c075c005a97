//! The collapse, in the campaign.

use rescue_study::{Cause, Intent};

use super::*;
use crate::game::escapes;
use crate::game::sim::Collapse;
use crate::game::telemetry::{Flight, Takeoff};

fn finales() -> impl Iterator<Item = CampaignLevel> {
    Campaign::Current.levels().filter(|listed| listed.ends_a_chapter())
}

fn level_of(listed: CampaignLevel) -> Level {
    generate(listed.request().unwrap()).unwrap()
}

#[test]
fn each_chapter_ends_in_a_collapse_that_the_expert_leaves_with_a_fifth_of_the_time_to_spare() {
    assert_eq!(finales().count(), 4);
    for listed in finales() {
        let (level, title) = (level_of(listed), listed.title());
        let flown = escapes(level.clone(), &[Skill::Expert], 1).expect(&title).remove(0);
        let time = flown.countdown().unwrap();
        assert_eq!(flown.outcome, Outcome::Completed, "{title}");
        assert!(5 * (time.end - flown.ticks.0) as usize >= time.len(), "{title}");
        assert_eq!(flown.first_difference(&replay(&level, &flown)), None, "{title}");
    }
}

#[test]
fn staying_is_a_crash_at_the_deadline_unless_assist_is_on_or_the_autopilot_took_over() {
    let level = level_of(finales().next().unwrap());
    let flown = escapes(level.clone(), &[Skill::Expert], 1).unwrap().remove(0);
    let (course, time) = (crate::game::sim::Course::new(level), flown.countdown().unwrap());
    let stay = |change: fn(&mut Takeoff)| {
        let mut takeoff = Takeoff::of(&flown);
        change(&mut takeoff);
        let mut flight = Flight::on(course.clone(), takeoff);
        let rescue = flown.input.intents().take(time.start as usize);
        for intent in
            rescue.chain(std::iter::repeat(Intent::default())).take(time.end as usize + 60)
        {
            flight.step(intent);
        }
        let is_buried = |event: &&rescue_study::Event| {
            event.kind == EventKind::Death { cause: Cause::Collapse }
        };
        (flight.attempt().events.iter().find(is_buried).map(|event| event.tick.0), flight.is_over())
    };
    assert_eq!(stay(|_| ()), (Some(time.end), true));
    assert_eq!(stay(|takeoff| takeoff.pilot.assist = true), (None, false));
    assert_eq!(stay(|takeoff| takeoff.stakes.countdown_until = Some(default())), (None, false));
}

#[test]
fn a_plan_that_the_autopilot_flies_has_no_countdown_and_replays() {
    let (folder, listed) = (tempdir().unwrap(), finales().next().unwrap());
    let mut rig = Rig::new(folder.path(), 5.0);
    rig.order(Order::Fly(listed.into()));
    rig.until(Submenu::Map.into());
    rig.frames(3);
    let moves = super::planning::shortest(&rig);
    super::planning::plan(&mut rig, &moves);
    rig.order(Order::FlyPlan);
    rig.until(Phase::Completed.into());
    let (collapse, flown) = (*rig.get::<Collapse>(), rig.attempt().clone());
    assert!(collapse.is_falling() && collapse.time_left(flown.ticks, *rig.get()).is_none());
    assert_eq!(flown.first_difference(&replay(rig.session().level(), &flown)), None);
}

#[test]
fn a_replay_takes_the_countdown_from_its_log() {
    let level = level_of(finales().next().unwrap());
    let mut flown = escapes(level.clone(), &[Skill::Expert], 1).unwrap().remove(0);
    for event in &mut flown.events {
        if let EventKind::Collapse { allowed } = &mut event.kind {
            allowed.0 += 77;
        }
    }
    assert_eq!(flown.first_difference(&replay(&level, &flown)), None);
}

#[test]
fn a_cave_that_stayed_up_does_not_fall_after_a_crash_however_far_back_its_checkpoint_is() {
    let level = level_of(finales().next().unwrap());
    let flown = escapes(level.clone(), &[Skill::Expert], 1).unwrap().remove(0);
    let course = crate::game::sim::Course::new(level);
    let began = flown.countdown().unwrap().start;
    let falls = |had_fallen: bool| {
        let mut events = flown.events.clone();
        events.retain(|event| match event.kind {
            EventKind::Collapse { .. } => had_fallen,
            _ => event.tick.0 <= began,
        });
        let from = rescue_study::Checkpoint {
            pad: rescue_levels::level::ObjectId(0),
            at: flown.path[began as usize],
            elapsed: default(),
            events,
            broken: Vec::new(),
        };
        let takeoff = Takeoff { from: Some(from), stakes: flown.stakes, ..default() };
        let mut flight = Flight::on(course.clone(), takeoff);
        (0..30).for_each(|_| _ = flight.step(Intent::default()));
        flight.attempt().countdown().is_some()
    };
    assert_eq!([true, false].map(falls), [true, false]);
}
