//! A simulated participant, who flies the whole of a study.

use std::sync::Arc;

use rescue_study::participation::StudyStep;
use rescue_study::protocol::{DrawError, Itinerary, Slot, Study, StudyTask, Trial};
use rescue_study::{Outcome, PlayLog};

use super::headless::Playtest;
use crate::game::sim::Course;

impl Playtest {
    /// The whole of a study, as the participant in `slot`, who answers no question.
    pub(crate) fn take_part(self, study: Arc<Study>, slot: Slot) -> Result<PlayLog, DrawError> {
        let itinerary = Itinerary::new(study, slot, &self.participant());
        let mut log = PlayLog::empty();
        let mut participation = itinerary.begin(0);
        while participation.at() != StudyStep::Finished {
            let task = itinerary.task_at(participation.at());
            if let StudyTask::Fly(Trial { visit, level, terms, .. }) = task {
                let level = level.played()?;
                let mut flown = self.run_on(*terms, Course::new(level.level), &level.name, None);
                for attempt in &mut flown.attempts {
                    attempt.visit = Some(visit.clone());
                    if attempt.outcome == Outcome::Completed {
                        itinerary.complete(&mut participation, visit);
                    }
                }
                log.absorb(flown);
            }
            itinerary.pass(&mut participation, task.step());
        }
        Ok(PlayLog { study: Some(participation), ..log })
    }
}
