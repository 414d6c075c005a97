//! One participant's way through a study. The game, the server and simulated participants all follow it.

use std::sync::Arc;

use itertools::Itertools;

use super::{FlightRules, Slot, Study, StudyLevel};
use crate::participation::{Occasion, Standing, StudyStep};
use crate::{Participant, Participation, Visit};

/// A level as one participant is to fly it.
#[derive(Clone, Debug)]
pub struct Trial {
    pub visit: Visit,
    /// The number of levels that the position is counted among. Practice levels are counted apart from the
    /// others.
    pub of: usize,
    pub level: StudyLevel,
    pub terms: FlightRules,
    pub instructions: Option<String>,
}

#[derive(Clone, Debug)]
pub enum StudyTask {
    Answer(Occasion),
    Fly(Trial),
    Finished,
}

impl StudyTask {
    pub fn step(&self) -> StudyStep {
        match self {
            Self::Answer(Occasion::Before) => StudyStep::Before,
            Self::Fly(trial) => trial.visit.step(),
            Self::Answer(Occasion::AfterLevel(visit)) => {
                StudyStep::Level { position: visit.position, flown: true }
            }
            Self::Answer(Occasion::End) => StudyStep::End,
            Self::Finished => StudyStep::Finished,
        }
    }
}

pub struct Itinerary {
    pub study: Arc<Study>,
    pub slot: Slot,
    pub(super) tasks: Vec<StudyTask>,
}

impl Itinerary {
    pub fn new(study: Arc<Study>, slot: Slot, participant: &Participant) -> Self {
        let own = |level: &StudyLevel, visit: &Visit| match level {
            StudyLevel::Fresh(draw) => StudyLevel::Fresh(draw.for_visit(participant, visit)),
            StudyLevel::Fixed { .. } => level.clone(),
        };
        let blocks = study.blocks(slot);
        let entries = study
            .practice
            .iter()
            .chain(blocks.iter().flat_map(|block| block.levels.iter().copied()));
        // Reading a study makes sure that every participant can be dealt their levels.
        let dealt = study.deal(&entries.collect_vec(), slot).unwrap_or_default();
        let mut tasks = vec![StudyTask::Answer(Occasion::Before)];
        let mut levels = dealt.into_iter();
        for (position, level) in (1..=study.practice.len()).zip(&mut levels) {
            let visit = Visit { position, practice: true, condition: None };
            tasks.push(StudyTask::Fly(Trial {
                level: own(level, &visit),
                visit,
                of: study.practice.len(),
                terms: study.practice_terms,
                instructions: study.instructions.clone(),
            }));
        }
        let of = blocks.iter().map(|block| block.levels.len()).sum();
        let mut position = 0;
        for block in blocks {
            for level in levels.by_ref().take(block.levels.len()) {
                position += 1;
                let visit =
                    Visit { position, practice: false, condition: block.condition.name.clone() };
                let level = own(level, &visit);
                let terms = block.condition.terms;
                let instructions =
                    block.condition.instructions.clone().or(study.instructions.clone());
                tasks.push(StudyTask::Fly(Trial {
                    visit: visit.clone(),
                    of,
                    level,
                    terms,
                    instructions,
                }));
                tasks.push(StudyTask::Answer(Occasion::AfterLevel(visit)));
            }
        }
        tasks.push(StudyTask::Answer(Occasion::End));
        tasks.retain(|task| !matches!(task, StudyTask::Answer(occasion) if study.questions_on(occasion).is_empty()));
        Self { study, slot, tasks }
    }

    pub fn tasks(&self) -> &[StudyTask] {
        &self.tasks
    }

    pub fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.tasks
            .iter()
            .filter_map(|task| if let StudyTask::Fly(trial) = task { Some(trial) } else { None })
    }

    /// The first task at or after `step`.
    pub fn task_at(&self, step: StudyStep) -> &StudyTask {
        self.tasks.iter().find(|task| task.step() >= step).unwrap_or(&StudyTask::Finished)
    }

    /// Goes on to the first task at or after `step`.
    pub fn move_to(
        &self,
        participation: &mut Participation,
        step: StudyStep,
        stopped: Option<StudyStep>,
    ) {
        participation.standing = Some(Standing { stopped, ..self.standing(step) });
    }

    fn standing(&self, at: StudyStep) -> Standing {
        let conditions = self.trials().filter_map(|trial| trial.visit.condition.clone());
        Standing {
            slot: self.slot,
            design: self.study.design,
            conditions: self.study.condition_names(),
            assigned: conditions.dedup().collect(),
            at: self.task_at(at).step(),
            stopped: None,
            order: Some(self.study.order),
            main_measure: self.study.main_measure.clone(),
            study_key: Some(self.study.key()),
            outline: Some(self.study.outline()),
        }
    }

    /// `consented` is in milliseconds since 1970.
    pub fn begin(&self, consented: u64) -> Participation {
        Participation {
            title: self.study.title.clone(),
            consented,
            levels: self.trials().filter(|trial| !trial.visit.practice).count(),
            completed: 0,
            answers: Vec::new(),
            standing: Some(self.standing(StudyStep::Before)),
        }
    }
}
