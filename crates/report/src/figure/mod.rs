//! Maps of a cave as SVG, in layers. A cave's page, its figure files and their PNG copies are all made of these.
//!
//! A layer is drawn in the level's own pixels. Colors always differ in lightness or come with a letter, so that a
//! figure reads in grey and for the color-blind.

pub(crate) mod cave;
pub(crate) mod heat;
pub(crate) mod labels;
mod level;
pub(crate) mod paths;
pub(crate) mod pieces;
pub(crate) mod png;
pub(crate) mod puzzle;
pub(crate) mod shapes;
pub(crate) mod sheet;
pub(crate) mod view;

pub use self::level::{LevelFigure, levels_to_svg};
