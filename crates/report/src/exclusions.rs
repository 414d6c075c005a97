//! Participants whom a report is told to leave out.

use std::collections::{BTreeMap, BTreeSet};

use rescue_study::Participant;
use rescue_study::dataset::Dataset;

/// Who to leave out of every table and figure. The page counts them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Exclusions {
    /// The IDs of participants to leave out.
    pub participants: Vec<Participant>,
    /// Whether to leave out those who left a study before its end, or stopped early.
    pub unfinished: bool,
    /// Leaves out those who flew for fewer seconds than this in all, not counting practice.
    pub under_seconds: Option<u32>,
}

/// The participants that one rule leaves out. Someone who meets two rules is counted under the first.
pub(super) struct Excluded {
    pub reason: String,
    pub participants: Vec<Participant>,
}

impl Exclusions {
    /// Applies the rules, and returns an entry for each rule that is in use.
    pub(super) fn apply(&self, dataset: &mut Dataset) -> Vec<Excluded> {
        let mut flown: BTreeMap<Participant, f32> =
            dataset.studies.keys().map(|person| (person.clone(), 0.0)).collect();
        for run in &dataset.runs {
            *flown.entry(run.participant.clone()).or_default() +=
                if run.visit.practice { 0.0 } else { run.ticks.seconds() };
        }
        for unknown in self.participants.iter().filter(|person| !flown.contains_key(person)) {
            dataset
                .warnings
                .push(format!("{unknown} is to be excluded, but is in none of the logs"));
        }
        let mut gone = BTreeSet::<Participant>::new();
        let mut all = Vec::<Excluded>::new();
        let mut exclude = |reason: String, test: &dyn Fn(&Participant) -> bool| {
            let participants =
                flown.keys().filter(|person| test(person) && gone.insert((*person).clone()));
            all.push(Excluded { reason, participants: participants.cloned().collect() });
        };
        if !self.participants.is_empty() {
            exclude("Named with --exclude".to_owned(), &|person| {
                self.participants.contains(person)
            });
        }
        if self.unfinished {
            exclude("Did not finish the study".to_owned(), &|person| {
                dataset.studies.get(person).is_some_and(|study| study.left_at().is_some())
            });
        }
        if let Some(least) = self.under_seconds {
            exclude(format!("Flew for under {least} s"), &|person| flown[person] < least as f32);
        }
        dataset.runs.retain(|run| !gone.contains(&run.participant));
        dataset.studies.retain(|person, _| !gone.contains(person));
        all
    }
}
