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
