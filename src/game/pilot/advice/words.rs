//! What each hint says.

use rescue_levels::level::puzzle_graph::Deed;
use rescue_levels::level::{IdeaKind, Level, ObjectId, ObjectKind, PuzzleMove, Reason};

use super::Advice;
use super::clue::Clue;

/// Gives words that tell an object from others like it, such as ", by the wreck".
type Place<'a> = &'a dyn Fn(ObjectId) -> String;

/// A first hint, and the objects that it speaks of.
pub(super) struct Obstacle {
    text: String,
    pub marks: Vec<ObjectId>,
}

fn obstacle(text: impl Into<String>, marks: impl IntoIterator<Item = ObjectId>) -> Obstacle {
    Obstacle { text: text.into(), marks: marks.into_iter().collect() }
}

/// Such as "red socket".
fn thing(step: PuzzleMove) -> String {
    match step.deed {
        Deed::Press(color) => format!("{color} button"),
        Deed::Take(color) | Deed::Put(color) => format!("{color} socket"),
        Deed::Ride(_) => "draft".to_owned(),
    }
}

fn marked_people(people: &[ObjectId]) -> &'static str {
    if people.len() == 1 { "the marked person" } else { "the marked people" }
}

impl Clue {
    pub(super) fn obstacle(&self, level: &Level) -> Obstacle {
        let Some(idea) = &self.idea else { return self.obstacle_of_step(level) };
        let thing = thing(self.step);
        let tempting = idea.objects.get(1).copied();
        match idea.kind {
            IdeaKind::DraftTwice => obstacle(
                "One ride on the marked draft is not enough. You must come round to it again, with something changed.",
                [self.step.object],
            ),
            IdeaKind::ButtonTwice => obstacle(
                format!(
                    "One press of the marked {thing} is not enough. You need another color in between, and a way back to it."
                ),
                [self.step.object],
            ),
            IdeaKind::CellTakenBack => obstacle(
                "Putting the cell in once is not enough for par. Its first socket must be one that you can come back to.",
                level.sockets(),
            ),
            IdeaKind::FartherPersonFirst => obstacle(
                "The marked person is quick to reach, but fetching them too early costs moves. Someone else must come first.",
                tempting,
            ),
            IdeaKind::CellOpensExit => obstacle(
                "No blue button gets you out in par. Something else must hold the exit open.",
                level.all(ObjectKind::Exit),
            ),
            IdeaKind::BlueGivenUp => obstacle(
                "You need blue before the end, and cannot keep it. Look for what the marked button opens, besides the exit.",
                idea.objects.first().copied(),
            ),
            IdeaKind::NearerIsWrong => obstacle(
                format!(
                    "The marked {thing} comes within reach first, but no shortest way uses it. Look at where it would leave you."
                ),
                tempting,
            ),
            IdeaKind::RescueTooSoon => obstacle(
                "The marked move reaches a person, but made too soon it is a long way back. Something must be done first.",
                tempting,
            ),
            IdeaKind::WrongDraft => obstacle(
                "The marked draft looks like a way on, but no shortest way rides it. Look at where it would leave you.",
                tempting,
            ),
            _ => self.obstacle_of_step(level),
        }
    }

