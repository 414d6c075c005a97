//! Reads one native or classic log into runs.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rescue_levels::random::Fingerprint;
use rescue_platform::json::{self, Header};
use rescue_platform::storage::{self, FileError};

use super::{Known, Library, LoggedLevel, MissingLevel, UNPLACED};
use crate::journal::Opened;
use crate::log::LogError;
use crate::run::{Game, LoggedLevelId, Run, SampledPath};
use crate::{EventKind, LevelId, Participant, Participation, Pilot, PlayLog, classic};

pub(super) struct Record {
    pub mark: u64,
    pub run: Run,
}

/// What one file holds. Its runs refer to levels by their place in its own list.
#[derive(Default)]
pub(super) struct Part {
    pub logged_levels: Vec<LoggedLevel>,
    pub records: Vec<Record>,
    pub studies: BTreeMap<Participant, Participation>,
    pub warnings: Vec<String>,
}

fn mark(parts: &impl serde::Serialize) -> u64 {
    let mut hash = Fingerprint::default();
    hash.add(json::to_text(parts, 0).as_bytes());
    hash.value()
}

impl Part {
    pub fn read(path: &Path, library: Library, step: u32) -> Result<Self, FileError> {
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

    pub fn native(source: Arc<Path>, log: PlayLog, step: u32) -> Self {
        let participant = log.participant.unwrap_or_else(|| Participant("unnamed".to_owned()));
        let places: BTreeMap<LevelId, LoggedLevelId> =
            log.levels.iter().map(|played| played.id).zip((0..).map(LoggedLevelId)).collect();
        let mut part = Self::default();
        part.studies.extend(log.study.map(|study| (participant.clone(), study)));
        part.logged_levels.extend(log.levels.into_iter().map(|played| LoggedLevel {
            name: played.name,
            known: Some(Known::new(played.level)),
        }));
        for (index, mut attempt) in log.attempts.into_iter().enumerate() {
            attempt.events.shrink_to_fit();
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
