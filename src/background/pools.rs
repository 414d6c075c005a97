//! Background work on Bevy's task pools.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};

use bevy_tasks::futures::check_ready;
use bevy_tasks::{AsyncComputeTaskPool, IoTaskPool, Task, TaskPool};
use rescue_levels::generate::Report;
use rescue_platform::threads::Cancel;

use super::{Pool, Work};

pub(super) struct Running<T> {
    /// `None` once it has given its result.
    task: Option<Task<T>>,
    reports: Option<Mutex<Receiver<Report>>>,
}

impl<T: Send + 'static> Running<T> {
    pub fn spawn(pool: Pool, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let pool: &TaskPool = match pool {
            Pool::Compute => AsyncComputeTaskPool::get_or_init(TaskPool::new),
            Pool::Io => IoTaskPool::get_or_init(TaskPool::new),
        };
        let task = pool.spawn(async move {
            let result = work();
            super::wake();
            result
        });
        Self { task: Some(task), reports: None }
    }

    /// Dropping a Bevy task does not stop a body that is running, so the work watches `cancel`.
    pub fn generate<W: Work>(
        pool: Pool,
        work: W,
        cancel: Cancel,
        finish: impl FnOnce(W::Output) -> T + Send + 'static,
    ) -> Self {
        let (sender, receiver) = channel();
        let run = move || finish(work.run(&cancel, &mut |report| _ = sender.send(report)));
        Self { reports: Some(Mutex::new(receiver)), ..Self::spawn(pool, run) }
    }

    pub fn poll(&mut self) -> Option<T> {
        let result = check_ready(self.task.as_mut()?)?;
        self.task = None;
        Some(result)
    }

    pub fn wait(&mut self) -> Option<T> {
        self.task.take().map(bevy_tasks::block_on)
    }

    pub fn reports(&mut self) -> Vec<Report> {
        let receiver = self.reports.as_mut().and_then(|reports| reports.get_mut().ok());
        receiver.map(|receiver| receiver.try_iter().collect()).unwrap_or_default()
    }
}
