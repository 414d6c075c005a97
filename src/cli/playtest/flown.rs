//! Flies the levels of `playtest`, and prints how it went.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use rescue_levels::level::puzzle_graph::PuzzleGraph;
use rescue_levels::level::short_name;
use rescue_platform::storage;
use rescue_platform::threads;
use rescue_report::metrics;
use rescue_study::dataset::Dataset;
use rescue_study::play::{buttons_pressed, moves_made};
use rescue_study::protocol::{Slot, Study};
use rescue_study::{Attempt, Cause, Event, EventKind, Outcome, Participant, PlayLog};
use serde::Serialize;

use super::{Playtest, Skill};
use crate::cli::failure::Failure;
use crate::cli::{input, output};
use crate::game;

struct Playthrough<'a> {
    path: &'a Path,
    run: u32,
}

#[derive(Serialize)]
struct Run {
    level: String,
    skill: Skill,
    run: u32,
    seed: u64,
    completed: bool,
    attempts: usize,
    deaths: usize,
    damage: usize,
    seconds: f32,
    /// The presses from the level's start to the end of the last attempt, without those that a crash undid.
    presses: usize,
    /// Counted in the same way: presses, takes, puts, and drafts with no way back.
    moves: Option<u32>,
    fewest_moves: Option<u32>,
    /// The moves wasted in all attempts, as a report counts them.
    wasted_moves: Option<u32>,
}

#[derive(Serialize)]
struct Simulated {
    participant: String,
    conditions: Vec<String>,
    levels: usize,
    completed: usize,
    /// Seconds of flight, including the practice levels.
    seconds: f32,
}

impl fmt::Display for Simulated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { participant, conditions, levels, completed, seconds } = self;
        write!(f, "{participant}: completed {completed} of {levels} levels in {seconds} s")?;
        conditions.iter().try_for_each(|condition| write!(f, "; {condition}"))
    }
}

fn wasted_moves(log: &PlayLog, graph: &PuzzleGraph) -> u32 {
    let mut dataset = Dataset::of_log(log.clone());
    dataset.trace_moves(|_| Some(graph));
    let scores = metrics::scores(&dataset.runs.iter().collect_vec());
    scores.iter().map(|score| score.wasted_moves(graph)).sum()
}

/// Says which moves lay between the last pad and an empty tank, if the flight ended so.
fn stretch_without_fuel(history: &[Event], graph: Option<&PuzzleGraph>) -> Option<String> {
    history.iter().find(|event| event.kind == EventKind::Death { cause: Cause::Fuel })?;
    let pad = history.iter().rposition(|event| matches!(event.kind, EventKind::Refuel { .. }));
    let first = moves_made(&history[..pad.unwrap_or(0)], graph)? + 1;
    let last = moves_made(history, graph)? + 1;
    Some(format!("the fuel ran out: there is no pad in reach from move {first} to move {last}"))
}

impl Playtest {
    pub fn run(mut self) -> Result<(), Failure> {
        if let Some(path) = &self.study {
            return self.simulate(Study::load(path, output::warn)?.into());
        }
        self.levels = input::levels(&self.levels);
        let jobs =
            self.levels.iter().flat_map(|path| (0..self.runs).map(|run| Playthrough { path, run }));
        let bar = output::progress_bar(self.levels.len() as u64 * u64::from(self.runs));
        let mut all_well = true;
        let fly = |job: Playthrough| self.fly(job).inspect(|_| bar.inc(1));
        threads::in_order(jobs, None, fly, |run| {
            // Only a failure by the expert suggests a faulty level. Other pilots are expected to fail
            // sometimes.
            all_well &= run.as_ref().is_ok_and(|run| run.completed || self.skill != Skill::Expert);
            bar.suspend(|| match run {
                Ok(run) if self.json => output::json_line(&run),
                Ok(run) => output::line(run),
                Err(failure) => {
                    failure.report();
                    Ok(())
                }
            })
        })?;
        Failure::unless(all_well)
    }

