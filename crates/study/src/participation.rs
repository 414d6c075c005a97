//! What one participant did and said in a study.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::outline::Outline;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Design {
    /// Each participant has one condition.
    #[default]
    Between,
    /// Each participant has every condition, one after another.
    Within,
}

/// How the conditions, and the levels in each, are put in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Fixed,
    Random,
    LatinSquare,
}

/// A participant's number, which decides their conditions and order. However many slots are in use, they are
/// spread over the conditions and orders as evenly as possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slot(pub u32);

impl Slot {
    /// A random place in the design, for when no server or machine counts the participants.
    pub fn random() -> Self {
        Self((rescue_platform::entropy::entropy() >> 40) as u32)
    }
}

/// A name that says nothing about the person.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Participant(pub String);

/// A hash of the ID of someone who has left. A file can recognise them by it without holding their ID.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ParticipantHash(String);

impl Participant {
    #[doc(hidden)]
    pub fn hashed(&self) -> ParticipantHash {
        let mut hash = rescue_levels::random::Fingerprint::default();
        hash.add(self.0.as_bytes());
        ParticipantHash(format!("{:016x}", hash.value()))
    }

    #[doc(hidden)]
    pub fn random() -> Self {
        Self(format!("P{:010x}", rescue_platform::entropy::entropy() >> 24))
    }
}

impl fmt::Display for Participant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What a participant said to one question.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The question's text.
    pub question: String,
    /// What could be chosen. A question with no choices takes free text.
    pub choices: Vec<String>,
    /// A choice, or the text.
    pub answer: String,
    /// Which of the choices, counted from 1. A log of version 1 can lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<usize>,
    /// Where in the study it was asked.
    #[serde(default, skip_serializing_if = "Occasion::is_end")]
    #[doc(hidden)]
    pub asked: Occasion,
    /// The scale's name in tables. `None` unless the question is a scale.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub scale: Option<String>,
}

/// A point at which a study asks questions.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(tag = "when", rename_all = "snake_case")]
pub enum Occasion {
    Before,
    AfterLevel(Visit),
    #[default]
    End,
}

impl Occasion {
    pub fn is_end(&self) -> bool {
        *self == Self::End
    }

    pub fn visit(&self) -> Option<&Visit> {
        if let Self::AfterLevel(visit) = self { Some(visit) } else { None }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Before => "before",
            Self::AfterLevel(_) => "after_level",
            Self::End => "end",
        }
    }
}

/// A level's place in one participant's study.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Visit {
    /// Counted from 1. Practice levels are counted apart from the others.
    pub position: usize,
    /// A practice level is left out of a report's figures.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub practice: bool,
    /// The name of its condition, if the study has conditions.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
}

impl Visit {
    #[doc(hidden)]
    pub fn step(&self) -> StudyStep {
        let position = self.position;
        if self.practice {
            StudyStep::Practice { position }
        } else {
            StudyStep::Level { position, flown: false }
        }
    }
}

/// What a participant is to do next. Earlier steps compare as less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(tag = "step", rename_all = "snake_case")]
pub enum StudyStep {
    Before,
    Practice {
        position: usize,
    },
    Level {
        position: usize,
        /// Whether the level has been flown, so that its questions come next.
        flown: bool,
    },
    End,
    Finished,
}

impl fmt::Display for StudyStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Before => write!(f, "the first questions"),
            Self::Practice { position } => write!(f, "practice level {position}"),
            Self::Level { position, flown: false } => write!(f, "level {position}"),
            Self::Level { position, flown: true } => write!(f, "the questions on level {position}"),
            Self::End => write!(f, "the last questions"),
            Self::Finished => write!(f, "the end"),
        }
    }
}

