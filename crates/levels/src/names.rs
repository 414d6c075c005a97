//! What messages and tables call the variants of an enum.

use std::fmt::Debug;

/// `Skill::Expert` is "expert".
pub fn lower_case(variant: impl Debug) -> String {
    format!("{variant:?}").to_lowercase()
}
