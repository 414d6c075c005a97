//! Compares simulated pilots that flew the same levels outside a study. The unit is the level.

use itertools::Itertools;
use maud::{Markup, html};
use rescue_study::Participant;
use rescue_study::dataset::Dataset;
use rescue_study::protocol::Measure;
use rescue_study::run::Cohort;

use crate::analysis::Analysis;
use crate::comparison_charts::MOST_PAIRS;
use crate::findings::{comparison_table, sentence};
use crate::measured::{Measured, Observation};
use crate::measures::value_of;
use crate::metrics::Score;
use crate::section::Section;

/// What `comparisons.csv` has in place of a study's title.
pub(crate) const TITLE: &str = "Pilots, paired by level";
/// With more pilots than this, each is compared with the first only.
const MOST_COMPARED_WITH_ALL: usize = 8;
/// The measures on which pilots are compared. The top of the page shows the first two.
const MEASURES: [Measure; 7] = [
    Measure::WastedMoves,
    Measure::Seconds,
    Measure::Completed,
    Measure::Deaths,
    Measure::Frustration,
    Measure::BestMoveShare,
    Measure::FirstWrongMove,
];

/// A name for each level. A paired comparison matches participants by name, so here each level plays the part
/// of a participant.
pub(crate) struct LevelNames(Vec<Participant>);

impl LevelNames {
    pub fn of(dataset: &Dataset) -> Self {
        Self(dataset.logged_levels.iter().map(|level| Participant(level.name.clone())).collect())
    }
}

pub(crate) struct PilotsCompared<'a> {
    /// Empty unless two pilots share a level.
    pub measures: Vec<Measured<'a>>,
}

fn free_play<'s, 'a>(section: &'s Section<'a>) -> impl Iterator<Item = &'s Score<'a>> {
    section.scores.iter().filter(|score| score.visit.condition.is_none())
}

impl<'a> PilotsCompared<'a> {
    pub fn of(analysis: &Analysis, sections: &'a [Section], levels: &'a LevelNames) -> Self {
        let is_simulated = |section: &&Section| matches!(section.cohort, Cohort::Simulated(_));
        let pilots = sections.iter().filter(is_simulated).collect_vec();
        let scores = || pilots.iter().flat_map(|section| free_play(section));
        let longest = scores().map(|score| score.spent.flight).fold(0.0, f64::max);
        let observe = |measure: Measure, section: &'a Section| -> Vec<Observation<'a>> {
            let observation = |score: &Score| {
                let value =
                    value_of(measure, score, analysis.plans[score.logged_level.0].as_ref())?;
                let has_no_time = measure == Measure::Seconds && !score.is_finished;
                Some(Observation {
                    measure: measure.name(),
                    condition: &section.name.pilot,
                    participant: &levels.0[score.logged_level.0],
                    level: None,
                    value: if has_no_time { longest } else { value },
                    range: None,
                })
            };
            free_play(section).filter_map(observation).collect()
        };
        let is_compared =
            |&[first, _]: &[usize; 2]| pilots.len() <= MOST_COMPARED_WITH_ALL || first == 0;
        let pairs = (0..pilots.len()).array_combinations().filter(is_compared).collect_vec();
        let compare = |measure: Measure| {
            let mut all = Measured::of(&measure.name(), &[], &[], true);
            for pair in &pairs {
                let pair = pair.map(|place| pilots[place]);
                let seen = pair.iter().flat_map(|section| observe(measure, section)).collect_vec();
                let names = pair.map(|section| section.name.pilot.as_str());
                let own = Measured::of(&measure.name(), &seen, &names, true);
                if own.has_values() {
                    all.comparisons.extend(own.comparisons);
                }
            }
            all
        };
        Self { measures: MEASURES.into_iter().map(compare).filter(Measured::has_values).collect() }
    }

    pub fn lead(&self) -> Markup {
        html! {
            @if !self.measures.is_empty() { h3 { (TITLE) } }
            @for measure in self.measures.iter().take(2) { @for pair in measure.comparisons.iter().take(MOST_PAIRS / 2) {
                p.text { (sentence(measure, pair, "shared levels")) }
            } }
        }
    }

    pub fn table(&self) -> Markup {
        html! {
            @if !self.measures.is_empty() {
                h3 { (TITLE) }
                p.note {
                    "Here n counts the levels that both pilots flew, and each pilot gives its mean on each. "
                    "A level that was not finished counts as the longest time that any simulated pilot took. "
                    "Intervals that leave out zero are in bold, and are not corrected for their number."
                }
                (comparison_table(self.measures.iter(), "shared levels"))
            }
        }
    }
}
