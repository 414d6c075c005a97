//! How much the server takes. `docs/online-study.md` states these figures.

use std::time::{Duration, Instant};

/// An attempt takes about 50 KB a minute.
pub const UPLOAD_BYTES: usize = 4 << 20;
pub const ENROLMENT_BYTES: usize = 8 << 10;
pub const PARAMETER_CHARACTERS: usize = 200;
pub const HEADER_BYTES: usize = 32 << 10;
/// Of all the uploads that are being received or written.
pub const MEMORY_BYTES: usize = 48 << 20;
pub const PARTICIPANT_BYTES: u64 = 64 << 20;
pub const DISK_MEGABYTES: u32 = 4096;
pub const PARTICIPANTS: usize = 20_000;
/// Under the usual limit of 1,024 open files.
pub const CONNECTIONS: usize = 900;
pub const HEADER_TIME: Duration = Duration::from_secs(15);
pub const BODY_TIME: Duration = Duration::from_secs(120);
pub const LONGEST_CONNECTION: Duration = Duration::from_secs(900);
/// Someone who has sent nothing for this long has left, and a newcomer can take their slot.
pub const SILENCE: Duration = Duration::from_secs(2 * 60 * 60);
/// The rate for all clients together, since the server does not tell them apart by address.
pub const ENROLMENTS: Rate = Rate { burst: 500.0, per_second: 5.0 };
/// Of each participant.
pub const UPLOADS: Rate = Rate { burst: 100.0, per_second: 2.0 };

/// Threads that enrol, parse uploads and write them.
pub const WRITERS: usize = 4;

/// Threads that make fresh caves. They leave one core for all else.
pub fn cave_makers() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1))
}

#[derive(Clone, Copy)]
pub struct Rate {
    burst: f32,
    per_second: f32,
}

/// A token bucket.
pub struct Allowance {
    rate: Rate,
    left: f32,
    since: Instant,
}

impl Allowance {
    pub fn new(rate: Rate) -> Self {
        Self { rate, left: rate.burst, since: Instant::now() }
    }

    pub fn take(&mut self, now: Instant) -> bool {
        let earned = self.rate.per_second * now.duration_since(self.since).as_secs_f32();
        (self.left, self.since) = ((self.left + earned).min(self.rate.burst), now);
        let is_allowed = self.left >= 1.0;
        if is_allowed {
            self.left -= 1.0;
        }
        is_allowed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_allowance_gives_its_burst_and_then_its_rate() {
        let mut allowance = Allowance::new(UPLOADS);
        let start = Instant::now();
        let taken = [0, 3, 1000].map(|seconds| {
            (0..999).filter(|_| allowance.take(start + Duration::from_secs(seconds))).count()
        });
        assert_eq!(taken, [100, 6, 100]);
    }
}
