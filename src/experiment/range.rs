//! Expressive range: where a generator's results fall on two measures. Sameness shows as a small patch.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::iproduct;
use plotters::prelude::*;
use rescue_levels::generate::{GenerateError, Request, generate};
use rescue_levels::graph::MeasureError;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{Level, ObjectKind, Tile, check};
use rescue_report::plot::{self, Area, Axis, Drawn};
use serde_json::json;

use super::maps::{SEARCHES, trials};
use super::task::{Objective, Representation};
use super::{Bench, Sheet};

/// Each axis is cut into this many bins.
const BINS: u8 = 20;

#[derive(Clone)]
struct Measure {
    name: &'static str,
    range: Range<f64>,
}

struct Panel {
    subject: String,
    measures: [Measure; 2],
    series: Vec<Series>,
}

/// The results of one generator.
struct Series {
    name: String,
    points: Vec<[f64; 2]>,
}

/// Levels that belong together, such as those of one folder.
pub struct Collection {
    pub name: String,
    pub levels: Vec<Level>,
}

impl Panel {
    fn bins(&self, series: &Series) -> BTreeMap<[u8; 2], usize> {
        let mut bins: BTreeMap<[u8; 2], usize> = BTreeMap::new();
        for point in &series.points {
            let bin = |axis: usize| {
                let Range { start, end } = self.measures[axis].range;
                (((point[axis] - start) / (end - start) * f64::from(BINS)) as u8).min(BINS - 1)
            };
            *bins.entry([bin(0), bin(1)]).or_default() += 1;
        }
        bins
    }

    fn draw(&self, area: &Area) -> Drawn {
        let [x, y] =
            self.measures.clone().map(|measure| Axis::numbers(measure.name, measure.range));
        let edge = |axis: usize, bin: u8| {
            let Range { start, end } = self.measures[axis].range;
            start + (end - start) * f64::from(bin) / f64::from(BINS)
        };
        let mut chart = plot::chart(area, &self.subject, x, y)?;
        for (index, series) in self.series.iter().enumerate() {
            let bins = self.bins(series);
            let most = bins.values().copied().max().unwrap_or(1) as f64;
            // Each series has its own strip of a bin, so that none hides another.
            let across = |bin: u8, strip: usize| {
                let share = strip as f64 / self.series.len() as f64;
                edge(0, bin) + share * (edge(0, bin + 1) - edge(0, bin))
            };
            chart.draw_series(bins.iter().map(|(&[x, y], &count)| {
                let share = count as f64 / most;
                let shade = match self.series.len() {
                    1 => plot::color(colorous::VIRIDIS.eval_continuous(1.0 - share)).filled(),
                    _ => plot::series_color(index).mix(0.35 + 0.65 * share).filled(),
                };
                Rectangle::new(
                    [(across(x, index), edge(1, y)), (across(x, index + 1), edge(1, y + 1))],
                    shade,
                )
            }))?;
        }
        Ok(())
    }
}

const COLUMNS: &str = "subject,x,y,samples,bins_used_of_400,fullest_bin_percent,source";

fn add(sheet: &mut Sheet, name: &str, columns: usize, panels: &[Panel]) {
    for panel in panels {
        for series in &panel.series {
            let bins = panel.bins(series);
            let samples = series.points.len();
            let fullest =
                100.0 * bins.values().copied().max().unwrap_or(0) as f64 / samples.max(1) as f64;
            let [x, y] = panel.measures.each_ref().map(|measure| measure.name);
            sheet.push(json!([panel.subject, x, y, samples, bins.len(), fullest, series.name]));
        }
    }
    let names: Vec<String> = panels
        .iter()
        .take(1)
        .flat_map(|panel| &panel.series)
        .map(|series| series.name.clone())
        .collect();
    let rows = panels.len().div_ceil(columns);
    let svg = plot::svg(340 * columns as u32, 320 * rows as u32 + 24, |area| {
        let area = if names.len() > 1 { plot::legend(area, &names)? } else { area.clone() };
        panels
            .iter()
            .zip(area.split_evenly((rows, columns)))
            .try_for_each(|(panel, part)| panel.draw(&part))
    });
    sheet.add_plot(name, svg);
}

/// A level and its rooms, which are read from its tiles if it has no room graph.
struct Studied<'a> {
    level: &'a Level,
    puzzle: Puzzle,
}

