//! Charts of moves: how often they were right, and which edges of a puzzle graph they used.

use std::collections::BTreeMap;

use glam::DVec2;
use itertools::Itertools;
use plotters::prelude::*;
use rescue_levels::level::{NodeId, PuzzleGraph};
use rescue_study::run::Run;

use super::colors::ConditionColors;
use crate::metrics::Score;
use crate::plot::{self, Axis};

/// A point of the chart needs this many moves.
pub(super) const LEAST_MOVES: usize = 5;
/// A puzzle graph is drawn only for a cave with at least this many participants.
const LEAST_PARTICIPANTS: usize = 3;
/// A puzzle graph is drawn only if its participants reached at most this many nodes.
const MOST_NODES: usize = 200;
const RIGHT: RGBColor = RGBColor(0x1b, 0x5e, 0x3b);
const WRONG: RGBColor = RGBColor(0xb3, 0x26, 0x1e);

/// The share of best moves against moves left, pooled over caves. `None` with too few moves.
pub(super) fn best_moves(
    scores: &[Score],
    graphs: &[Option<PuzzleGraph>],
    colors: &ConditionColors,
) -> Option<String> {
    let conditions = colors.in_order(scores.iter().map(|score| score.visit.condition.as_deref()));
    let line = |condition: &Option<&str>| {
        let mut verdicts: BTreeMap<u32, Vec<f64>> = BTreeMap::new();
        for score in scores.iter().filter(|score| score.visit.condition.as_deref() == *condition) {
            for made in score.flown() {
                let edge = made.step.zip(graphs[score.logged_level.0].as_ref());
                if let Some(left @ 1..) =
                    edge.and_then(|(step, graph)| graph.moves_left(step.source))
                {
                    verdicts.entry(left).or_default().push(made.is_best.into());
                }
            }
        }
        verdicts.retain(|_, own| own.len() >= LEAST_MOVES);
        verdicts
            .iter()
            .filter_map(|(&left, own)| Some((f64::from(left) - 1.0, super::mean(own)?)))
            .collect_vec()
    };
    let lines = conditions.iter().map(line).collect_vec();
    let most = lines.iter().flatten().map(|point| point.0 as u32 + 1).max()?;
    let labels = (1..=most).map(|left| left.to_string()).collect_vec();
    Some(plot::svg(520, 380, |area| {
        let area = colors.legend(area, &conditions, "all levels")?;
        let x = Axis::names("moves left", &labels);
        let y = Axis::numbers("share of best moves", 0.0..1.02);
        let mut chart = plot::chart(&area, "Best moves, by distance from the finish", x, y)?;
        for (&condition, points) in conditions.iter().zip(lines) {
            plot::line(&mut chart, points, colors.color(condition).stroke_width(2))?;
        }
        Ok(())
    }))
}

/// The part of a puzzle graph that `runs` reached, with each edge as wide as its use. `runs` come grouped by participant.
pub(super) fn puzzle_graph(graph: &PuzzleGraph, runs: &[&Run]) -> Option<String> {
    const SIZE: DVec2 = DVec2::new(1040.0, 42.0);
    let flown = runs
        .iter()
        .flat_map(|run| &run.moves)
        .filter(|made| made.is_flown())
        .filter_map(|made| made.step);
    let uses = flown.counts_by(|step| [step.source, step.target]);
    let nodes = uses.keys().flatten().copied().sorted().dedup().collect_vec();
    let participants = runs.iter().map(|run| &run.participant).dedup().count();
    let most = *uses
        .values()
        .max()
        .filter(|_| participants >= LEAST_PARTICIPANTS && nodes.len() <= MOST_NODES)?;

    // Traps come first, and the finish last.
    let left = |node: NodeId| std::cmp::Reverse(graph.moves_left(node).unwrap_or(u32::MAX));
    let columns = nodes.iter().copied().sorted_by_key(|&node| left(node)).collect_vec();
    let columns = columns.chunk_by(|&a, &b| left(a) == left(b)).collect_vec();
    let labels = columns
        .iter()
        .map(|own| graph.moves_left(own[0]).map_or("trap".to_owned(), |left| left.to_string()));
    let labels = labels.collect_vec();
    let rows = columns.iter().map(|own| own.len()).max()?;
    let place = |node: NodeId| {
        let found = columns.iter().enumerate().find_map(|(x, own)| {
            let y = own.iter().position(|&other| other == node)?;
            Some(DVec2::new(x as f64, rows as f64 * (0.5 - (y as f64 + 0.5) / own.len() as f64)))
        });
        found.unwrap_or_default()
    };
    let unit = DVec2::new(SIZE.x / columns.len() as f64, SIZE.y);
    Some(plot::svg(SIZE.x as u32, 150 + SIZE.y as u32 * rows as u32, |area| {
        let kinds = ["on a shortest way", "on no shortest way"].map(str::to_owned);
        let area = plot::colored_legend(area, &kinds, |index| [RIGHT, WRONG][index])?;
        let title = format!("Flown moves: the widest line is {most} of them");
        let blank = [String::new()];
        let y = Axis { range: -0.55 * rows as f64..0.55 * rows as f64, ..Axis::names("", &blank) };
        let mut chart = plot::chart(&area, &title, Axis::names("moves left", &labels), y)?;
        for ([source, target], count) in
            uses.into_iter().sorted_by_key(|&(ends, count)| (std::cmp::Reverse(count), ends))
        {
            // Each bends to its left, so that a move and its reverse lie apart.
            let from = place(source);
            let to = place(target);
            let bend = ((to - from) * unit).perp().normalize_or_zero() * 16.0 / unit;
            let point = |share: f64| from.lerp(to, share) + bend * 4.0 * share * (1.0 - share);
            let points = (0..=12)
                .map(|step| point(f64::from(step) / 12.0).into())
                .collect::<Vec<(f64, f64)>>();
            let is_right = left(target) > left(source);
            let style = if is_right { RIGHT } else { WRONG }
                .mix(0.6)
                .stroke_width(1 + (11 * count / most) as u32);
            chart.draw_series([PathElement::new(points, style)])?;
        }
        for node in nodes {
            let at = place(node);
            let is_start = node == NodeId::START;
            chart.draw_series(
                [WHITE.filled(), BLACK.stroke_width(1 + 2 * u32::from(is_start))]
                    .map(|style| Circle::new((at.x, at.y), 13, style)),
            )?;
            plot::write(&mut chart, &node.0.to_string(), at.x, at.y, BLACK)?;
        }
        Ok(())
    }))
}
