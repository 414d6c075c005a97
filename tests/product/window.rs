//! The real window, on an X server of its own, with real key presses and screenshots.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbImage;
use rescue_elite::study::{Outcome, PlayLog};

use crate::program::PROGRAM;

/// Only a hung game takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

const MENU_ORANGE: [u8; 3] = [0xf2, 0x7a, 0x26];
const HEART_RED: [u8; 3] = [0xf0, 0x38, 0x4f];
const LOGO_YELLOW: [u8; 3] = [0xff, 0xe9, 0x8a];
/// The color of the word on the map's hint button.
const HINT_PINK: [u8; 3] = [0xff, 0x9d, 0xf0];
const COLLIDER_GREEN: [u8; 3] = [0, 0xff, 0];

/// Left, top, right and bottom, in a window of 1280 x 720.
type Area = [u32; 4];
const HEARTS: Area = [0, 0, 120, 60];
const LOGO: Area = [0, 60, 500, 260];
const PAUSE_TOP_ROW: Area = [440, 150, 840, 310];
const ALL: Area = [0, 0, 1280, 720];

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn wait_for(what: &str, mut is_so: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !is_so() {
        assert!(Instant::now() < deadline, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

impl Process {
    fn ends_well(&mut self) {
        wait_for("the game to quit", || self.0.try_wait().unwrap().is_some());
        assert!(self.0.wait().unwrap().success());
    }
}

struct Desk {
    display: String,
    _server: Process,
}

impl Desk {
    fn new() -> Self {
        let arguments =
            ["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"];
        let mut server = Process(
            Command::new("Xvfb")
                .args(arguments)
                .stdout(Stdio::piped())
                .spawn()
                .expect("Xvfb is installed"),
        );
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { display: format!(":{number}"), _server: server }
    }

    fn open(&self, folder: &tempfile::TempDir, arguments: &[&str]) -> Process {
        let mut game = Command::new(PROGRAM);
        Process(
            game.args(arguments)
                .args(["--data-dir", "data"])
                .current_dir(folder)
                .env("DISPLAY", &self.display)
                .env_remove("WAYLAND_DISPLAY")
                .spawn()
                .unwrap(),
        )
    }

    fn run(&self, line: &str) -> Vec<u8> {
        let mut words = line.split(' ');
        let output = Command::new(words.next().unwrap())
            .args(words)
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .output()
            .unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Takes screenshots until one shows `what`.
    fn see(&self, what: &str, test: impl Fn(&RgbImage) -> bool) -> RgbImage {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let shot = image::load_from_memory(
                &self.run("import -silent -window root -quality 10 png24:-"),
            )
            .unwrap()
            .into_rgb8();
            if test(&shot) {
                return shot;
            } else if Instant::now() > deadline {
                let path = format!("{}/window-failure.png", env!("CARGO_TARGET_TMPDIR"));
                shot.save(&path).unwrap();
                panic!("never saw {what}; the last screenshot is {path}");
            }
        }
    }
}

fn count(shot: &RgbImage, [left, top, right, bottom]: Area, color: [u8; 3]) -> usize {
    let is_near = |x, y| shot.get_pixel(x, y).0.iter().zip(color).all(|(a, b)| a.abs_diff(b) <= 3);
    (top..bottom).map(|y| (left..right).filter(|&x| is_near(x, y)).count()).sum()
}

/// Only the map has the button for a hint.
fn is_map(shot: &RgbImage) -> bool {
    count(shot, [1130, 610, 1280, 660], HINT_PINK) > 100
}

#[test]
#[ignore = "needs Xvfb, xdotool and ImageMagick"]
fn title_level_pause_overlay_quit() {
    let (desk, folder) = (Desk::new(), tempfile::tempdir().unwrap());
    let mut game = desk.open(&folder, &[]);
    let title = desk.see("the title", |shot| {
        count(shot, LOGO, LOGO_YELLOW) > 1500 && count(shot, ALL, MENU_ORANGE) > 3000
    });
    assert!(count(&title, HEARTS, HEART_RED) < 400);

    desk.run("xdotool search --onlyvisible --name Rescue windowfocus --sync key --delay 400 Down Down Return Return");
    desk.see("the map", is_map);
    desk.run("xdotool key Tab");
    let is_flying = |shot: &RgbImage| {
        count(shot, HEARTS, HEART_RED) > 400 && count(shot, PAUSE_TOP_ROW, MENU_ORANGE) < 5000
    };
    desk.see("the daily level", is_flying);
    // The gauge shortens only once the helicopter has left its pad.
    let gauge = |shot: &RgbImage| count(shot, [128, 30, 260, 31], MENU_ORANGE);
    let full = gauge(&desk.see("a full tank", |shot| gauge(shot) >= 118));
    desk.run("xdotool keydown Up sleep 0.4 keyup Up");
    desk.see("fuel burning", |shot| gauge(shot) < full);

    desk.run("xdotool key Escape");
    let paused = desk.see("the pause menu", |shot| count(shot, PAUSE_TOP_ROW, MENU_ORANGE) > 8000);
    assert_eq!(count(&paused, ALL, COLLIDER_GREEN), 0);
    desk.run("xdotool key --delay 400 F5 F1 F3");
    let panel = |shot: &RgbImage| count(shot, [900, 60, 1280, 300], MENU_ORANGE) > 6000;
    let has_state = |shot: &RgbImage| count(shot, [0, 490, 320, 590], [0xf4, 0xf1, 0xe8]) > 300;
    desk.see("the overlays", |shot| {
        panel(shot) && has_state(shot) && count(shot, ALL, COLLIDER_GREEN) > 500
    });

    desk.run("xdotool key --delay 400 Escape Up Return");
    game.ends_well();
    let logs: Vec<_> = std::fs::read_dir(folder.path().join("data/logs")).unwrap().collect();
    let log = PlayLog::load(logs[0].as_ref().unwrap().path()).unwrap();
    crate::report::assert_fits_the_schema(&logs[0].as_ref().unwrap().path());
    let attempt = &log.attempts[0];
    assert_eq!(
        (logs.len(), log.attempts.len(), attempt.outcome, attempt.pilot.simulated),
        (1, 1, Outcome::Quit, false)
    );
    assert!(
        log.levels[0].name.starts_with("RE3-")
            && attempt.path.last().unwrap().y < attempt.path[0].y - 10
    );
    assert!(
        crate::program::run(&folder, "replay data/logs --verify")
            .succeeds()
            .out
            .contains("matches the log")
    );
}

#[test]
#[ignore = "needs Xvfb, xdotool and ImageMagick"]
fn draw_undo_save_reopen_and_test_fly() {
    const AIR: [u8; 3] = [0x2c, 0x3a, 0x55];
    let [first, second]: [Area; 2] = [[480, 90, 880, 210], [480, 240, 880, 360]];
    let (desk, folder) = (Desk::new(), tempfile::tempdir().unwrap());
    let open = || {
        let game = desk.open(&folder, &["edit", "cave.json"]);
        desk.see("the editor", |shot| {
            count(shot, ALL, AIR) > 30_000 && count(shot, [980, 0, 1280, 80], MENU_ORANGE) > 3000
        });
        desk.run("xdotool search --onlyvisible --name Rescue windowfocus --sync");
        game
    };
    let is_dug = |shot: &RgbImage| [first, second].map(|area| count(shot, area, AIR) > 8000);

    let game = open();
    desk.run("xdotool sleep 0.4 key 4");
    for (y, dug) in [(150, [true, false]), (300, [true, true])] {
        desk.run(&format!(
            "xdotool mousemove 520 {y} sleep 0.5 mousedown 1 sleep 0.5 mousemove 840 {y}"
        ));
        desk.see("a stroke", |shot| is_dug(shot) == dug);
        desk.run("xdotool mouseup 1 sleep 0.5");
    }
    desk.run("xdotool keydown ctrl sleep 0.4 key z");
    desk.see("the second stroke undone", |shot| is_dug(shot) == [true, false]);
    desk.run("xdotool key s sleep 0.4 keyup ctrl");
    wait_for("the file", || folder.path().join("cave.json").exists());
    drop(game);

    let _game = open();
    desk.see("the saved stroke", |shot| is_dug(shot) == [true, false]);
    desk.run("xdotool key t");
    desk.see("the map", is_map);
    desk.run("xdotool key Tab");
    desk.see("the test flight", |shot| count(shot, HEARTS, HEART_RED) > 400);
    desk.run("xdotool keydown Up sleep 0.4 keyup Up key t");
    desk.see("the editor again", |shot| is_dug(shot) == [true, false]);
    let logs = || std::fs::read_dir(folder.path().join("data/logs")).into_iter().flatten();
    let is_logged = |log: PlayLog| {
        log.levels[0].level
            == rescue_elite::level::Level::load(folder.path().join("cave.json")).unwrap()
    };
    wait_for("the log", || {
        logs().any(|file| PlayLog::load(file.unwrap().path()).is_ok_and(is_logged))
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn with_no_graphics_adapter_the_game_gives_advice() {
    let (desk, mut game) = (Desk::new(), Command::new(PROGRAM));
    let output = game
        .env("DISPLAY", &desk.display)
        .envs(["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].map(|name| (name, "none.json")))
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("no graphics adapter"),
        "{output:?}"
    );
}
