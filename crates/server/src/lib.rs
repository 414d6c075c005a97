//! Serves the browser game with a study, and collects its logs. `docs/online-study.md` is the guide.

mod blanking;
mod caves;
mod collection;
mod disk;
mod limits;
mod memory;
mod refusal;
mod roster;
mod routes;
mod same_study;
mod site;
mod upload;

use std::io;
use std::net::TcpListener;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rescue_platform::storage::FileError;
use rescue_study::protocol::Study;
use tokio::sync::Semaphore;

use self::collection::Collection;
pub use self::limits::DISK_MEGABYTES;
use self::limits::{
    CONNECTIONS, HEADER_BYTES, HEADER_TIME, LONGEST_CONNECTION, WRITERS, cave_makers,
};
use self::site::Site;

/// How often the server looks for files that it has yet to bring up to date.
const CATCH_UP: Duration = Duration::from_secs(2);

pub struct Server {
    router: Router,
    collection: Arc<Collection>,
}

impl Server {
    /// Opens the folder `data`, and goes on from whatever an earlier run left there. `warn` is called for each
    /// fault of the disk.
    pub fn open(
        study: Study,
        site: &Path,
        data: &Path,
        most_bytes: u64,
        warn: fn(&str),
    ) -> Result<Self, FileError> {
        let site = Site::load(site, data)?;
        let collection = Arc::new(Collection::open(study.into(), data, most_bytes, warn)?);
        Ok(Self { router: routes::router(site, collection.clone(), warn), collection })
    }

    /// Runs until the process ends.
    pub fn run(self, listener: TcpListener) -> io::Result<()> {
        listener.set_nonblocking(true)?;
        let collection = self.collection;
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(CATCH_UP);
                collection.catch_up();
            }
        });
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(WRITERS + cave_makers())
            .build()?;
        // `axum::serve` has no limit on the number of connections, on their age or on the time for headers.
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)?;
            let places = Arc::new(Semaphore::new(CONNECTIONS));
            loop {
                // The peer's address is dropped here, so nothing can store it.
                let Ok((stream, _)) = listener.accept().await else {
                    // The process is out of file handles until some connection ends.
                    tokio::time::sleep(Duration::from_millis(50)).await;
                    continue;
                };
                let Ok(place) = places.clone().try_acquire_owned() else { continue };
                let service = TowerToHyperService::new(self.router.clone());
                let connection = http1::Builder::new()
                    .timer(TokioTimer::new())
                    .header_read_timeout(HEADER_TIME)
                    .max_buf_size(HEADER_BYTES)
                    .serve_connection(TokioIo::new(stream), service);
                tokio::spawn(async move {
                    // The error is ignored, since a client whose connection breaks sends again.
                    _ = tokio::time::timeout(LONGEST_CONNECTION, connection).await;
                    drop(place);
                });
            }
        })
    }
}
