//! Writes files off the main thread, one at a time and in order.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task, block_on};

use super::{Notice, Store};
use crate::storage::FileError;

/// Files that are held in memory while the disk refuses them.
const MOST_HELD: usize = 500;

/// News for the player, if there is any.
type Done = Result<Option<String>, FileError>;

#[derive(Clone)]
pub(super) struct Job {
    /// The file that it writes whole. Such a job is tried again, until a newer one replaces it.
    file: Option<PathBuf>,
    is_retry: bool,
    work: Arc<dyn Fn() -> Done + Send + Sync>,
}

impl Job {
    pub fn once(work: impl Fn() -> Done + Send + Sync + 'static) -> Self {
        Self { file: None, is_retry: false, work: Arc::new(work) }
    }

    pub fn keeping(
        file: PathBuf,
        work: impl Fn() -> Result<(), FileError> + Send + Sync + 'static,
    ) -> Self {
        Self { file: Some(file), ..Self::once(move || work().map(|()| None)) }
    }
}

struct Running {
    job: Job,
    task: Task<Done>,
}

#[derive(Default)]
pub(super) struct Writer {
    waiting: VecDeque<Job>,
    running: Option<Running>,
    failed: Vec<Job>,
    /// The file that failed last. A journal fails every few seconds, and is reported once.
    culprit: Option<PathBuf>,
    pub notices: Vec<Notice>,
}

impl Writer {
    pub fn queue(&mut self, job: Job) {
        let is_current = |older: &Job| job.file.is_none() || older.file != job.file;
        self.waiting.retain(is_current);
        self.failed.retain(is_current);
        self.waiting.push_back(job);
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_none() && self.waiting.is_empty()
    }

    fn retry(&mut self) {
        self.waiting.extend(self.failed.drain(..).map(|job| Job { is_retry: true, ..job }));
    }

    /// Takes the result of the job in hand, if it is done or `wait` is set, and starts the next.
    fn advance(&mut self, wait: bool) {
        if let Some(Running { job, task }) = &mut self.running {
            let Some(done) = (if wait { Some(block_on(task)) } else { check_ready(task) }) else {
                return;
            };
            let job = job.clone();
            self.settle(job, done);
        }
        self.running = self.waiting.pop_front().map(|job| {
            let work = job.work.clone();
            Running { job, task: IoTaskPool::get().spawn(async move { work() }) }
        });
    }

    fn settle(&mut self, job: Job, done: Done) {
        match done {
            Ok(news) => {
                self.notices.extend(news.map(Notice::Long));
                if !job.is_retry {
                    self.retry();
                }
            }
            Err(error) => {
                if !job.is_retry
                    && self.culprit.replace(error.path().to_owned()).as_deref()
                        != Some(error.path())
                {
                    self.notices.push(Notice::Trouble(format!("Not saved: {error}")));
                }
                let is_wanted =
                    job.file.is_some() && self.waiting.iter().all(|newer| newer.file != job.file);
                self.failed.extend((is_wanted && self.failed.len() < MOST_HELD).then_some(job));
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
            Notice::News(news) | Notice::Long(news) => eprintln!("{news}"),
        }
        notices.write(notice);
    }
}
