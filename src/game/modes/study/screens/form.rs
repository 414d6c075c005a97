//! What a participant sees at each step of a study, in the study's own words, and what each button does.

use std::collections::BTreeSet;

use itertools::Itertools;
use rescue_levels::names::lower_case;
use rescue_study::Participant;
use rescue_study::participation::StudyStep;
use rescue_study::protocol::{Question, Reply, Slot, Study, StudyLevel, StudyTask, Trial};
use serde::{Deserialize, Serialize};

use super::Enrolment;
use crate::game::profile::Topic;
use crate::game::session::Order;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    Consent,
    Questions,
    Level,
    /// A limit has ended the level. The participant may still be pressing keys or clicking, so it takes no
    /// input until they have been still for [`STILL_SECONDS`].
    LevelOver,
    Finished,
}

pub(super) const STILL_SECONDS: f32 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Action {
    Agree,
    Decline,
    /// Goes on past a sheet of questions, or past a level that is over or given up.
    GoOn,
    Fly,
    Stop,
    Withdraw,
    Download,
    /// Only on the desktop, where people take turns at one machine.
    NewParticipant,
}

#[derive(Clone, PartialEq, Serialize)]
pub(super) struct Button {
    pub action: Action,
    pub label: String,
    /// A question that must be confirmed first.
    pub warning: Option<String>,
}

impl Button {
    fn new(action: Action, study: &Study, word: &str) -> Self {
        Self { action, label: study.words.get(word), warning: None }
    }

    pub fn with_warning(action: Action, study: &Study, word: &str) -> Self {
        let warning = Some(study.words.get(&format!("{word}_warning")));
        Self { warning, ..Self::new(action, study, word) }
    }
}

#[derive(Clone, PartialEq, Serialize)]
pub(super) struct Form {
    pub kind: Kind,
    /// `None` until they have agreed.
    pub participant: Option<Participant>,
    pub step: Option<StudyStep>,
    pub heading: String,
    pub paragraphs: Vec<String>,
    pub questions: Vec<Question>,
    /// The first is the usual one.
    pub buttons: Vec<Button>,
    /// Ways to leave the study, which are shown apart from the other buttons.
    pub exits: Vec<Button>,
}

/// What a level's instructions must cover. A fresh cave's hazards are not known yet, and are explained in flight.
fn topics(trial: &Trial) -> BTreeSet<Topic> {
    match &trial.level {
        StudyLevel::Fixed { level, .. } => Topic::all_in(level),
        StudyLevel::Fresh(draw) => {
            let with = draw
                .like
                .puzzle
                .and_then(|puzzle| puzzle.mechanics())
                .unwrap_or(rescue_levels::graph::Mechanics::NONE);
            [
                Some(Topic::Map),
                with.drafts.then_some(Topic::Draft),
                with.cell.then_some(Topic::Cell),
            ]
            .into_iter()
            .flatten()
            .collect()
        }
    }
}

impl Form {
    pub fn due(study: &Study, enrolment: &mut Enrolment) -> Self {
        let task = enrolment.task();
        let word = |key: &str| study.words.get(key);
        let step = task.as_ref().map(StudyTask::step);
        let exits = [
            step.zip(enrolment.current())
                .filter(|(step, enrolled)| enrolled.participation.has_levels_after(*step))
                .map(|_| Button::with_warning(Action::Stop, study, "stop")),
            step.map(|_| Button::with_warning(Action::Withdraw, study, "withdraw")),
        ];
        let blank = Self {
            kind: Kind::Consent,
            participant: enrolment.current().map(|enrolled| enrolled.participant.clone()),
            step,
            heading: study.title.clone(),
            paragraphs: Vec::new(),
            questions: Vec::new(),
            buttons: vec![Button::new(Action::GoOn, study, "next")],
            exits: exits.into_iter().flatten().collect(),
        };
        match task {
            None => Self {
                paragraphs: vec![study.consent.clone()],
                buttons: vec![
                    Button::new(Action::Agree, study, "agree"),
                    Button::new(Action::Decline, study, "decline"),
                ],
                ..blank
            },
            Some(StudyTask::Answer(occasion)) => Self {
                kind: Kind::Questions,
                heading: word("questions"),
                paragraphs: vec![word("skip_note")],
                questions: study.questions_on(&occasion).to_vec(),
                ..blank
            },
            Some(StudyTask::Fly(trial)) => blank.for_level(&trial, study, enrolment),
            Some(StudyTask::Finished) => Self {
                kind: Kind::Finished,
                heading: word("thanks"),
                paragraphs: vec![study.closing.clone()],
                buttons: Vec::new(),
                ..blank
            },
        }
    }

