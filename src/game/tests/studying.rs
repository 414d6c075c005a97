//! Studies, journals and exports.

use KeyCode::*;
use rescue_report::ReportRequest;
use rescue_study::QuitReason;
use rescue_study::protocol::Study;

use super::*;
use crate::game::Opening;
use crate::game::profile::Notice;

fn exports(folder: &TempDir) -> Vec<PlayLog> {
    storage::json_files(&folder.path().join("exports"))
        .unwrap()
        .iter()
        .map(|path| PlayLog::load(path).unwrap())
        .collect()
}

#[test]
fn a_participant_consents_flies_unaided_resumes_stops_early_and_exports_one_file() {
    let folder = tempdir().unwrap();
    let study = r#"{"consent": "May we?", "levels": ["RE1-3-1-5", "re1-3-1-6"],
        "questions": [{"text": "Fun?", "choices": ["No", "Yes"]}, {"text": "Why?"}]}"#;
    std::fs::write(folder.path().join("pilot.json"), study).unwrap();
    std::fs::write(folder.path().join("settings.json"), r#"{"format": "rescue-elite-settings", "version": 1, "hints": true, "assist": true, "recording": false}"#).unwrap();
    let open = || {
        let mut rig = Rig::opening(
            Opening::study(
                Study::load(&folder.path().join("pilot.json"), |_| {}).unwrap(),
                default(),
            ),
            folder.path(),
            30.0,
        );
        rig.frames(5);
        rig
    };
    let mut rig = open();
    rig.tap(&[Enter, Space]);
    rig.settle();
    assert!(rig.page() == Page::Study && !folder.path().join("studies").exists());
    assert!(rig.app.should_exit().is_none());
    rig.tap(&[ArrowDown, Enter, Enter]);
    rig.until_flying();
    rig.tap(&[F1, F5, F6, KeyP, KeyH]);
    assert_eq!((rig.page(), rig.attempt().pilot), (Page::FLYING, default()));
    fly_like_the_expert(&mut rig);
    rig.quit();

    let mut rig = open();
    rig.tap(&[Enter]);
    rig.until_flying();
    assert_eq!(rig.session().mission.title(), "Level 2 of 2");
    rig.start_the_clock();
    rig.order(Order::Leave);
    rig.frames(3);
    rig.tap(&[ArrowDown, Enter, ArrowDown, Enter, Enter, ArrowDown, Enter]);
    rig.write("so so");
    rig.tap(&[Enter]);
    assert_eq!(rig.page(), Page::Study);
    rig.quit();

    let [export] = &exports(&folder)[..] else { panic!() };
    let study = export.study.as_ref().unwrap();
    let answers: Vec<&str> = study.answers.iter().map(|answer| answer.answer.as_str()).collect();
    let outcomes: Vec<Outcome> = export.attempts.iter().map(|attempt| attempt.outcome).collect();
    assert_eq!(
        (study.completed, answers, outcomes),
        (1, vec!["Yes", "so so"], vec![Outcome::Completed, Outcome::Quit])
    );
    let both = ["exports", "studies"].map(|name| folder.path().join(name));
    assert_eq!(
        ReportRequest::new(both.into(), folder.path().join("report"))
            .write(|warning| panic!("{warning}"))
            .unwrap()
            .attempts,
        2
    );
}

#[test]
fn a_game_that_never_quits_leaves_a_journal_that_reads_wherever_it_is_cut() {
    let (mut rig, folder) = flying(60.0);
    rig.toggle_autopilot();
    rig.frames(500);
    rig.settle();
    let flown = rig.attempt().clone();
    let [path] = &storage::json_files(&folder.path().join("logs")).unwrap()[..] else { panic!() };
    let text = std::fs::read_to_string(path).unwrap();
    let log = PlayLog::load(path).unwrap();
    assert!(flown.ticks.0 - log.attempts[0].ticks.0 < 120 && log.attempts[0].pilot == flown.pilot);
    assert!(text.lines().skip(1).all(|line| line.len() < 4000), "a line holds only what is new");
    let mut lengths = Vec::new();
    for cut in (text.find('\n').unwrap()..text.len()).step_by(700) {
        std::fs::write(path, &text[..cut]).unwrap();
        let kept = PlayLog::load(path).unwrap().attempts.remove(0);
        assert!(
            flown.path.starts_with(&kept.path)
                && kept.first_difference(&replay(&log.levels[0].level, &kept)).is_none()
        );
        lengths.push(kept.ticks.0);
    }
    lengths.dedup();
    assert_eq!(lengths[..3], [120, 240, 360]);
    rig.quit();
    assert_eq!(
        logs(&folder).iter().map(|log| log.attempts[0].ticks >= flown.ticks).collect::<Vec<_>>(),
        [true]
    );
}