    /// What goes wrong without the step.
    fn obstacle_of_step(&self, level: &Level) -> Obstacle {
        let exits = level.all(ObjectKind::Exit);
        let Some(Reason { cuts_off, shut_in_by, .. }) = &self.reason else {
            let is_of_its_kind =
                |kind: ObjectKind| kind.name() == level.object(self.step.object).kind.name();
            let text =
                "More than one way finishes, but par needs one of the marked things in particular.";
            return obstacle(text, level.ids(is_of_its_kind));
        };
        if !shut_in_by.is_empty() && matches!(self.step.deed, Deed::Put(_)) {
            let text = "Pressing blue shuts you in. Something else must hold the way home open.";
            return obstacle(text, shut_in_by.clone());
        }
        let trouble = match self.step.deed {
            Deed::Put(_) => "needs more than buttons. Something else must hold a door open.",
            Deed::Take(_) => "is shut for as long as the cell stays where it is.",
            Deed::Press(_) => "depends on one button in particular. Work back from its last door.",
            Deed::Ride(_) => {
                "needs more than open doors. Look at where each draft would leave you."
            }
        };
        if cuts_off.is_empty() {
            obstacle(format!("You can get to each person, but the way home {trouble}"), exits)
        } else {
            obstacle(format!("The way to {} {trouble}", marked_people(cuts_off)), cuts_off.clone())
        }
    }

    fn step_and_reason(&self, place: Place) -> String {
        let step = format!("{}{}", self.step, place(self.step.object));
        let people = self.people_cut_off();
        match (self.idea.as_ref().map(|idea| idea.kind), self.before) {
            (Some(IdeaKind::DraftTwice | IdeaKind::ButtonTwice), Some(before)) => {
                format!(
                    "Every shortest way has to {step}, twice. One of them does so again straight after \"{before}\"."
                )
            }
            (Some(IdeaKind::CellTakenBack), _) => {
                format!(
                    "First {step}. Take it back when it has done its work there, because it is needed again."
                )
            }
            (Some(IdeaKind::CellOpensExit), _) => {
                format!(
                    "For par, {step}. That holds the exit open, and leaves you free to use another color."
                )
            }
            (Some(IdeaKind::BlueGivenUp), _) => {
                format!(
                    "Once blue has done its work, {step}. No shortest way keeps blue from its first press on."
                )
            }
            (Some(IdeaKind::FartherPersonFirst), _) => {
                format!("For par, {step}. That reaches the person who must come first.")
            }
            (Some(IdeaKind::RescueTooSoon), _) => {
                format!("For par, {step}, in place of going for the person at once.")
            }
            _ => match &self.reason {
                None => format!("For par, {step}. Every way without that is longer."),
                Some(_) if people.is_empty() => {
                    format!("You must {step}. Without that, there is no way out with everyone.")
                }
                Some(_) => format!(
                    "You must {step}. Without that, nothing reaches {}.",
                    marked_people(people)
                ),
            },
        }
    }
}

impl Advice {
    /// The hint's text. `flown` is the number of moves that come before the plan's own.
    pub fn words(&self, flown: usize, level: &Level, place: Place) -> String {
        let right = |moves: usize| match (moves, if flown == 0 { "first" } else { "next" }) {
            (1, which) => format!("Your {which} move is right."),
            (_, which) => format!("Your {which} {moves} moves are right."),
        };
        match *self {
            Self::Obstacle(ref clue) => clue.obstacle(level).text,
            Self::Step(ref clue) => clue.step_and_reason(place),
            Self::LacksNothing => {
                "No one step is missing from your plan. Ask again to hear how much of it is right."
                    .to_owned()
            }
            Self::Right { moves: 0, wrong: None } => {
                "You have planned no move yet. Ask again for the first.".to_owned()
            }
            Self::Right { moves: 0, .. } => format!("Move {} is not on a shortest way.", flown + 1),
            Self::Right { moves, wrong: None } => right(moves),
            Self::Right { moves, .. } => {
                format!("{} Move {} is not.", right(moves), flown + moves + 1)
            }
            Self::Next { moves, step } => {
                format!("For move {}, {step}{}.", flown + moves + 1, place(step.object))
            }
            Self::Done { moves } => format!("No move is needed after move {}.", flown + moves),
            Self::Trapped => "There is no way to finish from here. Restart the level.".to_owned(),
            Self::TooLarge => "This level is too large for hints on the map.".to_owned(),
            Self::Lost => {
                "There is no hint for this spot. Fly into the open, and ask again.".to_owned()
            }
        }
    }
}
