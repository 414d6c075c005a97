//! Rooms, doors, buttons and the sizes that a graph may have.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::mechanics::{Additions, Draft, Socket};

/// A room's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RoomId(pub u8);

impl RoomId {
    /// The room that holds the start and the exit.
    pub const START: Self = Self(0);

    /// For indexing a list that has one entry for each room.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

impl fmt::Display for RoomId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "room {}", self.0)
    }
}

/// The color of a door or a button. Files store it as a number from 0 to 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
#[allow(missing_docs)]
pub enum Color {
    Blue,
    Red,
    Green,
    Yellow,
}

impl Color {
    /// Every color, in the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Blue, Self::Red, Self::Green, Self::Yellow];
    /// The color that opens the exit.
    pub const EXIT: Self = Self::Blue;

    /// The color's number.
    pub fn index(self) -> usize {
        self as usize
    }
}

impl From<Color> for u8 {
    fn from(color: Color) -> Self {
        color as u8
    }
}

impl TryFrom<u8> for Color {
    type Error = GraphError;

    fn try_from(number: u8) -> Result<Self, GraphError> {
        Self::ALL.get(usize::from(number)).copied().ok_or(GraphError::NoSuchColor(number))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["blue", "red", "green", "yellow"][self.index()])
    }
}

/// A way between two rooms, in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Door {
    /// One end. In a graph, the lower of the two.
    pub a: RoomId,
    /// The other end.
    pub b: RoomId,
    /// The color that must be active to pass, or `None` for a door that is always open.
    pub color: Option<Color>,
}

impl Door {
    /// A door with its ends in order.
    pub fn new(a: RoomId, b: RoomId, color: Option<Color>) -> Self {
        Self { a: a.min(b), b: a.max(b), color }
    }

    /// The room behind this door as seen from `room`, if the door is in that room.
    pub fn beyond(self, room: RoomId) -> Option<RoomId> {
        (self.a == room).then_some(self.b).or((self.b == room).then_some(self.a))
    }
}

/// A button, which makes its color the active one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Button {
    /// The room that the button is in.
    pub room: RoomId,
    /// The color that the button makes active.
    pub color: Color,
}

/// A number of rooms and colors for which good graphs exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "UncheckedSize")]
pub struct Size {
    rooms: u8,
    colors: u8,
}

#[derive(Deserialize)]
struct UncheckedSize {
    rooms: u8,
    colors: u8,
}

impl TryFrom<UncheckedSize> for Size {
    type Error = SizeError;

    fn try_from(size: UncheckedSize) -> Result<Self, SizeError> {
        Self::new(size.rooms, size.colors)
    }
}

impl Size {
    /// The most rooms that a search can be asked for.
    pub const MAX_ROOMS: u8 = 24;
    /// The most colors that a graph can have.
    pub const MAX_COLORS: u8 = Color::ALL.len() as u8;

    /// Checks that a good graph of this size can be made.
    pub fn new(rooms: u8, colors: u8) -> Result<Self, SizeError> {
        if !(2..=Self::MAX_ROOMS).contains(&rooms) {
            Err(SizeError::Rooms(rooms))
        } else if !(1..=Self::MAX_COLORS).contains(&colors) {
            Err(SizeError::Colors(colors))
        } else if colors >= rooms {
            Err(SizeError::TooManyColors { rooms, colors })
        } else {
            Ok(Self { rooms, colors })
        }
    }

    /// The nearest size to `rooms`, with the colors that suit it.
    #[doc(hidden)]
    pub fn usual(rooms: u8) -> Self {
        Self { rooms: rooms.clamp(2, Self::MAX_ROOMS), colors: Self::usual_colors(rooms) }
    }

    /// The number of colors that suits so many rooms.
    pub(crate) fn usual_colors(rooms: u8) -> u8 {
        match rooms {
            ..=3 => 1,
            4..=6 => 2,
            7..=11 => 3,
            12.. => 4,
        }
    }

    /// The number of rooms.
    pub fn rooms(self) -> u8 {
        self.rooms
    }

    /// The number of colors.
    pub fn colors(self) -> u8 {
        self.colors
    }
}

/// Why there is no good graph of some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SizeError {
    #[error("a level has 2 to {max} rooms, not {0}", max = Size::MAX_ROOMS)]
    Rooms(u8),
    #[error("a level has 1 to {max} colors, not {0}", max = Size::MAX_COLORS)]
    Colors(u8),
    #[error(
        "{rooms} rooms and {colors} colors cannot be made: no good room graph is known with as \
         many colors as rooms; ask for more rooms or fewer colors"
    )]
    TooManyColors { rooms: u8, colors: u8 },
}

/// Why some doors and buttons are not a room graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum GraphError {
    #[error("a room graph has 1 to {max} rooms and 1 to 4 colors", max = RoomGraph::MAX_ROOMS)]
    Size,
    #[error("there is no {0}")]
    NoSuchRoom(RoomId),
    #[error("there is no color {0}")]
    NoSuchColor(u8),
    #[error("a door joins {0} to itself")]
    Loop(RoomId),
    #[error("{0} has two doors or two buttons of the same kind")]
    Twice(RoomId),
    #[error("a room graph has at most {max} doors", max = RoomGraph::MAX_DOORS)]
    TooManyDoors,
    #[error("a room graph has at most {max} sockets", max = RoomGraph::MAX_SOCKETS)]
    TooManySockets,
    #[error("\"cell\" is {0}, and there is no socket with that index")]
    NoSuchSocket(usize),
}

