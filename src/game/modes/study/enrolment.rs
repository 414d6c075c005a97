//! The study that the game was opened for, and its participant.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use itertools::Itertools;
use rescue_study::participation::{Occasion, StudyStep};
use rescue_study::protocol::link::{Parameters, recruiters_id};
use rescue_study::protocol::{self, Draw, Itinerary, Reply, Slot, Spent, Study, StudyTask};
use rescue_study::{Participant, Participation, PlayLog, Visit};

use super::stored::Bookmark;
use super::{Enrolled, Studies, TrialLevel};
use crate::game::profile::{Document, Notebook, Notice, Saving, Store, clock};
use crate::game::session::LogOwner;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, (take_up_old_enrolment, warn_of_fixed_order).chain())
        .add_systems(PreUpdate, follow_participant)
        .add_systems(Last, follow_participant.before(Saving));
}

/// This resource exists only during a study.
#[derive(Resource, Clone)]
pub struct RunningStudy {
    pub study: Arc<Study>,
    /// What the enrolment is stored under.
    pub key: String,
    /// The keys that an enrolment from before version 0.4 may be stored under. They leave out some rules and
    /// some recruiters.
    old_keys: [String; 2],
    /// The last result, which is kept because the screens ask for it in every frame.
    last: Option<OwnItinerary>,
}

#[derive(Clone)]
struct OwnItinerary {
    participant: Participant,
    itinerary: Arc<Itinerary>,
}

impl RunningStudy {
    /// The recruiter's ID in `link` tells apart people who follow their own links in one browser.
    pub fn new(study: Study, link: &Parameters) -> Self {
        let key_for =
            |study: &str, visitor: Option<&str>| [study].into_iter().chain(visitor).join(" ");
        let visitor = recruiters_id(&study.parameters, link);
        let first_parameter = study.parameters.first().and_then(|name| link.get(name));
        let old_visitors =
            [visitor, first_parameter.map(String::as_str).filter(|id| !id.is_empty())];
        Self {
            key: key_for(&study.key_with_rules(), visitor),
            old_keys: old_visitors.map(|visitor| key_for(&study.key(), visitor)),
            study: study.into(),
            last: None,
        }
    }
}

/// Moves an enrolment that is stored under one of the study's old keys.
fn take_up_old_enrolment(running: Res<RunningStudy>, mut studies: ResMut<Studies>) {
    for old in &running.old_keys {
        if studies.enrolled_in(&running.key).is_none()
            && let Some(enrolled) = studies.current.values_mut().find(|one| one.study == *old)
        {
            enrolled.study = running.key.clone();
        }
        if let Some(&next) = studies.next_slots.get(old) {
            studies.next_slots.entry(running.key.clone()).or_insert(next);
        }
    }
}

/// Warns the researcher if this machine began the study with one order for everyone, and says how to go on.
fn warn_of_fixed_order(
    running: Res<RunningStudy>,
    studies: Res<Studies>,
    mut notices: MessageWriter<Notice>,
) {
    let in_fixed_order = Study { order: protocol::Order::Fixed, ..Study::clone(&running.study) };
    let has_begun = |key: &String| studies.next_slots.contains_key(key);
    if has_begun(&in_fixed_order.key()) && !has_begun(&running.key) {
        let advice = "This machine has run this study in a fixed order. To go on with those participants, \
                      add \"order\": \"fixed\" to the study's file.";
        notices.write(Notice::Trouble(advice.to_owned()));
    }
}

/// Makes the session log this participant's attempts and use their notebook. The next participant sees neither.
fn follow_participant(
    mut enrolment: Enrolment,
    mut owner: ResMut<LogOwner>,
    mut notebook: ResMut<Notebook>,
) {
    let participant = enrolment.current().map(|enrolled| enrolled.participant.clone());
    if owner.set_if_neq(participant.map_or(LogOwner::Nobody, LogOwner::Participant)) {
        *notebook = Notebook::default();
    }
    if enrolment.current().is_some_and(|enrolled| enrolled.notebook != *notebook)
        && let Some(enrolled) = enrolment.current_mut()
    {
        enrolled.notebook.merge(notebook.clone());
        *notebook = enrolled.notebook.clone();
    }
}

#[derive(SystemParam)]
pub struct Enrolment<'w> {
    running: ResMut<'w, RunningStudy>,
    studies: ResMut<'w, Studies>,
    pub store: ResMut<'w, Store>,
}

