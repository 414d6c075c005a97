//! The attempts of one kind of pilot. No figure mixes two sections.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rayon::prelude::*;
use rescue_platform::storage;
use rescue_study::Participant;
use rescue_study::run::{Cohort, LoggedLevelId, Run};

use crate::analysis::Analysis;
use crate::caves::Cave;
use crate::charts::{Charts, Measure};
use crate::comparisons::Experiment;
use crate::findings::Findings;
use crate::markup::Figure;
use crate::metrics::{self, Score};
use crate::{move_charts, times};

/// With more fresh caves than this, the page shows one of each condition.
const MOST_FRESH_SHOWN: usize = 8;

/// Whose attempts a section has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pilots<'a> {
    /// The name of a simulated pilot that was given one. Its section comes after those of unnamed pilots.
    agent: Option<&'a Participant>,
    cohort: Cohort,
}

impl<'a> Pilots<'a> {
    /// A pilot with no name of its own is called by its skill and its seed, such as `novice-3`.
    fn of(run: &'a Run) -> Self {
        let cohort = run.cohort();
        let is_named = cohort.skill().is_some_and(|skill| {
            let seed = run.participant.0.strip_prefix(&format!("{skill}-"));
            !run.is_in_study && seed.is_none_or(|seed| seed.parse::<u64>().is_err())
        });
        Self { cohort, agent: is_named.then_some(&run.participant) }
    }
}

pub(crate) struct SectionName {
    /// What its files' names start with, and its anchor on the page.
    pub id: String,
    pub title: String,
    /// What a comparison of pilots calls it.
    pub pilot: String,
}

impl SectionName {
    /// `number` keeps apart the files of two agents whose names differ only in punctuation.
    fn of(Pilots { cohort, agent }: Pilots, number: usize, has_skills: bool) -> Self {
        let pilot = cohort.skill().map_or(cohort.name().to_owned(), |skill| skill.to_string());
        match agent {
            Some(Participant(name)) => Self {
                id: format!("agent-{number}-{}", storage::file_name_part(name)).to_lowercase(),
                title: format!("Simulated pilot: {name}"),
                pilot: name.clone(),
            },
            None if has_skills && cohort.skill().is_some() => {
                Self { id: format!("{}-{pilot}", cohort.name()), title: cohort.title(), pilot }
            }
            None => Self { id: cohort.name().to_owned(), title: cohort.title(), pilot },
        }
    }

    pub fn file(&self, ending: &str) -> String {
        format!("{} {ending}", self.id).to_lowercase().replace(' ', "-")
    }

    pub fn svg(&self, title: &str, stem: &str, svg: String) -> Figure {
        Figure { title: title.to_owned(), file: self.file(&format!("{stem}.svg")), svg }
    }
}

pub(crate) struct Section<'a> {
    pub cohort: Cohort,
    pub name: SectionName,
    pub scores: Vec<Score<'a>>,
    pub experiments: Vec<Experiment<'a>>,
    /// The findings of each experiment.
    pub findings: Vec<Findings>,
    /// All of its attempts, on caves that are listed or not.
    pub runs: Vec<&'a Run>,
    /// The caves, with the worst trouble first.
    pub caves: Vec<Cave<'a>>,
    /// The levels that are not listed, since each was one participant's own.
    pub unlisted: usize,
    /// The thesis's charts of frustration and performance.
    pub charts: Vec<Figure>,
    pub best_moves: Option<Figure>,
}

impl Section<'_> {
    /// The figures that belong to no single cave.
    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        let compared = self.findings.iter().flat_map(|found| &found.charts);
        self.charts.iter().chain(compared).chain(&self.best_moves)
    }
}

/// Whether learning curves make sense, which needs people who flew several levels.
fn could_learn(cohort: Cohort, scores: &[Score]) -> bool {
    let has_several =
        scores.chunk_by(|a, b| a.participant == b.participant).any(|own| own.len() > 1);
    has_several && !matches!(cohort, Cohort::Simulated(_))
}