/// What a participant was assigned, and where they are in it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Standing {
    pub slot: Slot,
    pub design: Design,
    /// All of the study's conditions, in the order in which it lists them.
    pub conditions: Vec<String>,
    /// The participant's own conditions, in the order in which they get them.
    pub assigned: Vec<String>,
    pub at: StudyStep,
    /// Where they chose to skip the remaining levels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<StudyStep>,
    /// This and `main_measure` are the study's, for its report. A log of version 3 or lower can lack them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub main_measure: Option<String>,
    /// Tells studies with one title apart. A log of version 4 or lower can lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub study_key: Option<String>,
    /// A short record of the study. `None` in a log from before version 0.4.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outline: Option<Outline>,
}

impl Standing {
    /// The rules of a condition, or with `None` those of a study that has no conditions.
    pub fn rules_in(&self, condition: Option<&str>) -> Option<super::rules::FlightRules> {
        let place = self.conditions.iter().position(|name| Some(name.as_str()) == condition);
        Some(self.outline.as_ref()?.conditions.get(place.unwrap_or(0))?.rules)
    }
}

impl Answer {
    /// Which of the choices, counted from 0. Where a log does not say, it is the first with that text.
    #[doc(hidden)]
    pub fn choice_index(&self) -> Option<usize> {
        let stated = self.choice.and_then(|number| number.checked_sub(1));
        stated.or_else(|| self.choices.iter().position(|choice| *choice == self.answer))
    }
}

/// How far one participant got in a study.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Participation {
    /// The study's title.
    pub title: String,
    /// When they agreed to the consent text, in milliseconds since 1970.
    pub consented: u64,
    /// The number of levels in the study.
    pub levels: usize,
    /// How many of those they completed.
    pub completed: usize,
    /// Questions that they skipped are left out.
    pub answers: Vec<Answer>,
    /// What the participant was assigned, and how far they got. A log of version 1 can lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub standing: Option<Standing>,
}

impl Participation {
    #[doc(hidden)]
    pub fn slot(&self) -> Slot {
        self.standing.as_ref().map_or(Slot(0), |standing| standing.slot)
    }

    #[doc(hidden)]
    pub fn at(&self) -> StudyStep {
        match &self.standing {
            Some(standing) => standing.at,
            None if self.completed >= self.levels => StudyStep::End,
            None => StudyStep::Level { position: self.completed + 1, flown: false },
        }
    }

    /// Whether any level is still to be flown at `step`.
    #[doc(hidden)]
    pub fn has_levels_after(&self, step: StudyStep) -> bool {
        step < StudyStep::Level { position: self.levels, flown: true }
    }

    /// Where they chose to skip the remaining levels, if they did and any remained.
    #[doc(hidden)]
    pub fn stopped_at(&self) -> Option<StudyStep> {
        self.standing.as_ref()?.stopped.filter(|&step| self.has_levels_after(step))
    }

    /// The step at which the participant left. `None` if they have been through every level.
    #[doc(hidden)]
    pub fn left_at(&self) -> Option<StudyStep> {
        match &self.standing {
            Some(standing) => {
                self.stopped_at().or(Some(standing.at).filter(|&at| at != StudyStep::Finished))
            }
            None => Some(self.at()).filter(|&at| at != StudyStep::End),
        }
    }

    /// Whether the two can be of one study, as far as their logs say.
    pub(crate) fn shares_study_with(&self, other: &Self) -> bool {
        let agree = |a: &Standing, b: &Standing| {
            let keys = a.study_key.as_ref().zip(b.study_key.as_ref());
            let outlines = a.outline.as_ref().zip(b.outline.as_ref());
            a.design == b.design
                && a.conditions == b.conditions
                && keys.is_none_or(|(a, b)| a == b)
                && outlines.is_none_or(|(a, b)| a == b)
        };
        let standings = self.standing.as_ref().zip(other.standing.as_ref());
        self.title == other.title && standings.is_none_or(|(a, b)| agree(a, b))
    }

    /// Whether this record of the participant has got at least as far as `other`.
    #[doc(hidden)]
    pub fn follows(&self, other: &Self) -> bool {
        self.at().cmp(&other.at()).then(self.answers.len().cmp(&other.answers.len())).is_ge()
    }
}
