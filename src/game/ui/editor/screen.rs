//! The editor's main screen: the map, its shortcuts and the side menu.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Align2, vec2};
use rescue_levels::level::Level;
use rescue_levels::level::working_copy::Edit;
use rescue_levels::remix::{Along, Markov, Method};
use rescue_platform::entropy::fresh_seed;
use rescue_study::Device;

use super::Editor;
use super::actions::{EditorActions, LONGEST_TEXT, Leaving};
use super::canvas::Canvas;
use super::tools::TOOLS;
use crate::game::input::{CONTROL_KEYS, Layout};
use crate::game::jobs::Remix;
use crate::game::session::{Mission, Order, Predictor};
use crate::game::states::Submenu;
use crate::game::ui::drawing::theme::{BODY, FAINT, GOLD, INK};
use crate::game::ui::menu::{Panel, Place, Split, Typing};

const WIDTH: f32 = 132.0;
const ZOOM_STEP: f32 = 4.0 / 3.0;

/// Keys and buttons that the editor takes for itself.
#[derive(SystemParam)]
pub(super) struct Shortcuts<'w, 's> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    layout: Res<'w, Layout>,
    gamepads: Query<'w, 's, &'static Gamepad>,
}

impl Shortcuts<'_, '_> {
    fn pressed(&self, button: GamepadButton) -> bool {
        self.gamepads.iter().any(|pad| pad.just_pressed(button))
    }

    fn has_control(&self) -> bool {
        self.keys.any_pressed(CONTROL_KEYS)
    }

    fn is_applying(&self) -> bool {
        self.keys.pressed(KeyCode::Space)
            || self.gamepads.iter().any(|pad| pad.pressed(GamepadButton::South))
    }
}

