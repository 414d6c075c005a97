//! How long a participant took on a level, and how long a study counts a level that they did not finish.

use std::collections::BTreeMap;

use itertools::Itertools;
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_study::play::controls_used;
use rescue_study::rules::Limits;
use rescue_study::run::Run;
use rescue_study::{Participant, Participation};

use crate::metrics::Score;

/// Times in seconds. None of them includes paused or hidden time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Times {
    pub flight: f64,
    /// The time in flight plus the time on the map.
    pub total: f64,
    pub first_move: Option<FirstMove>,
}

/// The real time from the level's opening to the first move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FirstMove {
    After(f64),
    /// The participant left the level after this many seconds, with no move made.
    NotWithin(f64),
}

impl FirstMove {
    /// `None` if the logs have no real time, or if the level was finished with no move.
    fn in_runs(runs: &[&Run]) -> Option<Self> {
        let mut earlier = 0.0;
        for run in runs {
            if let Some(first) = run.moves.iter().find(|made| made.is_flown()) {
                return Some(Self::After(earlier + f64::from(first.times?.in_view)));
            }
            let thinking = run.thinking.as_ref()?;
            earlier += f64::from(thinking.seconds_in_view(thinking.milliseconds));
        }
        let is_idle = |run: &&Run| !run.is_completed() && controls_used(&run.events).is_empty();
        runs.iter().all(is_idle).then_some(Self::NotWithin(earlier))
    }

    pub fn seconds(self) -> f64 {
        let (Self::After(seconds) | Self::NotWithin(seconds)) = self;
        seconds
    }
}

impl Times {
    pub fn of(runs: &[&Run]) -> Self {
        let ticks: f64 = runs.iter().map(|run| f64::from(run.ticks.0)).sum();
        let flight = ticks / f64::from(TICKS_PER_SECOND);
        let thinking = runs.iter().flat_map(|run| &run.thinking);
        let on_map: f64 = thinking.map(|thinking| f64::from(thinking.seconds())).sum();
        Self { flight, total: flight + on_map, first_move: FirstMove::in_runs(runs) }
    }
}

/// The longest of each time.
#[derive(Clone, Copy, Default)]
struct Longest {
    flight: f64,
    total: f64,
    first_move: f64,
}

impl Longest {
    fn of(all: impl Iterator<Item = Times>) -> Self {
        all.fold(Self::default(), |longest, times| Self {
            flight: longest.flight.max(times.flight),
            total: longest.total.max(times.total),
            first_move: longest.first_move.max(times.first_move.map_or(0.0, FirstMove::seconds)),
        })
    }
}

/// Sets the `counted` times of each level of a study that was not finished. It counts as taking the limit, or the
/// study's longest time where there is no limit. So it is never quicker than a finished level with the same limits.
pub(crate) fn count_unfinished(
    scores: &mut [Score],
    studies: &BTreeMap<Participant, Participation>,
) {
    let of_studies =
        scores.iter_mut().filter_map(|score| Some((&studies.get(score.participant)?.title, score)));
    for (title, mut scores) in of_studies.into_group_map() {
        let members = studies.values().filter(|study| study.title == *title);
        let standing = members.flat_map(|study| &study.standing).find(|own| own.outline.is_some());
        let limits_of = |score: &Score| -> Limits {
            let rules = standing.and_then(|own| own.rules_in(score.visit.condition.as_deref()));
            rules.unwrap_or_default().limits
        };
        let longest = Longest::of(scores.iter().map(|score| score.spent));
        let finished = scores.iter().filter(|score| score.is_finished);
        let slowest_finish = finished
            .map(|score| (limits_of(score), score.spent.total))
            .into_grouping_map()
            .reduce(|slowest, _, total| slowest.max(total));
        for score in scores.iter_mut().filter(|score| !score.is_finished) {
            let limits = limits_of(score);
            score.counted = match limits.seconds {
                Some(limit) => {
                    let slowest = slowest_finish.get(&limits).copied().unwrap_or(0.0);
                    at_limit(score.spent, limit.into(), slowest)
                }
                None => Times { flight: longest.flight, total: longest.total, ..score.spent },
            };
            if let Some(FirstMove::NotWithin(seconds)) = &mut score.counted.first_move {
                *seconds = longest.first_move;
            }
        }
    }
}

/// The times of a level that ran to its limit. The limit is on flight alone, so the time on the map is added to
/// it.
fn at_limit(spent: Times, limit: f64, slowest_finish: f64) -> Times {
    let on_map = spent.total - spent.flight;
    let flight = spent.flight.max(limit);
    Times { flight, total: (flight + on_map).max(slowest_finish), ..spent }
}
