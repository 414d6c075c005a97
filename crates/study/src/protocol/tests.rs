use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;
use rescue_levels::random::Fingerprint;
use rescue_platform::json;
use serde_json::{Value, json};

use super::*;
use crate::participation::StudyStep;

fn read(mut study: Value) -> Reading {
    let folder = tempfile::tempdir().unwrap();
    for name in "abcdef".chars() {
        let level = Level::blank().to_json(rescue_levels::level::Format::Native);
        std::fs::write(folder.path().join(name.to_string()), level).unwrap();
    }
    study.as_object_mut().unwrap().entry("consent").or_insert("May we?".into());
    std::fs::write(folder.path().join("s.json"), study.to_string()).unwrap();
    Reading::of(&folder.path().join("s.json")).unwrap()
}

/// Each condition is a word, whose letters are its levels.
fn orders(design: &str, order: &str, conditions: &[&str], slots: u32) -> Vec<String> {
    let condition = |name: &&str| json!({"name": name, "levels": name.chars().collect_vec()});
    let conditions = conditions.iter().map(condition).collect_vec();
    let reading = read(json!({"design": design, "order": order, "conditions": conditions}));
    assert_eq!(reading.problems, [""; 0]);
    let study = Arc::new(reading.study);
    let order = |slot| {
        Itinerary::new(study.clone(), Slot(slot), &someone(0))
            .trials()
            .map(|trial| name_of(&trial.level))
            .join("")
    };
    (0..slots).map(order).collect()
}

#[test]
fn a_latin_square_balances_places_and_what_follows_what() {
    for count in 2..=6 {
        let (word, rows) = (&"abcdef"[..count], count * (1 + count % 2));
        let singles = word.split("").filter(|name| !name.is_empty()).collect_vec();
        for (design, conditions) in [("between", &[word][..]), ("within", &singles)] {
            let all = orders(design, "latin-square", conditions, rows as u32);
            let places = all.iter().flat_map(|order| order.char_indices()).counts();
            let pairs = all.iter().flat_map(|order| order.as_bytes().windows(2)).counts();
            assert_eq!(
                (places.len(), pairs.len()),
                (count * count, count * (count - 1)),
                "{all:?}"
            );
            assert!(places.values().all_equal() && pairs.values().all_equal(), "{all:?}");
        }
    }
}

#[test]
fn conditions_are_even_after_any_number_of_participants_and_do_not_simply_alternate() {
    let all = orders("between", "fixed", &["ab", "cd", "ef"], 60);
    let mut counts = BTreeMap::from([("ab", 0), ("cd", 0), ("ef", 0)]);
    for order in &all {
        *counts.get_mut(order.as_str()).unwrap() += 1;
        assert!(counts.values().max().unwrap() - counts.values().min().unwrap() <= 1);
    }
    assert!(all.chunks(3).unique().count() > 1);
    let crossed = orders("between", "latin-square", &["ab", "cd"], 8).into_iter().counts();
    assert_eq!(crossed.values().collect_vec(), [&2; 4]);
    let within = orders("within", "latin-square", &["ab", "cd"], 4);
    assert_eq!(within.iter().sorted().collect_vec(), ["abcd", "badc", "cdab", "dcba"]);
}

#[test]
fn a_within_design_is_balanced_unless_it_asks_for_another_order() {
    let conditions = json!([{"name": "A", "levels": ["a"]}, {"name": "B", "levels": ["b"]}]);
    for (design, asked, order) in [
        ("within", Value::Null, Order::LatinSquare),
        ("within", json!("fixed"), Order::Fixed),
        ("between", Value::Null, Order::Fixed),
    ] {
        let file = json!({"design": design, "order": asked, "conditions": conditions});
        assert_eq!(read(file).study.order, order);
    }
}

#[test]
fn a_random_order_keeps_each_condition_together_and_is_the_same_for_a_slot() {
    let all = orders("within", "random", &["abc", "de"], 200);
    assert_eq!(
        (all.iter().unique().count(), &all),
        (24, &orders("within", "random", &["abc", "de"], 200))
    );
    assert!(all.iter().all(|order| order.contains("de") || order.contains("ed")));
}

