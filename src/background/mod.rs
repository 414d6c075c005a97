//! Work off the main thread.

// Only our own site has the web worker. Another game that uses the plugin gets Bevy's pools, even in a
// browser.
#[cfg_attr(all(target_family = "wasm", feature = "game"), path = "browser.rs")]
#[cfg_attr(not(all(target_family = "wasm", feature = "game")), path = "pools.rs")]
mod runner;
pub mod work;

use std::sync::OnceLock;

use rescue_levels::generate::Report;
use rescue_platform::threads::Cancel;

use self::runner::Running;
#[cfg(all(target_family = "wasm", feature = "game"))]
pub use self::runner::answer;
use self::work::Work;

/// What wakes a game that is resting.
static WAKE: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// From now on, `wake` is called whenever a task has finished, or a web page has something to tell.
pub fn on_news(wake: impl Fn() + Send + Sync + 'static) {
    _ = WAKE.set(Box::new(wake));
    #[cfg(target_family = "wasm")]
    runner::listen();
}

fn wake() {
    WAKE.get().inspect(|wake| wake());
}

#[derive(Clone, Copy)]
pub enum Pool {
    /// The pool for long work. It may have only one thread.
    Compute,
    /// For files, and for work that must not queue behind the generator.
    Io,
}

/// Dropping it cancels the work.
pub struct BackgroundTask<T> {
    pub(crate) cancel: Cancel,
    running: Running<T>,
}

impl<T: Send + 'static> BackgroundTask<T> {
    /// Starts short work. A browser has no threads, so there the work is done at once.
    pub fn spawn(pool: Pool, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self { cancel: Cancel::default(), running: Running::spawn(pool, work) }
    }

    /// Starts the generator's work, which a browser gives to a web worker. `finish` then turns its output into
    /// the result.
    pub fn generate<W: Work>(
        pool: Pool,
        work: W,
        finish: impl FnOnce(W::Output) -> T + Send + 'static,
    ) -> Self {
        let cancel = Cancel::default();
        Self { running: Running::generate(pool, work, cancel.clone(), finish), cancel }
    }

    /// The result, the first time that it is ready.
    pub fn poll(&mut self) -> Option<T> {
        self.running.poll()
    }

    /// Blocks until short work is done, and returns its result. `None` if that has been taken already.
    pub fn wait(&mut self) -> Option<T> {
        self.running.wait()
    }

    /// The progress reports that have arrived since the last call.
    pub fn reports(&mut self) -> Vec<Report> {
        self.running.reports()
    }
}

impl<T> Drop for BackgroundTask<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
