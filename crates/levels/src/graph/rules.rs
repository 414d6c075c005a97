//! The rules of the puzzle. They are stated here and nowhere else.
//!
//! For example, after a red button is touched, a red door can be crossed and a green one cannot:
//! [`Switches::after`] says the first part, and [`Switches::allows`] the second. `docs/architecture.md` says how to add a rule.

use std::ops::{Index, IndexMut};

use super::model::Color;

/// Everything that decides which doors are open: the active color, and where the cell is.
///
/// A level gives them as play begins, and says what a touch makes of them.
///
/// ```
/// use rescue_elite::graph::Color;
/// use rescue_elite::level::{ObjectId, ObjectKind};
///
/// let level = rescue_elite::generate::generate("RE2-4-2-1".parse()?)?;
/// let red = level.objects().iter().position(|object| object.kind == ObjectKind::Button { color: Color::Red });
/// let first = level.first_switches();
/// let pressed = level.changes(ObjectId(red.ok_or("no red button")?), first).ok_or("no change")?;
/// assert!(pressed.is_open(Color::Red) && !first.is_open(Color::Red));
/// assert_eq!((pressed.active(), pressed.held(), pressed.carries_cell()), (Some(Color::Red), None, false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Switches {
    active: Option<Color>,
    cell: Cell,
}

/// Where the power cell is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cell {
    /// The level has none.
    #[default]
    Absent,
    Carried,
    In(SocketId),
}

/// One of a level's sockets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SocketId {
    /// The socket's index among all of the level's sockets.
    pub number: u8,
    pub color: Color,
}

/// Something that changes the [`Switches`] when the helicopter touches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// A button, which makes its color the active one.
    Button(Color),
    /// A socket. A touch takes the cell out if it is there, or puts it in if the player carries it.
    Socket(SocketId),
}

/// What decides whether a door is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lock {
    /// It is open while this color is active, or while the cell is in a socket of this color.
    OpenedBy(Color),
}

/// A way from one place to another. A `Direction` is the room that is flown to in a room graph, and a
/// heading in a cave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passage<Direction> {
    pub lock: Option<Lock>,
    /// `None` if it can be flown both ways.
    pub only_towards: Option<Direction>,
}

impl Switches {
    /// The switches at the start of a level that has no cell.
    #[doc(hidden)]
    pub const START: Self = Self::with_active(None);
    /// Every setting of the switches in a level that has no cell.
    pub(crate) const WITHOUT_CELL: [Self; 5] = [
        Self::START,
        Self::with_active(Some(Color::Blue)),
        Self::with_active(Some(Color::Red)),
        Self::with_active(Some(Color::Green)),
        Self::with_active(Some(Color::Yellow)),
    ];

    pub(crate) const fn with_active(active: Option<Color>) -> Self {
        Self { active, cell: Cell::Absent }
    }

    /// The switches at the start of a level whose cell is in `socket`.
    pub(crate) fn first(socket: Option<SocketId>) -> Self {
        Self { active: None, cell: socket.map_or(Cell::Absent, Cell::In) }
    }

    /// Every setting of the switches in a level that begins with `self` and has these sockets. They come in the
    /// order of [`Self::index`].
    pub(crate) fn all(self, sockets: impl Iterator<Item = SocketId>) -> Vec<Self> {
        if self.cell == Cell::Absent {
            return Self::WITHOUT_CELL.into();
        }
        let cells = [Cell::Carried].into_iter().chain(sockets.map(Cell::In));
        cells.flat_map(|cell| Self::WITHOUT_CELL.map(|plain| Self { cell, ..plain })).collect()
    }

    /// The number of settings that the switches can have in a level with this many sockets.
    pub(crate) fn count(sockets: usize) -> usize {
        (1 + sockets) * Self::WITHOUT_CELL.len()
    }

    #[doc(hidden)]
    pub fn cell(self) -> Cell {
        self.cell
    }

    /// The color of the doors that the cell holds open.
    #[inline]
    pub fn held(self) -> Option<Color> {
        if let Cell::In(socket) = self.cell { Some(socket.color) } else { None }
    }

    /// The color of the last button that was pressed.
    pub fn active(self) -> Option<Color> {
        self.active
    }

    /// The place of this setting in [`Self::all`]. The checksums of stored logs include it, so it must not
    /// change.
    #[inline]
    #[doc(hidden)]
    pub fn index(self) -> usize {
        let cell =
            if let Cell::In(socket) = self.cell { usize::from(socket.number) + 1 } else { 0 };
        cell * Self::WITHOUT_CELL.len() + self.active.map_or(0, |color| color.index() + 1)
    }

    /// Whether doors of `color` are open.
    pub fn is_open(self, color: Color) -> bool {
        self.opens(Lock::OpenedBy(color))
    }

    /// Whether the player has the cell.
    pub fn carries_cell(self) -> bool {
        self.cell == Cell::Carried
    }

    #[inline]
    #[doc(hidden)]
    pub fn opens(self, lock: Lock) -> bool {
        match lock {
            Lock::OpenedBy(color) => self.active == Some(color) || self.held() == Some(color),
        }
    }

    /// Whether `passage` can be crossed `towards` one of its ends.
    #[inline]
    #[doc(hidden)]
    pub fn allows<Direction: PartialEq>(
        self,
        passage: Passage<Direction>,
        towards: Direction,
    ) -> bool {
        passage.lock.is_none_or(|lock| self.opens(lock)) && passage.leads(towards)
    }

