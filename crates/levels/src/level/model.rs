//! A level, and the things in it.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::bits::BitGrid;
use super::geometry::{Frame, Pixel, Rect, TilePos, TileRect};
use super::kind::ObjectKind;
use super::measures::{HELICOPTER, HULL, HULL_OFFSET};
use super::player::PlayerBox;
use super::terrain::{Grid, Terrain, Tile};
use super::theme::Theme;
use crate::graph::{Policy, PuzzleTarget, RoomGraph, RoomId, Search};

/// A thing placed in a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Object {
    /// What it is.
    #[serde(flatten)]
    pub kind: ObjectKind,
    /// The top-left corner of its box.
    #[serde(flatten)]
    pub at: Pixel,
    /// The `id` that the object had in a classic file. Nothing uses it, but it is kept so that converting
    /// loses nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) classic_id: Option<i32>,
}

impl Object {
    /// An object with its top-left corner at `at`.
    pub fn new(kind: ObjectKind, at: Pixel) -> Self {
        Self { kind, at, classic_id: None }
    }

    /// The box that the object takes up.
    pub fn rect(&self) -> Rect {
        Rect { at: self.at, size: self.kind.size() }
    }

    #[doc(hidden)]
    pub fn centre(&self) -> Vec2 {
        self.rect().centre()
    }
}

/// An object's place in [`Level::objects`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ObjectId(pub usize);

/// Words shown in the cave.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hint {
    /// The middle of the first line.
    #[serde(flatten)]
    pub at: Pixel,
    /// `|` breaks a line. `MOVEMENT_CONTROLLS` and `SHOOT_BUTTON` stand for the player's keys.
    pub text: String,
}

/// The request that made a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Origin {
    /// The version of the generator.
    pub generator: u32,
    pub seed: u64,
    pub rooms: u8,
    pub colors: u8,
    #[serde(default, skip_serializing_if = "Search::is_default")]
    pub search: Search,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub policy: Option<Policy>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub intensity: Option<Intensity>,
    /// What generator 2 or 3 was asked for. Generator 1 makes no use of it.
    #[serde(default, skip_serializing_if = "PuzzleTarget::is_standard")]
    pub puzzle: PuzzleTarget,
    #[serde(default, skip_serializing_if = "Danger::is_usual")]
    pub danger: Danger,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub player: Option<PlayerBox>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub theme: Option<Theme>,
}

/// How many enemies a generated level has.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Danger {
    /// No enemies or hazards at all
    None,
    /// Half the usual number
    Low,
    /// About one for each room
    #[default]
    Usual,
    /// Half as many again
    High,
    /// As many as the rooms hold
    Deadly,
}

impl Danger {
    #[doc(hidden)]
    pub fn is_usual(&self) -> bool {
        *self == Self::Usual
    }
}

/// How much a generated level asks of the player for its size, from 0 to 999: the length of its
/// solutions, the size of its rooms, and its people and enemies. Each value gives another level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "u16", into = "u16")]
pub struct Intensity(u16);

impl Intensity {
    const MOST: u16 = 999;

    /// The intensity that is nearest to `share`, which runs from 0 to 1.
    pub fn of(share: f32) -> Self {
        Self((share.clamp(0.0, 1.0) * f32::from(Self::MOST)).round() as u16)
    }

    /// The intensity as a share, from 0 to 1.
    pub fn share(self) -> f32 {
        f32::from(self.0) / f32::from(Self::MOST)
    }
}

impl From<Intensity> for u16 {
    fn from(intensity: Intensity) -> Self {
        intensity.0
    }
}

impl TryFrom<u16> for Intensity {
    type Error = &'static str;

    fn try_from(number: u16) -> Result<Self, Self::Error> {
        (number <= Self::MOST).then_some(Self(number)).ok_or("an intensity runs from 0 to 999")
    }
}

/// Where a level's room graph lies in its cave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FloorPlan {
    /// The puzzle.
    pub graph: RoomGraph,
    /// For each room, a tile of air near its middle.
    pub centres: Vec<TilePos>,
    /// For each door, in the graph's order, its opening through the wall.
    pub doorways: Vec<TileRect>,
    /// For each room, its name in a designer's layout. Empty for any other level.
    pub room_names: Vec<String>,
}

impl FloorPlan {
    /// What pictures and reports call `room`.
    pub fn name(&self, room: RoomId) -> String {
        self.room_names.get(room.index()).cloned().unwrap_or_else(|| room.0.to_string())
    }
}

/// A cave with everything in it. Positions are measured from the terrain's top-left corner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub(crate) origin: Option<Origin>,
    pub(crate) plan: Option<FloorPlan>,
    pub(crate) theme: Theme,
    pub corner: Pixel,
    pub terrain: Terrain,
    pub start: Pixel,
    pub(crate) player: Option<PlayerBox>,
    pub objects: Vec<Object>,
    pub(crate) hints: Vec<Hint>,
}

