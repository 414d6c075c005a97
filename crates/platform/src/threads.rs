//! The one place that starts threads, and the flag that stops long work.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(feature = "threads")]
use rayon::prelude::*;

/// Asks running work to stop. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Raises the flag. The work stops the next time that it checks.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether any clone has raised the flag.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How many jobs each thread gets before the results are delivered. The limit bounds memory, and is large
/// enough that threads rarely wait for a batch's slowest job.
#[cfg(feature = "threads")]
const BATCH_PER_THREAD: usize = 64;

/// Runs `work` on every job, on `threads` threads or on all cores, and hands the results to
/// `deliver` in the order of the jobs. Stops at the first error that `deliver` returns.
#[cfg(feature = "threads")]
pub fn in_order<Item: Send, Done: Send, Error>(
    jobs: impl IntoIterator<Item = Item>,
    threads: Option<NonZeroUsize>,
    work: impl Fn(Item) -> Done + Sync,
    mut deliver: impl FnMut(Done) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut jobs = jobs.into_iter();
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
    let Ok(pool) = builder.build() else {
        return jobs.map(work).try_for_each(deliver);
    };
    loop {
        let size = pool.current_num_threads() * BATCH_PER_THREAD;
        let batch: Vec<Item> = jobs.by_ref().take(size).collect();
        if batch.is_empty() {
            return Ok(());
        }
        let done: Vec<Done> =
            pool.install(|| batch.into_par_iter().with_max_len(1).map(&work).collect());
        done.into_iter().try_for_each(&mut deliver)?;
    }
}

/// Does the jobs one by one, as a browser must.
#[cfg(not(feature = "threads"))]
pub fn in_order<Item: Send, Done: Send, Error>(
    jobs: impl IntoIterator<Item = Item>,
    _: Option<NonZeroUsize>,
    work: impl Fn(Item) -> Done + Sync,
    deliver: impl FnMut(Done) -> Result<(), Error>,
) -> Result<(), Error> {
    jobs.into_iter().map(work).try_for_each(deliver)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_arrive_in_job_order_and_an_error_stops_them() {
        let mut seen = Vec::new();
        let result = in_order(
            0..1000,
            NonZeroUsize::new(3),
            |n| n * 2,
            |n| {
                seen.push(n);
                if n == 1200 { Err("stop") } else { Ok(()) }
            },
        );
        assert_eq!(result, Err("stop"));
        assert_eq!(seen, (0..=600).map(|n| n * 2).collect::<Vec<_>>());
    }
}
