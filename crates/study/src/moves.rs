//! Follows each attempt through its level's puzzle graph: the moves that were flown, tried on the map and undone.

use itertools::Itertools;
use rescue_levels::level::{NodeId, ObjectId, Pixel, PuzzleGraph, PuzzleMove};
use serde::Serialize;

use super::dataset::Dataset;
use super::run::{LoggedLevelId, Run};
use super::timeline::View;
use super::{Event, Thought, ThoughtKind, Tick};
use crate::play::controls_used;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MadeAs {
    Flown,
    Tried,
    Undone,
}

/// The real times of a move, in seconds.
#[derive(Clone, Copy, Debug)]
pub struct MoveTimes {
    /// Since the attempt began.
    pub seconds: f32,
    /// Since the attempt began, without the time for which it was paused or hidden.
    pub in_view: f32,
    /// The time on the map since the previous move, whether that was flown, tried or undone.
    pub on_map: f32,
    /// The time on the map since the last move that was flown.
    pub thinking: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct LoggedMove {
    pub made_as: MadeAs,
    pub object: ObjectId,
    /// The move in the puzzle graph. `None` for a move on the map that the graph does not have at that node.
    pub step: Option<PuzzleMove>,
    pub is_best: bool,
    /// For a flown move: its place since the level's start, from 1, and where the hull was.
    pub number: Option<usize>,
    pub at: Option<Pixel>,
    pub tick: Tick,
    pub times: Option<MoveTimes>,
}

impl LoggedMove {
    pub fn is_flown(&self) -> bool {
        self.made_as == MadeAs::Flown
    }
}

/// What carries over from one attempt at a level to the next.
struct Tracer<'a> {
    graph: &'a PuzzleGraph,
    /// The moves planned since the level's start. They are needed only for logs that do not say where a move
    /// was tried.
    plan: Vec<ObjectId>,
    /// The seconds spent on the map: in earlier attempts, up to the last move, and up to the last move that was
    /// flown.
    earlier: f32,
    at_last_move: f32,
    at_last_flown: f32,
}

