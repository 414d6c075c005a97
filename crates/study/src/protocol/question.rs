//! What a study asks.

use serde::{Deserialize, Serialize};

use crate::Answer;
use crate::participation::Occasion;

/// The most characters that an answer may have.
pub const LONGEST_ANSWER: usize = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    /// The answers to choose from. For a scale these are its numbers, and for free text there are none.
    pub choices: Vec<String>,
    pub scale: Option<Scale>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    /// The scale's name in tables.
    pub name: String,
    /// What its first and last numbers mean.
    pub low: String,
    pub high: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reply {
    /// The index of a choice, counted from 0.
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

/// A question, and where in its study it is asked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AskedQuestion {
    /// When the question was asked, as [`Occasion::name`] gives it.
    asked: String,
    pub question: Question,
}

impl AskedQuestion {
    pub fn new(asked: &str, question: Question) -> Self {
        Self { asked: asked.to_owned(), question }
    }

    /// The question, as far as an answer records it. That is everything but the labels of a scale's ends.
    pub fn of(answer: &Answer) -> Self {
        let Answer { question: text, choices, scale, asked, .. } = answer.clone();
        let scale = scale.map(|name| Scale { name, low: String::new(), high: String::new() });
        Self::new(asked.name(), Question { text, choices, scale })
    }

    /// Whether a report would count the answers to both as answers to one question.
    pub fn shares_name_with(&self, other: &Self) -> bool {
        let ours = &self.question;
        let theirs = &other.question;
        let scales = ours.scale.as_ref().zip(theirs.scale.as_ref());
        self.asked == other.asked
            && (ours.text == theirs.text || scales.is_some_and(|(a, b)| a.name == b.name))
    }

    /// Whether an answer means the same for this as it did for `earlier`.
    pub fn is_answered_like(&self, earlier: &Self) -> bool {
        let scales = self.question.scale.as_ref().zip(earlier.question.scale.as_ref());
        self.question.choices == earlier.question.choices
            && scales.is_none_or(|(new, old)| {
                old.low.is_empty() || (new.low == old.low && new.high == old.high)
            })
    }
}
