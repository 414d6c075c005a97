//! One participant's way through a study. The game, the server and simulated participants all follow it.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::{FlightRules, Reply, Slot, Study, StudyLevel};
use crate::study::participation::{Occasion, Standing, Step};
use crate::study::{Participant, Participation, Visit};

/// A level as one participant is to fly it.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) struct Trial {
    pub visit: Visit,
    /// The last position, among practice levels or among the others.
    pub of: usize,
    pub level: StudyLevel,
    pub terms: FlightRules,
}

#[derive(Clone, Debug)]
pub(crate) enum Task {
    Answer(Occasion),
    Fly(Trial),
    Finished,
}

impl Task {
    pub fn step(&self) -> Step {
        match self {
            Self::Answer(Occasion::Before) => Step::Before,
            Self::Fly(trial) => trial.visit.step(),
            Self::Answer(Occasion::AfterLevel(visit)) => {
                Step::Level { position: visit.position, flown: true }
            }
            Self::Answer(Occasion::End) => Step::End,
            Self::Finished => Step::Finished,
        }
    }
}

pub(crate) struct Itinerary {
    pub study: Arc<Study>,
    pub slot: Slot,
    tasks: Vec<Task>,
    /// Working it out hashes every level, so that is done once, and only when it is needed.
    study_key: OnceLock<String>,
}

impl Itinerary {
    pub fn new(study: Arc<Study>, slot: Slot, participant: &Participant) -> Self {
        let own = |level: &StudyLevel, visit: &Visit| match level {
            StudyLevel::Fresh(draw) => StudyLevel::Fresh(draw.for_visit(participant, visit)),
            StudyLevel::Fixed { .. } => level.clone(),
        };
        let mut tasks = vec![Task::Answer(Occasion::Before)];
        for (position, level) in (1..).zip(&study.practice) {
            let visit = Visit { position, practice: true, condition: None };
            tasks.push(Task::Fly(Trial {
                level: own(level, &visit),
                visit,
                of: study.practice.len(),
                terms: study.practice_terms,
            }));
        }
        let blocks = study.blocks(slot);
        let (of, mut position) = (blocks.iter().map(|block| block.levels.len()).sum(), 0);
        for block in blocks {
            for level in block.levels {
                position += 1;
                let visit =
                    Visit { position, practice: false, condition: block.condition.name.clone() };
                let (level, terms) = (own(level, &visit), block.condition.terms);
                tasks.push(Task::Fly(Trial { visit: visit.clone(), of, level, terms }));
                tasks.push(Task::Answer(Occasion::AfterLevel(visit)));
            }
        }
        tasks.push(Task::Answer(Occasion::End));
        tasks.retain(|task| !matches!(task, Task::Answer(occasion) if study.questions_on(occasion).is_empty()));
        Self { study, slot, tasks, study_key: OnceLock::new() }
    }

    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    pub fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.tasks
            .iter()
            .filter_map(|task| if let Task::Fly(trial) = task { Some(trial) } else { None })
    }

    /// The first task at or after `step`.
    pub fn task_at(&self, step: Step) -> &Task {
        self.tasks.iter().find(|task| task.step() >= step).unwrap_or(&Task::Finished)
    }

    fn standing(&self, at: Step) -> Standing {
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
            study_key: Some(self.study_key.get_or_init(|| self.study.key()).clone()),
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
            standing: Some(self.standing(Step::Before)),
        }
    }

    /// Goes on to the first task at or after `step`.
    pub fn move_to(&self, participation: &mut Participation, step: Step, stopped: Option<Step>) {
        participation.standing = Some(Standing { stopped, ..self.standing(step) });
    }

    /// Goes past `step`, unless the participant is elsewhere. Returns whether they were there.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn pass(&self, participation: &mut Participation, step: Step) -> bool {
        let is_there = self.task_at(participation.at()).step() == step;
        if is_there {
            let next = self.tasks.iter().map(Task::step).find(|&later| later > step);
            let stopped = participation.stopped_at();
            self.move_to(participation, next.unwrap_or(Step::Finished), stopped);
        }
        is_there
    }

    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn complete(&self, participation: &mut Participation, visit: &Visit) {
        if self.pass(participation, visit.step()) && !visit.practice {
            participation.completed += 1;
        }
    }

    /// Skips to the last questions.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn stop_early(&self, participation: &mut Participation) {
        let at = participation.at();
        if at < Step::End {
            self.move_to(participation, Step::End, Some(at));
        }
    }

    /// Takes the place of any earlier answer to that question. An empty reply leaves none.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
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