    fn simulate(&self, study: Arc<Study>) -> Result<(), Failure> {
        study.playtest_warning().inspect(|warning| output::warn(warning));
        let bar = output::progress_bar(self.runs.into());
        let take_part = |run: u32| {
            let pilot = game::Playtest::new(self.skill, self.seed.wrapping_add(run.into()));
            let log = pilot
                .take_part(study.clone(), Slot(run))
                .map_err(|error| Failure::Error(error.to_string()))?;
            let visits = log.attempts.iter().flat_map(|attempt| &attempt.visit);
            let summary = Simulated {
                participant: log.participant.iter().join(""),
                conditions: visits.filter_map(|visit| visit.condition.clone()).dedup().collect(),
                levels: log.study.as_ref().map_or(0, |study| study.levels),
                completed: log.study.as_ref().map_or(0, |study| study.completed),
                seconds: log.attempts.iter().map(Attempt::seconds).sum::<f32>().round(),
            };
            if let Some(folder) = &self.out {
                let file = folder.join(format!("{}.json", summary.participant));
                self.overwrite.write(&file, log.to_json().as_bytes())?;
            }
            bar.inc(1);
            Ok(summary)
        };
        threads::in_order(0..self.runs, None, take_part, |summary: Result<Simulated, Failure>| {
            bar.suspend(|| {
                if self.json { output::json_line(&summary?) } else { output::line(summary?) }
            })
        })
    }

    fn fly(&self, Playthrough { path, run }: Playthrough) -> Result<Run, Failure> {
        let name = short_name(path).file_stem().unwrap_or_default().to_string_lossy();
        let seed = self.seed.wrapping_add(run.into());
        let pilot = game::Playtest { skill: self.skill, seed, checkpoints: self.checkpoints };
        let level = input::level(path)?;
        let mut log = match &self.moves {
            Some(moves) => pilot.run_moves(&level, &name, moves).map_err(|error| {
                Failure::Error(format!("{}: {error}", short_name(path).display()))
            })?,
            None => pilot.run(&level, &name),
        };
        log.participant = self.name.clone().map(Participant).or(log.participant);
        let plans = PuzzleGraph::of_helicopter(&level).ok();
        let history = log.attempts.last().map(Attempt::history).unwrap_or_default();
        if let Some(stretch) =
            stretch_without_fuel(&history, plans.as_ref()).filter(|_| self.moves.is_some())
        {
            output::warn(&format!("{}: {stretch}", short_name(path).display()));
        }
        let completed = log.attempts.iter().any(|attempt| attempt.outcome == Outcome::Completed);
        let moves = moves_made(&history, plans.as_ref());
        let fewest_moves = plans.as_ref().map(PuzzleGraph::par);
        let wasted_moves = plans.as_ref().map(|graph| wasted_moves(&log, graph));
        if let Some(folder) = &self.out {
            // Levels in different folders can share a name, but not an id.
            let file = format!(
                "{name}-{:.6}-{}-{seed}.json",
                log.levels[0].id.to_string(),
                self.name.as_deref().map_or(self.skill.to_string(), storage::file_name_part)
            );
            self.overwrite.write(&folder.join(file), log.to_json().as_bytes())?;
        }
        Ok(Run {
            level: short_name(path).display().to_string(),
            skill: self.skill,
            run,
            seed,
            completed,
            attempts: log.attempts.len(),
            deaths: log.attempts.iter().filter(|attempt| attempt.outcome == Outcome::Died).count(),
            damage: log.attempts.iter().map(Attempt::damage).sum(),
            seconds: (log.attempts.iter().map(Attempt::seconds).sum::<f32>() * 100.0).round()
                / 100.0,
            presses: buttons_pressed(&history).len(),
            moves,
            fewest_moves,
            wasted_moves,
        })
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { level, skill, seed, deaths, damage, seconds, .. } = self;
        let verdict = if self.completed { "completed in" } else { "gave up after" };
        write!(
            f,
            "{level} ({skill}, seed {seed}): {verdict} {seconds:.1} s; deaths {deaths}, damage {damage}"
        )
    }
}
