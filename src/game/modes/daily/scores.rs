//! The level of each day, and how the player's first try at each went.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::graph::Mechanics;
use rescue_study::Tick;
use serde::{Deserialize, Serialize};
use time::{Date, Duration, OffsetDateTime, UtcOffset};

use crate::game::profile::{Document, clock};

const MILLISECONDS_IN_A_DAY: u64 = 24 * 60 * 60 * 1000;

/// Days since 1970, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Day(pub u32);

impl Day {
    pub fn today() -> Self {
        Self((clock::now() / MILLISECONDS_IN_A_DAY) as u32)
    }

    pub fn date(self) -> Date {
        OffsetDateTime::UNIX_EPOCH.date().saturating_add(Duration::days(self.0.into()))
    }

    /// When the day ends, in the player's time zone. It is in UTC if the system does not give a time zone.
    pub fn end(self) -> OffsetDateTime {
        let end = Self(self.0.saturating_add(1)).date().midnight().assume_utc();
        UtcOffset::local_offset_at(end)
            .ok()
            .and_then(|local| end.checked_to_offset(local))
            .unwrap_or(end)
    }

    pub fn earlier(self, days: u32) -> Self {
        Self(self.0.saturating_sub(days))
    }

    /// The request for the day's level, which grows harder from Monday to Sunday.
    pub fn request(self) -> Request {
        let (rooms, with) = match self.date().weekday().number_from_monday() {
            1 => (5, Mechanics::NONE),
            2 => (5, Mechanics::DRAFTS),
            3 => (6, Mechanics::CELL),
            4 => (6, Mechanics::BOTH),
            5 => (8, Mechanics::BOTH),
            6 => (10, Mechanics::BOTH),
            _ => (12, Mechanics::BOTH),
        };
        Request::standard_with(self.0.into(), rooms, with)
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.date().fmt(f)
    }
}

/// How one attempt went. A day's score is the sum of every attempt up to the first finish, so starting again takes
/// nothing back. Of two scores, the better compares as less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Try {
    /// Whether it was begun after its day. It then adds nothing to a streak.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_late: bool,
    /// Whether the player was shown the answer. Such a finish completes the day, but gives no score and adds
    /// nothing to a streak.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub was_shown_answer: bool,
    pub moves: u32,
    /// Whether it was flown with assist mode, a lower speed or the autopilot. In versions 1 and 2 of the file,
    /// hints and overlays count too.
    pub had_help: bool,
    pub time: Tick,
    pub crashes: u32,
    pub par: u32,
    pub is_finished: bool,
    /// How the puzzle went. `None` in versions 1 and 2 of the file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thought: Option<Thought>,
}

/// How the puzzle went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Thought {
    /// The time spent on the map.
    pub milliseconds: u32,
    /// A bit for each of the first moves, the first lowest. It is set if the move was on no shortest way.
    pub wrong_moves: u32,
}

impl Thought {
    /// How many moves can be marked as right or wrong, with one bit each.
    pub const MOVES: u32 = u32::BITS;
}

impl Try {
    /// Merges two records of one attempt. Every figure only grows as it is flown, so the greater is kept.
    fn merge(&mut self, other: Self) {
        self.is_late |= other.is_late;
        self.was_shown_answer |= other.was_shown_answer;
        self.had_help |= other.had_help;
        self.moves = self.moves.max(other.moves);
        self.time = self.time.max(other.time);
        self.crashes = self.crashes.max(other.crashes);
        self.par = self.par.max(other.par);
        self.is_finished |= other.is_finished;
        self.thought = self.thought.into_iter().chain(other.thought).reduce(|one, two| Thought {
            milliseconds: one.milliseconds.max(two.milliseconds),
            wrong_moves: one.wrong_moves | two.wrong_moves,
        });
    }

    pub fn is_score(self) -> bool {
        !self.was_shown_answer
    }

    fn then(self, next: Self) -> Self {
        let thought = self.thought.zip(next.thought).map(|(first, second)| Thought {
            milliseconds: first.milliseconds.saturating_add(second.milliseconds),
            wrong_moves: first.wrong_moves | second.wrong_moves.unbounded_shl(self.moves),
        });
        Self {
            thought,
            was_shown_answer: self.was_shown_answer || next.was_shown_answer,
            moves: self.moves.saturating_add(next.moves),
            time: Tick(self.time.0.saturating_add(next.time.0)),
            crashes: self.crashes.saturating_add(next.crashes),
            had_help: self.had_help || next.had_help,
            ..next
        }
    }
}

/// When an attempt began, in milliseconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TryId(pub u64);

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "File")]
pub struct Dailies {
    /// The score of each day that is finished.
    days: BTreeMap<Day, Try>,
    tries: BTreeMap<Day, BTreeMap<TryId, Try>>,
}

