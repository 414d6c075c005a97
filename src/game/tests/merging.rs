//! Each document's merge, on copies that were changed at random and have sometimes met.

use std::fmt::Debug;

use itertools::Itertools;
use rand::RngExt;
use rescue_levels::level::{ObjectId, sketch};
use rescue_levels::random::{Random, stream};
use rescue_study::protocol::{Itinerary, Slot, Study};
use rescue_study::{Intent, Participant, Thinking, Thought, ThoughtKind, Tick};

use super::*;
use crate::game::modes::daily::{Dailies, Try, TryId};
use crate::game::modes::expedition::rules::{Expedition, Flown, Rank, Ratings};
use crate::game::modes::expedition::{ExpeditionId, Expeditions};
use crate::game::modes::study::{Enrolled, Studies};
use crate::game::pilot::KeptPlan;
use crate::game::profile::{Document, Edits, Notebook, Record, Topic, parse};
use crate::game::sim::Course;
use crate::game::telemetry::Flight;

const SEEDS: u64 = 40;
const WINDOWS: usize = 3;

fn merged<'a, T: Document>(copies: impl IntoIterator<Item = &'a T>) -> T {
    let mut copies = copies.into_iter().cloned();
    let mut all = copies.next().unwrap();
    copies.for_each(|copy| all.merge(copy));
    all
}

/// Lets three windows each `change` their copy, and now and then merge another's. Then checks that merging
/// those copies and a backup gives one result in any order, and returns that result.
fn converge<T: Document + Debug>(
    random: &mut Random,
    mut change: impl FnMut(&mut T, usize, &mut Random),
) -> T {
    let mut copies = vec![T::default(); WINDOWS + 1];
    for _ in 0..random.random_range(5..30) {
        let window = random.random_range(0..WINDOWS);
        let before = copies[window].clone();
        match random.random_range(0..8) {
            0 => copies[WINDOWS] = before,
            1 | 2 => {
                let other = copies[random.random_range(0..=WINDOWS)].clone();
                copies[window].merge(other);
            }
            _ => {
                change(&mut copies[window], window, random);
                copies[window].date_changes(&before);
                assert_eq!(
                    merged([&before, &copies[window]]),
                    copies[window],
                    "a change was undone"
                );
            }
        }
    }
    let all = merged(&copies);
    for order in copies.iter().permutations(copies.len()) {
        assert_eq!(merged(order.iter().copied()), all);
        assert_eq!(merged([&merged(order[..2].to_vec()), &merged(order[2..].to_vec())]), all);
        assert_eq!(merged([&all, order[0], &T::default(), &all]), all);
    }
    assert_eq!(
        parse::<T>(&rescue_platform::json::labelled(T::FORMAT, T::VERSION, &all)).unwrap(),
        all
    );
    all
}

fn randoms() -> impl Iterator<Item = Random> {
    (0..SEEDS).map(|seed| stream(seed, "merging", 0))
}

fn level_ids() -> [LevelId; 2] {
    [Level::blank(), sketch::level(&["####", "#SX#", "####"])].map(|level| LevelId::of(&level))
}

#[test]
fn progress_keeps_the_best_of_every_record() {
    let levels = level_ids();
    for mut random in randoms() {
        let mut flown = Vec::new();
        let all = converge(&mut random, |progress: &mut Progress, window, random| {
            let level = levels[random.random_range(0..2)];
            let record = Record {
                best: Some(Tick(random.random_range(1..99))).filter(|_| random.random()),
                presses: Some(random.random_range(1..9)),
                moves: Some(random.random_range(9..20)),
                plans: [rescue_levels::level::puzzle_graph::PlanId(random.random_range(0..5))]
                    .into(),
                ..default()
            };
            flown.push((level, record.clone()));
            progress.records.entry(level).or_default().merge(record);
            progress.player.get_or_insert(Participant(format!("P{window}")));
        });
        for (level, record) in flown {
            let kept = &all.records[&level];
            assert!(record.best.is_none_or(|best| kept.best.unwrap() <= best));
            assert!(kept.moves <= record.moves && kept.plans.is_superset(&record.plans));
        }
    }
}

