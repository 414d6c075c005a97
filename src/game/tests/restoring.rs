//! Backups of the data folder.

use std::fs;
use std::path::Path;

use super::*;
use crate::game::Opening;
use crate::game::host::Opened;
use crate::game::profile::{Progress, Store};

fn restore(rig: &mut Rig, backup: &Path) {
    rig.app.world_mut().write_message(Opened(backup.to_owned()));
    rig.frames(3);
    rig.settle();
}

#[test]
fn a_backup_is_added_to_another_folder_and_nothing_of_either_is_lost() {
    let (mut rig, old) = flying(60.0);
    fly_like_the_expert(&mut rig);
    restore(&mut rig, &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/backup-1.json"));
    let progress = rig.app.world().resource::<Progress>().clone();
    assert!(progress.records.len() > 1);
    rig.app.world_mut().resource_mut::<Store>().back_up();
    rig.quit();
    let backup = storage::json_files(&old.path().join("exports")).unwrap().remove(0);

    let new = tempdir().unwrap();
    fs::create_dir(new.path().join("levels")).unwrap();
    fs::write(new.path().join("levels/mine.json"), "newer work").unwrap();
    let mut rig = Rig::opening(Opening::Title, new.path(), 60.0);
    rig.frames(3);
    let (sound, evil) = (fs::read_to_string(&backup).unwrap(), old.path().join("evil.json"));
    fs::write(&evil, sound.replace("levels/mine", "levels/../../mine")).unwrap();
    restore(&mut rig, &evil);
    assert!(!new.path().join("best").exists());
    restore(&mut rig, &backup);
    restore(&mut rig, &backup);
    assert_eq!((rig.app.world().resource::<Progress>(), logs(&new)), (&progress, logs(&old)));
    let texts = |folder: &TempDir, name: &str| {
        let files = storage::all_files(&folder.path().join(name)).unwrap();
        files.iter().map(|file| fs::read_to_string(file).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(texts(&new, "levels"), ["{}\n", "newer work"]);
    assert_eq!((texts(&new, "best").len(), texts(&new, "best")), (1, texts(&old, "best")));
}

#[test]
fn a_restore_keeps_later_tries_and_settings_and_says_added_only_when_all_is_stored() {
    use KeyCode::*;

    use crate::game::modes::daily::Dailies;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 10.0);
    let fly = |rig: &mut Rig, keys: &[KeyCode]| {
        rig.order(Order::Fly(DailyLevel::of(Day(20_808)).into()));
        rig.until(Submenu::Map.into());
        rig.tap(keys);
        rig.frames(30);
        rig.order(Order::Leave);
        rig.frames(3);
        rig.get::<Dailies>().sum_of_tries(Day(20_808))
    };
    rig.app.world_mut().resource_mut::<Settings>().music = Percent(10);
    rig.app.world_mut().resource_mut::<Settings>().sound = Percent(10);
    let first = fly(&mut rig, &[Tab, ArrowDown]);
    rig.app.world_mut().resource_mut::<Store>().back_up();
    rig.settle();
    rig.app.world_mut().resource_mut::<Settings>().music = Settings::default().music;
    let both = fly(&mut rig, &[KeyH, KeyH, Tab, ArrowDown]);
    let backup = storage::json_files(&folder.path().join("exports")).unwrap().remove(0);
    restore(&mut rig, &backup);
    assert!(both.was_shown_answer && both.time > first.time);
    assert_eq!(rig.get::<Dailies>().sum_of_tries(Day(20_808)), both);
    assert_eq!(rig.get::<Settings>().music, Settings::default().music);

    let new = tempdir().unwrap();
    let mut rig = Rig::new(new.path(), 10.0);
    rig.app.world_mut().write_message(Opened(backup));
    while !rig.get::<crate::game::ui::Board>().0.iter().any(|shown| shown.text.contains("added")) {
        rig.frame();
    }
    let reloaded = Rig::new(new.path(), 10.0);
    assert_eq!(reloaded.get::<Dailies>().sum_of_tries(Day(20_808)), first);
    assert_eq!((reloaded.get::<Settings>().sound, logs(&new).len()), (Percent(10), 1));
}

#[test]
fn play_logs_are_not_taken_for_a_backup() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    rig.app.world_mut().insert_resource(NextState::Pending(Submenu::PlayData));
    rig.app.insert_resource(crate::game::ui::WantsBackup);
    rig.frames(3);
    restore(&mut rig, &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/log-1.json"));
    assert_eq!(
        (rig.page(), rig.get::<crate::game::ui::Board>().0.len()),
        (Submenu::PlayData.into(), 1)
    );
}