/// Rooms joined by doors, with the buttons that open them. It may have drafts, sockets and the cell too.
///
/// [`Self::measures`] and [`Self::explorer_runs`] follow all the rules. [`Self::solutions`],
/// [`Self::assess`] and [`Self::grade`] come from the thesis, and know only doors and buttons.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct RoomGraph {
    pub(super) rooms: u8,
    pub(super) colors: u8,
    pub(super) doors: Vec<Door>,
    pub(super) buttons: Vec<Button>,
    #[serde(flatten)]
    pub(super) additions: Additions,
}

impl RoomGraph {
    /// The most rooms of any graph, such as a designer's layout.
    pub const MAX_ROOMS: u8 = 80;
    /// The most doors. It is more than a planar graph of that many rooms can have, unless doors are parallel.
    pub(crate) const MAX_DOORS: usize = 256;

    /// Whether it has more rooms than a search can be asked for.
    pub(crate) fn is_wide(&self) -> bool {
        self.rooms > Size::MAX_ROOMS
    }

    /// Like [`Self::new`], with as many colors as the doors and buttons need, and at least `least_colors`.
    pub(crate) fn with_parts(
        rooms: u8,
        least_colors: u8,
        doors: Vec<Door>,
        buttons: Vec<Button>,
    ) -> Result<Self, GraphError> {
        let used = doors
            .iter()
            .filter_map(|door| door.color)
            .chain(buttons.iter().map(|button| button.color));
        let colors = used.map(|color| u8::from(color) + 1).fold(least_colors, u8::max);
        Self::new(rooms, colors, doors, buttons)
    }

    pub(super) fn empty(rooms: u8, colors: u8) -> Self {
        Self {
            rooms,
            colors,
            doors: Vec::new(),
            buttons: Vec::new(),
            additions: Additions::default(),
        }
    }

    /// Checks the parts against the model. The graph need not be a good one.
    pub fn new(
        rooms: u8,
        colors: u8,
        doors: Vec<Door>,
        buttons: Vec<Button>,
    ) -> Result<Self, GraphError> {
        if !(1..=Self::MAX_ROOMS).contains(&rooms) || !(1..=Size::MAX_COLORS).contains(&colors) {
            return Err(GraphError::Size);
        }
        if doors.len() > Self::MAX_DOORS {
            return Err(GraphError::TooManyDoors);
        }
        let exists = |room: RoomId, color: Option<Color>| {
            if room.0 >= rooms {
                return Err(GraphError::NoSuchRoom(room));
            }
            match color.map(u8::from) {
                Some(number) if number >= colors => Err(GraphError::NoSuchColor(number)),
                _ => Ok(()),
            }
        };
        let doors: Vec<Door> = doors.iter().map(|d| Door::new(d.a, d.b, d.color)).collect();
        for (index, door) in doors.iter().enumerate() {
            exists(door.b, door.color)?;
            if door.a == door.b {
                return Err(GraphError::Loop(door.a));
            }
            if doors[..index].contains(door) {
                return Err(GraphError::Twice(door.a));
            }
        }
        for (index, button) in buttons.iter().enumerate() {
            exists(button.room, Some(button.color))?;
            if buttons[..index].contains(button) {
                return Err(GraphError::Twice(button.room));
            }
        }
        Ok(Self { doors, buttons, ..Self::empty(rooms, colors) })
    }

    /// The number of rooms.
    pub fn room_count(&self) -> u8 {
        self.rooms
    }

    /// The number of colors.
    pub fn color_count(&self) -> u8 {
        self.colors
    }

    /// Every room, from the start room up.
    pub fn rooms(&self) -> impl Iterator<Item = RoomId> + use<> {
        (0..self.rooms).map(RoomId)
    }

    /// Every door.
    pub fn doors(&self) -> &[Door] {
        &self.doors
    }

    /// Every button.
    pub fn buttons(&self) -> &[Button] {
        &self.buttons
    }

    /// The same graph with all its parts in order, so that equal graphs compare equal.
    pub fn sorted(mut self) -> Self {
        self.doors.sort();
        self.buttons.sort();
        self.additions.sort();
        self
    }
}

#[derive(Deserialize)]
struct Unchecked {
    rooms: u8,
    colors: u8,
    doors: Vec<Door>,
    buttons: Vec<Button>,
    #[serde(default)]
    drafts: Vec<Draft>,
    #[serde(default)]
    sockets: Vec<Socket>,
    #[serde(default)]
    cell: Option<usize>,
    #[serde(default)]
    people: Vec<RoomId>,
}

impl TryFrom<Unchecked> for RoomGraph {
    type Error = GraphError;

    fn try_from(raw: Unchecked) -> Result<Self, GraphError> {
        Self::new(raw.rooms, raw.colors, raw.doors, raw.buttons)?
            .with_drafts(raw.drafts)?
            .with_sockets(raw.sockets, raw.cell)?
            .with_people(raw.people)
    }
}
