//! A result that is worked out off the main thread, and again whenever its question changes.

use bevy::app::App;
use bevy::ecs::schedule::{Schedules, SingleThreadedExecutor};
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use crate::threads::Cancel;

struct Running<Answer> {
    cancel: Cancel,
    task: Task<Answer>,
}

/// Dropping a task does not stop a body that is running.
impl<Answer> Drop for Running<Answer> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

pub struct Background<Question, Answer> {
    question: Option<Question>,
    running: Option<Running<Answer>>,
    answer: Option<Answer>,
}

impl<Question, Answer> Default for Background<Question, Answer> {
    fn default() -> Self {
        Self { question: None, running: None, answer: None }
    }
}

impl<Question: PartialEq, Answer: Send + 'static> Background<Question, Answer> {
    /// The answer, once it is ready. A new question cancels the work on the last.
    pub fn get(
        &mut self,
        question: Question,
        work: impl FnOnce(&Cancel) -> Answer + Send + 'static,
    ) -> Option<&Answer> {
        if self.question.as_ref() != Some(&question) {
            let cancel = Cancel::default();
            let flag = cancel.clone();
            self.running = Some(Running {
                cancel,
                task: AsyncComputeTaskPool::get().spawn(async move { work(&flag) }),
            });
            self.question = Some(question);
        }
        if let Some(answer) =
            self.running.as_mut().and_then(|running| check_ready(&mut running.task))
        {
            (self.running, self.answer) = (None, Some(answer));
        }
        self.answer.as_ref().filter(|_| self.running.is_none())
    }

    /// The last answer, which may be to an earlier question.
    pub fn latest(&self) -> Option<&Answer> {
        self.answer.as_ref()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

/// Our systems are too small to gain from other threads, and would wait there behind a job like the above.
pub(super) fn keep_to_one_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}
