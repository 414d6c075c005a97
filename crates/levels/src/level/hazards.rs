//! Hazards: parts of the cave that warn, hurt, and pause again, on a fixed beat.

mod rhythm;

use glam::Vec2;
use serde::{Deserialize, Serialize};

pub use self::rhythm::Beat;
use super::enemies::Cause;
use super::geometry::{Extent, Pixel, TILE};
use super::kind::Role;
use super::picture::art::{Cel, Sheet};
use super::{Level, Object, ObjectId, ObjectKind, Theme, Tile, TilePos};
use crate::graph::Color;

/// A hazard's cycle, in ticks. It is calm, then it warns, then it hurts, and then it begins again.
pub(crate) const CALM_TICKS: u32 = 150;
const WIDTH: i32 = 16;

/// The height of a hazard's box, from 16 to 256 pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "i32")]
pub struct HazardHeight(i32);

impl TryFrom<i32> for HazardHeight {
    type Error = &'static str;

    fn try_from(pixels: i32) -> Result<Self, Self::Error> {
        Some(Self::nearest(pixels))
            .filter(|height| height.0 == pixels)
            .ok_or("a hazard's height must be 16 to 256 pixels")
    }
}

impl HazardHeight {
    const MOST: i32 = 256;

    pub(crate) fn nearest(pixels: i32) -> Self {
        Self(pixels.clamp(WIDTH, Self::MOST))
    }

    /// The hazard's box, in pixels.
    pub fn extent(self) -> Extent {
        Extent::new(WIDTH, self.0)
    }
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    /// An icicle hangs from the top, and falls.
    Icicle,
    /// A flame rises from the bottom.
    Flame,
    /// A beam runs between two ends.
    Beam,
}

/// What differs between the kinds of hazard.
#[derive(Debug)]
pub struct HazardSpec {
    pub name: &'static str,
    pub cause: Cause,
    shape: Shape,
    /// The hazard's pictures. The first frame shows it at rest.
    pub sheet: Sheet,
    /// Shown after a crash.
    pub advice: &'static str,
}

pub(crate) const ICICLE: HazardSpec = HazardSpec {
    name: "icicle",
    cause: Cause::Icicle,
    shape: Shape::Icicle,
    sheet: Sheet::Icicle,
    advice: "An icicle got you. It shakes before it falls.",
};
pub(crate) const VENT: HazardSpec = HazardSpec {
    name: "flame vent",
    cause: Cause::Vent,
    shape: Shape::Flame,
    sheet: Sheet::Vent,
    advice: "A flame vent got you. It sputters before it burns.",
};
pub(crate) const BEAM: HazardSpec = HazardSpec {
    name: "beam",
    cause: Cause::Beam,
    shape: Shape::Beam,
    sheet: Sheet::Beam,
    advice: "A beam got you. It flickers first, and fires only while its color's doors are open.",
};
pub const SPECS: [&HazardSpec; 3] = [&ICICLE, &VENT, &BEAM];

/// A part of a hazard, and where its middle is.
pub struct Fitting {
    pub cel: Cel,
    pub at: Vec2,
}

/// One hazard of a level.
#[derive(Clone, Copy, Debug)]
pub struct Hazard {
    pub id: ObjectId,
    pub object: Object,
    pub spec: &'static HazardSpec,
}

impl Hazard {
    /// A beam's color.
    pub fn color(self) -> Option<Color> {
        self.object.kind.any_color()
    }

    /// The parts that are always there: an icicle's root, a vent, or a beam's two ends.
    pub fn fittings(self) -> Vec<Fitting> {
        let centre = self.object.centre();
        let cel = |frame: usize| self.spec.sheet.cel(frame);
        let down = Vec2::Y * (self.object.rect().size.height - WIDTH) as f32 / 2.0;
        let [top, bottom] = [
            Fitting { cel: cel(0), at: centre - down },
            Fitting { cel: cel(1), at: centre + down },
        ];
        match self.spec.shape {
            Shape::Icicle => vec![top],
            Shape::Flame => vec![bottom],
            Shape::Beam => vec![top, bottom],
        }
    }
}

impl ObjectKind {
    /// The hazard that generator 3 gives a theme. `color` is for a beam.
    #[doc(hidden)]
    pub fn hazard_of(theme: Theme, color: Color) -> Option<Self> {
        let height = HazardHeight(WIDTH);
        match theme {
            Theme::Moss => None,
            Theme::Frost => Some(Self::Icicle { height }),
            Theme::Ember => Some(Self::Vent { height }),
            Theme::Fort => Some(Self::Beam { color, height }),
        }
    }

    #[doc(hidden)]
    pub fn hazard(self) -> Option<&'static HazardSpec> {
        if let Role::Hazard(spec, _) = self.role() { Some(spec) } else { None }
    }
}

impl Level {
    #[doc(hidden)]
    pub fn hazards(&self) -> impl Iterator<Item = Hazard> + '_ {
        self.objects.iter().enumerate().filter_map(|(index, &object)| {
            Some(Hazard { id: ObjectId(index), object, spec: object.kind.hazard()? })
        })
    }

    /// A hazard of `kind` that reaches from the ceiling above `tile` to the floor below it.
    #[doc(hidden)]
    pub fn hazard_through(&self, tile: TilePos, mut kind: ObjectKind) -> Object {
        let [top, bottom] = [-1, 1].map(|down| {
            let line = (1..HazardHeight::MOST / TILE / 2).map(|tiles| tile.offset(0, down * tiles));
            let is_air = |&at: &TilePos| self.terrain.0.get(at) == Some(Tile::Air);
            line.take_while(is_air).last().unwrap_or(tile)
        });
        if let ObjectKind::Icicle { height }
        | ObjectKind::Vent { height }
        | ObjectKind::Beam { height, .. } = &mut kind
        {
            *height = HazardHeight::nearest((bottom.y + 1 - top.y) * TILE);
        }
        Object::new(kind, top.corner() - Pixel::new((WIDTH - TILE) / 2, 0))
    }
}
