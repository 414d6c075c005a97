//! A participant's screens: consent, progress and the survey.

use bevy::prelude::*;

use super::menu::{Menu, Panel, Place};
use super::theme::{FAINT, GOLD, TEXT};
use crate::game::session::{Enrolment, Order};
use crate::game::states::Submenu;
use crate::study::Answer;
use crate::study::protocol::{Question, Study};

const WIDTH: f32 = 340.0;
/// Characters of consent text on a page, with a line break counted as a whole line.
const PAGE: usize = 800;
const LINE: usize = 60;
const LONGEST_ANSWER: usize = 600;

/// Chinese and Japanese have no spaces, and their characters are twice as wide.
fn is_wide(letter: char) -> bool {
    letter >= '\u{2e80}'
}

fn pages(text: &str) -> Vec<String> {
    let (mut pages, mut used) = (Vec::<String>::new(), PAGE);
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
pub(super) struct HomeState {
    page: usize,
    /// The button for a new participant has been pressed once.
    is_leaving: bool,
}

pub(super) fn home(
    mut panel: Panel,
    mut enrolment: Enrolment,
    mut state: Local<HomeState>,
    mut exit: MessageWriter<AppExit>,
) -> Result {
    let Some(study) = enrolment.study() else { return Ok(()) };
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let shown = |enrolment: &Enrolment, state: &HomeState| {
        enrolment.current().is_none().then_some(state.page)
    };
    let consent_page = shown(&enrolment, &state);
    // No answer is preselected, so that consent takes a choice and then a press.
    let is_asking = consent_page.is_some_and(|page| page + 1 == pages(&study.consent).len());
    let place = Place { first_focus: (!is_asking).then_some(0), ..Place::centred(&pen, WIDTH) };
    panel.show(place, |menu| {
        menu.heading(&study.title, TEXT);
        let quit = if enrolment.current().is_some() {
            progress(menu, &study, &mut enrolment, &mut state);
            "Quit, and resume later"
        } else {
            consent(menu, &study, &mut enrolment, &mut state.page);
            "I do not agree: quit"
        };
        if menu.button(quit) {
            exit.write(AppExit::Success);
        }
        if is_asking {
            menu.gap();
            menu.note("Choose with the arrows or the mouse.", FAINT);
        }
    })?;
    if shown(&enrolment, &state) != consent_page {
        panel.reset_focus();
    }
    Ok(())
}

fn consent(menu: &mut Menu, study: &Study, enrolment: &mut Enrolment, page: &mut usize) {
    let pages = pages(&study.consent);
    menu.note(&pages[*page], TEXT);
    menu.gap();
    if *page + 1 < pages.len() {
        *page +=
            usize::from(menu.entry("Read on", &format!("{} / {}", *page + 1, pages.len()), FAINT));
    } else if menu.button("I agree") {
        enrolment.enrol();
        *page = 0;
    }
    if *page > 0 && menu.escape("Previous page") {
        *page -= 1;
    }
}

fn progress(menu: &mut Menu, study: &Study, enrolment: &mut Enrolment, state: &mut HomeState) {
    let Some(enrolled) = enrolment.current().cloned() else { return };
    let (next, answers) = (enrolment.next_level(), enrolled.participation.answers.len());
    menu.fact("Your ID", &enrolled.participant.0, GOLD);
    menu.fact(
        "Levels completed",
        &format!("{} of {}", enrolled.participation.completed, study.levels.len()),
        TEXT,
    );
    menu.gap();
    if let Some(mission) = next.clone().filter(|mission| menu.entry("Fly", &mission.title(), FAINT))
    {
        menu.order(Order::Fly(mission));
    }
    let label =
        if next.is_some() { "Stop early, and answer the survey" } else { "Answer the survey" };
    if !study.questions.is_empty()
        && menu.entry(label, &format!("{answers} / {}", study.questions.len()), FAINT)
    {
        menu.open(Submenu::Survey);
    }
    if menu.button("Export my data") {
        enrolment.export();
    }
    menu.link("Settings", Submenu::Settings);
    if menu.entry(
        "New participant",
        if state.is_leaving { "again: this ID cannot be resumed" } else { "" },
        FAINT,
    ) && std::mem::replace(&mut state.is_leaving, true)
    {
        enrolment.dismiss();
        state.is_leaving = false;
    }
    state.is_leaving &= menu.is_on_last();
    if (next.is_none() || answers > 0) && !study.closing.is_empty() {
        menu.gap();
        menu.note(&study.closing, GOLD);
    }
}

#[derive(Default)]
pub(super) struct Sheet {
    number: usize,
    /// The free text, once the question has been shown.
    typed: Option<String>,
}

pub(super) fn survey(
    mut panel: Panel,
    mut enrolment: Enrolment,
    mut sheet: Local<Sheet>,
) -> Result {
    let (Some(study), Some(enrolled)) = (enrolment.study(), enrolment.current()) else {
        return Ok(());
    };
    let Question { text, choices, .. } = &study.questions[sheet.number];
    let given =
        enrolled.participation.answers.iter().find(|answer| answer.question == *text).cloned();
    let number = sheet.number;
    let typed = sheet
        .typed
        .get_or_insert_with(|| given.clone().map(|given| given.answer).unwrap_or_default());
    if choices.is_empty() {
        panel.take_typing(typed, LONGEST_ANSWER)?;
    }
    let (mut answer, mut turn_to): (Option<Answer>, Option<usize>) = (None, None);
    let answered = |answer: &str, choice: Option<usize>| {
        Some(Answer {
            question: text.clone(),
            choices: choices.clone(),
            answer: answer.to_owned(),
            choice,
        })
    };
    panel.dialog(WIDTH, |menu| {
        menu.heading(&format!("Question {} of {}", number + 1, study.questions.len()), TEXT);
        menu.note(text, TEXT);
        menu.gap();
        for (index, choice) in choices.iter().enumerate() {
            if menu.entry(
                choice,
                if given.as_ref().and_then(Answer::choice_index) == Some(index) {
                    "your answer"
                } else {
                    ""
                },
                FAINT,
            ) {
                (answer, turn_to) = (answered(choice, Some(index + 1)), Some(number + 1));
            }
        }
        if choices.is_empty() {
            menu.note(&format!("{typed}_"), GOLD);
            menu.text_box("Type your answer", typed);
        }
        menu.gap();
        let onward =
            menu.button(if choices.is_empty() { "Next" } else { "Skip" }).then_some(number + 1);
        // Back from the first question leaves the survey, as going past the last does.
        let back =
            menu.escape("Back").then(|| number.checked_sub(1).unwrap_or(study.questions.len()));
        turn_to = turn_to.or(onward).or(back);
        if choices.is_empty() && turn_to.is_some() {
            answer = answered(typed.trim(), None);
        }
    })?;
    if let Some(answer) = answer {
        let place = |answer: &Answer| {
            study.questions.iter().position(|question| question.text == answer.question)
        };
        enrolment.update(|participation| {
            participation.answers.retain(|old| old.question != *text);
            if answer.choice.is_some() || !answer.answer.is_empty() {
                participation.answers.push(answer);
            }
            participation.answers.sort_by_key(place);
        });
    }
    if let Some(next) = turn_to {
        *sheet = Sheet { number: next % study.questions.len(), typed: None };
        panel.reset_focus();
        if next == study.questions.len() {
            panel.pages.back();
            enrolment.export();
        }
    }
    Ok(())
}
