//! The number of good graphs that exist.

use std::collections::BTreeSet;

use rescue_levels::graph::Signature;
use rescue_levels::graph::generator1::census::{Census, CensusError};
use serde_json::json;

use super::{Bench, Sheet, Timed};

/// The sizes that the thesis counted, as rooms and colors.
pub const PUBLISHED: [[u8; 2]; 8] =
    [[2, 1], [2, 2], [3, 1], [3, 2], [3, 3], [4, 1], [4, 2], [5, 1]];

pub fn run(bench: &Bench, sizes: &[[u8; 2]]) -> Result<Sheet, CensusError> {
    let mut sheet = Sheet::new("rooms,colors,unique,good,seconds");
    for &[rooms, colors] in sizes {
        let census = Census::new(rooms, colors)?;
        let Timed { result: counts, seconds } =
            Timed::run(|| bench.each(&census.parts, |part| census.count(part)));
        let unique: BTreeSet<&Signature> =
            counts.iter().flat_map(|count| &count.signatures).collect();
        sheet.push(json!([
            rooms,
            colors,
            unique.len(),
            counts.iter().map(|count| count.good).sum::<u64>(),
            seconds
        ]));
    }
    sheet.add_bars("census", "Unique good graphs, by rooms/colors", 2, &["unique"]);
    Ok(sheet)
}