#[test]
fn a_participant_goes_through_the_steps_in_order_and_can_stop_early() {
    let ask = json!([{"text": "Fun?", "scale": {"from": -1, "to": 1, "low": "No", "high": "Yes"}}]);
    let file = json!({"practice": ["a"], "levels": ["b", "c"], "questions_after_level": ask, "questions": ask});
    let way = Itinerary::new(read(file).study.into(), Slot(0), &someone(0));
    let (mut record, mut steps) = (way.begin(1), Vec::new());
    while record.at() != StudyStep::Finished {
        steps.push(record.at().to_string());
        assert!(!way.pass(&mut record, StudyStep::Before));
        match way.task_at(record.at()) {
            StudyTask::Fly(trial) => way.complete(&mut record, &trial.visit),
            task @ StudyTask::Answer(occasion) => {
                way.answer(&mut record, occasion, 0, &Reply::Choice(2));
                way.answer(&mut record, occasion, 0, &Reply::Choice(0));
                way.pass(&mut record, task.step());
            }
            StudyTask::Finished => unreachable!(),
        }
    }
    assert_eq!(
        steps.join(", "),
        "practice level 1, level 1, the questions on level 1, level 2, the questions on level 2, the last questions"
    );
    assert_eq!((record.completed, record.left_at()), (2, None));
    assert_eq!(record.answers.iter().map(|answer| &answer.answer).collect_vec(), ["-1"; 3]);
    let mut record = way.begin(1);
    way.stop_early(&mut record);
    way.pass(&mut record, StudyStep::End);
    assert_eq!(
        (record.at(), record.left_at()),
        (StudyStep::Finished, Some(StudyStep::Practice { position: 1 }))
    );
}

#[test]
fn one_reading_finds_every_problem() {
    let reading = read(json!({
        "consent": " ", "design": "mixed", "limits": {"seconds": 0}, "completion_url": "javascript:go()",
        "conditions": [{"name": "A", "levels": ["gone"], "hint": true}, {"name": "A", "levels": []}, 3],
        "questions_before": [{"text": "Age?", "scale": {"from": 5, "to": 1, "low": "young"}}],
        "words": {"agre": "Ja"},
    }));
    let wanted = [
        "is 0",
        "empty \"consent\"",
        "`mixed`",
        "\"conditions\": entry 3 is not",
        "in condition 1 that cannot be used",
        "0 levels in condition 2",
        "must rise",
        "\"high\" in \"scale\" in \"questions_before\", question 1 is missing",
        "https://",
        "two conditions named",
    ];
    assert_eq!(reading.problems.len(), wanted.len(), "{:#?}", reading.problems);
    assert!(
        reading.problems.iter().zip(wanted).all(|(problem, words)| problem.contains(words)),
        "{:#?}",
        reading.problems
    );
    assert!(
        reading.warnings[0].ends_with("is \"hints\"")
            && reading.warnings[1].ends_with("is \"agree\"")
    );
}

#[test]
fn a_released_study_keeps_its_key_and_may_use_a_later_key_for_notes() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures");
    let study = Study::load(&fixtures.join("study-1.json"), |warning| panic!("{warning}")).unwrap();
    let mut hash = Fingerprint::default();
    hash.add(study.consent.as_bytes());
    for entry in study.levels() {
        hash.add(LevelId::of(entry.fixed().unwrap()).to_string().as_bytes());
    }
    assert!(study.key().ends_with(&format!("-{:08x}", hash.value() as u32)));
    let noted = read(json!({"version": 1, "levels": ["a"], "design": "a pilot"}));
    assert_eq!((noted.problems.len(), noted.warnings.len()), (0, 1));
}

