//! Merges any mix of native and classic logs into one ordered list of runs, with each attempt
//! counted once.

mod part;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::path::{Path, PathBuf};

use rescue_levels::level::Level;
use rescue_platform::storage::{self, FileError};
use rescue_platform::threads;

use self::part::{Part, Record};
use super::run::{LoggedLevelId, Run};
use super::{Completeness, LevelId, Participant, Participation, Visit};

/// Ten points of a path for each second.
pub const PATH_STEP: u32 = 6;

/// A run's position until the dataset has been put in order, unless its log gives one.
const UNPLACED: Visit = Visit { position: 0, practice: false, condition: None };

/// A level that was played.
pub struct LoggedLevel {
    /// A name that no other level in the dataset has.
    pub name: String,
    /// `None` if a classic log names a level that was not supplied.
    pub known: Option<Known>,
}

pub struct Known {
    pub id: LevelId,
    pub level: Level,
}

impl Known {
    fn new(level: Level) -> Self {
        Self { id: LevelId::of(&level), level }
    }
}

#[derive(Default)]
pub struct Dataset {
    /// The levels, in the order in which they were first played. Those with no times are ordered by name.
    pub logged_levels: Vec<LoggedLevel>,
    pub runs: Vec<Run>,
    pub studies: BTreeMap<Participant, Participation>,
    /// Files that were left out, and levels that were missing.
    pub warnings: Vec<String>,
    pub files: usize,
    /// Attempts that were met more than once.
    pub repeats: usize,
}

/// Finds the level for the name of a classic log's level file.
pub(crate) type Library<'a> = &'a (dyn Fn(&str) -> Result<Level, MissingLevel> + Sync);

/// Why a [`Library`] has no level of some name.
#[derive(Debug, thiserror::Error)]
pub enum MissingLevel {
    #[error("{0}")]
    File(#[from] FileError),
    #[error("a classic log does not carry its levels; name their folder with --levels")]
    NoFolder,
    #[error("it is not among the levels given")]
    NotGiven,
}

/// What makes two records the same attempt.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Identity {
    participant: Participant,
    mark: u64,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum VenueKey {
    Known(LevelId),
    Missing(String),
}

#[derive(Default)]
struct Gatherer {
    dataset: Dataset,
    logged_levels: BTreeMap<VenueKey, LoggedLevelId>,
    runs: BTreeMap<Identity, usize>,
}

impl Gatherer {
    fn logged_level(&mut self, logged_level: LoggedLevel) -> LoggedLevelId {
        let key = logged_level.known.as_ref().map_or_else(
            || VenueKey::Missing(logged_level.name.clone()),
            |known| VenueKey::Known(known.id),
        );
        *self.logged_levels.entry(key).or_insert_with(|| {
            self.dataset.logged_levels.push(logged_level);
            LoggedLevelId(self.dataset.logged_levels.len() - 1)
        })
    }

    /// Adds a number to a simulated pilot's name in each study after its first, since the pilot has the same
    /// name in all of them.
    fn number_pilot(&self, part: &mut Part) {
        let is_simulated = part.records.iter().any(|record| record.run.pilot.simulated);
        let Some((name, study)) = is_simulated.then(|| part.studies.pop_first()).flatten() else {
            return;
        };
        let is_own = |name: &Participant| {
            self.dataset.studies.get(name).is_none_or(|old| old.shares_study_with(&study))
        };
        let own = numbered(&name.0).map(Participant).find(is_own).unwrap_or(name.clone());
        part.records.iter_mut().for_each(|record| record.run.participant = own.clone());
        part.studies.insert(own, study);
    }

