//! The tiles of a level.

use serde::{Deserialize, Serialize};

use super::bits::BitGrid;
use super::geometry::{Frame, TilePos, TileRect};
use crate::graph::{Color, Lock};

/// A value for each tile of a map.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grid<T> {
    frame: Frame,
    cells: Vec<T>,
}

impl<T: Copy> Grid<T> {
    pub fn new(frame: Frame, fill: T) -> Self {
        Self { frame, cells: vec![fill; (frame.width * frame.height) as usize] }
    }

    pub fn from_fn(frame: Frame, value: impl FnMut(TilePos) -> T) -> Self {
        Self { frame, cells: frame.bounds().tiles().map(value).collect() }
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    #[inline]
    fn index(&self, tile: TilePos) -> Option<usize> {
        self.frame.locate(tile).map(|tile| (tile.y * self.frame.width + tile.x) as usize)
    }

    /// The value at `tile`, or `None` off the map.
    #[inline]
    pub fn get(&self, tile: TilePos) -> Option<T> {
        self.index(tile).map(|index| self.cells[index])
    }

    /// Does nothing off the map.
    #[inline]
    pub fn set(&mut self, tile: TilePos, value: T) {
        if let Some(index) = self.index(tile) {
            self.cells[index] = value;
        }
    }

    pub fn fill(&mut self, area: TileRect, value: T) {
        for tile in area.tiles() {
            self.set(tile, value);
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.cells.chunks(self.frame.width as usize)
    }

    /// The tiles whose value passes `test`.
    pub fn mask(&self, test: impl Fn(T) -> bool) -> BitGrid {
        BitGrid::from_rows(self.frame, self.rows(), test)
    }
}

/// What fills a square of 8 x 8 pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tile {
    /// Nothing.
    Air,
    /// Solid for good.
    Rock,
    /// Solid until shot.
    Breakable,
    /// Solid unless its color is active.
    Door(Color),
}

impl Tile {
    /// The character that stands for this tile in a native file.
    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Air => '.',
            Self::Rock => '#',
            Self::Breakable => '%',
            Self::Door(color) => char::from(b'0' + u8::from(color)),
        }
    }

    pub(crate) fn from_symbol(symbol: char) -> Option<Self> {
        let plain = [Self::Rock, Self::Air, Self::Breakable];
        plain
            .into_iter()
            .chain(Lock::all().map(Self::with_lock))
            .find(|tile| tile.symbol() == symbol)
    }

    pub(crate) fn with_lock(lock: Lock) -> Self {
        match lock {
            Lock::OpenedBy(color) => Self::Door(color),
        }
    }

    /// `None` for a tile that is no kind of door.
    #[inline]
    #[doc(hidden)]
    pub fn lock(self) -> Option<Lock> {
        match self {
            Self::Door(color) => Some(Lock::OpenedBy(color)),
            Self::Air | Self::Rock | Self::Breakable => None,
        }
    }

    pub(crate) fn is_door(self) -> bool {
        self.lock().is_some()
    }

    /// The color that a door is drawn in.
    #[doc(hidden)]
    pub fn door_color(self) -> Option<Color> {
        self.lock().map(Lock::color)
    }
}

/// A level's map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terrain(pub Grid<Tile>);

impl Terrain {
    /// The most tiles along either side: four times what 24 rooms take.
    pub const MAX_SIDE: i32 = 1536;

    /// The most separate doors: ten times what 24 rooms have.
    pub const MAX_GATES: usize = 320;

    /// Columns of tiles.
    pub fn width(&self) -> i32 {
        self.0.frame.width
    }

    /// Rows of tiles.
    pub fn height(&self) -> i32 {
        self.0.frame.height
    }

    /// Whether leaving by one side comes back in at the other.
    pub fn wraps(&self) -> bool {
        self.0.frame.wraps
    }

    /// The tile at `at`. Off the map there is air.
    pub fn tile(&self, at: TilePos) -> Tile {
        self.0.get(at).unwrap_or(Tile::Air)
    }

    /// The tiles of the doors with `lock`.
    #[doc(hidden)]
    pub fn doors(&self, lock: Lock) -> BitGrid {
        let door = Tile::with_lock(lock);
        self.0.mask(|tile| tile == door)
    }
}
