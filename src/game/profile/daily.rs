//! The level of each day, and how the player's first try at each went.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use time::{Date, Duration, OffsetDateTime, UtcOffset};

use super::clock;
use super::store::Document;
use crate::generate::Request;
use crate::graph::Mechanics;
use crate::study::Tick;

const MILLISECONDS_IN_A_DAY: u64 = 24 * 60 * 60 * 1000;

/// Days since 1970, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Day(pub u32);

impl Day {
    pub fn today() -> Self {
        Self::at(clock::now())
    }

    /// The day of a time, in milliseconds since 1970.
    pub fn at(time: u64) -> Self {
        Self((time / MILLISECONDS_IN_A_DAY) as u32)
    }

    pub fn date(self) -> Date {
        OffsetDateTime::UNIX_EPOCH.date().saturating_add(Duration::days(self.0.into()))
    }

    /// When it ends, by the player's clock. Where the system does not tell its time zone, that is in UTC.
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

    /// It grows harder from Monday to Sunday.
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
        Request::standard(self.0.into(), rooms, with)
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.date().fmt(f)
    }
}

/// Every attempt up to the first finish, added up. So starting again takes nothing back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FirstTry {
    pub moves: u32,
    pub par: u32,
    pub time: Tick,
    pub crashes: u32,
    /// Whether a hint, an overlay, assist mode, a lower speed or the autopilot was used.
    pub had_help: bool,
    pub is_finished: bool,
    /// Whether it was last opened after its day. It then adds nothing to a streak.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_late: bool,
}

impl FirstTry {
    /// What has been added since it was `earlier`.
    pub fn since(self, earlier: Self) -> Self {
        Self {
            moves: self.moves.saturating_sub(earlier.moves),
            time: Tick(self.time.0.saturating_sub(earlier.time.0)),
            crashes: self.crashes.saturating_sub(earlier.crashes),
            ..self
        }
    }
}

/// It has a file of its own, so that an older release, which rewrites `progress.json`, does not lose it.
#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Dailies {
    pub days: BTreeMap<Day, FirstTry>,
}

impl Dailies {
    pub fn finished(&self, day: Day) -> Option<FirstTry> {
        self.days.get(&day).copied().filter(|first| first.is_finished)
    }

    /// The days in a row that have been finished on the day. Today does not break it until it is over.
    pub fn streak(&self, today: Day) -> u32 {
        let is_finished =
            |&back: &u32| self.finished(today.earlier(back)).is_some_and(|first| !first.is_late);
        (u32::from(!is_finished(&0))..=today.0).take_while(is_finished).count() as u32
    }

    /// Adds an attempt or a part of one, unless that day's level has been finished.
    pub fn add(&mut self, day: Day, attempt: FirstTry) {
        let sum = self.days.entry(day).or_default();
        if !sum.is_finished {
            *sum = FirstTry {
                moves: sum.moves.saturating_add(attempt.moves),
                time: Tick(sum.time.0.saturating_add(attempt.time.0)),
                crashes: sum.crashes.saturating_add(attempt.crashes),
                had_help: sum.had_help || attempt.had_help,
                ..attempt
            };
        }
    }
}

impl Document for Dailies {
    const FILE: &str = "daily.json";
    const FORMAT: &str = "rescue-elite-daily";
    /// Version 2 adds days that were played late.
    const VERSION: u32 = 2;

    fn version(&self) -> u32 {
        1 + u32::from(self.days.values().any(|first| first.is_late))
    }

    /// Attempts add up. Where both copies have finished a day, the better result stays.
    fn merged(base: &Self, ours: &Self, mut theirs: Self) -> Self {
        for (&day, &own) in &ours.days {
            let earlier = base.days.get(&day).copied().unwrap_or_default();
            match theirs.finished(day) {
                Some(other)
                    if own.is_finished
                        && !earlier.is_finished
                        && (own.is_late, own.moves, own.time)
                            < (other.is_late, other.moves, other.time) =>
                {
                    _ = theirs.days.insert(day, own)
                }
                _ if own != earlier => theirs.add(day, own.since(earlier)),
                _ => _ = theirs.days.entry(day).or_insert(own),
            }
        }
        theirs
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
        let fixture = include_str!("../../../tests/fixtures/daily-2.json");
        let dailies: Dailies = super::super::store::parse(fixture).unwrap();
        assert!(dailies.finished(Day(20_811)).unwrap().is_late);
        assert_eq!((dailies.streak(Day(20_812)), dailies.version()), (1, 2));
    }

    #[test]
    fn only_the_first_try_counts_and_a_missed_day_ends_the_streak() {
        let mut dailies: Dailies =
            super::super::store::parse(include_str!("../../../tests/fixtures/daily-1.json"))
                .unwrap();
        assert_eq!([20_809, 20_810, 20_811].map(|day| dailies.streak(Day(day))), [2, 2, 0]);
        for is_finished in [false, true, true] {
            dailies.add(Day(20_810), FirstTry { moves: 4, is_finished, ..default() });
        }
        assert_eq!(
            (dailies.finished(Day(20_810)).unwrap().moves, dailies.streak(Day(20_810))),
            (8, 3)
        );
    }
}