impl<'a> Studied<'a> {
    fn all_in(collection: &'a Collection) -> Vec<Self> {
        let study = |level: &'a Level| Some(Self { level, puzzle: Puzzle::of(level)? });
        collection.levels.iter().filter_map(study).collect()
    }

    fn per_room(&self, amount: usize) -> f64 {
        amount as f64 / f64::from(self.puzzle.plan.graph.room_count())
    }

    fn share_locked(&self) -> f64 {
        let doors = self.puzzle.plan.graph.doors();
        doors.iter().filter(|door| door.color.is_some()).count() as f64 / doors.len().max(1) as f64
    }
}

/// Each panel leaves out the levels that lack one of its measures.
fn level_panels(collections: &[Collection]) -> Vec<Panel> {
    let studied: Vec<Vec<Studied>> = collections.iter().map(Studied::all_in).collect();
    let panel =
        |subject: &str, measures: [Measure; 2], point: &dyn Fn(&Studied) -> Option<[f64; 2]>| {
            let series = collections.iter().zip(&studied).map(|(collection, levels)| Series {
                name: collection.name.clone(),
                points: levels.iter().filter_map(point).collect(),
            });
            Panel { subject: subject.to_owned(), measures, series: series.collect() }
        };
    let measure = |name: &'static str, end: f64| Measure { name, range: 0.0..end };
    vec![
        panel(
            "levels: shape",
            [measure("width / height", 4.0), measure("air tiles a room", 3000.0)],
            &|one| {
                let terrain = &one.level.terrain;
                let air = terrain.0.mask(|tile| tile != Tile::Rock).count();
                Some([
                    f64::from(terrain.width()) / f64::from(terrain.height()),
                    one.per_room(air as usize),
                ])
            },
        ),
        panel(
            "levels: contents",
            [measure("enemies a room", 2.5), measure("people a room", 2.5)],
            &|one| {
                let counts = [
                    one.level.ids(ObjectKind::is_enemy).count(),
                    one.level.all(ObjectKind::Person).count(),
                ];
                Some(counts.map(|count| one.per_room(count)))
            },
        ),
        panel(
            "levels: puzzle",
            [
                measure("shortest solution, moves a room", 5.0),
                measure("share of doors locked", 1.0),
            ],
            &|one| Some([one.per_room(one.puzzle.solutions.first()?.0.len()), one.share_locked()]),
        ),
        panel("levels: thought", [measure("depth", 25.0), measure("resistance", 12.0)], &|one| {
            let depth = MeasureError::depth_in(check::measures(one.level))?;
            Some([depth.into(), check::explorer_runs(one.level, depth)?.resistance()])
        }),
    ]
}

/// The range of anyone's levels.
pub fn of_levels(collections: &[Collection]) -> Sheet {
    let mut sheet = Sheet::new(COLUMNS);
    let mut panels = level_panels(collections);
    panels.retain(|panel| panel.series.iter().any(|series| !series.points.is_empty()));
    add(&mut sheet, "range-levels", panels.len().max(1), &panels);
    sheet
}

/// The range of the paper's maps, and of finished levels. For maps, each objective's results are plotted on the
/// other two measures, with the three representations together.
pub fn run(
    bench: &Bench,
    first: Request,
    levels: u32,
    map_runs: u32,
    evaluations: u32,
) -> Result<Sheet, GenerateError> {
    let levels: Vec<Level> = bench
        .seeds(levels, |seed| generate(first.with_seed(seed)))
        .into_iter()
        .collect::<Result<_, _>>()?;
    let mut sheet = of_levels(&[Collection { name: "generated".to_owned(), levels }]);
    let panel = |(objective, search): (Objective, _)| {
        let others = [1, 2].map(|step| Objective::ALL[(objective as usize + step) % 3]);
        let trials = Representation::ALL.into_iter().flat_map(|representation| {
            trials(bench, map_runs, evaluations, search, objective, representation)
        });
        let points = trials
            .filter(|trial| trial.result.is_solved())
            .map(|trial| others.map(|other| other.measure(trial.result.state).into()));
        Panel {
            subject: format!("{}: {search}", objective.name()),
            measures: others.map(|other| Measure {
                name: other.name(),
                range: 0.0..[100.0, 40.0, 20.0][other as usize],
            }),
            series: vec![Series { name: "generated".to_owned(), points: points.collect() }],
        }
    };
    add(
        &mut sheet,
        "range-maps",
        4,
        &iproduct!(Objective::ALL, SEARCHES).map(panel).collect::<Vec<Panel>>(),
    );
    Ok(sheet)
}
