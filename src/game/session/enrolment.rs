//! The study that the game was opened for, and its participant.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::Mission;
use crate::game::profile::{Enrolled, Store, Studies, clock};
use crate::study::protocol::Study;
use crate::study::{Participant, Participation, PlayLog};

/// It exists only under `--study`.
#[derive(Resource)]
pub struct RunningStudy {
    pub study: Arc<Study>,
    key: String,
}

impl RunningStudy {
    pub fn new(study: Study) -> Self {
        Self { key: study.key(), study: study.into() }
    }
}

#[derive(SystemParam)]
pub struct Enrolment<'w> {
    running: Option<Res<'w, RunningStudy>>,
    studies: ResMut<'w, Studies>,
    pub store: ResMut<'w, Store>,
}

impl Enrolment<'_> {
    pub fn study(&self) -> Option<Arc<Study>> {
        self.running.as_ref().map(|running| running.study.clone())
    }

    /// `None` until someone has agreed to take part.
    pub fn current(&self) -> Option<&Enrolled> {
        self.studies.current.get(&self.running.as_ref()?.key)
    }

    pub fn enrol(&mut self) {
        let Some(RunningStudy { study, key }) = self.running.as_deref() else { return };
        let participation = Participation {
            title: study.title.clone(),
            consented: clock::now(),
            levels: study.levels.len(),
            completed: 0,
            answers: Vec::new(),
        };
        self.studies
            .current
            .insert(key.clone(), Enrolled { participant: Participant::random(), participation });
        self.update(|_| {});
    }

    /// Also saves the result as a log among the participant's others, where a report finds it.
    pub fn update(&mut self, change: impl FnOnce(&mut Participation)) {
        let Some(enrolled) =
            self.running.as_ref().and_then(|running| self.studies.current.get_mut(&running.key))
        else {
            return;
        };
        change(&mut enrolled.participation);
        let log = PlayLog {
            participant: Some(enrolled.participant.clone()),
            study: Some(enrolled.participation.clone()),
            ..PlayLog::empty()
        };
        let path = self.store.participant_folder(&enrolled.participant).join("answers.json");
        self.store.save_text(path, move || log.to_json());
    }

    pub fn next_level(&self) -> Option<Mission> {
        let (study, index) = (self.study()?, self.current()?.participation.completed);
        (index < study.levels.len()).then_some(Mission::Study { study, index })
    }

    pub fn export(&mut self) {
        if let Some(participant) = self.current().map(|enrolled| enrolled.participant.clone()) {
            let folder = self.store.participant_folder(&participant);
            self.store.export(folder, &participant.0);
        }
    }

    /// Exports the participant's data, and makes way for the next person.
    pub fn dismiss(&mut self) {
        self.export();
        if let Some(running) = &self.running {
            self.studies.current.remove(&running.key);
        }
    }
}
