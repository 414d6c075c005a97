//! The editor's file menu, and the question before work is lost.

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::graph::Size;
use rescue_levels::level::working_copy::Edit;
use rescue_levels::level::{Format, Level, Theme};
use rescue_platform::entropy::fresh_seed;

use super::actions::{EditorActions, LONGEST_TEXT, Leaving};
use super::autosave::LeftOver;
use super::{Document, Editor, EditorSource};
use crate::game::host::HostRequest;
use crate::game::profile::Notice;
use crate::game::session::Predictor;
use crate::game::states::Dialog;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::game::ui::menu::{Menu, Panel, Typing};

/// Says what saving would replace. Returns whether the level was saved.
fn save_row(menu: &mut Menu, actions: &mut EditorActions) -> bool {
    let clash = actions.editor.document.clash(&actions.store);
    if let Some(clash) = clash {
        menu.note(clash.warning(), DANGER);
    }
    menu.button(if clash.is_some() { "Save, replacing that file" } else { "Save" })
        && actions.save()
}

pub(super) fn files(
    mut panel: Panel,
    mut typing: Typing,
    mut actions: EditorActions,
    predictor: Res<Predictor>,
    mut rooms: Local<Option<u8>>,
    mut has_left_over: Local<bool>,
) -> Result {
    if panel.is_new() {
        *has_left_over = LeftOver::all(&actions.store).next().is_some();
    }
    let Editor { document, checker, .. } = &mut *actions.editor;
    checker.follow(document.copy.level(), &predictor.0);
    typing.edit(&panel.pens.screen()?, &mut actions.editor.document.name, LONGEST_TEXT);
    panel.backdrop()?;
    panel.dialog(300.0, |menu| {
        menu.heading("File and map", TEXT);
        menu.note(&format!("Type a name or a path: {}_", actions.editor.document.name), GOLD);
        menu.text_box("Type a name", &actions.editor.document.name);
        if save_row(menu, &mut actions) {
            menu.close();
        }
        if menu.is_in_browser() && menu.button("Download") {
            let Document { copy, format, .. } = &actions.editor.document;
            let path = actions.editor.document.path(&actions.store);
            match copy.level().to_text(*format) {
                Ok(text) => actions.store.export_level(path.file_name().unwrap_or_default(), text),
                Err(cause) => {
                    _ = actions.notices.write(Notice::Trouble(format!("This level {cause}.")))
                }
            }
        }
        if actions.editor.checker.is_broken() {
            menu.note(
                "This cave is broken: a friend may not be able to finish it. The map marks why.",
                DANGER,
            );
        }
        let as_text = menu.entry("Copy as text", "for a friend's Custom level", FAINT);
        let as_link = menu.has_links && menu.button("Copy a link to this cave");
        match (as_text || as_link).then(|| actions.editor.document.copy.level().to_cave_text()) {
            Some(Ok(text)) if as_link => menu.ask_host(HostRequest::CopyCaveLink(text)),
            Some(Ok(text)) => menu.ask_host(HostRequest::Copy(text)),
            Some(Err(error)) => _ = actions.notices.write(Notice::Trouble(error.to_string())),
            None => {}
        }
        let Editor { document, view, .. } = &mut *actions.editor;
        let formats = &[Format::Native, Format::Classic, Format::Tiled]
            [..if menu.is_in_browser() { 2 } else { 3 }];
        menu.choice("Format", &mut document.format, formats.iter().copied(), |format| {
            format!("{format:?}")
        });
        menu.gap();
        let level = document.copy.level().clone();
        let mut theme = level.theme();
        let mut wraps = level.terrain().wraps();
        menu.choice("Rock", &mut theme, Theme::ALL, |theme| format!("{theme:?}"));
        menu.switch("Wrap round sideways", &mut wraps);
        let grows = menu.entry(
            "Enlarge the map",
            &format!("{} x {}", level.terrain().width(), level.terrain().height()),
            FAINT,
        );
        let edits = [
            (theme != level.theme(), Edit::Theme(theme)),
            (wraps != level.terrain().wraps(), Edit::Wrap(wraps)),
            (grows, Edit::Grow),
        ];
        for (_, edit) in edits.into_iter().filter(|(is_asked, _)| *is_asked) {
            document.copy.apply_alone(edit);
        }
        if grows {
            view.refit();
        }
        menu.gap();
        menu.note("New level", GOLD);
        if menu.button("Start blank") {
            actions.start_new(menu, Level::blank());
        }
        let rooms = rooms.get_or_insert(6);
        if menu.button("Start from a generated level") {
            actions.editor.new_level.generate(Request::sized(fresh_seed(), Size::usual(*rooms)));
            menu.close();
        }
        menu.choice("    Rooms", rooms, 2..=Size::MAX_ROOMS, |rooms| rooms.to_string());
        if menu.entry("Start from a layout", "a DOT file", FAINT) {
            actions.editor.wants_layout = true;
            menu.open(Dialog::Files);
        }
        if menu.button("Open a level file") {
            actions.ask_to_leave(menu, Leaving::OpenFile);
        }
        if *has_left_over && menu.button("Recover other unsaved work") {
            actions.ask_to_leave(menu, Leaving::Open(EditorSource::Last));
        }
        menu.back();
    })
}

pub(super) fn unsaved(mut panel: Panel, mut actions: EditorActions) -> Result {
    panel.backdrop()?;
    panel.dialog(260.0, |menu| {
        menu.heading("Save your level?", TEXT);
        menu.note(&actions.editor.document.path(&actions.store).display().to_string(), FAINT);
        let is_settled = save_row(menu, &mut actions) | menu.button("Throw the changes away");
        if is_settled || menu.escape("Keep editing") {
            menu.close();
        }
        if let Some(leaving) = actions.editor.pending.take_if(|_| is_settled) {
            actions.leave(menu, leaving);
        }
    })
}
