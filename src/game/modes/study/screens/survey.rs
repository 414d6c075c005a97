//! A sheet of questions on the desktop, one question at a time.

use bevy::prelude::*;
use rescue_study::Answer;
use rescue_study::protocol::{LONGEST_ANSWER, Question, Reply, StudyTask};

use super::Enrolment;
use super::desktop::WIDTH;
use crate::game::ui::drawing::theme::{FAINT, GOLD, TEXT};
use crate::game::ui::menu::{Panel, Typing};

#[derive(Default)]
pub(super) struct Sheet {
    number: usize,
    /// The free text, once the question has been shown.
    typed: Option<String>,
}

pub(super) fn survey(
    mut panel: Panel,
    mut typing: Typing,
    mut enrolment: Enrolment,
    mut sheet: Local<Sheet>,
) -> Result {
    let Some(StudyTask::Answer(occasion)) = enrolment.task() else { return Ok(()) };
    let Some(enrolled) = enrolment.current() else { return Ok(()) };
    let study = enrolment.study();
    let questions = study.questions_on(&occasion);
    let number = sheet.number;
    let Some(Question { text, choices, scale }) = questions.get(number) else { return Ok(()) };
    let is_given = |answer: &&Answer| answer.asked == occasion && answer.question == *text;
    let given = enrolled.participation.answers.iter().find(is_given).cloned();
    let typed = sheet
        .typed
        .get_or_insert_with(|| given.clone().map(|given| given.answer).unwrap_or_default());
    if choices.is_empty() {
        typing.edit(&panel.pens.screen()?, typed, LONGEST_ANSWER);
    }
    let mut reply: Option<Reply> = None;
    let mut turn: Option<Turn> = None;
    let chosen = study.words.get("your_answer");
    panel.dialog(WIDTH, |menu| {
        menu.heading(&study.words.counted("question", number + 1, questions.len()), TEXT);
        menu.note(text, TEXT);
        menu.gap();
        for (index, choice) in choices.iter().enumerate() {
            let label = match scale {
                Some(scale) if index == 0 => format!("{choice}  {}", scale.low),
                Some(scale) if index + 1 == choices.len() => format!("{choice}  {}", scale.high),
                _ => choice.clone(),
            };
            let is_chosen = given.as_ref().and_then(Answer::choice_index) == Some(index);
            if menu.entry(&label, if is_chosen { &chosen } else { "" }, FAINT) {
                reply = Some(Reply::Choice(index));
                turn = Some(Turn::On);
            }
        }
        if choices.is_empty() {
            menu.note(&format!("{typed}_"), GOLD);
        }
        menu.gap();
        let onward = menu
            .button(&study.words.get(if choices.is_empty() { "next" } else { "skip" }))
            .then_some(Turn::On);
        turn = turn.or(onward).or(menu.escape(&study.words.get("cancel")).then_some(Turn::Back));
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
            enrolment.pass(StudyTask::Answer(occasion.clone()).step());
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
