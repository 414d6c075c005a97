//! Compares each pair of conditions on one measure. The unit is the participant.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use itertools::Itertools;
use rescue_study::Participant;
use rescue_study::protocol::Measure;
use rescue_study::run::LoggedLevelId;
use serde::Serialize;

use super::shared_caves::{Caves, Flown};
use super::statistics::{Estimate, Method, mean};

pub(super) struct Measured<'a> {
    pub name: String,
    pub method: Method,
    /// The range of values that the measure can have, if it is a scale or a share.
    pub range: Option<RangeInclusive<f64>>,
    pub comparisons: Vec<Comparison<'a>>,
}

pub(super) struct Comparison<'a> {
    pub sides: [Side<'a>; 2],
    pub estimate: Estimate,
    pub caves: Caves,
    /// Whether everyone had the two conditions in the same order.
    pub has_one_order: bool,
}

/// One of the two conditions of a comparison. In a paired comparison, it has only the people who had both
/// conditions.
#[derive(PartialEq)]
pub(super) struct Side<'a> {
    pub condition: &'a str,
    pub people: Vec<&'a Participant>,
    /// For each of those people, the mean over their levels.
    pub values: Vec<f64>,
}

/// How the second condition of a comparison differs from the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Verdict {
    Lower,
    Higher,
    Unclear,
    TooFew,
    /// Everyone had the conditions in the same order, so practice or tiredness could explain the difference.
    OneOrder,
}

/// One participant's value of one measure, on one level or on one sheet of questions.
pub(super) struct Observation<'a> {
    pub measure: String,
    pub condition: &'a str,
    pub participant: &'a Participant,
    /// `None` for a question before or after all levels.
    pub level: Option<PlacedLevel>,
    pub value: f64,
    pub range: Option<RangeInclusive<f64>>,
}

#[derive(Clone, Copy)]
pub(super) struct PlacedLevel {
    pub cave: LoggedLevelId,
    /// The level's place in the participant's order.
    pub position: usize,
}

/// The observations of one measure in one condition.
struct Group<'a, 'o> {
    condition: &'a str,
    by_person: BTreeMap<&'a Participant, Vec<&'o Observation<'a>>>,
}

impl<'a, 'o> Group<'a, 'o> {
    fn of(condition: &'a str, seen: &[&'o Observation<'a>]) -> Self {
        let mut by_person: BTreeMap<&Participant, Vec<&Observation>> = BTreeMap::new();
        for &one in seen.iter().filter(|one| one.condition == condition) {
            by_person.entry(one.participant).or_default().push(one);
        }
        Self { condition, by_person }
    }

    fn side(&self, is_counted: impl Fn(&Participant) -> bool) -> Side<'a> {
        let people = self.by_person.keys().copied().filter(|person| is_counted(person));
        let people = people.collect_vec();
        let mean_of = |person: &&Participant| {
            mean(&self.by_person[person].iter().map(|one| one.value).collect_vec())
        };
        let values = people.iter().map(|person| mean_of(person).unwrap_or_default()).collect();
        Side { condition: self.condition, people, values }
    }

    fn flown_by(&self, people: &[&'a Participant]) -> Vec<Flown<'a>> {
        let mut flown: Vec<Flown> = Vec::new();
        for &participant in people {
            let own = &self.by_person[participant];
            let weight = 1.0 / (people.len() * own.len()) as f64;
            flown.extend(own.iter().filter_map(|one| {
                Some(Flown { cave: one.level?.cave, participant, value: one.value, weight })
            }));
        }
        flown
    }

    fn first_position(&self, person: &Participant) -> Option<usize> {
        self.by_person.get(person)?.iter().filter_map(|one| Some(one.level?.position)).min()
    }
}

impl<'a> Comparison<'a> {
    fn of(a: &Group<'a, '_>, b: &Group<'a, '_>, method: Method) -> Self {
        let is_counted = |person: &Participant| {
            !method.is_paired() || [a, b].iter().all(|group| group.by_person.contains_key(person))
        };
        let first = a.side(is_counted);
        let second = b.side(is_counted);
        let caves = Caves::of(&a.flown_by(&first.people), &b.flown_by(&second.people));
        let mut estimate = method.estimate(&first.values, &second.values);
        if let Caves::Differ(variation) = caves {
            estimate = estimate.widened_by(variation);
        }
        let a_came_first =
            |person: &&Participant| Some(a.first_position(person)? < b.first_position(person)?);
        let orders: BTreeSet<bool> = first.people.iter().filter_map(a_came_first).collect();
        Self { sides: [first, second], estimate, caves, has_one_order: orders.len() == 1 }
    }

    pub fn verdict(&self) -> Verdict {
        if self.sides.iter().any(|side| side.values.len() < 2) {
            Verdict::TooFew
        } else if self.has_one_order {
            Verdict::OneOrder
        } else if self.estimate.high().is_some_and(|high| high < 0.0) {
            Verdict::Lower
        } else if self.estimate.low().is_some_and(|low| low > 0.0) {
            Verdict::Higher
        } else {
            Verdict::Unclear
        }
    }

    pub fn finds_a_difference(&self) -> bool {
        matches!(self.verdict(), Verdict::Lower | Verdict::Higher)
    }
}

impl<'a> Measured<'a> {
    /// The group of those observations in `seen` that belong to the measure called `name`.
    pub fn of(
        name: &str,
        seen: &[Observation<'a>],
        conditions: &[&'a str],
        is_paired: bool,
    ) -> Self {
        let seen = seen.iter().filter(|one| one.measure == name).collect_vec();
        let groups = conditions.iter().map(|condition| Group::of(condition, &seen)).collect_vec();
        let method = Method::of(is_paired, Measure::named(name).is_some_and(Measure::is_yes_or_no));
        let pairs = groups.iter().array_combinations();
        Self {
            name: name.to_owned(),
            method,
            range: seen.first().and_then(|one| one.range.clone()),
            comparisons: pairs.map(|[a, b]| Comparison::of(a, b, method)).collect(),
        }
    }

    /// The measure's name in words. A scale has the name that its study gives it.
    pub fn title(&self) -> &str {
        Measure::named(&self.name).map_or(&self.name, |measure| measure.title())
    }

    /// How the interval of `pair` was worked out.
    pub fn interval_name(&self, pair: &Comparison) -> &'static str {
        match pair.caves {
            Caves::Differ(_) => self.method.name_with_caves(),
            Caves::FreshOrTheSame | Caves::OneEach => self.method.name(),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        let sides = self.comparisons.iter().flat_map(|pair| &pair.sides);
        sides.flat_map(|side| side.values.iter().copied())
    }

    pub fn varies(&self) -> bool {
        !self.values().all_equal()
    }

    pub fn has_values(&self) -> bool {
        self.values().next().is_some()
    }
}