/// Versions 1 and 2 have no `tries`. Their `days` also has the sum so far of each day that is not finished.
#[derive(Default, Deserialize)]
#[serde(default)]
struct File {
    days: BTreeMap<Day, Try>,
    tries: BTreeMap<Day, BTreeMap<TryId, Try>>,
}

impl From<File> for Dailies {
    fn from(File { mut days, mut tries }: File) -> Self {
        for (day, sum) in days.extract_if(.., |_, sum| !sum.is_finished) {
            tries.entry(day).or_default().insert(TryId(0), sum);
        }
        Self { days, tries }
    }
}

impl Dailies {
    /// `None` until the day's level is finished.
    pub fn score(&self, day: Day) -> Option<Try> {
        self.days.get(&day).copied()
    }

    pub fn sum_of_tries(&self, day: Day) -> Try {
        let tries = self.tries.get(&day).into_iter().flat_map(BTreeMap::values);
        tries.copied().reduce(Try::then).unwrap_or_default()
    }

    /// The number of days in a row that were scored on the day itself. Today cannot break the streak until it
    /// is over.
    pub fn streak(&self, today: Day) -> u32 {
        let is_finished = |&back: &u32| {
            self.score(today.earlier(back)).is_some_and(|score| !score.is_late && score.is_score())
        };
        (u32::from(!is_finished(&0))..=today.0).take_while(is_finished).count() as u32
    }

    /// Notes how far an attempt has got, unless that day has its score.
    pub fn note(&mut self, day: Day, id: TryId, attempt: Try) {
        if self.score(day).is_some() {
            return;
        }
        self.tries.entry(day).or_default().entry(id).or_default().merge(attempt);
        if attempt.is_finished {
            let Try { is_late, par, is_finished, .. } = attempt;
            self.days.insert(day, Try { is_late, par, is_finished, ..self.sum_of_tries(day) });
        }
    }
}

impl Document for Dailies {
    const FILE: &str = "daily.json";
    const FORMAT: &str = "rescue-elite-daily";
    /// Version 2 adds days that were played late, and version 3 `tries`, `thought` and `was_shown_answer`.
    const VERSION: u32 = 3;

    /// Every try stays. Where both copies have finished a day, the better score stays.
    fn merge(&mut self, other: Self) {
        for (day, theirs) in other.days {
            let ours = self.days.entry(day).or_insert(theirs);
            *ours = theirs.min(*ours);
        }
        for (day, tries) in other.tries {
            let ours = self.tries.entry(day).or_default();
            for (id, theirs) in tries {
                ours.entry(id).or_default().merge(theirs);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_week_grows_harder_from_monday() {
        let monday = Day(20_808);
        assert_eq!(
            format!("{} {monday} {}", monday.date().weekday(), monday.request()),
            "Monday 2026-12-21 RE3-5-3-20808-K0"
        );
        let week = (0..7).map(|days| Day(monday.0 + days).request());
        let figures = week.map(|request| {
            let target = request.puzzle.unwrap();
            (target.least(request.size).depth, target.least_resistance(request.size).unwrap())
        });
        assert!(Vec::from_iter(figures).is_sorted_by(|a, b| a.0 <= b.0 && a.1 <= b.1 && a != b));
    }

    #[test]
    fn a_day_that_is_played_late_mends_no_streak() {
        let fixture = include_str!("../../../../tests/fixtures/daily-2.json");
        let dailies: Dailies = crate::game::profile::parse(fixture).unwrap();
        assert!(dailies.score(Day(20_811)).unwrap().is_late);
        assert_eq!(dailies.streak(Day(20_812)), 1);
    }

    #[test]
    fn a_day_whose_answer_was_shown_adds_nothing_to_the_streak() {
        let mut dailies = Dailies::default();
        for (day, was_shown_answer) in [(1, false), (2, true), (3, false)] {
            dailies.note(Day(day), TryId(1), Try { was_shown_answer, ..default() });
            dailies.note(Day(day), TryId(2), Try { is_finished: true, ..default() });
        }
        assert_eq!(dailies.streak(Day(3)), 1);
    }

    #[test]
    fn only_the_first_try_counts_and_a_missed_day_ends_the_streak() {
        let mut dailies: Dailies =
            crate::game::profile::parse(include_str!("../../../../tests/fixtures/daily-1.json"))
                .unwrap();
        assert_eq!([20_809, 20_810, 20_811].map(|day| dailies.streak(Day(day))), [2, 2, 0]);
        for (id, is_finished) in [(1, false), (2, true), (3, true)] {
            dailies.note(Day(20_810), TryId(id), Try { moves: 4, is_finished, ..default() });
        }
        assert_eq!(
            (dailies.score(Day(20_810)).unwrap().moves, dailies.streak(Day(20_810))),
            (8, 3)
        );
    }
}
