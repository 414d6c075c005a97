//! Whole studies whose truth is known, from the study's file to the verdict on its main measure.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use itertools::{Itertools, iproduct};
use rand::RngExt;
use rayon::prelude::*;
use rescue_levels::level::{Format, sketch};
use rescue_levels::random::{Random, stream};
use rescue_study::protocol::{Design, Itinerary, Measure, Reading, Slot, StudyLevel, Trial};
use rescue_study::run::{Game, LoggedLevelId, Run, SampledPath};
use rescue_study::{Outcome, Participant, Participation, Tick};
use serde_json::{Value, json};

use super::comparisons::observe;
use super::measured::Measured;
use crate::{metrics, times};

const STUDIES: u32 = 1000;
const PEOPLE_IN_A_CONDITION: usize = 20;
const FILES: usize = 40;
/// The standard deviation in seconds of each of three things: a participant's skill, a cave's difficulty and
/// luck.
const DEVIATION: f64 = 6.0;
const LIMIT: f64 = 54.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Caves {
    Fresh,
    /// Everyone in a condition flies all of its caves.
    Shared(usize),
    /// Everyone gets two from a folder of so many, and each condition has a folder.
    Folders(usize),
    OneFolder(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Trouble {
    None,
    /// Each level takes less time than the one before.
    Practice,
    /// There is a practice effect, and about half of the levels run out of time.
    TimeOuts,
    /// There is a practice effect and no time limit, and people give up slow levels.
    GivingUp,
}

struct Member {
    name: Participant,
    record: Participation,
    trials: Vec<Trial>,
}

/// Enrols a participant. The study does not state an order, so it has the default one.
fn enrol(design: &str, caves: Caves, trouble: Trouble) -> Vec<Member> {
    let folder = tempfile::tempdir().unwrap();
    for number in 0..FILES {
        let rock = "#".repeat(number + 5);
        let level = sketch::level(&[&rock, &format!("#S{}X#", ".".repeat(number + 1)), &rock]);
        level.save(folder.path().join(format!("{number}.json")), Format::Native).unwrap();
    }
    let files = |side: usize, count: usize| {
        Value::from_iter((0..count).map(|number| format!("{}.json", side * count + number)))
    };
    let levels = |side: usize| match caves {
        Caves::Fresh => json!([{"like": "RE1-3-1-1", "count": 2}]),
        Caves::Shared(count) => files(side, count),
        Caves::Folders(count) => json!([{"from": ".", "count": 2, "files": files(side, count)}]),
        Caves::OneFolder(count) => json!([{"from": ".", "count": 2, "files": files(0, count)}]),
    };
    let conditions =
        json!([{"name": "A", "levels": levels(0)}, {"name": "B", "levels": levels(1)}]);
    let limits = json!({"seconds": (trouble == Trouble::TimeOuts).then_some(LIMIT)});
    let file =
        json!({"consent": "ok", "design": design, "conditions": conditions, "limits": limits});
    std::fs::write(folder.path().join("study"), file.to_string()).unwrap();
    let Reading { study, problems, .. } = Reading::of(&folder.path().join("study")).unwrap();
    assert_eq!(problems, [""; 0]);
    let people = PEOPLE_IN_A_CONDITION * if study.design == Design::Between { 2 } else { 1 };
    let study = Arc::new(study);
    let member = |slot: usize| {
        let name = Participant(format!("P{slot:02}"));
        let way = Itinerary::new(study.clone(), Slot(slot as u32), &name);
        Member { name, record: way.begin(0), trials: way.trials().cloned().collect() }
    };
    (0..people).map(member).collect()
}

fn normal(random: &mut Random) -> f64 {
    DEVIATION * ((0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0)
}

fn run(member: &Member, trial: &Trial, cave: usize, seconds: f64, outcome: Outcome) -> Run {
    Run {
        source: Path::new("").into(),
        game: Game::Ours,
        participant: member.name.clone(),
        logged_level: LoggedLevelId(cave),
        pilot: Default::default(),
        stakes: Default::default(),
        started: None,
        outcome: Some(outcome),
        quit_reason: None,
        ticks: Tick((60.0 * seconds) as u32),
        events: Vec::new(),
        earlier: None,
        rescues: 0,
        kills: 0,
        path: SampledPath::of(&[], 1),
        platform: None,
        devices: Default::default(),
        thinking: None,
        visit: trial.visit.clone(),
        is_in_study: true,
        moves: Vec::new(),
        had_whole_plan: None,
    }
}

/// Condition B takes `effect` seconds longer.
fn fly(members: &[Member], trouble: Trouble, effect: f64, random: &mut Random) -> Vec<Run> {
    let mut difficulties = (0..FILES).map(|_| normal(random)).collect_vec();
    let mut runs = Vec::new();
    for member in members {
        let skill = normal(random);
        for trial in &member.trials {
            let cave = match &trial.level {
                StudyLevel::Fixed { name, .. } => name.parse().unwrap(),
                StudyLevel::Fresh(_) => {
                    difficulties.push(normal(random));
                    difficulties.len() - 1
                }
            };
            let mut seconds = 50.0 + skill + difficulties[cave] + normal(random);
            if trouble != Trouble::None {
                seconds += 10.0 * 0.6_f64.powi(trial.visit.position as i32 - 1);
            }
            if trial.visit.condition.as_deref() == Some("B") {
                seconds += effect;
            }
            let left_after = match trouble {
                Trouble::TimeOuts => (seconds > LIMIT).then_some(LIMIT),
                Trouble::GivingUp => (seconds > 62.0).then(|| random.random_range(1.0..62.0)),
                Trouble::None | Trouble::Practice => None,
            };
            runs.push(match left_after {
                Some(seconds) => run(member, trial, cave, seconds, Outcome::Quit),
                None => run(member, trial, cave, seconds, Outcome::Completed),
            });
        }
    }
    runs
}

/// The percentage of studies that find a difference in the default main measure.
fn verdicts(design: &str, caves: Caves, trouble: Trouble, effect: f64) -> f64 {
    let members = enrol(design, caves, trouble);
    let records: BTreeMap<Participant, Participation> =
        members.iter().map(|member| (member.name.clone(), member.record.clone())).collect();
    let finds_a_difference = |&number: &u32| {
        let runs = fly(&members, trouble, effect, &mut stream(1, design, number));
        let mut scores = metrics::scores(&runs.iter().collect_vec());
        times::count_unfinished(&mut scores, &records);
        let seen =
            scores.iter().flat_map(|score| observe(Measure::MAIN, score, None)).collect_vec();
        let measured = Measured::of(&Measure::MAIN.name(), &seen, &["A", "B"], design == "within");
        measured.comparisons[0].finds_a_difference()
    };
    let found = (0..STUDIES).into_par_iter().filter(finds_a_difference).count();
    let percent = 100.0 * found as f64 / f64::from(STUDIES);
    println!("{design}, {caves:?}, {trouble:?}, effect {effect:.1}: {percent}%");
    percent
}

#[test]
fn a_study_of_identical_conditions_rarely_gives_a_verdict_in_any_default_design() {
    use Caves::*;
    let all_caves =
        [Fresh, Shared(2), Shared(4), Shared(8), Folders(2), Folders(6), Folders(20), OneFolder(6)];
    let troubles = [Trouble::Practice, Trouble::TimeOuts, Trouble::GivingUp];
    let is_too_often = |&(design, caves, trouble): &(&str, Caves, Trouble)| {
        let most = if matches!(caves, Shared(2) | Folders(2)) { 10.0 } else { 7.0 };
        verdicts(design, caves, trouble, 0.0) > most
    };
    let designs = iproduct!(["between", "within"], all_caves, troubles);
    assert_eq!(designs.filter(is_too_often).collect_vec(), []);
}

#[test]
fn with_fresh_caves_a_difference_of_one_deviation_is_found_four_times_in_five() {
    // A participant's mean has their skill, and half the variance of a cave and of luck.
    let deviation = DEVIATION * 2.0_f64.sqrt();
    for (design, trouble) in iproduct!(["between", "within"], [Trouble::None, Trouble::Practice]) {
        assert!(verdicts(design, Caves::Fresh, trouble, deviation) >= 80.0);
    }
}
