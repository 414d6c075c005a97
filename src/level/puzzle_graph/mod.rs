//! A level's puzzle as a graph.

mod plans;

pub(crate) use self::plans::*;