enum Entry<'a> {
    Event(&'a Event),
    Thought(&'a Thought),
}

impl Tracer<'_> {
    fn trace(&mut self, run: &mut Run) {
        let graph = self.graph;
        let mut flown = graph.walk(&controls_used(run.earlier.as_deref().unwrap_or_default()));
        self.leave_plan_unless_on(&flown);
        let thoughts =
            run.thinking.iter().flat_map(|thinking| &thinking.events).map(Entry::Thought);
        // A thought's tick is the last tick that was flown before it.
        let order = |entry: &Entry| match entry {
            Entry::Event(event) => (event.tick, 0),
            Entry::Thought(thought) => (thought.tick, 1),
        };
        let entries =
            run.events.iter().map(Entry::Event).merge_by(thoughts, |a, b| order(a) <= order(b));
        let mut moves = Vec::<LoggedMove>::new();
        let mut planned = None::<NodeId>;
        for entry in entries {
            let (made, milliseconds) = match entry {
                Entry::Event(event) => {
                    let time = |thinking: &super::Thinking| thinking.time_of(event.tick, run.ticks);
                    let made = self.fly(event, &mut flown);
                    (made, made.and(run.thinking.as_ref()).map(time))
                }
                Entry::Thought(thought) => {
                    if thought.kind == ThoughtKind::CloseMap && thought.tick == Tick(0) {
                        planned =
                            Some(self.stated(thought).unwrap_or(graph.node_after(&self.plan)));
                    }
                    (self.think(thought, &flown), Some(thought.milliseconds))
                }
            };
            let Some(made) = made else { continue };
            let times = run.thinking.as_ref().zip(milliseconds).map(|(thinking, milliseconds)| {
                let so_far = self.earlier + thinking.seconds_of(View::Map, milliseconds);
                let times = MoveTimes {
                    seconds: milliseconds as f32 / 1000.0,
                    in_view: thinking.seconds_in_view(milliseconds),
                    on_map: so_far - self.at_last_move,
                    thinking: so_far - self.at_last_flown,
                };
                self.at_last_move = so_far;
                if made.is_flown() {
                    self.at_last_flown = so_far;
                }
                times
            });
            moves.push(LoggedMove { times, ..made });
        }
        self.earlier +=
            run.thinking.as_ref().map_or(0.0, |own| own.seconds_of(View::Map, own.milliseconds));
        let is_complete = planned.is_some_and(|node| graph.moves_left(node) == Some(0));
        run.moves = moves;
        run.had_whole_plan = run.thinking.as_ref().map(|_| is_complete);
    }

    fn leave_plan_unless_on(&mut self, flown: &[PuzzleMove]) {
        let flown: Vec<ObjectId> = flown.iter().map(|step| step.object).collect();
        if !self.plan.starts_with(&flown) {
            self.plan = flown;
        }
    }

    /// The node that the log gives, if the graph has it.
    fn stated(&self, thought: &Thought) -> Option<NodeId> {
        thought.node.filter(|node| node.0 < self.graph.nodes().len())
    }

    fn logged(
        &self,
        made_as: MadeAs,
        object: ObjectId,
        step: Option<PuzzleMove>,
        tick: Tick,
    ) -> LoggedMove {
        let is_best = step.is_some_and(|step| self.graph.is_best(step));
        LoggedMove { made_as, object, step, is_best, number: None, at: None, tick, times: None }
    }

    fn fly(&mut self, event: &Event, flown: &mut Vec<PuzzleMove>) -> Option<LoggedMove> {
        let here = flown.last().map_or(NodeId::START, |last| last.target);
        let step = self.graph.move_flown(here, event.kind.control()?)?;
        flown.push(step);
        self.leave_plan_unless_on(flown);
        let made = self.logged(MadeAs::Flown, step.object, Some(step), event.tick);
        Some(LoggedMove { number: Some(flown.len()), at: Some(event.at), ..made })
    }

    fn think(&mut self, thought: &Thought, flown: &[PuzzleMove]) -> Option<LoggedMove> {
        let (made_as, object) = match thought.kind {
            ThoughtKind::Try { object } => (MadeAs::Tried, object),
            ThoughtKind::Undo { object } => (MadeAs::Undone, object),
            _ => return None,
        };
        let is_known =
            made_as == MadeAs::Tried || self.plan.pop_if(|last| *last == object).is_some();
        let at_plans_end =
            |plan: &[ObjectId]| self.graph.move_on(self.graph.node_after(plan), object);
        let step = match self.stated(thought) {
            Some(node) => self.graph.move_on(node, object),
            None if !is_known => None,
            None => at_plans_end(&self.plan).or_else(|| {
                // In a log of version 4 or lower, the game may have dropped the plan here without a note.
                self.plan.truncate(flown.len());
                at_plans_end(&self.plan)
            }),
        };
        self.plan.extend((made_as == MadeAs::Tried).then_some(object));
        Some(self.logged(made_as, object, step, thought.tick))
    }
}

impl Dataset {
    /// Fills in the moves of each run whose level has a graph.
    pub fn trace_moves<'a>(&mut self, graph_of: impl Fn(LoggedLevelId) -> Option<&'a PuzzleGraph>) {
        let is_one_visit = |a: &Run, b: &Run| {
            a.participant == b.participant
                && a.logged_level == b.logged_level
                && a.visit == b.visit
                && !a.is_completed()
        };
        for visit in self.runs.chunk_by_mut(is_one_visit) {
            if let Some(graph) = graph_of(visit[0].logged_level) {
                let mut tracer = Tracer {
                    graph,
                    plan: Vec::new(),
                    earlier: 0.0,
                    at_last_move: 0.0,
                    at_last_flown: 0.0,
                };
                visit.iter_mut().for_each(|run| tracer.trace(run));
            }
        }
    }
}