impl Enrolment<'_> {
    pub fn study(&self) -> Arc<Study> {
        self.running.study.clone()
    }

    /// `None` until someone has agreed to take part.
    pub fn current(&self) -> Option<&Enrolled> {
        self.studies.enrolled_in(&self.running.key)
    }

    fn current_mut(&mut self) -> Option<&mut Enrolled> {
        let participant = self.current()?.participant.clone();
        self.studies.current.get_mut(&participant)
    }

    fn itinerary(&mut self) -> Option<Arc<Itinerary>> {
        let enrolled = self.current()?;
        let participant = enrolled.participant.clone();
        let slot = enrolled.participation.slot();
        let RunningStudy { study, last, .. } = &mut *self.running;
        last.take_if(|last| last.participant != participant);
        let make = || OwnItinerary {
            itinerary: Itinerary::new(study.clone(), slot, &participant).into(),
            participant,
        };
        Some(last.get_or_insert_with(make).itinerary.clone())
    }

    pub fn task(&mut self) -> Option<StudyTask> {
        let at = self.current()?.participation.at();
        Some(self.itinerary()?.task_at(at).clone())
    }

    pub(super) fn next_level(&mut self) -> Option<TrialLevel> {
        let StudyTask::Fly(trial) = self.task()? else { return None };
        let Enrolled { spent, bookmark, .. } = self.current()?;
        Some(TrialLevel { trial, spent: *spent, bookmark: bookmark.clone() })
    }

    /// The next fresh cave that the participant will come to, other than the one `in_hand`.
    pub(super) fn next_draw(&mut self, in_hand: Option<&Draw>) -> Option<Draw> {
        let at = self.current()?.participation.at();
        let itinerary = self.itinerary()?;
        let ahead = itinerary.trials().filter(|trial| trial.visit.step() >= at);
        ahead.filter_map(|trial| trial.level.draw()).find(|&draw| Some(draw) != in_hand).cloned()
    }

    /// Takes the next slot on this machine, so that its participants are balanced. Each machine starts at a random
    /// place, or else a class with one student at each would all get one condition.
    pub fn next_slot(&mut self) -> Slot {
        let RunningStudy { study, key, .. } = &*self.running;
        let first = || study.start_of_round(Slot::random()).0;
        let next = self.studies.next_slots.entry(key.clone()).or_insert_with(first);
        Slot(std::mem::replace(next, *next + 1))
    }

    pub fn enrol(&mut self, participant: Participant, slot: Slot) {
        let RunningStudy { study, key, .. } = &*self.running;
        let participation = Itinerary::new(study.clone(), slot, &participant).begin(clock::now());
        let enrolled = Enrolled::new(participant.clone(), key.clone(), participation);
        self.studies.current.insert(participant, enrolled);
        self.update(|_, _| {});
    }

    /// Changes the participant's record, and saves it as a log among their others, where a report finds it.
    fn update(&mut self, change: impl FnOnce(&Itinerary, &mut Participation)) {
        let Some(itinerary) = self.itinerary() else { return };
        let Some(enrolled) = self.current_mut() else { return };
        let before = enrolled.participation.at();
        change(&itinerary, &mut enrolled.participation);
        enrolled.mark_changed();
        if enrolled.participation.at() != before {
            enrolled.spent = Spent::default();
            enrolled.bookmark = Bookmark::default();
        }
        let Enrolled { participant, participation, .. } = enrolled.clone();
        let path = self.store.participant_folder(&participant).join("answers.json");
        let log = PlayLog {
            participant: Some(participant),
            study: Some(participation),
            ..PlayLog::empty()
        };
        self.store.save_text(path, move || log.to_json());
    }

    pub fn answer(&mut self, occasion: &Occasion, number: usize, reply: &Reply) {
        self.update(|way, participation| way.answer(participation, occasion, number, reply));
    }

    /// Ends a sheet of questions, or gives up a level.
    pub fn pass(&mut self, step: StudyStep) {
        self.update(|way, participation| _ = way.pass(participation, step));
    }

    pub(super) fn complete(&mut self, visit: &Visit) {
        self.update(|way, participation| way.complete(participation, visit));
    }

    fn is_at(&mut self, visit: &Visit) -> bool {
        self.task().is_some_and(|task| task.step() == visit.step())
    }

    /// Whether the participant has got further in another copy of the game, such as another tab.
    pub(super) fn has_left_behind(&mut self, visit: &Visit, spent: Spent) -> bool {
        !self.is_at(visit)
            || self.current().is_some_and(|enrolled| enrolled.spent.ticks > spent.ticks)
    }

    /// Stores what has been used on a level, and where to go on from.
    pub(super) fn keep_spent(&mut self, visit: &Visit, spent: Spent, bookmark: Bookmark) {
        if !self.has_left_behind(visit, spent)
            && let Some(enrolled) = self.current_mut()
        {
            // Another tab may have spent more.
            enrolled.spent = enrolled.spent.most(spent);
            enrolled.bookmark = bookmark;
            enrolled.mark_changed();
        }
    }

    /// A level of an experiment can be given up once it has been tried.
    pub fn can_give_up(&self) -> bool {
        !self.running.study.condition_names().is_empty()
            && self.current().is_some_and(|enrolled| enrolled.spent != Spent::default())
    }

    pub fn stop_early(&mut self) {
        self.update(Itinerary::stop_early);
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
        self.forget();
    }

    /// Deletes all that this machine has of the participant.
    pub fn withdraw(&mut self) {
        if let Some(participant) = self.forget() {
            self.store.remove_participant(&participant);
        }
    }

    fn forget(&mut self) -> Option<Participant> {
        let participant = self.current()?.participant.clone();
        self.studies.forget(&participant);
        Some(participant)
    }
}
