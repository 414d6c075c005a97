//! Turns what the sim does into attempts and play logs.

mod flight;
mod headless;
#[cfg(test)]
mod tests;

pub use flight::Flight;
pub(crate) use headless::flown_example;
pub use headless::{playtest, replay};
