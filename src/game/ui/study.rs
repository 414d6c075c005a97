//! A participant's screens on the desktop: consent, progress and the survey.

use bevy::prelude::*;

use super::menu::{Menu, Panel, Place};
use super::theme::{FAINT, GOLD, TEXT};
use crate::game::session::{Enrolment, Order};
use crate::game::states::Submenu;
use crate::study::Answer;
use crate::study::participation::Occasion;
use crate::study::protocol::{LONGEST_ANSWER, Question, Reply, Study, Task};

const WIDTH: f32 = 340.0;
/// Characters of consent text on a page, with a line break counted as a whole line.
const PAGE: usize = 800;
const LINE: usize = 60;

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
        enrolment.enrol_next();
        *page = 0;
    }
    if *page > 0 && menu.escape("Previous page") {
        *page -= 1;
    }
}

fn progress(menu: &mut Menu, study: &Study, enrolment: &mut Enrolment, state: &mut HomeState) {
    let Some(enrolled) = enrolment.current().cloned() else { return };
    let (task, next) = (enrolment.task(), enrolment.next_level());
    let answers =
        enrolled.participation.answers.iter().filter(|answer| answer.asked.is_end()).count();
    let is_between_levels = occasion(enrolment) != Occasion::End;
    menu.fact("Your ID", &enrolled.participant.0, GOLD);
    menu.fact(
        "Levels completed",
        &format!("{} of {}", enrolled.participation.completed, enrolled.participation.levels),
        TEXT,
    );
    menu.gap();
    if let Some(mission) = next.clone().filter(|mission| menu.entry("Fly", &mission.title(), FAINT))
    {
        menu.order(Order::Fly(mission));
    }
    if let Some(task) = task.filter(|_| enrolment.can_give_up())
        && menu.button("Give up this level")
    {
        enrolment.pass(task.step());
    }
    let label =
        if next.is_some() { "Stop early, and answer the survey" } else { "Answer the survey" };
    if is_between_levels {
        menu.link("Answer the questions", Submenu::Survey);
    } else if !study.questions.is_empty()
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
    if ((next.is_none() && !is_between_levels) || answers > 0) && !study.closing.is_empty() {
        menu.gap();
        menu.note(&study.closing, GOLD);
    }
}

/// The questions that are due. The last ones can be answered at any other time.
fn occasion(enrolment: &mut Enrolment) -> Occasion {
    if let Some(Task::Answer(occasion)) = enrolment.task() { occasion } else { Occasion::End }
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
    let occasion = occasion(&mut enrolment);
    let (Some(study), Some(enrolled)) = (enrolment.study(), enrolment.current()) else {
        return Ok(());
    };
    let (questions, number) = (study.questions_on(&occasion), sheet.number);
    let Some(Question { text, choices, scale }) = questions.get(number) else { return Ok(()) };
    let is_given = |answer: &&Answer| answer.asked == occasion && answer.question == *text;
    let given = enrolled.participation.answers.iter().find(is_given).cloned();
    let typed = sheet
        .typed
        .get_or_insert_with(|| given.clone().map(|given| given.answer).unwrap_or_default());
    if choices.is_empty() {
        panel.take_typing(typed, LONGEST_ANSWER)?;
    }
    let (mut reply, mut turn): (Option<Reply>, Option<Turn>) = (None, None);
    panel.dialog(WIDTH, |menu| {
        menu.heading(&format!("Question {} of {}", number + 1, questions.len()), TEXT);
        menu.note(text, TEXT);
        menu.gap();
        for (index, choice) in choices.iter().enumerate() {
            let label = match scale {
                Some(scale) if index == 0 => format!("{choice}  {}", scale.low),
                Some(scale) if index + 1 == choices.len() => format!("{choice}  {}", scale.high),
                _ => choice.clone(),
            };
            let is_chosen = given.as_ref().and_then(Answer::choice_index) == Some(index);
            if menu.entry(&label, if is_chosen { "your answer" } else { "" }, FAINT) {
                (reply, turn) = (Some(Reply::Choice(index)), Some(Turn::On));
            }
        }
        if choices.is_empty() {
            menu.note(&format!("{typed}_"), GOLD);
        }
        menu.gap();
        let onward =
            menu.button(if choices.is_empty() { "Next" } else { "Skip" }).then_some(Turn::On);
        turn = turn.or(onward).or(menu.escape("Back").then_some(Turn::Back));
        if choices.is_empty() && turn.is_some() {
            reply = Some(Reply::Text(typed.clone()));
        }
    })?;
    if let Some(reply) = reply {
        enrolment.answer(&occasion, number, &reply);
    }
    let Some(turn) = turn else { return Ok(()) };
    let next = match turn {
        Turn::On => Some(number + 1).filter(|&next| next < questions.len()),
        Turn::Back => number.checked_sub(1),
    };
    *sheet = Sheet { number: next.unwrap_or(0), typed: None };
    panel.reset_focus();
    if next.is_none() {
        panel.pages.back();
        if turn == Turn::On {
            enrolment.pass(Task::Answer(occasion.clone()).step());
        }
        if occasion.is_end() {
            enrolment.export();
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    On,
    Back,
}
