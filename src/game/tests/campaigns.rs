//! The tutorial and both campaigns.

use KeyCode::*;

use super::*;

fn level_of(listed: CampaignLevel) -> Level {
    let from_file = listed.file().map(|file| Level::from_json(file).unwrap());
    from_file.unwrap_or_else(|| generate(listed.request().unwrap()).unwrap())
}

#[test]
fn every_campaign_level_is_fair_and_as_listed_and_the_autopilot_beats_its_gold_time() {
    let puzzles = std::iter::successors(Some(CampaignLevel::TUTORIAL), |listed| listed.next());
    for listed in puzzles.chain(Campaign::First.levels()) {
        let (level, listing, title) = (level_of(listed), listed.listing(), listed.title());
        let report = check(&level);
        let measures = report.measures.unwrap();
        assert_eq!(
            (LevelId::of(&level), report.findings, measures.depth, measures.plans),
            (listing.id, vec![], listing.depth, listing.plans),
            "{title}"
        );
        let attempt = playtest(&level, "", Skill::Expert, 1).attempts.pop().unwrap();
        assert_eq!(
            (attempt.outcome, listed.medal(attempt.ticks)),
            (Outcome::Completed, Medal::Gold),
            "{title}"
        );
    }
}

#[test]
fn the_campaign_deepens_and_most_of_it_has_two_plans() {
    let listings = Vec::from_iter(Campaign::Second.levels().map(CampaignLevel::listing));
    assert!(listings.iter().map(|listing| listing.depth).is_sorted() && listings[19].depth >= 9);
    assert!(listings.iter().filter(|listing| listing.plans >= 2).count() >= 12);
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
    rig.tap(&[Enter, ArrowUp, ArrowUp, Enter, ArrowUp, Enter]);
    rig.until(Page::FLYING);
    assert_eq!(rig.session().mission.title(), "1. First Light");
    assert_eq!(rig.get::<GhostPath>().len() as u32, before.best.0 + 1);
    fly_like_the_expert(&mut rig);
    let after = &rig.app.world().resource::<Progress>().records[&first.listing().id];
    assert!(after.best <= before.best && after.solutions.is_superset(&before.solutions));
    assert!(after.has_fewest_moves(1) && !before.has_fewest_moves(1));
}
