//! The editor, worked by keys alone.

use KeyCode::*;
use bevy::window::WindowCloseRequested;

use super::*;
use crate::game::ui::Editor;
use crate::game::{EditorSource, Opening};

impl Rig {
    fn edited(&self) -> Level {
        Level::clone(self.app.world().resource::<Editor>().document.copy.level())
    }
}

fn editor(folder: &TempDir, source: EditorSource) -> Rig {
    let mut rig = Rig::opening(Opening::Editor(source), folder.path(), 20.0);
    rig.until(Page::Editor);
    rig.frames(4);
    rig
}

#[test]
fn unsaved_work_survives_a_crash_and_closing_the_window_asks_first() {
    let folder = tempdir().unwrap();
    let mut rig = editor(&folder, EditorSource::Last);
    rig.tap(&[Tab, Digit4, Space, Digit8, Space]);
    rig.write("so so");
    rig.tap(&[Enter]);
    let drawn = rig.edited();
    assert!(drawn.terrain != Level::blank().terrain && drawn.hints()[0].text == "so so");
    rig.frames(25);
    rig.settle();
    drop(rig);

    let mut rig = editor(&folder, EditorSource::Last);
    assert_eq!(rig.edited(), drawn);
    let window = rig.window();
    rig.app.world_mut().write_message(WindowCloseRequested { window });
    rig.frames(3);
    assert!(rig.page() == Page::Dialog(Dialog::Unsaved) && rig.app.should_exit().is_none());
    rig.tap(&[Enter]);
    rig.quit();
    let [saved] = &storage::json_files(&folder.path().join("levels")).unwrap()[..] else {
        panic!()
    };
    assert_eq!(
        (Level::load(saved).unwrap(), storage::browse(&folder.path().join("drafts")).unwrap()),
        (drawn, vec![])
    );
}

#[test]
fn the_autopilot_tries_the_level_and_a_remix_can_be_undone() {
    let (folder, level) = (tempdir().unwrap(), generate(request()).unwrap());
    let mut rig = editor(&folder, EditorSource::Level(level.clone().into()));
    rig.tap(&[KeyP]);
    rig.until(Page::Flight(Phase::Completed));
    rig.tap(&[KeyT]);
    rig.until(Page::Editor);
    rig.frames(3);
    rig.tap(&[ArrowUp, ArrowUp, ArrowUp, ArrowUp, ArrowUp, ArrowUp, Enter]);
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(120);
    while rig.edited() == level && std::time::Instant::now() < deadline {
        rig.frame();
    }
    assert!(rig.edited().plan().is_none() && check(&rig.edited()).passes());
    rig.key(ControlLeft, ButtonState::Pressed);
    // On a German keyboard Z is where a US one has Y.
    rig.key_marked(KeyY, bevy::input::keyboard::Key::Character("z".into()), ButtonState::Pressed);
    rig.frames(3);
    assert_eq!(rig.edited(), level);
}

#[test]
fn saving_asks_before_it_replaces_what_another_program_wrote() {
    let (folder, level) = (tempdir().unwrap(), Level::blank());
    let path = folder.path().join("cave.json");
    std::fs::write(&path, level.to_json(Format::Native)).unwrap();
    let source = EditorSource::File {
        stored: rescue_levels::level::Stored::new(level, Format::Native).into(),
        path: path.clone(),
    };
    let mut rig = editor(&folder, source);
    // All within one frame.
    let save = |rig: &mut Rig| {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            rig.key(ControlLeft, state);
            rig.key(KeyS, state);
        }
        rig.frames(3);
    };
    rig.tap(&[Tab, Digit4, Space]);
    save(&mut rig);
    assert_eq!((rig.page(), Level::load(&path).unwrap()), (Page::Editor, rig.edited()));

    let theirs = generate(request()).unwrap();
    std::fs::write(&path, theirs.to_json(Format::Native)).unwrap();
    save(&mut rig);
    assert_eq!((rig.page(), Level::load(&path).unwrap()), (Submenu::EditorFile.into(), theirs));
    rig.tap(&[Enter]);
    assert_eq!(Level::load(&path).unwrap(), rig.edited());
}

#[test]
fn a_layout_is_flown_from_the_title_and_starts_a_level_in_the_editor() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("keep.dot");
    std::fs::write(&path, "graph { gate -- yard -- well }").unwrap();
    let opened = || crate::game::host::Opened(path.clone());
    let mut rig = Rig::new(folder.path(), 20.0);
    rig.frames(3);
    rig.app.world_mut().write_message(opened());
    rig.until_flying();
    assert_eq!(rig.session().level().plan().unwrap().room_names, ["gate", "yard", "well"]);

    let mut rig = editor(&folder, EditorSource::Last);
    rig.app.world_mut().insert_resource(NextState::Pending(Dialog::Files));
    rig.frames(2);
    rig.app.world_mut().write_message(opened());
    rig.until(Page::Editor);
    while rig.edited().plan().is_none() {
        assert!(rig.app.world().resource::<crate::game::ui::Board>().0.is_empty());
        rig.frame();
    }
    assert_eq!(rig.edited().plan().unwrap().room_names[2], "well");
}

fn opened(path: &std::path::Path) -> EditorSource {
    EditorSource::File {
        stored: rescue_levels::level::Stored::load(path).unwrap().into(),
        path: path.to_owned(),
    }
}

impl Rig {
    fn paint(&mut self) -> Level {
        self.tap(&[Tab, Digit4, Space, Tab]);
        self.frames(25);
        self.settle();
        self.edited()
    }