pub(super) fn show(
    mut panel: Panel,
    mut typing: Typing,
    mut actions: EditorActions,
    shortcuts: Shortcuts,
    predictor: Res<Predictor>,
) -> Result {
    let pen = panel.pens.screen()?;
    pen.painter.rect_filled(pen.screen(), 0.0, INK);
    let Split { picture: area, menu: place } = Place::beside(pen.screen().shrink(4.0), WIDTH);
    let Editor { document, tools, view, checker, remix, .. } = &mut *actions.editor;
    let copy = &mut document.copy;

    let was_writing = tools.writing.is_some();
    if let Some(hint) = tools.writing {
        let mut text =
            copy.level().hints().get(hint).map(|hint| hint.text.clone()).unwrap_or_default();
        typing.edit(&pen, &mut text, LONGEST_TEXT);
        copy.apply(Edit::Write { hint, text });
        let nav = std::mem::take(&mut *panel.nav);
        tools.writing.take_if(|_| nav.accept || nav.back);
    }
    // The key that ends a test flight is still down in the first frame back.
    let is_listening = !was_writing && !panel.is_new();
    let key = |mark: char| is_listening && shortcuts.layout.pressed(mark);
    let chord = |letter: char| is_listening && shortcuts.layout.pressed_with_control(letter);
    tools.tool = ('1'..='9').position(key).map_or(tools.tool, |index| TOOLS[index]);
    if !was_writing
        && (shortcuts.keys.just_pressed(KeyCode::Tab)
            || shortcuts.pressed(GamepadButton::Select)
            || (panel.nav.back && view.cursor.is_some()))
    {
        view.toggle_cursor();
        panel.nav.back = false;
    }
    let nav = if view.cursor.is_some() || shortcuts.has_control() || "szy".chars().any(chord) {
        std::mem::take(&mut *panel.nav)
    } else {
        default()
    };

    let mut canvas = Canvas { view, area };
    let stride =
        if tools.drag.is_some() || !shortcuts.keys.pressed(KeyCode::ShiftLeft) { 1 } else { 8 };
    let pointer = canvas.follow(
        &pen,
        copy.level(),
        nav.step * stride,
        !was_writing && (shortcuts.is_applying() || nav.accept),
        tools.drag.is_some(),
    );
    if key('-') || shortcuts.pressed(GamepadButton::LeftTrigger) {
        canvas.zoom(ZOOM_STEP.recip(), area.center());
    }
    if key('+') || key('=') || shortcuts.pressed(GamepadButton::RightTrigger) {
        canvas.zoom(ZOOM_STEP, area.center());
    }
    match pointer {
        Some(pointer) => tools.work(pointer, copy),
        // The first finger of a pinch has already used the tool, so that edit is taken back.
        None if canvas.view.is_pinched && tools.drag.take().is_some() => copy.cancel_step(),
        None => tools.release(copy),
    }
    if let Some(level) = remix.poll(&mut actions.notices) {
        copy.apply_alone(Edit::Replace(level.into()));
        tools.path.clear();
        canvas.view.refit();
    }
    checker.follow(copy.level(), &predictor.0);
    let clipped = pen.on(pen.painter.with_clip_rect(area));
    canvas.draw_tiles(&clipped, copy.level());
    canvas.draw_things(&clipped, copy.level(), tools);
    if !canvas.view.hides_graph {
        checker.draw_graph(&clipped, &|point| canvas.locate(point));
    }
    if let Some(pointer) = pointer {
        canvas.preview(&clipped, copy.level(), tools, pointer.at);
    }
    checker.draw(&clipped, area, &|point| canvas.locate(point));
    let help = if panel.device() == Device::Touch {
        "Two fingers: move and zoom"
    } else if tools.writing.is_some() {
        "Type the text. | breaks a line, and Enter ends it."
    } else if canvas.view.cursor.is_some() {
        "Arrows: move    Space: use the tool    - +: zoom    Tab: menu"
    } else {
        "Right button: erase    Wheel: zoom    Middle: pan    Tab: use keys"
    };
    let top = area.center_top() + vec2(0.0, 14.0);
    clipped.write(top, Align2::CENTER_TOP, help, BODY, FAINT, area.width());

    let name =
        format!("{}{}", document.title(), if document.is_unsaved() { " (not saved)" } else { "" });
    clipped.write(
        area.left_top() + vec2(2.0, 2.0),
        Align2::LEFT_TOP,
        &name,
        BODY,
        GOLD,
        area.width(),
    );

    panel.show(place.at_top(), |menu| {
        let Editor { document, tools, view, remix, .. } = &mut *actions.editor;
        if let Some(hint) = tools.writing.and_then(|hint| document.copy.level().hints().get(hint)) {
            menu.text_box("Type the text", &hint.text);
        }
        tools.rows(menu);
        if menu.shortcut("Undo", "Ctrl Z") || chord('z') {
            document.copy.undo();
        }
        if menu.shortcut("Redo", "Ctrl Y") || chord('y') {
            document.copy.redo();
        }
        view.hides_graph ^= menu.shortcut("Room graph", "G") || key('g');
        let level = document.copy.level().clone();
        for (label, letter, name, autopilot) in
            [("Test flight", 't', "T", false), ("Let the autopilot try", 'p', "P", true)]
        {
            if menu.shortcut(label, name) || key(letter) {
                menu.order(Order::Fly(Mission::Test { level: level.clone(), autopilot }));
            }
        }
        let along =
            if tools.path.len() > 1 { Along::Drawn(tools.path.clone()) } else { Along::Graph };
        let markov =
            if along == Along::Graph { "Remix by pattern" } else { "Remix along the path" };
        let mut by_pattern = Markov::default();
        by_pattern.along = along;
        for (label, method) in
            [("Remix by pieces", Method::Trp(default())), (markov, Method::Markov(by_pattern))]
        {
            if menu.entry(label, if remix.is_pending() { "..." } else { "" }, GOLD) {
                remix.remix(Remix { level: Level::clone(&level), method, seed: fresh_seed() });
            }
        }
        menu.gap();
        let wants_save = menu
            .shortcut(if document.is_unsaved() { "Save *" } else { "Save" }, "Ctrl S")
            || chord('s');
        let needs_name = wants_save && document.clash(&actions.store).is_some();
        if wants_save && !needs_name {
            actions.save();
        }
        let made = actions.editor.new_level.poll(&mut actions.notices);
        if let Some(level) = menu.button("New level").then(Level::blank).or(made) {
            actions.start_new(menu, level);
        }
        if menu.button("File and map") || needs_name {
            menu.open(Submenu::EditorFile);
        }
        if menu.escape("Leave the editor") {
            actions.ask_to_leave(menu, Leaving::Title);
        }
    })
}
