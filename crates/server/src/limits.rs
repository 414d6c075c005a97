//! How much the server takes. `docs/online-study.md` states these figures.

use std::num::NonZeroU32;
use std::time::Duration;

use governor::Quota;

/// The largest upload. An attempt takes about 50 KB a minute.
pub const UPLOAD_BYTES: usize = 4 << 20;
pub const ENROLMENT_BYTES: usize = 8 << 10;
pub const PARAMETER_CHARACTERS: usize = 200;
pub const HEADER_BYTES: usize = 32 << 10;
/// The limit on the total size of the uploads that are being received or written.
pub const MEMORY_BYTES: usize = 48 << 20;
pub const PARTICIPANT_BYTES: u64 = 64 << 20;
pub const DISK_MEGABYTES: u32 = 4096;
pub const PARTICIPANTS: usize = 20_000;
/// The most connections at once. It is under the usual limit of 1,024 open files.
pub const CONNECTIONS: usize = 900;
pub const HEADER_TIME: Duration = Duration::from_secs(15);
pub const BODY_TIME: Duration = Duration::from_secs(120);
pub const LONGEST_CONNECTION: Duration = Duration::from_secs(900);
/// Someone who has sent nothing for this long has left, and a newcomer can take their slot.
pub const SILENCE: Duration = Duration::from_secs(2 * 60 * 60);
/// The rate for all clients together, since the server does not tell them apart by address.
pub const ENROLMENTS: Quota = rate(500, 5);
/// How fast one participant may upload.
pub const UPLOADS: Quota = rate(100, 2);

/// Threads that enrol, parse uploads and write them.
pub const WRITERS: usize = 4;

/// Threads that make fresh caves. They leave one core for all else.
pub fn cave_makers() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1))
}

/// `burst` requests at once, and then `per_second`.
const fn rate(burst: u32, per_second: u32) -> Quota {
    let quota = Quota::per_second(NonZeroU32::new(per_second).expect("a rate is not 0"));
    quota.allow_burst(NonZeroU32::new(burst).expect("a burst is not 0"))
}

#[cfg(test)]
mod tests {
    use governor::RateLimiter;
    use governor::clock::FakeRelativeClock;

    use super::*;

    #[test]
    fn a_participant_may_send_a_burst_and_then_at_the_rate() {
        let clock = FakeRelativeClock::default();
        let uploads = RateLimiter::direct_with_clock(UPLOADS, clock.clone());
        let taken = [0, 3, 1000].map(|seconds| {
            clock.advance(Duration::from_secs(seconds));
            (0..999).filter(|_| uploads.check().is_ok()).count()
        });
        assert_eq!(taken, [100, 6, 100]);
    }
}
