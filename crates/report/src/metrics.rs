//! The thesis's measures of play, and the share of each solution.

use std::collections::BTreeMap;

use itertools::Itertools;
use rescue_levels::difficulty::fit::Completion;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{Level, PuzzleGraph};
use rescue_study::moves::LoggedMove;
use rescue_study::play::controls_used;
use rescue_study::route;
use rescue_study::run::{Game, LoggedLevelId, Run};
use rescue_study::{Event, EventKind, Outcome, Participant, Thinking, ThoughtKind, Tick, Visit};

use crate::survival::Timed;
use crate::times::Times;

/// Sums over some attempts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub attempts: u32,
    pub completions: u32,
    pub seconds: f32,
    /// A restart is no death.
    pub deaths: u32,
    pub restarts: u32,
    pub damage: u32,
    pub kills: u32,
    pub rescues: u32,
    /// How many times a button, a socket or a draft was used.
    pub uses: u32,
    /// `None` unless the log of every attempt says.
    pub thinking: Option<ThinkingSums>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ThinkingSums {
    pub seconds: f32,
    pub moves_tried: u32,
    pub hints_used: u32,
    pub looking_seconds: f32,
}

impl ThinkingSums {
    fn plus(self, more: &Thinking, ticks: Tick) -> Self {
        let count = |test: fn(ThoughtKind) -> bool| {
            more.events.iter().filter(|thought| test(thought.kind)).count() as u32
        };
        Self {
            seconds: self.seconds + more.seconds(),
            looking_seconds: self.looking_seconds + more.looking_seconds(ticks),
            moves_tried: self.moves_tried + count(|kind| matches!(kind, ThoughtKind::Try { .. })),
            hints_used: self.hints_used + count(|kind| kind == ThoughtKind::Hint),
        }
    }
}

impl Tally {
    pub fn of<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Self {
        let mut tally = Self::default();
        for run in runs {
            tally.add(run);
        }
        tally
    }

    fn add(&mut self, run: &Run) {
        let before = if self.attempts == 0 { Some(ThinkingSums::default()) } else { self.thinking };
        self.thinking =
            before.zip(run.thinking.as_ref()).map(|(sums, more)| sums.plus(more, run.ticks));
        self.attempts += 1;
        self.completions += u32::from(run.is_completed());
        self.seconds += run.ticks.seconds();
        self.deaths += run.deaths().count() as u32;
        self.restarts += u32::from(run.outcome == Some(Outcome::Restarted));
        self.damage += run.damage().count() as u32;
        self.uses += controls_used(&run.events).len() as u32;
        self.kills = self.kills.saturating_add(run.kills);
        self.rescues = self.rescues.saturating_add(run.rescues);
    }

    pub fn frustration(&self) -> i64 {
        i64::from(self.deaths) + i64::from(self.damage)
    }

    pub fn performance(&self) -> i64 {
        i64::from(self.kills) + i64::from(self.rescues) - self.frustration()
    }
}

/// One participant's sums on one level of their order.
pub struct Score<'a> {
    pub participant: &'a Participant,
    pub logged_level: LoggedLevelId,
    pub visit: &'a Visit,
    pub tally: Tally,
    /// People rescued and enemies killed, each counted once however often the level was tried.
    pub feats: u32,
    pub is_finished: bool,
    /// The time spent up to the first finish, or until the participant left if there was none.
    pub spent: Times,
    /// The times that comparisons use. For a study's level that was not finished, they are longer than the time
    /// spent.
    pub counted: Times,
    /// All of the attempts, in order.
    runs: Vec<&'a Run>,
}

/// The attempts up to and including the first that was completed.
fn until_finished<'r, 'a>(runs: &'r [&'a Run]) -> &'r [&'a Run] {
    let first = runs.iter().position(|run| run.is_completed());
    &runs[..first.map_or(runs.len(), |index| index + 1)]
}

fn flown_in<'a>(runs: &[&'a Run]) -> impl Iterator<Item = &'a LoggedMove> + Clone {
    runs.iter().flat_map(|&run| &run.moves).filter(|made| made.is_flown())
}

