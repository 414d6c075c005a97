//! Seeded experiments. Each gives a table and plots; `docs/experiments.md` has their results.

pub mod census;
#[cfg(feature = "game")]
pub mod flown;
pub mod generators;
pub mod maps;
pub mod range;
pub mod remix;
pub mod resistance;
mod sheet;
#[cfg(feature = "game")]
pub mod stakes;
pub mod steering;
pub mod strategies;
pub mod table;
mod task;
pub mod tree;

use std::convert::Infallible;
use std::time::Instant;

use indicatif::ProgressBar;
use rescue_platform::threads;

use self::sheet::Plot;
pub use self::sheet::Sheet;

/// What every experiment is run with.
pub struct Bench {
    pub seed: u64,
    pub bar: ProgressBar,
}

/// A result, and the seconds that it took on its core.
struct Timed<T> {
    result: T,
    seconds: f64,
}

impl<T> Timed<T> {
    fn run(work: impl FnOnce() -> T) -> Self {
        let start = Instant::now();
        Self { result: work(), seconds: start.elapsed().as_secs_f64() }
    }
}

impl Bench {
    /// Does every job, on all cores, and returns the results in order.
    fn each<Item: Send, Done: Send>(
        &self,
        jobs: impl IntoIterator<Item = Item>,
        work: impl Fn(Item) -> Done + Sync,
    ) -> Vec<Done> {
        let jobs = jobs.into_iter().collect::<Vec<Item>>();
        let mut all = Vec::<Done>::new();
        self.bar.inc_length(jobs.len() as u64);
        let counted = |job: Item| {
            let done = work(job);
            self.bar.inc(1);
            done
        };
        let Ok(()) = threads::in_order(jobs, None, counted, |done| {
            all.push(done);
            Ok::<(), Infallible>(())
        });
        all
    }

    /// One job for each of `runs` seeds.
    fn seeds<Done: Send>(&self, runs: u32, work: impl Fn(u64) -> Done + Sync) -> Vec<Done> {
        self.each((0..runs).map(|run| self.seed.wrapping_add(run.into())), work)
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

/// The percentage of `items` that pass `test`.
fn share<T>(items: &[T], test: impl Fn(&T) -> bool) -> f64 {
    100.0 * mean(items.iter().map(|item| f64::from(u8::from(test(item)))))
}
