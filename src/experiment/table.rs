//! The thesis's Table 3: its figures beside those of its search run here, and of ours.

use std::collections::BTreeSet;

use rescue_levels::graph::generator1::classic::{PUBLISHED, Published};
use rescue_levels::graph::{GraphProblem, RoomGraph, Signature, Size, Traps};
use rescue_levels::random::{Random, stream};
use rescue_levels::search::Outcome;
use rescue_platform::threads::Cancel;
use serde_json::json;

use super::{Bench, Sheet, Timed, mean};

const LARGER: [[u8; 2]; 3] = [[12, 3], [16, 4], [24, 4]];

/// What many runs of one search came to.
pub(super) struct Figures {
    pub defects: usize,
    pub unique: usize,
    pub grade: f64,
    pub evaluations: f64,
    pub seconds: f64,
}

impl Figures {
    pub fn measure(
        bench: &Bench,
        runs: u32,
        search: impl Fn(&mut Random) -> Outcome<RoomGraph> + Sync,
    ) -> Self {
        struct Run {
            signature: Option<Signature>,
            grade: f64,
            evaluations: f64,
            seconds: f64,
        }
        let runs = bench.seeds(runs, |seed| {
            let random = &mut stream(seed, "graphs", 0);
            let Timed { result: Outcome { state, evaluations, .. }, seconds } =
                Timed::run(|| search(random));
            Run {
                signature: state.assess().is_good().then(|| state.signature()),
                grade: state.grade(random).total().into(),
                evaluations: evaluations.into(),
                seconds,
            }
        });
        Self {
            defects: runs.iter().filter(|run| run.signature.is_none()).count(),
            unique: runs.iter().flat_map(|run| &run.signature).collect::<BTreeSet<_>>().len(),
            grade: mean(runs.iter().map(|run| run.grade)),
            evaluations: mean(runs.iter().map(|run| run.evaluations)),
            seconds: mean(runs.iter().map(|run| run.seconds)),
        }
    }
}

/// Traps are allowed, as in the thesis. Its search is slow, and so has its own number of runs.
pub fn run(bench: &Bench, runs: u32, classic_runs: u32) -> Sheet {
    let mut sheet = Sheet::new(
        "rooms,colors,published_runs,published_defects,published_unique,published_grade,\
         classic_runs,classic_defects,classic_unique,classic_grade,tuned_runs,tuned_defects,tuned_unique,tuned_grade",
    );
    let sizes = PUBLISHED.iter().map(|row| [row.rooms, row.colors]).chain(LARGER);
    for (index, [rooms, colors]) in sizes.enumerate() {
        let row: Option<&Published> = PUBLISHED.get(index);
        let classic = row.map(|row| {
            Figures::measure(bench, classic_runs, |random| {
                row.settings.run(rooms, colors, &Cancel::default(), random, |_, _| {})
            })
        });
        let problem =
            Size::new(rooms, colors).ok().map(|size| GraphProblem::new(size, Traps::Allowed));
        let tuned = problem.map(|problem| {
            Figures::measure(bench, runs, |random| problem.solve(&Cancel::default(), random))
        });
        let classic = classic.as_ref();
        let tuned = tuned.as_ref();
        sheet.push(json!([
            rooms,
            colors,
            row.map(|row| row.runs),
            row.map(|row| row.defects),
            row.map(|row| row.unique),
            row.map(|row| row.grade),
            classic.map(|_| classic_runs),
            classic.map(|own| own.defects),
            classic.map(|own| own.unique),
            classic.map(|own| own.grade),
            tuned.map(|_| runs),
            tuned.map(|own| own.defects),
            tuned.map(|own| own.unique),
            tuned.map(|own| own.grade),
        ]));
    }
    sheet.add_bars(
        "table",
        "Unique good graphs found, by rooms/colors",
        2,
        &["published_unique", "classic_unique", "tuned_unique"],
    );
    sheet
}
