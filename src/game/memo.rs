//! Results of background work that are kept until their key changes.

use rescue_levels::generate::Report;

use crate::background::BackgroundTask;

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
        start: impl FnOnce() -> BackgroundTask<Value>,
    ) -> Option<&Value> {
        if self.key.as_ref() != Some(&key) {
            // The old task is dropped first, because the pool may have only one thread.
            self.task = None;
            self.key = Some(key);
            self.task = Some(start());
        }
        if let Some(value) = self.task.as_mut().and_then(BackgroundTask::poll) {
            self.task = None;
            self.value = Some(value);
        }
        self.value.as_ref().filter(|_| self.task.is_none())
    }

    /// The progress reports that have arrived since the last call.
    pub fn reports(&mut self) -> Vec<Report> {
        self.task.as_mut().map(BackgroundTask::reports).unwrap_or_default()
    }

    /// The last value, which may be for an earlier key.
    pub fn latest(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}
