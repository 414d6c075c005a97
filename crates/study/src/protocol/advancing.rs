//! How a participant advances through a study, and how much of a level's limits they have used.

use rescue_levels::level::measures::TICKS_PER_SECOND;
use serde::{Deserialize, Serialize};

use super::{Itinerary, Limits, Reply, StudyTask};
use crate::participation::{Occasion, StudyStep};
use crate::{Participation, Tick, Visit};

/// What a participant has spent on one level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spent {
    pub ticks: u32,
    pub attempts: u32,
    /// The time spent on the map. It is counted only if the study limits it.
    #[serde(default)]
    pub map_milliseconds: u32,
    /// Whether the time on the map ran out, and the autopilot has flown the plan as it stood.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub last_plan: bool,
}

impl Spent {
    /// Merges two records of one level, as two tabs may have, by taking the greater of each figure.
    pub fn most(self, other: Self) -> Self {
        Self {
            ticks: self.ticks.max(other.ticks),
            attempts: self.attempts.max(other.attempts),
            map_milliseconds: self.map_milliseconds.max(other.map_milliseconds),
            last_plan: self.last_plan || other.last_plan,
        }
    }
}

impl Limits {
    pub fn time_left(self, spent: Spent) -> Option<Tick> {
        Some(Tick(self.seconds?.saturating_mul(TICKS_PER_SECOND).saturating_sub(spent.ticks)))
    }

    /// The seconds left on the map. `None` if there is no limit.
    pub fn map_time_left(self, spent: Spent) -> Option<f32> {
        Some((self.map_seconds? as f32 - spent.map_milliseconds as f32 / 1000.0).max(0.0))
    }

    pub fn is_out_of_time(self, spent: Spent) -> bool {
        spent.last_plan || self.time_left(spent) == Some(Tick(0))
    }

    pub fn allows_another(self, spent: Spent) -> bool {
        !self.is_out_of_time(spent) && self.attempts.is_none_or(|most| spent.attempts < most)
    }
}

impl Itinerary {
    /// Moves the participant past `step`, if that is where they are. Returns whether they were there.
    pub fn pass(&self, participation: &mut Participation, step: StudyStep) -> bool {
        let is_there = self.task_at(participation.at()).step() == step;
        if is_there {
            let next = self.tasks.iter().map(StudyTask::step).find(|&later| later > step);
            let stopped = participation.stopped_at();
            self.move_to(participation, next.unwrap_or(StudyStep::Finished), stopped);
        }
        is_there
    }

    pub fn complete(&self, participation: &mut Participation, visit: &Visit) {
        if self.pass(participation, visit.step()) && !visit.practice {
            participation.completed += 1;
        }
    }

    /// Skips to the last questions.
    pub fn stop_early(&self, participation: &mut Participation) {
        let at = participation.at();
        if at < StudyStep::End {
            self.move_to(participation, StudyStep::End, Some(at));
        }
    }

    /// Records an answer, in place of any earlier one to that question. An empty reply removes the answer.
    pub fn answer(
        &self,
        participation: &mut Participation,
        occasion: &Occasion,
        number: usize,
        reply: &Reply,
    ) {
        let questions = self.study.questions_on(occasion);
        let Some(question) = questions.get(number) else { return };
        let answers = &mut participation.answers;
        answers.retain(|old| old.asked != *occasion || old.question != question.text);
        answers.extend(question.answered(occasion, reply));
        answers.sort_by_key(|answer| {
            questions.iter().position(|question| question.text == answer.question)
        });
        answers.sort_by(|a, b| a.asked.cmp(&b.asked));
    }
}