#[test]
fn words_are_read_in_any_case_and_every_type_error_names_its_key() {
    for (design, order) in [("WITHIN", "Latin square"), (" within ", "latin_square")] {
        let Reading { study, problems, .. } =
            read(json!({"levels": ["a"], "design": design, "order": order}));
        assert_eq!(
            (study.design, study.order, problems),
            (Design::Within, Order::LatinSquare, vec![])
        );
    }
    /// Each copy of `value` with one entry of the wrong type, and that entry's key.
    fn broken(value: &Value, key: &str) -> Vec<(String, Value)> {
        let mut all =
            vec![(key.to_owned(), if value.is_boolean() { json!("yes") } else { json!(true) })];
        for (key, inner) in value.as_object().into_iter().flatten() {
            all.extend(broken(inner, key).into_iter().map(|(named, wrong)| {
                let mut copy = value.clone();
                copy[key] = wrong;
                (named, copy)
            }));
        }
        if let Some(first) = value.get(0) {
            all.extend(
                broken(first, key).into_iter().map(|(named, wrong)| (named, json!([wrong]))),
            );
        }
        all
    }
    let sound =
        serde_json::from_str(include_str!("../../../../tests/fixtures/study-3.json")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for (key, study) in broken(&sound, "").into_iter().skip(1) {
        std::fs::write(folder.path().join("s.json"), study.to_string()).unwrap();
        let error = Study::load(&folder.path().join("s.json"), |_| {}).unwrap_err().to_string();
        assert!(error.contains(&format!("{key:?}")), "{key}: {error}");
    }
}

#[test]
fn a_study_past_a_limit_is_refused_before_any_level_is_read() {
    let condition = |number| json!({"name": format!("c{number}"), "levels": vec!["gone"; 101]});
    let reading = read(json!({"conditions": [condition(1), condition(2)]}));
    assert_eq!(reading.problems, ["lists 202 levels; a study has 1 to 200"]);
    let reading = read(json!({"levels": ["a"], "questions": vec![1; 1001]}));
    assert_eq!(reading.problems, ["\"questions\" has 1001 entries; the limit is 1000"]);
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(5 << 20).unwrap();
    assert!(Reading::of(file.path()).is_err_and(|error| error.to_string().ends_with("of 4 MB")));
}

fn someone(number: u32) -> crate::Participant {
    crate::Participant(format!("P{number}"))
}

fn name_of(level: &StudyLevel) -> String {
    match level {
        StudyLevel::Fixed { name, .. } => name.clone(),
        StudyLevel::Fresh(_) => level.played().unwrap().name,
    }
}

#[test]
fn fresh_caves_differ_between_participants_and_visits_come_again_and_have_their_exact_figures() {
    let levels = json!([{"like": "RE2-6-3-1-E0", "count": 2, "exactly": {"plans": 2}}, {"like": "RE1-3-1-1"}, {"like": "RE3-4-2-1"}]);
    let study = Arc::new(read(json!({"consent": "ok", "levels": levels})).study);
    let sent: Arc<Study> = Arc::new(json::from_text(&json::to_text(&*study, 0)).unwrap());
    assert_eq!(sent.key(), study.key());
    let caves = |study: &Arc<Study>, number: u32| {
        let way = Itinerary::new(study.clone(), Slot(0), &someone(number));
        way.trials().map(|trial| trial.level.played().unwrap()).collect_vec()
    };
    let [one, other] = [1, 2].map(|number| caves(&study, number));
    assert_eq!(one, caves(&sent, 1));
    assert_eq!(one.iter().chain(&other).map(|played| played.id.to_string()).unique().count(), 8);
    for played in one[..2].iter().chain(&other[..2]) {
        assert_eq!(Figures::of(&played.level).0[&Figure::Plans], 2.0);
        assert_eq!(
            rescue_levels::generate::generate(played.name.parse().unwrap()).unwrap(),
            played.level
        );
    }
}

#[test]
fn a_faulty_entry_of_fresh_caves_is_named() {
    for (entry, words) in [
        (json!({"count": 2}), "\"like\" in level 1 is missing"),
        (json!({"like": "cave.json"}), "a level code looks like"),
        (json!({"like": "RE2-6-3-1", "count": 0}), "is 0"),
        (json!({"like": "RE2-6-3-1", "count": 1e18}), "a study has 1 to 200"),
        (json!({"like": "RE2-6-3-1", "exactly": {"plan": 1}}), "`plans`"),
        (json!({"like": "RE2-6-3-1", "exactly": {"depth": 40}}), "cannot be made"),
        (json!({"like": "RE2-6-3-1", "exactly": {"resistance": 2}}), "needs a range"),
        (json!({"like": "RE2-6-3-1", "exactly": {"resistance": 2.5}}), "a range such as"),
        (json!({"like": "RE2-6-3-1", "exactly": {"luck": [0.5, 0.1]}}), "least value first"),
    ] {
        let problems = read(json!({"consent": "ok", "levels": [entry]})).problems.join("; ");
        assert!(problems.contains(words), "{problems}");
    }
}

#[test]
fn a_seed_that_gives_no_level_is_passed_over() {
    let like: Request = "RE3-5-3-5-R65".parse().unwrap();
    assert!(rescue_levels::generate::generate(like).is_err());
    let level = StudyLevel::Fresh(Draw::new(like, Default::default())).played().unwrap().level;
    assert!(level.origin().and_then(Request::of).unwrap().seed > like.seed);
}

#[test]
fn a_fresh_cave_has_figures_in_their_ranges_and_an_exact_one_is_stored_as_it_was_released() {
    let exactly = json!({"depth": 5, "resistance": [2.0, 2.6], "route_length": [0, 6000]});
    let study = read(json!({"levels": [{"like": "RE3-5-3-1-K1", "exactly": exactly}]})).study;
    let entry = study.levels().next().unwrap();
    assert!(json::to_text(entry, 0).contains(r#""exactly":{"depth":5,"#));
    let level = entry.played().unwrap().level;
    let resistance = rescue_levels::level::check(&level).explorer.unwrap().resistance();
    assert!(
        (1.995..2.605).contains(&resistance)
            && Figures::of(&level).0[&Figure::RouteLength] <= 6000.0
    );
}

fn with_folder(study: Value) -> Reading {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("caves")).unwrap();
    for (name, length) in "abcdeX".chars().zip([1, 2, 3, 4, 5, 5]) {
        let (rock, air) = ("#".repeat(length + 4), format!("#S{}X#", ".".repeat(length)));
        let path = folder.path().join(format!("caves/{name}.json").replace('X', "z"));
        rescue_levels::level::sketch::level(&[&rock, &air, &rock])
            .save(path, rescue_levels::level::Format::Native)
            .unwrap();
    }
    let below = folder.path().join("caves/old/f.json");
    Level::blank().save(below, rescue_levels::level::Format::Native).unwrap();
    std::fs::write(folder.path().join("s.json"), study.to_string()).unwrap();
    Reading::of(&folder.path().join("s.json")).unwrap()
}

#[test]
fn each_list_of_files_is_its_own_and_nobody_is_dealt_a_level_that_they_get_in_another_way() {
    let listed = |count: usize, names: &str| {
        let files = names.chars().map(|name| format!("{name}.json")).collect_vec();
        json!({"from": "caves", "count": count, "files": files})
    };
    for (design, practice, lists, expected) in [
        ("between", json!([]), [listed(2, "ab"), listed(2, "cd")], &["ab", "cd"][..]),
        ("between", json!(["caves/a.json"]), [listed(1, "ab"), listed(2, "acd")], &["ab", "acd"]),
        ("within", json!([listed(1, "abcd")]), [listed(2, "abc"), listed(1, "a")], &["abcd"]),
    ] {
        let [a, b] = lists.map(|list| json!({"name": list.to_string(), "levels": [list]}));
        let file =
            json!({"consent": "ok", "design": design, "practice": practice, "conditions": [a, b]});
        let Reading { study, problems, .. } = with_folder(file);
        assert_eq!(problems, [""; 0]);
        let study = Arc::new(study);
        let levels = |slot| {
            let way = Itinerary::new(study.clone(), Slot(slot), &someone(slot));
            way.trials().map(|trial| name_of(&trial.level)).sorted().join("")
        };
        assert_eq!((0..60).map(levels).sorted().dedup().collect_vec(), expected);
    }
    let levels = json!(["caves/a.json", listed(2, "ab")]);
    let problems = with_folder(json!({"consent": "ok", "levels": levels})).problems;
    assert!(problems[0].ends_with("also get in another way"), "{problems:?}");
}

#[test]
fn a_folder_is_dealt_evenly_with_no_repeat_for_one_participant() {
    let condition =
        |name: &str, from: &str| json!({"name": name, "levels": [{"from": from, "count": 2}]});
    for (design, each) in [("between", 3), ("within", 5)] {
        let conditions = [condition("A", "caves"), condition("B", "./caves/")];
        let file = json!({"consent": "ok", "design": design, "practice": [{"from": "caves"}], "conditions": conditions});
        let Reading { study, problems, warnings } = with_folder(file);
        assert!(
            problems.is_empty()
                && warnings[0].contains("\"z.json\" is the same level as \"e.json\""),
            "{problems:?}"
        );
        let sent: Arc<Study> = Arc::new(json::from_text(&json::to_text(&study, 0)).unwrap());
        assert_eq!(sent.key(), study.key());
        let mut uses = BTreeMap::from(["a", "b", "c", "d", "e"].map(|name| (name.to_owned(), 0)));
        for slot in 0..40 {
            let way = Itinerary::new(sent.clone(), Slot(slot), &someone(slot));
            let own = way.trials().map(|trial| name_of(&trial.level)).collect_vec();
            assert!(own.len() == each && own.iter().all_unique(), "{own:?}");
            if design == "within"
                || way.trials().last().unwrap().visit.condition.as_deref() == Some("A")
            {
                own.iter().for_each(|name| *uses.get_mut(name).unwrap() += 1);
                assert!(
                    uses.values().max().unwrap() - uses.values().min().unwrap() <= 1,
                    "{uses:?}"
                );
            }
        }
    }
}

#[test]
fn a_folder_that_cannot_be_dealt_is_named() {
    for (entry, words) in [
        (
            json!({"from": "caves", "count": 6}),
            "6 levels from the folder \"caves\", which has only 5",
        ),
        (json!({"from": "cave"}), "the folder \"cave\" in level 1 does not exist"),
        (json!({"from": "caves", "files": []}), "has 0 levels"),
        (json!({"from": "caves", "files": ["a.json", "gone.json"]}), "gone.json"),
    ] {
        let problems = with_folder(json!({"consent": "ok", "levels": [entry]})).problems.join("; ");
        assert!(problems.contains(words), "{problems}");
    }
}

#[test]
fn a_choice_keeps_its_point_and_a_count_may_have_one() {
    let question = json!({"text": "How many hours?", "choices": [1.0, 1.5, 2]});
    let reading = read(json!({"version": 1.0, "levels": ["a"], "questions": [question]}));
    assert_eq!(reading.problems, [""; 0]);
    assert_eq!(reading.study.questions[0].choices, ["1.0", "1.5", "2"]);
}
