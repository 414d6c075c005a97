//! A participant's screens in a browser. They are HTML, so that every script, screen readers and
//! phone keyboards work: this says which is due, and `web/site/study.js` draws it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::game::host::{FormSent, HostRequest};
use crate::game::session::{Enrolment, Order};
use crate::game::states::Page;
use crate::json;
use crate::study::Participant;
use crate::study::participation::Step;
use crate::study::protocol::{LONGEST_ANSWER, Question, Reply, Slot, Task, Words};

#[derive(Serialize)]
struct Form<'a> {
    title: &'a str,
    language: &'a Option<String>,
    words: &'a Words,
    participant: Option<&'a Participant>,
    can_stop: bool,
    #[serde(flatten)]
    body: Body<'a>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Body<'a> {
    Consent {
        text: &'a str,
    },
    Questions {
        questions: &'a [Question],
        longest_answer: usize,
    },
    Level {
        practice: bool,
        position: usize,
        of: usize,
        seconds: Option<u32>,
        attempts: Option<u32>,
        can_give_up: bool,
    },
    Finished {
        closing: &'a str,
        completion_url: &'a Option<String>,
    },
}

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
enum Action {
    /// A server gives both, and on a static host they are left to chance.
    Agree {
        participant: Option<Participant>,
        slot: Option<Slot>,
    },
    Answer {
        replies: Vec<Option<Reply>>,
    },
    Fly,
    GiveUp,
    Stop,
    Download,
    Withdraw,
}

/// What a form depends on.
#[derive(PartialEq)]
pub(super) struct Shown(Option<Step>);

pub(super) fn show(
    mut enrolment: Enrolment,
    mut sent: MessageReader<FormSent>,
    mut host: MessageWriter<HostRequest>,
    mut orders: MessageWriter<Order>,
    page: Res<State<Page>>,
    mut shown: Local<Option<Shown>>,
) -> Result {
    let Some(study) = enrolment.study().filter(|_| **page == Page::Study) else {
        sent.clear();
        *shown = None;
        return Ok(());
    };
    for FormSent(text) in sent.read() {
        obey(json::from_text(text)?, &mut enrolment, &mut orders);
    }
    let task = enrolment.task();
    let due = Shown(task.as_ref().map(Task::step));
    // The page sends the files that it finds, so they are all written before it hears of the end.
    if shown.as_ref() == Some(&due) || !enrolment.store.is_idle() {
        return Ok(());
    }
    let spent = enrolment.current().map(|enrolled| enrolled.spent).unwrap_or_default();
    let body = match &task {
        None => Body::Consent { text: &study.consent },
        Some(Task::Answer(occasion)) => Body::Questions {
            questions: study.questions_on(occasion),
            longest_answer: LONGEST_ANSWER,
        },
        Some(Task::Fly(trial)) => Body::Level {
            practice: trial.visit.practice,
            position: trial.visit.position,
            of: trial.of,
            seconds: trial.terms.limits.time_left(spent).map(|left| left.seconds().ceil() as u32),
            attempts: trial.terms.limits.attempts.map(|most| most.saturating_sub(spent.attempts)),
            can_give_up: enrolment.can_give_up(),
        },
        Some(Task::Finished) => Body::Finished {
            closing: &study.closing,
            completion_url: &study.addresses.completion_url,
        },
    };
    let form = Form {
        title: &study.title,
        language: &study.language,
        words: &study.words,
        participant: enrolment.current().map(|enrolled| &enrolled.participant),
        can_stop: due.0.is_some_and(|step| step < Step::End),
        body,
    };
    host.write(HostRequest::ShowForm(json::to_text(&form, 0)));
    *shown = Some(due);
    Ok(())
}

fn obey(action: Action, enrolment: &mut Enrolment, orders: &mut MessageWriter<Order>) {
    match (action, enrolment.task()) {
        (Action::Agree { participant, slot }, None) => {
            enrolment.enrol(
                participant.unwrap_or_else(Participant::random),
                slot.unwrap_or_else(Slot::random),
            );
        }
        (Action::Answer { replies }, Some(Task::Answer(occasion))) => {
            for (number, reply) in replies.iter().enumerate() {
                if let Some(reply) = reply {
                    enrolment.answer(&occasion, number, reply);
                }
            }
            enrolment.pass(Task::Answer(occasion).step());
        }
        (Action::Fly, _) => _ = orders.write_batch(enrolment.next_level().map(Order::Fly)),
        (Action::GiveUp, Some(Task::Fly(trial))) => enrolment.pass(trial.visit.step()),
        (Action::Stop, _) => enrolment.stop_early(),
        (Action::Download, _) => enrolment.export(),
        (Action::Withdraw, _) => enrolment.withdraw(),
        (Action::Agree { .. } | Action::Answer { .. } | Action::GiveUp, _) => {}
    }
}
