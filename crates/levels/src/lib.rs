//! The puzzle, levels, their checker and their generators. Users get these through the crate `rescue-elite`.

pub mod names;
pub mod random;

pub mod search;

pub mod graph;

pub mod level;

pub mod generate;

pub mod difficulty;

pub mod remix;
