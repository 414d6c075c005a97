//! Kills a copy of the game while it saves, again and again.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use rescue_levels::level::working_copy::Edit;
use rescue_levels::level::{Tile, TilePos};

use super::*;
use crate::game::profile::Store;
use crate::game::ui::Editor;
use crate::game::{EditorSource, Opening};

const FOLDER: &str = "RESCUE_ELITE_VICTIM";
const READY: &str = "saving now";

/// Changes the settings, the progress, the autosave and the log in every frame, until it is killed.
fn save_without_end(folder: &Path) {
    let mut rig = Rig::opening(Opening::Editor(EditorSource::Last), folder, 4.0);
    rig.until(Page::Editor);
    rig.order(Order::Fly(Mission::Test { level: Level::blank().into(), autopilot: false }));
    rig.until_flying();
    rig.key(KeyCode::ArrowDown, ButtonState::Pressed);
    for count in 0..100_000 {
        let world = rig.app.world_mut();
        world.resource_mut::<Settings>().music = Percent(count as u8 % 100);
        world.resource_mut::<Progress>().longest_endless += 1;
        let at = TilePos::new(count % 100, 3);
        world.resource_mut::<Editor>().document.copy.apply_alone(Edit::Paint {
            from: at,
            to: at,
            size: 1,
            tile: [Tile::Air, Tile::Breakable, Tile::Rock][count as usize % 3],
        });
        if count % 20 == 19 {
            rig.order(Order::Restart);
        }
        rig.frame();
        if count == 10 {
            rig.settle();
        } else if count > 10 && !rig.app.world().resource::<Store>().is_idle() {
            println!("{READY}");
        }
    }
}

#[test]
#[ignore = "takes a minute"]
fn every_file_opens_after_each_of_100_kills() {
    if let Some(folder) = std::env::var_os(FOLDER) {
        return save_without_end(folder.as_ref());
    }
    let (folder, mut saved) = (tempdir().unwrap(), 0);
    for round in 0..100 {
        let mut victim = Command::new(std::env::current_exe().unwrap());
        victim
            .args(["--ignored", "--nocapture", "every_file_opens_after"])
            .env(FOLDER, folder.path())
            .stdout(Stdio::piped());
        let mut victim = victim.spawn().unwrap();
        let mut lines = BufReader::new(victim.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains(READY)));
        std::thread::sleep(Duration::from_micros(730 * round));
        victim.kill().unwrap();
        victim.wait().unwrap();

        let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
        serde_json::from_slice::<Settings>(&read("settings.json")).unwrap();
        let progress: Progress = serde_json::from_slice(&read("progress.json")).unwrap();
        assert!(std::mem::replace(&mut saved, progress.longest_endless) < saved);
        for file in storage::json_files(&folder.path().join("drafts")).unwrap() {
            assert!(Level::load(file).unwrap().terrain != Level::blank().terrain);
        }
        assert!(logs(&folder).iter().all(|log| log.attempts.len() == 1));
        std::fs::remove_dir_all(folder.path().join("logs")).unwrap();
    }
}