#[test]
fn a_folder_that_refuses_gives_a_warning_and_the_attempt_is_saved_once_it_relents() {
    let (mut rig, folder) = flying(60.0);
    std::fs::write(folder.path().join("logs"), "in the way").unwrap();
    let mut cursor = rig.app.world().resource::<Messages<Notice>>().get_cursor();
    let mut warnings = 0;
    rig.start_the_clock();
    for _ in 0..400 {
        rig.frame();
        rig.settle();
        warnings += cursor
            .read(rig.app.world().resource())
            .filter(|notice| matches!(notice, Notice::Trouble(_)))
            .count();
    }
    assert!(rig.page() == Page::FLYING && rig.attempt().ticks.0 >= 399);
    assert!(warnings <= 1 && rig.app.world().resource::<crate::game::ui::Board>().0.len() == 1);
    rig.tap(&[KeyR]);
    rig.settle();
    std::fs::remove_file(folder.path().join("logs")).unwrap();
    rig.quit();
    assert_eq!(logs(&folder)[0].attempts[0].outcome, Outcome::Restarted);
}

#[test]
fn the_menu_exports_the_logs_and_turns_recording_off() {
    let (mut rig, folder) = flying(60.0);
    rig.start_the_clock();
    rig.order(Order::Leave);
    rig.frames(5);
    rig.tap(&[ArrowUp, ArrowUp, ArrowUp, ArrowUp, Enter]);
    assert_eq!(rig.page(), Page::Submenu(Submenu::PlayData));
    rig.tap(&[Enter, ArrowDown, Enter]);
    rig.ask_for(request());
    rig.until_flying();
    rig.start_the_clock();
    rig.frames(200);
    rig.quit();
    assert_eq!(
        (logs(&folder).len(), &exports(&folder)[0].attempts),
        (1, &logs(&folder)[0].attempts)
    );
}

#[test]
fn choices_may_be_numbers_and_one_that_repeats_is_counted_once_in_its_own_place() {
    let folder = tempdir().unwrap();
    let (path, report) = (folder.path().join("pilot.json"), folder.path().join("report"));
    let study = r#"{"consent": "ok", "levels": ["RE1-3-1-5"], "questions": [
        {"text": "A", "choices": [1, 2.5, 3]}, {"text": "B", "choices": ["Easy", "-", "-", "-", "Hard"]}]}"#;
    std::fs::write(&path, study).unwrap();
    let mut rig = Rig::opening(
        Opening::study(Study::load(&path, |_| {}).unwrap(), default()),
        folder.path(),
        30.0,
    );
    rig.frames(5);
    rig.tap(&[ArrowDown, Enter, ArrowDown, Enter, ArrowDown, Enter, Enter]);
    rig.tap(&[ArrowDown, Enter, ArrowDown, ArrowDown, Enter]);
    rig.quit();
    ReportRequest::new(vec![folder.path().join("exports")], report.clone()).write(|_| {}).unwrap();
    let read = |name| std::fs::read_to_string(report.join(name)).unwrap();
    let (table, page) = (read("answers.csv"), read("index.html"));
    assert!(table.contains(",A,2.5,2,end,") && table.contains("-,3,end,"), "{table}");
    assert_eq!(page.matches("<td>1</td><td>100%</td>").count(), 2, "{page}");
}