    fn for_level(self, trial: &Trial, study: &Study, enrolment: &Enrolment) -> Self {
        let words = &study.words;
        let limits = trial.terms.limits;
        let spent = enrolment.current().map(|enrolled| enrolled.spent).unwrap_or_default();
        if !limits.allows_another(spent) {
            let heading =
                words.get(if limits.is_out_of_time(spent) { "time_up" } else { "no_attempts" });
            return Self {
                kind: Kind::LevelOver,
                heading,
                paragraphs: vec![words.get("level_over")],
                ..self
            };
        }
        let left = |key: &str, amount: u32| words.counted(key, amount as usize, 0);
        let paragraphs = [
            trial.instructions.clone(),
            Some(words.get(if trial.terms.autopilot {
                "controls_with_autopilot"
            } else {
                "controls"
            })),
            Some(
                topics(trial)
                    .iter()
                    .filter(|&&topic| topic != Topic::Map || !trial.terms.forbids_trials)
                    .map(|topic| words.get(&lower_case(topic)))
                    .join(" "),
            ),
            limits.time_left(spent).map(|time| left("time_limit", time.seconds().ceil() as u32)),
            limits.map_time_left(spent).map(|seconds| left("map_limit", seconds.ceil() as u32)),
            limits.attempts.map(|most| left("attempt_limit", most - spent.attempts)),
        ];
        let mut buttons = vec![Button::new(Action::Fly, study, "fly")];
        buttons
            .extend(enrolment.can_give_up().then(|| Button::new(Action::GoOn, study, "give_up")));
        let kind_of_level = if trial.visit.practice { "practice" } else { "level" };
        Self {
            kind: Kind::Level,
            heading: words.counted(kind_of_level, trial.visit.position, trial.of),
            paragraphs: paragraphs.into_iter().flatten().collect(),
            buttons,
            ..self
        }
    }
}

/// A button that has been pressed, with whatever was filled in.
#[derive(Deserialize)]
pub(super) struct Press {
    pub action: Action,
    /// The participant's ID. With [`Action::Agree`], a server gives this and the slot. On a static host both
    /// are random.
    participant: Option<Participant>,
    slot: Option<Slot>,
    /// The step that the page showed. Another tab may have gone past it.
    step: Option<StudyStep>,
    /// One for each question.
    #[serde(default)]
    replies: Vec<Option<Reply>>,
}

impl Press {
    pub fn of(action: Action, slot: Option<Slot>) -> Self {
        Self { action, participant: None, slot, step: None, replies: Vec::new() }
    }

    /// Returns what the game is to do next, if anything.
    pub fn obey(self, enrolment: &mut Enrolment) -> Option<Order> {
        let task = enrolment.task();
        if self.action != Action::Withdraw
            && self.step.is_some_and(|step| task.as_ref().map(StudyTask::step) != Some(step))
        {
            return None;
        }
        for (number, reply) in self.replies.iter().enumerate() {
            if let (Some(StudyTask::Answer(occasion)), Some(reply)) = (&task, reply) {
                enrolment.answer(occasion, number, reply);
            }
        }
        match (self.action, task) {
            (Action::Agree, None) => enrolment.enrol(
                self.participant.unwrap_or_else(Participant::random),
                self.slot.unwrap_or_else(Slot::random),
            ),
            (Action::GoOn, Some(task)) => enrolment.pass(task.step()),
            (Action::Fly, _) => {
                return enrolment.next_level().map(|level| Order::Fly(level.into()));
            }
            (Action::Stop, _) => enrolment.stop_early(),
            (Action::Withdraw, _) => enrolment.withdraw(),
            (Action::Download, _) => enrolment.export(),
            (Action::NewParticipant, _) => enrolment.dismiss(),
            (Action::Agree | Action::Decline | Action::GoOn, _) => {}
        }
        None
    }
}
