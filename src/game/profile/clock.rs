//! The time of day.

use std::sync::atomic::{AtomicU64, Ordering};

use web_time::SystemTime;

/// Milliseconds since 1970. No two calls give the same, so a time can name an attempt.
pub fn now() -> u64 {
    static LATEST: AtomicU64 = AtomicU64::new(0);
    LATEST.fetch_max(
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64,
        Ordering::Relaxed,
    );
    LATEST.fetch_add(1, Ordering::Relaxed)
}