impl Level {
    /// The most objects in a level. That is many times what 24 rooms hold.
    pub const MAX_OBJECTS: usize = 1000;

    /// The request that made the level, if it was generated.
    pub fn origin(&self) -> Option<Origin> {
        self.origin
    }

    /// The room graph and its place in the cave. Classic files have none.
    pub fn plan(&self) -> Option<&FloorPlan> {
        self.plan.as_ref()
    }

    /// The look of its rock.
    pub fn theme(&self) -> Theme {
        self.theme
    }

    /// Where the terrain's top-left corner lies in files and logs. A classic level need not
    /// start at 0; add this to a position in the level to get the one that its file uses.
    pub fn corner(&self) -> Pixel {
        self.corner
    }

    /// The level's tiles.
    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// The box that the level is checked for, as play begins. It is the helicopter's hull, or a
    /// [`PlayerBox`] that stands where the hull would.
    pub fn player(&self) -> Rect {
        let hull = self.start();
        let size = self.player.map_or(HULL, PlayerBox::size);
        Rect {
            at: hull.at + Pixel::new((HULL.width - size.width) / 2, HULL.height - size.height),
            size,
        }
    }

    /// The helicopter's hull as play begins.
    pub fn start(&self) -> Rect {
        Rect { at: self.start + HULL_OFFSET, size: HULL }
    }

    /// Everything but tiles, hints and the player.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// Words shown in the cave.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    #[doc(hidden)]
    pub fn frame(&self) -> Frame {
        self.terrain.0.frame()
    }

    #[doc(hidden)]
    pub fn object(&self, id: ObjectId) -> &Object {
        &self.objects[id.0]
    }

    /// The objects whose kind passes `test`.
    #[doc(hidden)]
    pub fn ids<'a>(
        &'a self,
        test: impl Fn(ObjectKind) -> bool + 'a,
    ) -> impl Iterator<Item = ObjectId> + 'a {
        (0..self.objects.len()).map(ObjectId).filter(move |&id| test(self.object(id).kind))
    }

    #[doc(hidden)]
    pub fn all(&self, kind: ObjectKind) -> impl Iterator<Item = ObjectId> + '_ {
        self.ids(move |other| other == kind)
    }

    /// Where to write "exit": once for each group of exits that lie side by side.
    #[doc(hidden)]
    pub fn exit_signs(&self) -> Vec<Vec2> {
        let mut signs: Vec<Vec2> = Vec::new();
        for at in self.all(ObjectKind::Exit).map(|id| self.object(id).centre()) {
            if signs.iter().all(|sign| sign.distance(at) > 80.0) {
                signs.push(at);
            }
        }
        signs
    }

    /// A level with nothing in it but the helicopter.
    #[doc(hidden)]
    pub fn bare(tiles: Grid<Tile>, start: Pixel) -> Self {
        Self {
            origin: None,
            plan: None,
            theme: Theme::default(),
            corner: Pixel::default(),
            terrain: Terrain(tiles),
            start,
            player: None,
            objects: Vec::new(),
            hints: Vec::new(),
        }
    }

    /// Puts a platform on the line under `floor`, and an object of `kind` on the platform.
    pub(crate) fn add_on_platform(&mut self, kind: ObjectKind, floor: TilePos) -> Rect {
        let mut foot = floor.offset(0, 1).corner();
        for kind in [ObjectKind::Platform, kind] {
            foot.y -= kind.size().height;
            self.objects.push(Object::new(kind, foot - Pixel::new(kind.size().width / 2, 0)));
        }
        self.objects[self.objects.len() - 1].rect()
    }

    /// Stands the helicopter on the platform under a fuel pad.
    pub(crate) fn start_on(pad: Rect) -> Pixel {
        Pixel::new(
            pad.at.x + (pad.size.width - HELICOPTER.width) / 2,
            pad.end().y - HULL.height - HULL_OFFSET.y,
        )
    }

    /// The tiles that never let the hull through: rock, and those that a platform overlaps.
    #[doc(hidden)]
    pub fn solid(&self) -> BitGrid {
        let mut solid = self.terrain.0.mask(|tile| tile == Tile::Rock);
        for id in self.all(ObjectKind::Platform) {
            solid.fill(self.object(id).rect().tiles());
        }
        solid
    }

    /// The same level with every position moved by `shift`, and the terrain left as it is.
    pub(super) fn moved(mut self, shift: Pixel) -> Self {
        self.start = self.start + shift;
        for object in &mut self.objects {
            object.at = object.at + shift;
        }
        for hint in &mut self.hints {
            hint.at = hint.at + shift;
        }
        self
    }
}
