//! A level's ideas: surprising things that are true of every shortest way, or of every way at all.

mod finding;
#[cfg(test)]
mod tests;

use std::fmt;

use serde::Serialize;

use self::finding::Finder;
use super::{Deed, PuzzleGraph, PuzzleMove};
use crate::level::ObjectId;

/// Something that a player must see to finish in par. Its `Display` says it in a line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Idea {
    /// What is true.
    pub kind: IdeaKind,
    /// The objects that the idea is about. Each [`IdeaKind`] says what they are.
    pub objects: Vec<ObjectId>,
    /// The move of a shortest way in which the idea is used.
    #[serde(skip)]
    pub step: PuzzleMove,
}

/// The kinds of [`Idea`], with the most telling first. Blue is the color that opens the exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum IdeaKind {
    /// Every shortest way rides this draft twice.
    DraftTwice,
    /// Every shortest way presses this button twice.
    ButtonTwice,
    /// Every shortest way puts the cell in twice. These are the sockets of one of them.
    CellTakenBack,
    /// Every shortest way fetches the first person before the second, though the second takes fewer moves to reach.
    FartherPersonFirst,
    /// Unless the cell goes into this socket, the people who follow it in the list cannot be reached.
    CellOpensWayToPerson,
    /// Every shortest way ends with the cell holding blue open, and blue not active. This is the socket of one of them.
    CellOpensExit,
    /// Unless the cell goes into this socket, each person can be reached, but there is no way out with them all.
    CellHoldsWayHome,
    /// Every shortest way presses another color while blue is active. These are the two buttons of one of them.
    BlueGivenUp,
    /// Of two buttons or sockets of one color, every shortest way uses the first. None uses the second, which takes fewer moves to reach.
    NearerIsWrong,
    /// Somewhere on a shortest way, using the first object is right. Using the second there reaches a person,
    /// but adds three moves or more.
    RescueTooSoon,
    /// Two drafts are open at some node of a shortest way. Every shortest way rides the first, and none the second.
    WrongDraft,
}

impl PuzzleGraph {
    /// The ideas from the start on, with the most telling first, and at most one of each kind. A level that is easy, or
    /// cannot be finished, has none.
    ///
    /// ```
    /// # use rescue_elite::level::PuzzleGraph;
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-8-3-1".parse()?)?)?;
    /// let idea = graph.ideas().into_iter().next().ok_or("no idea")?;
    /// println!("{idea} It is about the objects {:?}.", idea.objects);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ideas(&self) -> Vec<Idea> {
        let mut ideas = Finder::new(self).map(|finder| finder.ideas()).unwrap_or_default();
        ideas.sort_by_key(|idea| idea.kind);
        ideas
    }
}

impl fmt::Display for Idea {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let thing = match self.step.deed {
            Deed::Press(color) => format!("{color} button"),
            Deed::Take(color) | Deed::Put(color) => format!("{color} socket"),
            Deed::Ride(_) => "draft".to_owned(),
        };
        match self.kind {
            IdeaKind::DraftTwice => write!(f, "One draft is ridden twice."),
            IdeaKind::ButtonTwice => write!(f, "One {thing} is pressed twice."),
            IdeaKind::CellTakenBack => write!(f, "The cell is taken back, and used again."),
            IdeaKind::FartherPersonFirst => {
                write!(f, "The person who is harder to reach comes first.")
            }
            IdeaKind::CellOpensWayToPerson => {
                write!(f, "The cell in the {thing} opens the way to a person.")
            }
            IdeaKind::CellOpensExit => {
                write!(f, "The cell opens the exit, in place of a blue button.")
            }
            IdeaKind::CellHoldsWayHome => {
                write!(f, "The cell in the {thing} holds the way home open.")
            }
            IdeaKind::BlueGivenUp => {
                write!(f, "Blue opens the exit, but has to be given up on the way.")
            }
            IdeaKind::NearerIsWrong => write!(f, "The nearer {thing} is the wrong one."),
            IdeaKind::RescueTooSoon => write!(f, "Going straight for a person is the long way."),
            IdeaKind::WrongDraft => write!(f, "Of two drafts, only one is on a shortest way."),
        }
    }
}
