//! The tutorial and the campaigns.

use KeyCode::*;

use super::*;

fn level_of(listed: CampaignLevel) -> Level {
    let from_file = listed.file().map(|file| Level::from_json(file).unwrap());
    from_file.unwrap_or_else(|| generate(listed.request().unwrap()).unwrap())
}

#[test]
fn every_campaign_level_is_fair_and_as_listed_and_the_autopilot_beats_its_gold_time() {
    let puzzles = std::iter::successors(Some(CampaignLevel::TUTORIAL), |listed| listed.next());
    let mut resistant = 0;
    for listed in puzzles.chain(Campaign::Second.levels()).chain(Campaign::First.levels()) {
        let (level, listing, title) = (level_of(listed), listed.listing(), listed.title());
        let report = check(&level);
        let measures = report.measures.unwrap();
        assert_eq!(
            (LevelId::of(&level), report.findings, measures.depth, measures.plans),
            (listing.id, vec![], listing.depth, listing.plans),
            "{title}"
        );
        resistant += usize::from(
            listed.thumbnail().is_some() && report.explorer.unwrap().resistance() >= 2.5,
        );
        let attempt = playtest(&level, "", Skill::Expert, 1).attempts.pop().unwrap();
        assert_eq!(
            (attempt.outcome, listed.medal(attempt.ticks)),
            (Outcome::Completed, Medal::Gold),
            "{title}"
        );
    }
    assert!(resistant >= 12, "{resistant}");
}

#[test]
fn each_chapter_opens_on_a_tiny_level_with_a_lesson_and_deepens() {
    use rescue_levels::graph::Mechanics;
    for (chapter, with) in crate::game::modes::campaign::Chapter::ALL.iter().zip(Mechanics::ALL) {
        let levels = Vec::from_iter(chapter.levels());
        assert!(levels.len() == 7 && levels.iter().map(|level| level.listing().depth).is_sorted());
        assert!(
            levels[0].listing().lesson.is_some() && levels[0].request().unwrap().size.rooms() <= 4
        );
        assert!(
            levels.iter().all(|level| level.request().unwrap().puzzle.unwrap().with == Some(with))
        );
        assert_eq!(level_of(levels[1]).hazards().count() > 0, with != Mechanics::NONE);
    }
    let thumbnails = rescue_levels::level::picture::art::Sheet::Thumbnail.frames();
    assert_eq!(Campaign::Current.levels().count(), thumbnails);
}

#[test]
fn continue_goes_on_after_the_furthest_level_and_then_to_what_was_skipped() {
    let (mut progress, levels) = (Progress::default(), Vec::from_iter(Campaign::Current.levels()));
    assert_eq!(CampaignLevel::to_continue(&progress), Some(CampaignLevel::TUTORIAL));
    let mut after = |done: &[CampaignLevel]| {
        let record = super::super::profile::Record::default();
        progress.records.extend(done.iter().map(|level| (level.listing().id, record.clone())));
        CampaignLevel::to_continue(&progress).map(CampaignLevel::number)
    };
    let steps =
        [&[CampaignLevel::TUTORIAL], &levels[..1], &levels[8..9], &levels[27..], &levels[..]];
    assert_eq!(steps.map(&mut after), [Some(1), Some(2), Some(10), Some(2), None]);
}

#[test]
fn a_released_data_folder_keeps_its_record_and_ghost_in_the_first_campaign() {
    let (folder, first) = (tempdir().unwrap(), Campaign::First.levels().next().unwrap());
    let released = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/data-1");
    let ghost = format!("best/{}.json", first.listing().id);
    std::fs::create_dir(folder.path().join("best")).unwrap();
    for name in ["progress.json", &ghost] {
        std::fs::copy(released.join(name), folder.path().join(name)).unwrap();
    }
    let mut rig = Rig::new(folder.path(), 30.0);
    rig.frames(5);
    let before = rig.app.world().resource::<Progress>().records[&first.listing().id].clone();
    rig.tap(&[
        ArrowUp, ArrowUp, ArrowUp, Enter, ArrowUp, ArrowUp, Enter, ArrowUp, ArrowUp, ArrowUp,
        ArrowUp, Enter,
    ]);
    rig.until_flying();
    assert_eq!(rig.session().mission.title(), "1. First Light");
    assert_eq!(rig.get::<GhostPath>().len() as u32, before.best.unwrap().0 + 1);
    fly_like_the_expert(&mut rig);
    let after = &rig.app.world().resource::<Progress>().records[&first.listing().id];
    assert!(after.best <= before.best && after.solutions.is_superset(&before.solutions));
    assert!(after.has_fewest_moves(1) && !before.has_fewest_moves(1));
}

#[test]
fn a_level_of_ones_own_does_not_skip_the_tutorial() {
    let mut progress = Progress::default();
    progress.records.insert(LevelId::of(&Level::blank()), default());
    assert_eq!(CampaignLevel::to_continue(&progress), Some(CampaignLevel::TUTORIAL));
}
