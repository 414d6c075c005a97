//! The time of day.

use std::sync::atomic::{AtomicU64, Ordering};

use time::{Date, Duration, OffsetDateTime};
use web_time::SystemTime;

/// If the clock goes back by more than this many milliseconds, someone has changed it.
const SET_BACK: u64 = 60_000;

/// Milliseconds since 1970.
pub fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64
}

/// The date in UTC of a time that [`now`] gave.
pub fn date_of(time: u64) -> Date {
    OffsetDateTime::UNIX_EPOCH.date().saturating_add(Duration::milliseconds(time as i64))
}

/// Like [`now`], but no two calls in a row give the same, so a time can name an attempt.
pub fn stamp() -> u64 {
    static LATEST: AtomicU64 = AtomicU64::new(0);
    let clock = now();
    let latest = LATEST.update(Ordering::Relaxed, Ordering::Relaxed, |latest| after(latest, clock));
    after(latest, clock)
}

/// Like [`stamp`], but later than `earlier` too, which may come from a machine whose clock is ahead.
pub fn stamp_after(earlier: u64) -> u64 {
    stamp().max(earlier.saturating_add(1))
}

fn after(latest: u64, clock: u64) -> u64 {
    if clock + SET_BACK < latest { clock } else { clock.max(latest + 1) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_never_repeats_and_follows_a_clock_that_is_put_back() {
        assert_eq!(
            [90_000, 89_999, 95_000, 2000].map(|clock| super::after(90_000, clock)),
            [90_001, 90_001, 95_000, 2000]
        );
    }
}
