//! What one participant did and said in a study.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::random::entropy;

/// A name that says nothing about the person.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Participant(pub String);

impl Participant {
    pub(crate) fn random() -> Self {
        Self(format!("P{:010x}", entropy() >> 24))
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
    /// Which of the choices, counted from 1. Logs of the first release do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<usize>,
}

impl Answer {
    /// Which of the choices, counted from 0. Where a log does not say, it is the first with that text.
    pub(crate) fn choice_index(&self) -> Option<usize> {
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
    /// How many of those they completed, in order.
    pub completed: usize,
    /// Questions that they skipped are left out.
    pub answers: Vec<Answer>,
}