    /// The switches after `control` is touched. `None` if the touch does nothing.
    #[inline]
    #[doc(hidden)]
    pub fn after(self, control: Control) -> Option<Self> {
        let next = match control {
            Control::Button(color) => Self { active: Some(color), ..self },
            Control::Socket(socket) => match self.cell {
                Cell::Carried => Self { cell: Cell::In(socket), ..self },
                Cell::In(holder) if holder == socket => Self { cell: Cell::Carried, ..self },
                Cell::In(_) | Cell::Absent => self,
            },
        };
        (next != self).then_some(next)
    }

    /// Like [`Self::after`], but a touch that does nothing gives the same switches.
    #[doc(hidden)]
    pub fn touching(self, control: Control) -> Self {
        self.after(control).unwrap_or(self)
    }
}

impl Lock {
    /// The sim makes its gates in this order, and released flights depend on that. New kinds go last.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Color::ALL.into_iter().map(Self::OpenedBy)
    }

    /// The color that it is drawn in.
    pub fn color(self) -> Color {
        match self {
            Self::OpenedBy(color) => color,
        }
    }
}

impl<Direction> Passage<Direction> {
    pub fn two_way(lock: Option<Lock>) -> Self {
        Self { lock, only_towards: None }
    }

    /// A draft.
    pub fn one_way(towards: Direction) -> Self {
        Self { lock: None, only_towards: Some(towards) }
    }

    /// Whether it can be crossed `towards` one of its ends while its lock is open.
    #[inline]
    pub fn leads(self, towards: Direction) -> bool
    where
        Direction: PartialEq,
    {
        self.only_towards.is_none_or(|only| only == towards)
    }
}

/// A value for each setting of the switches that a level can have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PerSwitches<T> {
    keys: Vec<Switches>,
    values: Vec<T>,
}

impl<T> PerSwitches<T> {
    /// `keys` come from [`Switches::all`].
    pub fn new(keys: Vec<Switches>, value: impl FnMut(Switches) -> T) -> Self {
        Self { values: keys.iter().copied().map(value).collect(), keys }
    }

    /// Other values for the same switches.
    pub fn map<U>(&self, mut value: impl FnMut(Switches, &T) -> U) -> PerSwitches<U> {
        PerSwitches::new(self.keys.clone(), |switches| value(switches, &self[switches]))
    }

    /// Like [`Self::map`], but equal values are worked on once. Many switches open the same doors.
    pub fn map_distinct<U: Clone>(&self, mut change: impl FnMut(&T) -> U) -> PerSwitches<U>
    where
        T: PartialEq,
    {
        let mut values: Vec<U> = Vec::with_capacity(self.values.len());
        for value in &self.values {
            let earlier = self.values.iter().zip(&values).find(|(other, _)| *other == value);
            values.push(earlier.map_or_else(|| change(value), |(_, changed)| changed.clone()));
        }
        PerSwitches { keys: self.keys.clone(), values }
    }

    pub fn keys(&self) -> impl Iterator<Item = Switches> + use<T> {
        self.keys.clone().into_iter()
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.values.iter()
    }
}

impl<T> Index<Switches> for PerSwitches<T> {
    type Output = T;

    #[inline]
    fn index(&self, switches: Switches) -> &T {
        &self.values[switches.index()]
    }
}

impl<T> IndexMut<Switches> for PerSwitches<T> {
    #[inline]
    fn index_mut(&mut self, switches: Switches) -> &mut T {
        &mut self.values[switches.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_button_opens_its_own_doors_and_shuts_the_others() {
        let red = Switches::START.touching(Control::Button(Color::Red));
        let open =
            |switches: Switches| Vec::from_iter(Lock::all().filter(|&lock| switches.opens(lock)));
        assert_eq!((open(Switches::START), open(red)), (vec![], vec![Lock::OpenedBy(Color::Red)]));
        assert_eq!(red.after(Control::Button(Color::Red)), None);
        assert_eq!(open(red.touching(Control::Button(Color::Blue))), [Lock::OpenedBy(Color::Blue)]);
    }

    #[test]
    fn the_cell_holds_a_second_color_open_until_it_is_taken() {
        let [green, blue] =
            [(0, Color::Green), (1, Color::Blue)].map(|(number, color)| SocketId { number, color });
        let open = |switches: Switches| {
            Vec::from_iter(Lock::all().filter(|&lock| switches.opens(lock)).map(Lock::color))
        };
        let first = Switches::first(Some(green));
        let both = first.touching(Control::Button(Color::Red));
        assert_eq!(
            (open(both), both.after(Control::Socket(blue))),
            (vec![Color::Red, Color::Green], None)
        );
        let carried = both.touching(Control::Socket(green));
        assert_eq!(open(carried), [Color::Red]);
        assert_eq!(open(carried.touching(Control::Socket(blue))), [Color::Blue, Color::Red]);
        assert_eq!(Switches::START.after(Control::Socket(blue)), None);
        for (start, count) in [(Switches::START, 5), (first, 15)] {
            assert!(
                start.all([green, blue].into_iter()).iter().map(|one| one.index()).eq(0..count)
            );
        }
    }

    #[test]
    fn a_passage_needs_both_its_lock_open_and_its_direction() {
        let passage =
            Passage { lock: Some(Lock::OpenedBy(Color::Red)), only_towards: Some("east") };
        let red = Switches::with_active(Some(Color::Red));
        assert!(red.allows(passage, "east") && !red.allows(passage, "west"));
        assert!(!Switches::START.allows(passage, "east"));
    }
}