    /// Of two records of one attempt or one participation, the one that got further is kept.
    fn add(&mut self, mut part: Part) {
        self.number_pilot(&mut part);
        let logged_levels: Vec<LoggedLevelId> = part
            .logged_levels
            .into_iter()
            .map(|logged_level| self.logged_level(logged_level))
            .collect();
        let dataset = &mut self.dataset;
        dataset.files += 1;
        dataset.warnings.extend(part.warnings);
        for (participant, study) in part.studies {
            if dataset.studies.get(&participant).is_none_or(|old| study.follows(old)) {
                dataset.studies.insert(participant, study);
            }
        }
        for Record { mark, run } in part.records {
            let run = Run { logged_level: logged_levels[run.logged_level.0], ..run };
            match self.runs.entry(Identity { participant: run.participant.clone(), mark }) {
                Entry::Vacant(place) => {
                    place.insert(dataset.runs.len());
                    dataset.runs.push(run);
                }
                Entry::Occupied(place) => {
                    dataset.repeats += 1;
                    let completeness = |run: &Run| {
                        Completeness::new(run.ticks, run.quit_reason, run.thinking.as_ref())
                    };
                    if completeness(&run) > completeness(&dataset.runs[*place.get()]) {
                        dataset.runs[*place.get()] = run;
                    }
                }
            }
        }
    }
}

/// `name`, then "name (2)", and so on.
fn numbered(name: &str) -> impl Iterator<Item = String> {
    [name.to_owned()].into_iter().chain((2_u32..).map(move |number| format!("{name} ({number})")))
}

/// `text` with its numbers padded, so that level 10 sorts after level 9.
fn natural(text: &str) -> String {
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(String::from_utf8_lossy);
    runs.map(|run| {
        if run.starts_with(|c: char| c.is_ascii_digit()) {
            format!("{run:0>20}")
        } else {
            run.into_owned()
        }
    })
    .collect()
}

impl Dataset {
    /// Reads files and folders. A file that cannot be read becomes a warning. Paths keep a point
    /// every `step` ticks.
    pub fn read(paths: &[PathBuf], library: Library, step: u32) -> Self {
        let mut gatherer = Gatherer::default();
        let mut files: Vec<PathBuf> = Vec::new();
        for path in paths {
            match storage::json_files(path) {
                Ok(found) => files.extend(found),
                Err(error) => gatherer.dataset.warnings.push(format!("skipped {error}")),
            }
        }
        let Ok(()) = threads::in_order(
            &files,
            None,
            |path| Part::read(path, library, step),
            |part| {
                match part {
                    Ok(part) => gatherer.add(part),
                    Err(error) => gatherer.dataset.warnings.push(format!("skipped {error}")),
                }
                Ok::<(), Infallible>(())
            },
        );
        let mut dataset = gatherer.dataset;
        let mut said: BTreeSet<String> = BTreeSet::new();
        dataset.warnings.retain(|warning| said.insert(warning.clone()));
        dataset.put_in_order();
        dataset.separate_studies();
        dataset
    }

    pub fn of_log(log: super::PlayLog) -> Self {
        let mut gatherer = Gatherer::default();
        gatherer.add(Part::native(Path::new("").into(), log, PATH_STEP));
        gatherer.dataset
    }

    /// Like [`Self::read`], with the levels of classic logs looked for in `folder`.
    pub fn with_levels_in(folder: Option<&Path>, paths: &[PathBuf], step: u32) -> Self {
        let library = |file: &str| match folder {
            Some(folder) => Ok(Level::load(folder.join(file))?),
            None => Err(MissingLevel::NoFolder),
        };
        Self::read(paths, &library, step)
    }

    /// Numbers the titles of different studies that share one, so that they are never counted together.
    fn separate_studies(&mut self) {
        let mut studies: Vec<Vec<&mut Participation>> = Vec::new();
        for new in self.studies.values_mut() {
            match studies.iter().position(|old| old.iter().all(|old| old.shares_study_with(new))) {
                Some(index) => studies[index].push(new),
                None => studies.push(vec![new]),
            }
        }
        let mut taken: BTreeSet<String> = BTreeSet::new();
        for members in studies {
            let shared = members[0].title.clone();
            let own =
                numbered(&shared).find(|title| taken.insert(title.clone())).unwrap_or_default();
            if own != shared {
                self.warnings.push(format!(
                    "two different studies are called {shared:?}, so one is reported by itself, as {own:?}"
                ));
                members.into_iter().for_each(|member| member.title.clone_from(&own));
            }
        }
    }

    fn put_in_order(&mut self) {
        let names: Vec<String> =
            self.logged_levels.iter().map(|logged_level| natural(&logged_level.name)).collect();
        let is_ordered = |run: &Run| run.started.is_some() || run.visit != UNPLACED;
        let turn =
            |run: &Run| if is_ordered(run) { "" } else { names[run.logged_level.0].as_str() };
        self.runs.sort_by(|a, b| {
            a.started
                .unwrap_or(u64::MAX)
                .cmp(&b.started.unwrap_or(u64::MAX))
                .then(turn(a).cmp(turn(b)))
        });
        let mut unplaced: Vec<Option<LoggedLevel>> =
            std::mem::take(&mut self.logged_levels).into_iter().map(Some).collect();
        let mut places = vec![LoggedLevelId(0); unplaced.len()];
        let mut taken: BTreeSet<String> = BTreeSet::new();
        for run in &mut self.runs {
            if let Some(mut logged_level) = unplaced[run.logged_level.0].take() {
                let free = numbered(&logged_level.name).find(|name| taken.insert(name.clone()));
                logged_level.name = free.unwrap_or_default();
                places[run.logged_level.0] = LoggedLevelId(self.logged_levels.len());
                self.logged_levels.push(logged_level);
            }
            run.logged_level = places[run.logged_level.0];
        }
        self.runs.sort_by_cached_key(|run| natural(&run.participant.0));
        for own in self.runs.chunk_by_mut(|a, b| a.participant == b.participant) {
            let mut positions: BTreeMap<LoggedLevelId, usize> = BTreeMap::new();
            for run in own {
                let next = positions.len() + 1;
                if run.visit == UNPLACED {
                    run.visit.position = *positions.entry(run.logged_level).or_insert(next);
                } else if !run.visit.practice {
                    positions.entry(run.logged_level).or_insert(run.visit.position);
                }
            }
        }
    }

    pub fn logged_level(&self, id: LoggedLevelId) -> &LoggedLevel {
        &self.logged_levels[id.0]
    }
}
