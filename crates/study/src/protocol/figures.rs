//! The figures of a cave that a study can fix, and that show when its conditions differ in more than was meant.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use rescue_levels::graph::MeasureError;
use rescue_levels::level::check::FlightMap;
use rescue_levels::level::check::space::OpenTiles;
use rescue_levels::level::measures::UNLIMITED_TANKS;
use rescue_levels::level::{Level, ObjectKind};
use rescue_levels::names::lower_case;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Figure {
    Depth,
    Plans,
    Forks,
    People,
    Enemies,
    Resistance,
    Luck,
    /// The length of the checker's route, in pixels.
    RouteLength,
}

impl Figure {
    pub const ALL: [Self; 8] = {
        use Figure::*;
        [Depth, Plans, Forks, People, Enemies, Resistance, Luck, RouteLength]
    };

    /// Whether this figure is a whole number. The others are almost never equal in two caves, so they need a
    /// range.
    pub fn is_count(self) -> bool {
        self < Self::Resistance
    }

    /// `value` as text, with as many decimals as a mean of this figure needs.
    pub fn rounded(self, value: f64) -> String {
        match self {
            Self::RouteLength => format!("{value:.0}"),
            Self::Luck => format!("{value:.2}"),
            _ => format!("{value:.1}"),
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&if *self == Self::RouteLength {
            "route length".to_owned()
        } else {
            lower_case(self)
        })
    }
}

/// The figures of one cave. A figure that cannot be worked out is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figures(pub BTreeMap<Figure, f64>);

impl Figures {
    pub fn of(level: &Level) -> Self {
        Self::on(level, &FlightMap::of_player(level, &OpenTiles::of(level), 0))
    }

    pub fn on(level: &Level, map: &FlightMap) -> Self {
        let measures = map.reach.measures(level);
        let mut all = BTreeMap::<Figure, f64>::new();
        if let Ok(found) = measures {
            let counts = [found.depth, found.plans, found.forks].map(f64::from);
            all.extend([Figure::Depth, Figure::Plans, Figure::Forks].into_iter().zip(counts));
        }
        all.insert(Figure::People, level.all(ObjectKind::Person).count() as f64);
        all.insert(Figure::Enemies, level.ids(ObjectKind::is_enemy).count() as f64);
        let depth = MeasureError::depth_in(measures).filter(|_| map.reach.traps(level).is_empty());
        if let Some(runs) = depth.and_then(|depth| map.reach.positions(level).explorer_runs(depth))
        {
            let hundredths = |value: f64| (100.0 * value).round() / 100.0;
            all.insert(Figure::Resistance, hundredths(runs.resistance()));
            all.insert(Figure::Luck, hundredths(runs.luck()));
        }
        if let Ok(route) = map.route(level, UNLIMITED_TANKS) {
            all.insert(Figure::RouteLength, route.length.into());
        }
        Self(all)
    }
}

/// What a study asks of one figure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a figure must be a whole number, or a range such as [2.5, 3.5]")]
pub enum Wanted {
    Exactly(u32),
    /// A range, which includes both of its ends.
    Between([f64; 2]),
}

impl Wanted {
    pub fn range(self) -> std::ops::RangeInclusive<f64> {
        match self {
            Self::Exactly(value) => value.into()..=value.into(),
            Self::Between([least, most]) => least..=most,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WantedFigures(pub BTreeMap<Figure, Wanted>);

impl WantedFigures {
    pub fn are_met_by(&self, figures: &Figures) -> bool {
        self.0.iter().all(|(figure, wanted)| {
            figures.0.get(figure).is_some_and(|value| wanted.range().contains(value))
        })
    }

    /// A problem for each figure that no cave could be expected to have.
    pub fn faults(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|(figure, wanted)| match wanted {
            Wanted::Exactly(_) if !figure.is_count() => {
                Some(format!("{figure} needs a range, such as [2.5, 3.5]"))
            }
            _ => wanted
                .range()
                .is_empty()
                .then(|| format!("the range of {figure} must have its least value first")),
        })
    }
}

impl fmt::Display for WantedFigures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |(figure, wanted): (&Figure, &Wanted)| match wanted {
            Wanted::Exactly(value) => format!("{figure} {value}"),
            Wanted::Between([least, most]) => format!("{figure} {least} to {most}"),
        };
        f.write_str(&self.0.iter().map(words).join(", "))
    }
}
