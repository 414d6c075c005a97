//! The rules of the puzzle. They are stated here and nowhere else.
//!
//! For example, after a red button is touched, a red door can be crossed and a green one cannot:
//! [`Switches::after`] says the first part, and [`Switches::allows`] the second. The sim, the checker,
//! the pilots, the map and the report all ask those two. `docs/architecture.md` says how to add a rule.

use std::ops::{Index, IndexMut};

use super::model::Color;

/// Everything that decides which doors are open. Today that is one active color.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Switches {
    active: Option<Color>,
}

/// Something that changes the [`Switches`] when the helicopter touches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    /// Makes its color the active one.
    Button(Color),
}

/// What decides whether a door is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lock {
    /// It is open while this color is active.
    OpenedBy(Color),
}

/// A way from one place to another. A `Direction` is the room that is flown to in a room graph, and a
/// heading in a cave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Passage<Direction> {
    pub lock: Option<Lock>,
    /// `None` if it can be flown both ways.
    pub only_towards: Option<Direction>,
}

impl Switches {
    /// As play begins.
    pub const START: Self = Self::with_active(None);
    pub const ALL: [Self; 5] = [
        Self::START,
        Self::with_active(Some(Color::Blue)),
        Self::with_active(Some(Color::Red)),
        Self::with_active(Some(Color::Green)),
        Self::with_active(Some(Color::Yellow)),
    ];

    pub const fn with_active(active: Option<Color>) -> Self {
        Self { active }
    }

    /// The color of the last button that was pressed.
    pub fn active(self) -> Option<Color> {
        self.active
    }

    /// Its place in [`Self::ALL`]. The checksums of released logs include it.
    #[inline]
    pub fn index(self) -> usize {
        self.active.map_or(0, |color| color.index() + 1)
    }

    #[inline]
    pub fn opens(self, lock: Lock) -> bool {
        match lock {
            Lock::OpenedBy(color) => self.active == Some(color),
        }
    }

    /// Whether `passage` can be crossed `towards` one of its ends.
    #[inline]
    pub fn allows<Direction: PartialEq>(
        self,
        passage: Passage<Direction>,
        towards: Direction,
    ) -> bool {
        passage.lock.is_none_or(|lock| self.opens(lock))
            && passage.only_towards.is_none_or(|only| only == towards)
    }

    /// What touching `control` makes of them. `None` if the touch does nothing.
    #[inline]
    pub fn after(self, control: Control) -> Option<Self> {
        let next = match control {
            Control::Button(color) => Self { active: Some(color) },
        };
        (next != self).then_some(next)
    }

    /// Like [`Self::after`], but a touch that does nothing gives the same switches.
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
}

/// A value for each of [`Switches::ALL`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PerSwitches<T>([T; Switches::ALL.len()]);

impl<T> PerSwitches<T> {
    pub fn from_fn(value: impl FnMut(Switches) -> T) -> Self {
        Self(Switches::ALL.map(value))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }
}

impl<T> Index<Switches> for PerSwitches<T> {
    type Output = T;

    #[inline]
    fn index(&self, switches: Switches) -> &T {
        &self.0[switches.index()]
    }
}

impl<T> IndexMut<Switches> for PerSwitches<T> {
    #[inline]
    fn index_mut(&mut self, switches: Switches) -> &mut T {
        &mut self.0[switches.index()]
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
        assert!(Switches::ALL.iter().map(|switches| switches.index()).eq(0..5));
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
