//! Draws each form as one of the game's menus.

use bevy::prelude::*;
use rescue_study::protocol::Study;

use super::Enrolment;
use super::form::{Action, Button, Form, Kind, Press, STILL_SECONDS};
use crate::game::input::Nav;
use crate::game::states::Submenu;
use crate::game::ui::drawing::theme::{FAINT, GOLD, TEXT};
use crate::game::ui::menu::{Menu, Panel, Place};

pub(super) const WIDTH: f32 = 340.0;
/// The most characters of text on one page. A line break counts as a whole line.
const PAGE: usize = 800;
const LINE: usize = 60;

/// Chinese and Japanese have no spaces, and their characters are twice as wide.
fn is_wide(letter: char) -> bool {
    letter >= '\u{2e80}'
}

fn pages(text: &str) -> Vec<String> {
    let mut pages = Vec::<String>::new();
    let mut used = PAGE;
    for word in text.split_inclusive(|letter: char| letter.is_whitespace() || is_wide(letter)) {
        match pages.last_mut() {
            Some(page) if used < PAGE => page.push_str(word),
            _ => {
                pages.push(word.to_owned());
                used = 0;
            }
        }
        let width = word.chars().map(|letter| 1 + usize::from(is_wide(letter))).sum();
        used += if word.ends_with('\n') { LINE } else { width };
    }
    pages
}

#[derive(Default)]
pub(super) struct Screen {
    form: Option<Form>,
    /// Which page of a long text is shown.
    page: usize,
    /// A button whose warning is being shown.
    unconfirmed: Option<Button>,
    /// The time until the form takes input.
    seconds_to_wait: f32,
    has_withdrawn: bool,
}

pub(super) fn home(
    mut panel: Panel,
    mut enrolment: Enrolment,
    mut screen: Local<Screen>,
    mut exit: MessageWriter<AppExit>,
    time: Res<Time<Real>>,
    mouse: Res<ButtonInput<MouseButton>>,
) -> Result {
    let study = enrolment.study();
    let form = Form::due(&study, &mut enrolment);
    if screen.form.as_ref() != Some(&form) {
        let seconds_to_wait = if form.kind == Kind::LevelOver { STILL_SECONDS } else { 0.0 };
        let has_withdrawn = screen.has_withdrawn && form.kind == Kind::Consent;
        *screen = Screen { form: Some(form.clone()), seconds_to_wait, has_withdrawn, ..default() };
        panel.reset_focus();
    }
    if screen.seconds_to_wait > 0.0 {
        let is_still = std::mem::take(&mut *panel.nav) == Nav::default()
            && mouse.get_just_pressed().len() == 0;
        screen.seconds_to_wait =
            if is_still { screen.seconds_to_wait - time.delta_secs() } else { STILL_SECONDS };
    }
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let pages = pages(&form.paragraphs.join("\n"));
    // No answer is preselected, so that consent takes a choice and then a press.
    let is_asking = form.kind == Kind::Consent && screen.page + 1 >= pages.len();
    // A last page with no button of its own would otherwise open on "Withdraw".
    let has_only_exits = form.buttons.is_empty();
    let place = Place {
        first_focus: (!is_asking && !has_only_exits).then_some(0),
        ..Place::centred(&pen, WIDTH)
    };
    let page = screen.page;
    let was_confirming = screen.unconfirmed.is_some();
    let mut pressed: Option<Action> = None;
    panel.show(place, |menu| {
        pressed = match screen.unconfirmed.clone() {
            Some(button) => screen.confirmation(menu, &study, &button),
            None => screen.rows(menu, &study, &form, &pages),
        };
        if is_asking {
            menu.gap();
            menu.note(&study.words.get("choose"), FAINT);
        }
    })?;
    if page != screen.page || was_confirming != screen.unconfirmed.is_some() {
        panel.reset_focus();
    }
    match pressed {
        None => {}
        Some(Action::Decline) => _ = exit.write(AppExit::Success),
        Some(action) => {
            screen.has_withdrawn = action == Action::Withdraw;
            let slot = (action == Action::Agree).then(|| enrolment.next_slot());
            panel.orders.write_batch(Press::of(action, slot).obey(&mut enrolment));
        }
    }
    Ok(())
}

impl Screen {
    fn rows(
        &mut self,
        menu: &mut Menu,
        study: &Study,
        form: &Form,
        pages: &[String],
    ) -> Option<Action> {
        let word = |key: &str| study.words.get(key);
        if self.has_withdrawn {
            menu.note(&word("withdrawn"), GOLD);
        }
        menu.heading(&form.heading, TEXT);
        menu.note(pages.get(self.page).map_or("", String::as_str), TEXT);
        menu.gap();
        let mut pressed: Option<Action> = None;
        if self.page + 1 < pages.len() {
            let place = format!("{} / {}", self.page + 1, pages.len());
            self.page += usize::from(menu.entry(&word("read_on"), &place, FAINT));
            let declines = form.buttons.iter().filter(|button| button.action == Action::Decline);
            pressed = self.buttons(menu, declines);
        } else if form.kind == Kind::Questions {
            menu.link(&word("answer"), Submenu::Survey);
        } else if self.seconds_to_wait > 0.0 {
            return None;
        } else {
            pressed = self.buttons(menu, &form.buttons);
        }
        if self.page > 0 && menu.escape(&word("cancel")) {
            self.page -= 1;
        }
        let Some(participant) = &form.participant else { return pressed };
        menu.gap();
        pressed = pressed.or(self.buttons(menu, &form.exits));
        pressed = pressed.or(menu.button(&word("export")).then_some(Action::Download));
        menu.link(&word("settings"), Submenu::Settings);
        let next_person = Button::with_warning(Action::NewParticipant, study, "new_participant");
        self.buttons(menu, [&next_person]);
        pressed = pressed.or(menu.button(&word("quit")).then_some(Action::Decline));
        menu.gap();
        menu.fact(&word("your_id"), &participant.0, GOLD);
        pressed
    }

    fn buttons<'a>(
        &mut self,
        menu: &mut Menu,
        buttons: impl IntoIterator<Item = &'a Button>,
    ) -> Option<Action> {
        let mut pressed: Option<Action> = None;
        for button in buttons.into_iter().filter(|button| menu.button(&button.label)) {
            match button.warning {
                Some(_) => self.unconfirmed = Some(button.clone()),
                None => pressed = Some(button.action),
            }
        }
        pressed
    }

    /// Going back is the first row, so that a second press by accident loses nothing.
    fn confirmation(&mut self, menu: &mut Menu, study: &Study, button: &Button) -> Option<Action> {
        menu.heading(&button.label, TEXT);
        menu.note(button.warning.as_deref().unwrap_or_default(), TEXT);
        menu.gap();
        if menu.escape(&study.words.get("cancel")) {
            self.unconfirmed = None;
        }
        menu.button(&button.label).then_some(button.action)
    }
}
