//! What a study asks.

use serde::{Deserialize, Serialize};

use crate::study::Answer;
use crate::study::participation::Occasion;

/// In characters.
pub(crate) const LONGEST_ANSWER: usize = 2000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Question {
    pub text: String,
    /// With none it takes free text. A scale's are its numbers.
    pub choices: Vec<String>,
    pub scale: Option<Scale>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scale {
    /// What tables call it.
    pub name: String,
    /// What its first and last numbers mean.
    pub low: String,
    pub high: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Reply {
    /// Counted from 0.
    Choice(usize),
    Text(String),
}

impl Question {
    pub fn texts(&self) -> impl Iterator<Item = &String> {
        let ends = self.scale.iter().flat_map(|scale| [&scale.low, &scale.high]);
        self.choices.iter().chain([&self.text]).chain(ends)
    }

    /// `None` for empty text, and for a reply that does not fit the question.
    pub fn answered(&self, occasion: &Occasion, reply: &Reply) -> Option<Answer> {
        let (answer, choice) = match reply {
            &Reply::Choice(index) => (self.choices.get(index)?.clone(), Some(index + 1)),
            Reply::Text(text) if text.trim().is_empty() || !self.choices.is_empty() => return None,
            Reply::Text(text) => (text.trim().chars().take(LONGEST_ANSWER).collect(), None),
        };
        Some(Answer {
            question: self.text.clone(),
            choices: self.choices.clone(),
            answer,
            choice,
            asked: occasion.clone(),
            scale: self.scale.as_ref().map(|scale| scale.name.clone()),
        })
    }
}
