//! Writes files off the main thread, one at a time and in order.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use rescue_platform::storage::FileError;

use super::{Notice, Store};
use crate::background::{BackgroundTask, Pool};

/// The most files that are held in memory while the disk refuses them.
const MOST_HELD: usize = 500;

/// News for the player, if there is any.
type Done = Result<Option<String>, FileError>;

#[derive(Clone)]
pub(super) struct FileWrite {
    /// The file, if a newer write to it makes this one needless.
    file: Option<PathBuf>,
    /// Whether it is tried again until it succeeds.
    is_needed: bool,
    is_retry: bool,
    work: Arc<dyn Fn() -> Done + Send + Sync>,
}

impl FileWrite {
    pub fn once(work: impl Fn() -> Done + Send + Sync + 'static) -> Self {
        Self { file: None, is_needed: false, is_retry: false, work: Arc::new(work) }
    }

    /// Like [`Self::retried`], but no later write takes its place.
    pub fn merging(work: impl Fn() -> Result<(), FileError> + Send + Sync + 'static) -> Self {
        Self { is_needed: true, ..Self::once(move || work().map(|()| None)) }
    }

    pub fn retried(
        file: PathBuf,
        work: impl Fn() -> Result<(), FileError> + Send + Sync + 'static,
    ) -> Self {
        Self { file: Some(file), ..Self::merging(work) }
    }
}

struct Running {
    write: FileWrite,
    task: BackgroundTask<Done>,
}

#[derive(Default)]
pub(super) struct Writer {
    waiting: VecDeque<FileWrite>,
    running: Option<Running>,
    failed: Vec<FileWrite>,
    /// The file that failed last. A journal fails every few seconds, and is reported once.
    last_failed: Option<PathBuf>,
    pub notices: Vec<Notice>,
}

impl Writer {
    pub fn queue(&mut self, write: FileWrite) {
        let is_current = |older: &FileWrite| write.file.is_none() || older.file != write.file;
        self.waiting.retain(is_current);
        self.failed.retain(is_current);
        self.waiting.push_back(write);
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_none() && self.waiting.is_empty()
    }

    /// Whether a file that must be kept has been refused, and not written since.
    pub fn has_failed(&self) -> bool {
        !self.failed.is_empty()
    }

    fn retry(&mut self) {
        self.waiting
            .extend(self.failed.drain(..).map(|write| FileWrite { is_retry: true, ..write }));
    }

    /// Collects the result of the current write and starts the next. If the write is not done, it returns
    /// at once, unless `wait` is set.
    fn advance(&mut self, wait: bool) {
        if let Some(Running { write, task }) = &mut self.running {
            let Some(done) = (if wait { task.wait() } else { task.poll() }) else {
                return;
            };
            let write = write.clone();
            self.settle(write, done);
        }
        self.running = self.waiting.pop_front().map(|write| {
            let work = write.work.clone();
            Running { write, task: BackgroundTask::spawn(Pool::Io, move || work()) }
        });
    }

    fn settle(&mut self, write: FileWrite, done: Done) {
        match done {
            Ok(news) => {
                if let Some(news) = news {
                    self.notices.push(Notice::Long(news));
                }
                if !write.is_retry {
                    self.retry();
                }
            }
            Err(error) => {
                if !write.is_retry
                    && self.last_failed.replace(error.path().to_owned()).as_deref()
                        != Some(error.path())
                {
                    self.notices.push(Notice::Trouble(format!("Not saved: {error}")));
                }
                let is_replaced = write.file.is_some()
                    && self.waiting.iter().any(|newer| newer.file == write.file);
                if write.is_needed && !is_replaced && self.failed.len() < MOST_HELD {
                    self.failed.push(write);
                }
            }
        }
    }
}

pub(super) fn write_files(
    mut store: ResMut<Store>,
    mut exits: MessageReader<AppExit>,
    mut notices: MessageWriter<Notice>,
) {
    let logs = store.log_folder();
    let writer = &mut store.writer;
    if exits.read().next().is_some() {
        writer.retry();
        writer.advance(true);
        while writer.running.is_some() {
            writer.advance(true);
        }
        match writer.failed.len() {
            0 if logs.exists() => eprintln!("Play logs are in {}", logs.display()),
            0 => {}
            lost => eprintln!("warning: {lost} of the game's files could not be saved"),
        }
    }
    writer.advance(false);
    for notice in writer.notices.drain(..) {
        match &notice {
            Notice::Trouble(trouble) => eprintln!("warning: {trouble}"),
            Notice::News(news) | Notice::Long(news) | Notice::Warning(news) => eprintln!("{news}"),
        }
        notices.write(notice);
    }
}