    fn save(&mut self) {
        self.key(ControlLeft, ButtonState::Pressed);
        self.tap(&[KeyS]);
        self.key(ControlLeft, ButtonState::Released);
    }
}

#[test]
fn a_second_editor_leaves_the_first_ones_work_which_comes_back_with_its_name_and_format() {
    for is_named in [false, true] {
        let folder = tempdir().unwrap();
        let path = folder.path().join("mine.tmx");
        Level::blank().save(&path, Format::Tiled).unwrap();
        let mut first = editor(&folder, opened(&path));
        let drawn = first.paint();
        let second = editor(&folder, EditorSource::Last);
        assert_eq!(second.edited(), Level::blank());
        second.quit();
        drop(first);
        let mut rig = editor(&folder, if is_named { opened(&path) } else { EditorSource::Last });
        rig.save();
        assert_eq!((rig.page(), Level::load(&path).unwrap()), (Page::Editor, drawn));
    }
}

#[test]
fn a_dropped_file_asks_about_unsaved_work_and_changes_that_are_thrown_away_are_gone() {
    let (folder, level) = (tempdir().unwrap(), generate(request()).unwrap());
    let path = folder.path().join("dropped.json");
    level.save(&path, Format::Native).unwrap();
    let mut rig = editor(&folder, EditorSource::Last);
    rig.paint();
    rig.app.world_mut().write_message(crate::game::host::Opened(path));
    rig.until(Dialog::Unsaved.into());
    rig.frames(3);
    rig.tap(&[ArrowDown, Enter]);
    assert_eq!((rig.page(), rig.edited()), (Page::Editor, level.clone()));

    assert!(rig.paint() != level);
    rig.app.world_mut().insert_resource(NextState::Pending(Submenu::EditorFile));
    rig.frames(3);
    rig.tap(&[ArrowUp, ArrowUp, Enter, ArrowDown, Enter]);
    assert_eq!((rig.page(), rig.edited()), (Dialog::Files.into(), level));
}

#[test]
fn any_name_is_saved_where_the_list_of_levels_shows_it() {
    let folder = tempdir().unwrap();
    let mut rig = editor(&folder, EditorSource::Last);
    for name in ["", ".hidden", "My cave v1.2", "", "Höhle 3/4"] {
        rig.app.world_mut().resource_mut::<Editor>().document.name = name.to_owned();
        rig.save();
    }
    let levels = folder.path().join("levels");
    assert_eq!(
        storage::browse(&levels).unwrap(),
        ["Höhle 3-4.json", "My cave v1.2.json", "hidden.json", "level-1.json", "level-2.json"]
            .map(|name| levels.join(name))
    );
}

#[test]
fn a_cave_that_the_editor_copies_is_flown_from_custom_level() {
    use crate::game::host::{HostRequest, Pasted};
    let folder = tempdir().unwrap();
    let mut rig = editor(&folder, EditorSource::Last);
    let drawn = rig.paint();
    rig.app.world_mut().insert_resource(NextState::Pending(Submenu::EditorFile));
    rig.frames(3);
    rig.tap(&[ArrowDown]);
    rig.key(Enter, ButtonState::Pressed);
    rig.frame();
    let asked = rig.app.world_mut().resource_mut::<Messages<HostRequest>>().drain().last();
    let Some(HostRequest::Copy(text)) = asked else { panic!("{asked:?}") };

    let mut friend = Rig::new(folder.path(), 20.0);
    friend.app.world_mut().insert_resource(NextState::Pending(Submenu::Custom));
    friend.frames(4);
    friend.app.world_mut().write_message(Pasted(text));
    friend.until_flying();
    assert_eq!(friend.session().level(), &drawn);
}

#[test]
fn a_card_of_the_palette_chooses_what_is_placed() {
    let folder = tempdir().unwrap();
    let mut rig = editor(&folder, EditorSource::Last);
    rig.tap(&[[ArrowDown; 5].as_slice(), &[ArrowRight, Enter, Tab, Space]].concat());
    assert_eq!(
        rig.edited().objects().last().unwrap().kind,
        rescue_levels::level::ObjectKind::Heart
    );
}

#[test]
fn no_way_of_starting_a_new_level_saves_over_the_one_that_was_open() {
    let blank = [ArrowUp; 6].as_slice();
    let generated = [ArrowUp; 5].as_slice();
    for keys in [blank, generated] {
        let folder = tempdir().unwrap();
        let path = folder.path().join("levels/mine.json");
        let level = generate(request()).unwrap();
        level.save(&path, Format::Native).unwrap();
        let mut rig = editor(&folder, opened(&path));
        rig.app.world_mut().insert_resource(NextState::Pending(Submenu::EditorFile));
        rig.frames(3);
        rig.tap(&[keys, &[Enter]].concat());
        while rig.edited() == level {
            rig.frame();
        }
        rig.frames(3);
        let drawn = rig.paint();
        rig.save();
        let saved = ["mine", "level-1"]
            .map(|name| Level::load(path.with_file_name(format!("{name}.json"))).unwrap());
        assert_eq!(saved, [level, drawn]);
    }
}

#[test]
fn after_a_recovery_undo_gives_the_level_as_it_was_saved() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("mine.json");
    let level = generate(request()).unwrap();
    level.save(&path, Format::Native).unwrap();
    let drawn = editor(&folder, opened(&path)).paint();
    let mut rig = editor(&folder, EditorSource::Last);
    assert_eq!(rig.edited(), drawn);
    for _ in 0..2 {
        rig.app.world_mut().resource_mut::<Editor>().document.copy.undo();
        assert_eq!(rig.edited(), level);
    }
}
