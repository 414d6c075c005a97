//! `moves.csv`, and the puzzle graphs whose nodes it names.

use rescue_levels::level::{Action, KeyStep, NodeId, ObjectId, PuzzleGraph, PuzzleMove};
use rescue_platform::json;
use rescue_study::moves::{LoggedMove, MadeAs};
use rescue_study::{LevelId, Tick};
use serde::Serialize;

use super::Analysis;
use super::tables::{WHO, Who, rounded};
use crate::table::{Text, csv};

pub(super) const GRAPHS: &str = "puzzle-graphs.jsonl";

#[derive(Serialize)]
struct MoveRow<'a> {
    attempt: usize,
    who: Who<'a>,
    level_id: Option<LevelId>,
    condition: Option<Text<'a>>,
    position: Option<usize>,
    practice: bool,
    kind: MadeAs,
    number: Option<usize>,
    object: ObjectId,
    edge: Edge,
    tick: Tick,
    real_seconds: Option<f64>,
    map_seconds: Option<f64>,
    thinking_seconds: Option<f64>,
}

#[derive(Default, Serialize)]
struct Edge {
    action: Option<Action>,
    source: Option<NodeId>,
    target: Option<NodeId>,
    options: Option<usize>,
    moves_left_before: Option<u32>,
    moves_left_after: Option<u32>,
    is_best: Option<bool>,
    is_key_step: Option<bool>,
}

impl Edge {
    fn of(step: PuzzleMove, graph: &PuzzleGraph, key_steps: &[KeyStep]) -> Self {
        Self {
            action: Some(step.action),
            source: Some(step.source),
            target: Some(step.target),
            options: Some(graph.moves(step.source).count()),
            moves_left_before: graph.moves_left(step.source),
            moves_left_after: graph.moves_left(step.target),
            is_best: Some(graph.is_best(step)),
            is_key_step: Some(key_steps.contains(&step.into())),
        }
    }
}

impl Analysis<'_> {
    pub(super) fn moves(&self) -> Vec<u8> {
        let key_steps = |graph: &Option<PuzzleGraph>| {
            graph.iter().flat_map(|own| own.key_steps(NodeId::START)).collect()
        };
        let key_steps: &Vec<Vec<KeyStep>> = &self.plans.iter().map(key_steps).collect();
        let rows = (1..).zip(&self.dataset.runs).flat_map(|(attempt, run)| {
            let level = run.logged_level;
            run.moves.iter().map(
                move |&LoggedMove { made_as, object, step, number, tick, times, .. }| MoveRow {
                    attempt,
                    who: self.who(run),
                    level_id: self.dataset.logged_level(level).known.as_ref().map(|known| known.id),
                    condition: run.visit.condition.as_deref().map(Text),
                    position: Some(run.visit.position).filter(|_| !run.visit.practice),
                    practice: run.visit.practice,
                    kind: made_as,
                    number,
                    object,
                    edge: (step.zip(self.plans[level.0].as_ref()))
                        .map_or_else(Edge::default, |(step, graph)| {
                            Edge::of(step, graph, &key_steps[level.0])
                        }),
                    tick,
                    real_seconds: times.map(|times| rounded(times.seconds)),
                    map_seconds: times.map(|times| rounded(times.on_map)),
                    thinking_seconds: times.map(|times| rounded(times.thinking)),
                },
            )
        });
        let edge =
            "action,source,target,options,moves_left_before,moves_left_after,is_best,is_key_step";
        let times = "tick,real_seconds,map_seconds,thinking_seconds";
        csv(
            &format!(
                "attempt,{WHO},level_id,condition,position,practice,kind,number,object,{edge},{times}"
            ),
            rows,
        )
    }

    /// A line for each level, as `solve --json` prints it.
    pub(super) fn graphs(&self) -> Vec<u8> {
        use rayon::prelude::*;
        let lines =
            self.dataset.logged_levels.par_iter().zip(&self.plans).filter_map(|(logged, graph)| {
                let graph = graph.as_ref()?.node_link(&logged.known.as_ref()?.level, &logged.name);
                Some(json::to_text(&graph, 0))
            });
        lines.collect::<String>().into_bytes()
    }
}
