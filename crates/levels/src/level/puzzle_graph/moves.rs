//! Moves, and following a list of them through the graph.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::{NodeId, PuzzleGraph};
use crate::graph::puzzle::PositionId;
use crate::graph::{Cell, Color};
use crate::level::picture::art::Tint;
use crate::level::{Heading, ObjectId, ObjectKind};
use crate::names::lower_case;

/// What a move does to its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// Presses a button.
    Press,
    /// Takes the cell out of a socket.
    Take,
    /// Puts the cell in a socket.
    Put,
    /// Rides a draft from which there is no way back without another move.
    Draft,
}

/// An edge of a [`PuzzleGraph`]. Its `Display` says it in words, such as "put the cell in blue".
///
/// ```
/// # use rescue_elite::level::{Action, NodeId, PuzzleGraph};
/// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE2-4-2-1".parse()?)?)?;
/// let first = graph.moves(NodeId::START).next().ok_or("no move")?;
/// assert!(first.action == Action::Press && first.to_string().starts_with("press"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PuzzleMove {
    /// The node before it.
    pub source: NodeId,
    /// The node after it.
    pub target: NodeId,
    /// What it does.
    pub action: Action,
    /// The button, socket or draft that the move uses.
    pub object: ObjectId,
    #[serde(skip)]
    #[doc(hidden)]
    pub deed: Deed,
    /// The move leads from the position `from` to the position `to`.
    #[serde(skip)]
    #[doc(hidden)]
    pub from: PositionId,
    #[serde(skip)]
    #[doc(hidden)]
    pub to: PositionId,
}

impl fmt::Display for PuzzleMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deed.fmt(f)
    }
}

/// A move that was asked for where it is not open.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("move {number}, on object {}, is not open; {}", object.0, listed(open))]
#[non_exhaustive]
pub struct ImpossibleMove {
    /// The move's place in the list, counted from 1.
    pub number: usize,
    /// What it was to use.
    pub object: ObjectId,
    /// The moves that were open there.
    pub open: Vec<PuzzleMove>,
}

fn listed(open: &[PuzzleMove]) -> String {
    match open.iter().map(|step| format!("{} ({step})", step.object.0)).unique().join(", ") {
        none if none.is_empty() => "no move is".to_owned(),
        all => format!("the open moves are {all}"),
    }
}

/// What a move does, as a player would say it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deed {
    Press(Color),
    Take(Color),
    Put(Color),
    Ride(Heading),
}

impl Deed {
    /// What using `kind` does while the cell is at `cell`. `None` for an object that no move uses.
    pub fn of(kind: ObjectKind, cell: Cell) -> Option<Self> {
        match kind {
            ObjectKind::Socket { color, .. } if cell == Cell::Carried => Some(Self::Put(color)),
            ObjectKind::Socket { color, .. } => Some(Self::Take(color)),
            ObjectKind::Draft { towards, .. } => Some(Self::Ride(towards)),
            _ => kind.button().map(Self::Press),
        }
    }

    pub fn action(self) -> Action {
        match self {
            Self::Press(_) => Action::Press,
            Self::Take(_) => Action::Take,
            Self::Put(_) => Action::Put,
            Self::Ride(_) => Action::Draft,
        }
    }

    pub fn tint(self) -> Tint {
        match self {
            Self::Press(color) | Self::Take(color) | Self::Put(color) => Tint::of_door(Some(color)),
            Self::Ride(_) => Tint::WIND,
        }
    }
}

impl fmt::Display for Deed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Press(color) => write!(f, "press {color}"),
            Self::Take(color) => write!(f, "take the cell from {color}"),
            Self::Put(color) => write!(f, "put the cell in {color}"),
            Self::Ride(towards) => write!(f, "ride the draft {}", lower_case(towards)),
        }
    }
}

impl PuzzleGraph {
    /// The move that uses `object` at `node`. An object between two areas can lead to either, and then this
    /// gives the better move.
    #[doc(hidden)]
    pub fn move_on(&self, node: NodeId, object: ObjectId) -> Option<PuzzleMove> {
        let own = self.moves(node).filter(|step| step.object == object);
        own.min_by_key(|step| self.moves_left(step.target).unwrap_or(u32::MAX))
    }

    /// The moves that use `objects` in turn, from the start. The last one's target is where they lead.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, ObjectId, PuzzleGraph};
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-4-3-1".parse()?)?)?;
    /// let first = graph.moves(NodeId::START).next().ok_or("no move")?;
    /// assert_eq!(graph.follow(&[first.object])?, [first]);
    /// assert!(graph.follow(&[first.object, ObjectId(999)]).is_err_and(|error| error.number == 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn follow(&self, objects: &[ObjectId]) -> Result<Vec<PuzzleMove>, ImpossibleMove> {
        let mut here = NodeId::START;
        let next = |(number, &object): (usize, &ObjectId)| {
            let impossible = || ImpossibleMove { number, object, open: self.moves(here).collect() };
            self.move_on(here, object).ok_or_else(impossible).inspect(|step| here = step.target)
        };
        (1..).zip(objects).map(next).collect()
    }

    /// The move that a real flight made by using `object` at `here`. `None` for a draft that stays in its area.
    #[doc(hidden)]
    pub fn move_flown(&self, here: NodeId, object: ObjectId) -> Option<PuzzleMove> {
        let situation = self.nodes[here.0].situation;
        // The real hull can reach a little more than the checker's, so a move may come from another position.
        let elsewhere = || {
            let all = self.nodes().flat_map(|node| self.move_on(node, object));
            let unlike = |step: &PuzzleMove| {
                (self.nodes[step.source.0].situation.aboard ^ situation.aboard).count_ones()
            };
            let likest = all.min_by_key(|step| (step.to != situation.position, unlike(step)))?;
            Some(PuzzleMove { source: here, from: situation.position, ..likest })
                .filter(|step| step.action != Action::Draft || step.to != step.from)
        };
        let is_ring = self.map.rings[situation.position.0].contains(&object);
        self.move_on(here, object).or_else(|| if is_ring { None } else { elsewhere() })
    }

    /// Where a real flight that used `objects` in turn has got to.
    #[doc(hidden)]
    pub fn node_after(&self, objects: &[ObjectId]) -> NodeId {
        self.walk(objects).last().map_or(NodeId::START, |last| last.target)
    }

    /// The moves of a real flight that used `objects` in turn.
    #[doc(hidden)]
    pub fn walk(&self, objects: &[ObjectId]) -> Vec<PuzzleMove> {
        let mut here = NodeId::START;
        let next =
            |&object: &ObjectId| self.move_flown(here, object).inspect(|step| here = step.target);
        objects.iter().filter_map(next).collect()
    }
}
