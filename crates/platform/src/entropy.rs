//! Randomness that does not come from a seed. Only the game uses it.

use std::sync::LazyLock;

/// Bits that differ from call to call, and from run to run.
pub fn entropy() -> u64 {
    getrandom::u64().expect("every supported platform has a source of entropy")
}

/// Tells this copy of the game from another that shares its files.
pub fn instance() -> u32 {
    static INSTANCE: LazyLock<u32> = LazyLock::new(|| (entropy() % 1_000_000) as u32);
    *INSTANCE
}

/// A new seed that is short enough to read aloud.
pub fn fresh_seed() -> u64 {
    entropy() % 1_000_000
}
