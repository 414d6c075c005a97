//! Reads any mix of native and classic logs into runs, with each attempt counted once.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::journal::Opened;
use super::log::LogError;
use super::run::{Game, LoggedLevelId, Run, SampledPath};
use super::{
    Completeness, EventKind, LevelId, Participant, Participation, Pilot, PlayLog, Visit, classic,
};
use crate::json::{self, Header};
use crate::level::Level;
use crate::random::Fingerprint;
use crate::storage::{self, FileError};
use crate::threads;

/// Ten points of a path for each second.
pub(crate) const PATH_STEP: u32 = 6;

/// What a run has until the dataset is in order, unless its log says.
const UNPLACED: Visit = Visit { position: 0, practice: false, condition: None };

/// A level that was played.
pub(crate) struct LoggedLevel {
    /// No other in the dataset has it.
    pub name: String,
    /// `None` if a classic log names a level that was not supplied.
    pub known: Option<Known>,
}

pub(crate) struct Known {
    pub id: LevelId,
    pub level: Level,
}

impl Known {
    fn new(level: Level) -> Self {
        Self { id: LevelId::of(&level), level }
    }
}

#[derive(Default)]
pub(crate) struct Dataset {
    /// In the order first played, and by name where there are no times.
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
pub(crate) enum MissingLevel {
    #[error("{0}")]
    File(#[from] FileError),
    #[cfg(not(target_family = "wasm"))]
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

struct Record {
    mark: u64,
    run: Run,
}

/// What one file holds. Its runs refer to levels by their place in its own list.
#[derive(Default)]
struct Part {
    logged_levels: Vec<LoggedLevel>,
    records: Vec<Record>,
    studies: BTreeMap<Participant, Participation>,
    warnings: Vec<String>,
}

fn mark(parts: &impl serde::Serialize) -> u64 {
    let mut hash = Fingerprint::default();
    hash.add(json::to_text(parts, 0).as_bytes());
    hash.value()
}

impl Part {
    fn read(path: &Path, library: Library, step: u32) -> Result<Self, FileError> {
        let text = storage::read_text(path)?;
        let part = match PlayLog::parse_file(path, &text) {
            Ok(Opened { log, loss }) => Ok(Self {
                warnings: Vec::from_iter(loss.map(|loss| FileError::new(path, loss).to_string())),
                ..Self::native(path.into(), log, step)
            }),
            Err(_) if Header::read(&text).is_ok_and(|header| header.session_id.is_some()) => {
                json::from_text(&text)
                    .map(|file| Self::classic(path.into(), file, library, step))
                    .map_err(LogError::from)
            }
            Err(cause) => Err(cause),
        };
        part.map_err(|cause| FileError::new(path, cause))
    }

    fn native(source: Arc<Path>, log: PlayLog, step: u32) -> Self {
        let participant = log.participant.unwrap_or_else(|| Participant("unnamed".to_owned()));
        let places: BTreeMap<LevelId, LoggedLevelId> =
            log.levels.iter().map(|played| played.id).zip((0..).map(LoggedLevelId)).collect();
        let mut part = Self::default();
        part.studies.extend(log.study.map(|study| (participant.clone(), study)));
        part.logged_levels.extend(log.levels.into_iter().map(|played| LoggedLevel {
            name: played.name,
            known: Some(Known::new(played.level)),
        }));
        for (index, attempt) in log.attempts.into_iter().enumerate() {
            let count = |test: fn(EventKind) -> bool| {
                attempt.events.iter().filter(|event| test(event.kind)).count() as u32
            };
            let mark = match attempt.started {
                Some(started) => mark(&(attempt.level, started)),
                None => mark(&(
                    attempt.level,
                    index,
                    attempt.ticks,
                    &attempt.checksums,
                    attempt.path.last(),
                )),
            };
            let run = Run {
                source: source.clone(),
                game: Game::Ours,
                participant: participant.clone(),
                logged_level: places[&attempt.level],
                pilot: attempt.pilot,
                stakes: attempt.stakes,
                moves: Vec::new(),
                had_whole_plan: None,
                started: attempt.started,
                outcome: Some(attempt.outcome),
                quit_reason: attempt.quit_reason,
                ticks: attempt.ticks,
                rescues: count(|kind| matches!(kind, EventKind::Rescue { .. })),
                kills: count(|kind| matches!(kind, EventKind::Kill { .. })),
                path: SampledPath::of(&attempt.path, step),
                events: attempt.events,
                platform: attempt.platform,
                devices: attempt.devices,
                thinking: attempt.thinking,
                is_in_study: attempt.visit.is_some(),
                visit: attempt.visit.unwrap_or(UNPLACED),
                earlier: attempt.checkpoint.map(|checkpoint| checkpoint.events),
            };
            part.records.push(Record { mark, run });
        }
        part
    }

    fn classic(source: Arc<Path>, file: classic::File, library: Library, step: u32) -> Self {
        let mut part = Self::default();
        // An attempt with no time of its own began once the one before it had ended.
        let mut clock = file.started_at;
        for (visit, entry) in file.levels.into_iter().enumerate() {
            let Some(level_file) = entry.level_file().filter(|_| !entry.is_empty()) else {
                continue;
            };
            let name = level_file.strip_suffix(".json").unwrap_or(level_file).to_owned();
            let logged_level = LoggedLevelId(
                part.logged_levels
                    .iter()
                    .position(|logged_level| logged_level.name == name)
                    .unwrap_or(part.logged_levels.len()),
            );
            if logged_level.0 == part.logged_levels.len() {
                let missing = |cause: MissingLevel| {
                    part.warnings.push(format!(
                        "{name} has no maps, and nobody is known to have completed it: {cause}"
                    ))
                };
                part.logged_levels.push(LoggedLevel {
                    known: library(level_file).map_err(missing).ok().map(Known::new),
                    name,
                });
            }
            let level = part.logged_levels[logged_level.0].known.as_ref().map(|known| &known.level);
            for (index, flight) in entry.flights(level).into_iter().enumerate() {
                let started = flight.started.max(clock);
                clock = started.map(|started| started.saturating_add(flight.milliseconds()));
                if level.is_some_and(|level| !flight.fits(level)) {
                    part.warnings.push(format!(
                        "{}: a path does not fit {}, and is left out; the original logs an uploaded level under the last level's name",
                        source.display(),
                        part.logged_levels[logged_level.0].name
                    ));
                    continue;
                }
                let run = Run {
                    source: source.clone(),
                    game: Game::Original,
                    participant: file.session_id.clone(),
                    logged_level,
                    pilot: Pilot::default(),
                    stakes: Default::default(),
                    moves: Vec::new(),
                    had_whole_plan: None,
                    started,
                    outcome: flight.outcome,
                    quit_reason: None,
                    ticks: flight.ticks(),
                    events: flight.events,
                    earlier: None,
                    platform: None,
                    devices: Default::default(),
                    thinking: None,
                    visit: UNPLACED,
                    is_in_study: false,
                    rescues: flight.rescues,
                    kills: flight.kills,
                    path: SampledPath::of(&flight.path, step),
                };
                part.records.push(Record { mark: mark(&[visit, index]), run });
            }
        }
        part
    }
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

    /// A simulated pilot has the same name in every study, so in each further one it gets a number.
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

    #[cfg(feature = "game")]
    pub fn of_log(log: PlayLog) -> Self {
        let mut gatherer = Gatherer::default();
        gatherer.add(Part::native(Path::new("").into(), log, PATH_STEP));
        gatherer.dataset
    }

    /// Like [`Self::read`], with the levels of classic logs looked for in `folder`.
    #[cfg(not(target_family = "wasm"))]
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