impl<'a> Score<'a> {
    fn of(runs: &[&'a Run]) -> Self {
        let spent = Times::of(until_finished(runs));
        let feat = |event: &Event| match event.kind {
            EventKind::Rescue { object } | EventKind::Kill { object } => Some(object),
            _ => None,
        };
        // A classic log gives only the number of rescues and kills, and not who or what they were.
        let most_counted =
            runs.iter().map(|run| run.kills.saturating_add(run.rescues)).max().unwrap_or(0);
        let distinct =
            runs.iter().flat_map(|run| &run.events).filter_map(feat).unique().count() as u32;
        Self {
            participant: &runs[0].participant,
            logged_level: runs[0].logged_level,
            visit: &runs[0].visit,
            tally: Tally::of(runs.iter().copied()),
            feats: distinct.max(most_counted),
            is_finished: runs.iter().any(|run| run.is_completed()),
            spent,
            counted: spent,
            runs: runs.to_vec(),
        }
    }

    pub fn flight_time(&self) -> Timed {
        Timed { seconds: self.counted.flight, is_censored: !self.is_finished }
    }

    pub fn total_time(&self) -> Timed {
        Timed { seconds: self.counted.total, is_censored: !self.is_finished }
    }

    /// The moves that were flown, up to the first finish.
    pub fn flown(&self) -> impl Iterator<Item = &'a LoggedMove> + Clone {
        flown_in(until_finished(&self.runs))
    }

    /// The moves wasted in all attempts together, so starting again takes no wrong move back.
    pub fn wasted_moves(&self, graph: &PuzzleGraph) -> u32 {
        flown_in(&self.runs).filter_map(|made| made.step).map(|step| graph.cost(step)).sum()
    }

    pub fn wasted_presses(&self, graph: &PuzzleGraph) -> u32 {
        let steps = flown_in(&self.runs).filter_map(|made| made.step);
        steps.map(|step| graph.cost_in_presses(step)).sum()
    }

    pub fn best_move_share(&self) -> Option<f64> {
        let best = self.flown().filter(|made| made.is_best).count();
        let all = self.flown().count();
        (all > 0).then(|| best as f64 / all as f64)
    }

    /// The number of the first wrong move since the level's start, from 1. With no wrong move, it is one more
    /// than the number of right ones.
    pub fn first_wrong_move(&self) -> usize {
        let wrong = self.flown().find(|made| !made.is_best).and_then(|made| made.number);
        let furthest = self.flown().filter_map(|made| made.number).max().unwrap_or(0);
        wrong.unwrap_or(furthest + 1)
    }

    /// Whether the plan was complete at the first take-off. It is false for someone who never took off.
    pub fn plan_complete(&self) -> Option<bool> {
        match self.runs.iter().find(|run| run.ticks.0 > 0) {
            Some(first_flight) => first_flight.had_whole_plan,
            None => self.runs[0].had_whole_plan.map(|_| false),
        }
    }

    pub fn had_plan_flown(&self) -> bool {
        self.runs.iter().any(|run| run.pilot.own_plan)
    }

    /// Whether the log records moves. Those of the original game do not.
    pub fn has_moves_logged(&self) -> bool {
        self.runs[0].game == Game::Ours
    }

    pub fn net_performance(&self) -> i64 {
        i64::from(self.feats) - self.tally.frustration()
    }
}

/// `runs` come grouped by participant, as in a dataset, and so do the scores.
pub fn scores<'a>(runs: &[&'a Run]) -> Vec<Score<'a>> {
    let mut scores: Vec<Score> = Vec::new();
    for own in runs.chunk_by(|a, b| a.participant == b.participant) {
        let mut own = own.to_vec();
        own.sort_by_key(|run| (run.logged_level, run.visit.position));
        scores.extend(
            own.chunk_by(|a, b| a.logged_level == b.logged_level && a.visit == b.visit)
                .map(Score::of),
        );
    }
    scores
}

/// For each level, what it took each participant over all attempts up to their first completion.
pub fn completions(runs: &[&Run]) -> BTreeMap<LoggedLevelId, Vec<Completion>> {
    let mut times: BTreeMap<LoggedLevelId, Vec<Completion>> = BTreeMap::new();
    for own in runs.chunk_by(|a, b| a.participant == b.participant) {
        let mut spent: BTreeMap<LoggedLevelId, Tally> = BTreeMap::new();
        for run in own.iter().filter(|run| !run.visit.practice) {
            let tally = spent.entry(run.logged_level).or_default();
            tally.add(run);
            if run.is_completed() && tally.completions == 1 {
                times
                    .entry(run.logged_level)
                    .or_default()
                    .push(Completion { seconds: tally.seconds, uses: tally.uses });
            }
        }
    }
    times
}

/// The way that a finished run took.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    /// The run took the solution with this index among the puzzle's.
    Solution(usize),
    Unmatched,
}

impl Route {
    /// `None` for an unfinished run, and on a level with no solutions to match.
    pub fn of(run: &Run, level: &Level, puzzle: &Puzzle) -> Option<Self> {
        (run.is_completed() && !puzzle.solutions.is_empty()).then(|| {
            route::place(&run.history(), level, puzzle).map_or(Self::Unmatched, Self::Solution)
        })
    }
}
