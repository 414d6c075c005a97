//! Puts a puzzle with drafts or the cell into a designer's layout.

use rescue_platform::threads::Cancel;

use super::{Blueprint, Design, ResistanceProblem, Standard};
use crate::graph::locking::{Locked, Locking, Pins};
use crate::graph::{Measures, Mechanics, PuzzleTarget, Search, Shortfall, Size};
use crate::random::Random;
use crate::search::{Budget, Watched};

/// The budget of the search for a first puzzle of buttons alone.
const LOCKING_EVALUATIONS: u32 = 2000;
/// The budgets of two searches. Each is divided by the number of rooms. The second search runs only if the
/// first was not enough.
const ROOM_EVALUATIONS: [u32; 2] = [150_000, 600_000];

/// A layout may not be able to meet the standard. So the search gets as near to it as it can, and only the
/// figures that were asked for are required.
pub(crate) struct LayoutPuzzle<'a> {
    pub pins: &'a Pins,
    pub colors: u8,
    pub target: PuzzleTarget,
    pub search: Search,
}

impl LayoutPuzzle<'_> {
    /// The standard that a level with these `measures` must meet. `None` unless a resistance was asked for.
    pub fn required(target: PuzzleTarget, measures: Measures) -> Option<Standard> {
        Some(Standard {
            with: target.mechanics()?,
            least: measures,
            resistance: target.resistance?.into(),
            most_luck: 1.0,
        })
    }

    /// The error is `None` if no graph at all was fair and needed its mechanics.
    pub fn solve(&self, cancel: &Cancel, random: &mut Random) -> Result<Locked, Option<Shortfall>> {
        let &Self { pins, colors, target, search } = self;
        let with = target.mechanics().unwrap_or(Mechanics::NONE);
        let rooms = pins.rooms.len() as u8;
        let locking = Locking::new(pins, colors, PuzzleTarget::STANDARD);
        let locked =
            locking.solve(Search::Mcts, &Budget::new(LOCKING_EVALUATIONS, cancel.clone()), random);
        let size = Size::new(rooms.min(Standard::MAX_ROOMS), colors.min(rooms - 1))
            .unwrap_or(Size::usual(rooms));
        let mut standard = Standard::of(target.with(with), size).ok_or(None)?;
        if let Some(measures) =
            locked.as_ref().and_then(|locked| locked.measures).filter(|_| target.depth.is_none())
        {
            standard.least.depth = standard.least.depth.max(measures.depth);
        }
        let problem = ResistanceProblem {
            blueprint: Blueprint::pinned(pins, colors, with, locked.as_ref(), random),
            standard,
            // The best playable graph may be one that the search dropped.
            stops_early: false,
        };
        let asked = Locking::new(pins, colors, target).least;
        let mut shortfall = Shortfall::new(asked);
        shortfall.wanted_resistance = target.resistance;
        for evaluations in ROOM_EVALUATIONS {
            let mut best = None::<Design>;
            let mut lowest = f32::MAX;
            let watched = Watched::new(&problem, |design: &Design, cost: f32| {
                if design.is_playable && cost < lowest {
                    best = Some(design.clone());
                    lowest = cost;
                }
            });
            let evaluations =
                if problem.blueprint.has_choices() { evaluations / u32::from(rooms) } else { 1 };
            search.run_on_design(&watched, size, &Budget::new(evaluations, cancel.clone()), random);
            let Some(found) = best.map(|design| Locked::of(design.graph)) else { continue };
            let Some(measures) = found.measures else { continue };
            let resists = |required: Standard| {
                found
                    .graph
                    .explorer_runs(&found.people)
                    .is_some_and(|runs| required.is_met_by(measures, runs))
            };
            if measures.meets(asked) && Self::required(target, measures).is_none_or(resists) {
                return Ok(found);
            }
            shortfall.see(Some(measures));
            shortfall.see_last(&found.graph);
        }
        Err(shortfall.if_short())
    }
}