impl<'a> Analysis<'a> {
    /// The report's sections. Practice attempts are in none of them.
    pub fn sections(&self) -> Vec<Section<'a>> {
        let mut groups: BTreeMap<Pilots, Vec<&Run>> = BTreeMap::new();
        for run in self.dataset.runs.iter().filter(|run| !run.visit.practice) {
            groups.entry(Pilots::of(run)).or_default().push(run);
        }
        let unnamed = || groups.keys().filter(|pilots| pilots.agent.is_none());
        let has_skills = unnamed().filter_map(|pilots| pilots.cohort.skill()).count() > 1;
        let before_agents = unnamed().count();
        let mut sections: Vec<Section> = Vec::new();
        for (place, (pilots, runs)) in groups.into_iter().enumerate() {
            let number = (place + 1).saturating_sub(before_agents);
            let mut name = SectionName::of(pilots, number, has_skills);
            while sections.iter().any(|other| other.name.pilot == name.pilot) {
                name.pilot += " (named)";
            }
            sections.push(self.section(runs, pilots.cohort, name));
        }
        sections
    }

    /// The levels of a study that only one participant flew, if there are too many of them to show.
    fn fresh_caves(
        &self,
        by_level: &BTreeMap<LoggedLevelId, Vec<&Run>>,
    ) -> BTreeSet<LoggedLevelId> {
        let is_own = |runs: &[&Run]| {
            runs.iter().map(|run| &run.participant).all_equal()
                && self.dataset.studies.contains_key(&runs[0].participant)
        };
        let own: BTreeSet<LoggedLevelId> =
            by_level.iter().filter(|(_, runs)| is_own(runs)).map(|(&level, _)| level).collect();
        let has_several = !own.iter().map(|level| &by_level[level][0].participant).all_equal();
        if has_several && own.len() > MOST_FRESH_SHOWN { own } else { BTreeSet::new() }
    }

    fn section(&self, runs: Vec<&'a Run>, cohort: Cohort, name: SectionName) -> Section<'a> {
        let mut by_level: BTreeMap<LoggedLevelId, Vec<&Run>> = BTreeMap::new();
        for run in &runs {
            by_level.entry(run.logged_level).or_default().push(run);
        }
        let fresh = self.fresh_caves(&by_level);
        let shared = by_level.keys().copied().filter(|level| !fresh.contains(level)).collect_vec();
        let conditions = fresh.iter().unique_by(|level| &by_level[level][0].visit.condition);
        let examples: BTreeSet<LoggedLevelId> = conditions.copied().collect();
        by_level.retain(|level, _| !fresh.contains(level) || examples.contains(level));
        let mut caves: Vec<Cave> =
            by_level.into_par_iter().map(|(id, runs)| Cave::of(id, runs, self, &name)).collect();
        caves.sort_by(|a, b| b.trouble().total_cmp(&a.trouble()));

        let mut scores = metrics::scores(&runs);
        times::count_unfinished(&mut scores, &self.dataset.studies);
        let experiments = self.experiments(&scores);
        let findings = (1..)
            .zip(&experiments)
            .map(|(number, experiment)| experiment.findings(number, &name, &self.colors))
            .collect();
        let best_moves = move_charts::best_moves(&scores, &self.plans, &self.colors);
        Section {
            charts: self.charts(&scores, &shared, could_learn(cohort, &scores), &name),
            best_moves: best_moves.map(|svg| name.svg("Best moves", "best moves", svg)),
            unlisted: fresh.len() - examples.len(),
            cohort,
            name,
            scores,
            experiments,
            findings,
            runs,
            caves,
        }
    }

    /// `shared` are the levels that get a column.
    fn charts(
        &self,
        scores: &[Score],
        shared: &[LoggedLevelId],
        has_curves: bool,
        name: &SectionName,
    ) -> Vec<Figure> {
        let mut figures: Vec<Figure> = Vec::new();
        for measure in Measure::ALL.into_iter().filter(|measure| measure.says_something(scores)) {
            let charts = Charts::new(measure, self.dataset, &self.colors, scores, shared);
            let mut add = |kind: &str, svg: String| {
                let title = format!("{} {kind}", measure.name());
                figures.push(name.svg(&title, &title, svg));
            };
            if !shared.is_empty() {
                add("box plots", charts.boxes());
                add("grid", charts.grid());
            }
            if has_curves {
                add("learning curves", charts.curves());
            }
        }
        figures
    }
}
