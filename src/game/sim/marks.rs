//! The marks on a level's entities.

use bevy::prelude::*;
use rescue_levels::level::ObjectId;

/// An entity that goes when the level does.
#[derive(Component, Default)]
pub struct InLevel;

/// Which of the level's objects an entity is.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[require(InLevel)]
pub struct LevelObject(pub ObjectId);