#[test]
fn settings_keep_the_last_change_of_each() {
    for mut random in randoms() {
        let mut last = Settings::default();
        let all = converge(&mut random, |settings: &mut Settings, _, random| {
            if random.random() {
                settings.assist ^= true;
                last.assist = settings.assist;
            } else {
                settings.music = Percent((settings.music.0 + random.random_range(1..50)) % 100);
                last.music = settings.music;
            }
        });
        assert_eq!((all.assist, all.music), (last.assist, last.music));
    }
}

#[test]
fn the_dailies_keep_every_try_and_the_best_score() {
    for mut random in randoms() {
        let mut ticks = std::collections::BTreeMap::new();
        let mut scores = Vec::new();
        let all = converge(&mut random, |dailies: &mut Dailies, window, random| {
            let id = TryId(10 * window as u64 + random.random_range(0..3));
            let flown = ticks.entry(id).or_insert(0);
            *flown += random.random_range(1..50);
            dailies.note(Day(1), id, Try { time: Tick(*flown), ..default() });
            let moves = random.random_range(1..9);
            let is_finished = random.random_bool(0.3);
            dailies.note(Day(2), id, Try { moves, is_finished, ..default() });
            scores.extend(dailies.score(Day(2)));
        });
        assert_eq!(all.sum_of_tries(Day(1)).time.0, ticks.values().sum::<u32>());
        assert_eq!(all.score(Day(2)), scores.into_iter().min());
    }
}

#[test]
fn the_notebook_keeps_every_plan_that_no_window_has_gone_on_to_change() {
    let level = level_ids()[0];
    for mut random in randoms() {
        let mut written: [Option<Edits>; WINDOWS] = default();
        let mut live: Vec<KeptPlan> = Vec::new();
        let mut count = 0;
        let all = converge(&mut random, |notebook: &mut Notebook, window, random| {
            count += 1;
            let plan = KeptPlan { moves: vec![ObjectId(count)], flown: 0 };
            let old = notebook.plans(level).get(random.random_range(0..8) / 6).cloned();
            live.retain(|kept| old.as_ref().is_none_or(|old| old.plan != *kept));
            live.insert(0, plan.clone());
            let replaced = old.as_ref().map(|old| &old.edits);
            written[window] = Some(notebook.write(level, plan, replaced, written[window].as_ref()));
            notebook.taught.insert([Topic::Map, Topic::Draft, Topic::Cell][window]);
        });
        let kept = all.plans(level).iter().map(|noted| noted.plan.clone()).collect_vec();
        assert_eq!(kept, live[..live.len().min(8)]);
    }
}

#[test]
fn expeditions_keep_each_ones_furthest_point_and_every_hint() {
    let course = Course::new(sketch::level(&["#########", "#.....1.#", "#S.b.p1X#", "#########"]));
    let mut flight = Flight::on(course.clone(), default());
    flight.step(Intent::default());
    let ratings = Ratings::from_campaign(0.0);
    for mut random in randoms() {
        let mut hints = [0; 2];
        let mut fewest_helicopters = [3; 2];
        let mut clock = 0;
        let all = converge(&mut random, |expeditions: &mut Expeditions, _, random| {
            let number = random.random_range(0..2);
            let fresh = Expedition::new(1, ratings, Rank::Cadet);
            let expedition = expeditions.all.entry(ExpeditionId(number as u64)).or_insert(fresh);
            expedition.enter(expedition.next_caves()[0], &course);
            clock += 1;
            let hint =
                Thought { tick: Tick(1), milliseconds: clock, kind: ThoughtKind::Hint, node: None };
            let thinking = Thinking { milliseconds: clock, events: vec![hint], ..default() };
            let outcome = if random.random_bool(0.3) { Outcome::Died } else { Outcome::Flying };
            let attempt = Attempt { outcome, thinking: Some(thinking), ..flight.attempt().clone() };
            let flown = Flown { attempt: &attempt, checkpoint: None, was_shown_answer: false };
            expedition.follow(flown, &course);
            hints[number] += 1;
            fewest_helicopters[number] = expedition.helicopters().min(fewest_helicopters[number]);
        });
        for (id, expedition) in &all.all {
            assert_eq!(expedition.hints_in(flight.attempt()), hints[id.0 as usize]);
            assert_eq!(expedition.helicopters(), fewest_helicopters[id.0 as usize]);
        }
    }
}

