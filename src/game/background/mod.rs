//! Work off the main thread.

use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, IoTaskPool, Task, TaskPool, block_on};

use crate::threads::Cancel;

/// Work on a task pool. Dropping a Bevy task does not stop a body that is running, so dropping
/// this raises a flag that the work watches.
pub struct BackgroundTask<T> {
    pub(super) cancel: Cancel,
    /// `None` once it has given its result.
    task: Option<Task<T>>,
}

impl<T: Send + 'static> BackgroundTask<T> {
    /// For long work. This pool may have a single thread.
    pub fn compute(work: impl FnOnce(&Cancel) -> T + Send + 'static) -> Self {
        Self::on(AsyncComputeTaskPool::get(), work)
    }

    /// For files, and for work that must not queue behind the generator.
    pub fn io(work: impl FnOnce(&Cancel) -> T + Send + 'static) -> Self {
        Self::on(IoTaskPool::get(), work)
    }

    fn on(pool: &TaskPool, work: impl FnOnce(&Cancel) -> T + Send + 'static) -> Self {
        let cancel = Cancel::default();
        let flag = cancel.clone();
        Self { cancel, task: Some(pool.spawn(async move { work(&flag) })) }
    }

    /// The result, the first time that it is ready.
    pub fn poll(&mut self) -> Option<T> {
        let result = check_ready(self.task.as_mut()?)?;
        self.task = None;
        Some(result)
    }

    /// Blocks until the result is ready, unless it has been taken.
    pub fn wait(&mut self) -> Option<T> {
        self.task.take().map(block_on)
    }
}

impl<T> Drop for BackgroundTask<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// A value that a [`BackgroundTask`] works out again whenever its key changes.
pub struct Memo<Key, Value> {
    key: Option<Key>,
    task: Option<BackgroundTask<Value>>,
    value: Option<Value>,
}

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self { key: None, task: None, value: None }
    }
}

impl<Key: PartialEq, Value: Send + 'static> Memo<Key, Value> {
    /// The value for `key`, once it is ready. A new key cancels the work on the last.
    pub fn get(
        &mut self,
        key: Key,
        work: impl FnOnce(&Cancel) -> Value + Send + 'static,
    ) -> Option<&Value> {
        if self.key.as_ref() != Some(&key) {
            (self.key, self.task) = (Some(key), Some(BackgroundTask::compute(work)));
        }
        if let Some(value) = self.task.as_mut().and_then(BackgroundTask::poll) {
            (self.task, self.value) = (None, Some(value));
        }
        self.value.as_ref().filter(|_| self.task.is_none())
    }

    /// The last value, which may be for an earlier key.
    pub fn latest(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}