#[test]
fn a_level_ends_at_its_limits_which_a_restart_does_not_reset_and_its_questions_follow() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("pilot.json");
    let study = r#"{"consent": "ok", "design": "within", "order": "fixed", "conditions": [
            {"name": "timed", "levels": ["RE1-3-1-5"], "limits": {"seconds": 3}, "assist": true},
            {"name": "once", "levels": ["RE1-3-1-5"], "limits": {"attempts": 1}}],
        "questions_after_level": [{"text": "Fun?", "scale": {"from": 1, "to": 3, "low": "No", "high": "Yes"}}]}"#;
    std::fs::write(&path, study).unwrap();
    let opening = Opening::study(Study::load(&path, |_| {}).unwrap(), default());
    let mut rig = Rig::opening(opening, folder.path(), 30.0);
    rig.frames(5);
    rig.tap(&[ArrowDown, Enter]);
    for _ in 0..2 {
        rig.tap(&[Enter]);
        rig.until_flying();
        rig.start_the_clock();
        rig.frames(30);
        rig.tap(&[KeyR]);
        if rig.page() == Page::FLYING {
            rig.start_the_clock();
        }
        rig.until(Page::Study);
        // Flight keys that are still being pressed do nothing, however long that goes on.
        rig.tap(&[Space, ArrowDown].repeat(9));
        assert_eq!(rig.page(), Page::Study);
        rig.frames(35);
        rig.tap(&[Enter, Enter, ArrowDown, Enter]);
    }
    rig.quit();
    let files = storage::json_files(&folder.path().join("studies")).unwrap();
    let mut all = PlayLog::empty();
    files.iter().for_each(|file| all.absorb(PlayLog::load(file).unwrap()));
    let [first, second, only] = &all.attempts[..] else { panic!("{}", all.attempts.len()) };
    assert_eq!(
        (first.ticks.0 + second.ticks.0, first.pilot.assist, only.pilot.assist),
        (180, true, false)
    );
    assert_eq!([first.quit_reason, second.quit_reason], [None, Some(QuitReason::TimeUp)]);
    assert_eq!(only.visit.as_ref().unwrap().condition.as_deref(), Some("once"));
    let study = all.study.unwrap();
    let answers: Vec<_> = study
        .answers
        .iter()
        .map(|answer| (answer.asked.visit().unwrap().position, &*answer.answer))
        .collect();
    assert_eq!((study.completed, answers), (0, vec![(1, "2"), (2, "2")]));
}

#[test]
fn an_enrolment_of_the_second_format_resumes_in_its_condition() {
    let folder = tempdir().unwrap();
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    std::fs::copy(fixtures.join("studies-2.json"), folder.path().join("studies.json")).unwrap();
    let study = Study::load(&fixtures.join("study-3.json"), |warning| panic!("{warning}")).unwrap();
    let mut rig = Rig::opening(Opening::study(study, default()), folder.path(), 30.0);
    rig.frames(5);
    rig.tap(&[Enter]);
    rig.until_flying();
    assert_eq!(
        (rig.session().mission.title().as_str(), rig.attempt().pilot.assist),
        ("Level 2 of 2", true)
    );
}

#[test]
fn a_game_that_is_killed_or_closed_uses_up_time_and_no_attempt() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("pilot.json");
    let study =
        r#"{"consent": "ok", "levels": ["RE1-3-1-5"], "limits": {"seconds": 60, "attempts": 1}}"#;
    std::fs::write(&path, study).unwrap();
    let mut left = Vec::new();
    for (keys, is_killed) in
        [(&[ArrowDown, Enter, Enter][..], true), (&[Enter], false), (&[Enter], false)]
    {
        let opening = Opening::study(Study::load(&path, |_| {}).unwrap(), default());
        let mut rig = Rig::opening(opening, folder.path(), 30.0);
        rig.frames(5);
        rig.tap(keys);
        rig.until_flying();
        left.push(rig.session().allowance.flight.unwrap().seconds().ceil() as u32);
        rig.start_the_clock();
        rig.frames(62);
        rig.settle();
        if !is_killed {
            rig.quit();
        }
    }
    assert!(left[0] == 60 && left[1] <= 58 && left[2] <= 56, "{left:?}");
    let report = folder.path().join("report");
    ReportRequest::new(vec![folder.path().join("studies")], report.clone()).write(|_| {}).unwrap();
    let attempts = std::fs::read_to_string(report.join("attempts.csv")).unwrap();
    assert_eq!(attempts.matches(",interrupted,").count(), 3, "{attempts}");
}

#[test]
fn withdrawing_on_the_desktop_takes_a_confirmation_and_leaves_no_file() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("pilot.json");
    std::fs::write(&path, r#"{"consent": "ok", "levels": ["RE1-3-1-5"]}"#).unwrap();
    let mut rig = Rig::opening(
        Opening::study(Study::load(&path, |_| {}).unwrap(), default()),
        folder.path(),
        30.0,
    );
    let files = |rig: &mut Rig| {
        rig.settle();
        ["studies", "exports"].map(|name| storage::json_files(&folder.path().join(name)).is_ok())
    };
    rig.frames(5);
    rig.tap(&[ArrowDown, Enter, ArrowDown, ArrowDown, ArrowDown, Enter, ArrowUp, Enter, Enter]);
    assert_eq!(files(&mut rig), [true, true]);
    rig.tap(&[ArrowDown, ArrowDown, Enter, ArrowDown, Enter]);
    assert_eq!(files(&mut rig), [false, false]);
}