#[test]
fn studies_keep_each_participants_furthest_step_and_nobody_who_has_left() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/levels/study.json");
    let study = std::sync::Arc::new(Study::load(path.as_ref(), |_| {}).unwrap());
    for mut random in randoms() {
        let mut furthest = std::collections::BTreeMap::new();
        let mut gone = Vec::new();
        let all = converge(&mut random, |studies: &mut Studies, _, random| {
            let name = Participant(format!("P{}", random.random_range(0..3)));
            if random.random_bool(0.1) {
                studies.forget(&name);
                return gone.push(name);
            }
            if gone.contains(&name) && !studies.current.contains_key(&name) {
                return;
            }
            let way = Itinerary::new(study.clone(), Slot(0), &name);
            let fresh = Enrolled::new(name.clone(), "study".to_owned(), way.begin(0));
            let enrolled = studies.current.entry(name.clone()).or_insert(fresh);
            let step = enrolled.participation.at();
            if random.random()
                && way.pass(&mut enrolled.participation, step)
                && step != enrolled.participation.at()
            {
                enrolled.spent = default();
            } else {
                enrolled.spent.ticks += random.random_range(0..3);
                enrolled.spent.attempts += random.random_range(0..2);
            }
            enrolled.mark_changed();
            let reached = (enrolled.participation.at(), enrolled.spent.ticks);
            let known = furthest.entry(name).or_insert(reached);
            *known = reached.max(*known);
        });
        furthest.retain(|name, _| !gone.contains(name));
        let reached =
            |(name, one): (_, Enrolled)| (name, (one.participation.at(), one.spent.ticks));
        assert_eq!(
            std::collections::BTreeMap::from_iter(all.current.into_iter().map(reached)),
            furthest
        );
    }
}

/// Each number, text and truth value in `value`, with the name of the field that it is in.
fn leaves(name: &str, value: &serde_json::Value) -> Vec<String> {
    use serde_json::Value::*;
    match value {
        Object(fields) => fields.iter().flat_map(|(name, field)| leaves(name, field)).collect(),
        Array(items) => items.iter().flat_map(|item| leaves(name, item)).collect(),
        Null => Vec::new(),
        _ => vec![format!("{name}: {value}")],
    }
}

fn assert_every_version_is_kept_whole<T: Document>() {
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    for version in 1..=T::VERSION {
        let name = T::FILE.replace(".json", &format!("-{version}.json"));
        let text = std::fs::read_to_string(fixtures.join(&name)).unwrap();
        let saved = merged([&T::default(), &parse(&text).unwrap()]);
        let saved = serde_json::from_str(&rescue_platform::json::to_text(&saved, 0)).unwrap();
        let kept = leaves("", &saved).into_iter().counts();
        let mut stored = leaves("", &serde_json::from_str(&text).unwrap());
        // Version 1 of the notebook calls the time of a plan's last edit `changed`.
        stored.retain(|leaf| {
            !["format:", "version:", "changed:"].iter().any(|key| leaf.starts_with(key))
        });
        for (leaf, count) in stored.into_iter().counts() {
            let count_kept = kept.get(&leaf).copied().unwrap_or(0);
            assert!(count_kept >= count || leaf.ends_with(": false"), "{name} lost {leaf}");
        }
    }
}

#[test]
fn every_version_of_every_document_is_saved_again_with_all_that_it_had() {
    assert_every_version_is_kept_whole::<Settings>();
    assert_every_version_is_kept_whole::<Progress>();
    assert_every_version_is_kept_whole::<Dailies>();
    assert_every_version_is_kept_whole::<Notebook>();
    assert_every_version_is_kept_whole::<Expeditions>();
    assert_every_version_is_kept_whole::<Studies>();
}
