//! The positions of a graph with nobody to rescue, as bit masks. This is the search's fast measure.
//!
//! With no people, a plan is a path of positions that has no short cut: no press leads from one of
//! its positions to a later one but the next. So plans are counted with no sets to compare.

use crate::graph::generator1::masks::{LAYERS, Rooms, StateSpace, bits};
use crate::graph::puzzle::SLACK;
use crate::graph::{Color, Measures, Size};

/// One bit for each position.
type Places = u32;

/// The most positions in a graph. Each position but the first has its own button, and a good graph has at most
/// 27 buttons.
const MOST_PLACES: usize = Places::BITS as usize;
const START: usize = 0;
/// A good graph has at most 5 plans, so counting stops a little past that.
const PLANS_COUNTED: u32 = 12;
const _: () = assert!(Size::MAX_ROOMS + Size::MAX_COLORS <= MOST_PLACES as u8);

pub(in crate::graph) struct PositionMasks {
    count: usize,
    areas: [Rooms; MOST_PLACES],
    /// For each position, those that one press leads to.
    next: [Places; MOST_PLACES],
    /// `within[n]` holds the positions from which `n` presses or fewer finish.
    within: [Places; MOST_PLACES + SLACK as usize],
    depth: u32,
}

/// What a walk over all plans found.
pub(in crate::graph) struct PlanCount {
    pub measures: Measures,
    /// The rooms that every plan reaches. Putting people in them does not change the measures.
    pub always_reached: Rooms,
}

/// The part of a plan that has been walked.
#[derive(Clone, Copy)]
struct Prefix {
    presses: u32,
    forks: u32,
    visited: Places,
    /// The positions that the plan may not go to next, because an earlier position of it leads there directly.
    barred: Places,
    rooms: Rooms,
}

impl PositionMasks {
    /// `None` if the exit cannot be reached. The graph must have no more buttons than a good one.
    pub fn new(space: &StateSpace) -> Option<Self> {
        let mut masks = Self {
            count: 1,
            areas: [0; MOST_PLACES],
            next: [0; MOST_PLACES],
            within: [0; MOST_PLACES + SLACK as usize],
            depth: 0,
        };
        masks.areas[START] = space.area(0, 1);
        let mut entries: [Rooms; MOST_PLACES] = [0; MOST_PLACES];
        let mut goal: Places = 0;
        for layer in 1..LAYERS {
            let mut buttons = space.buttons.0[layer];
            while buttons != 0 {
                let area = space.area(layer, 1 << buttons.trailing_zeros());
                if layer == Color::layer(Some(Color::EXIT)) && area & 1 == 1 {
                    goal = 1 << masks.count;
                }
                masks.areas[masks.count] = area;
                entries[masks.count] = buttons & area;
                masks.count += 1;
                buttons &= !area;
            }
        }
        // A press that stays in the same position is the only useless one, because areas of one color share no
        // room.
        for from in 0..masks.count {
            let area = masks.areas[from];
            let leads = |to: usize| Places::from(entries[to] & area != 0) << to;
            masks.next[from] = (0..masks.count).fold(0, |all, to| all | leads(to)) & !(1 << from);
        }
        masks.measure_distances(goal).then_some(masks)
    }

    fn measure_distances(&mut self, goal: Places) -> bool {
        let mut near = goal;
        for presses in 0.. {
            self.within[presses] = near;
            if self.depth == 0 && near & 1 << START != 0 {
                self.depth = presses as u32;
            }
            let leads = |from: usize| Places::from(self.next[from] & near != 0) << from;
            let wider = (0..self.count).fold(near, |all, from| all | leads(from));
            if wider == near {
                self.within[presses..].fill(near);
                break;
            }
            near = wider;
        }
        self.depth > 0
    }

    pub fn count_plans(&self) -> PlanCount {
        let measures = Measures { depth: self.depth, plans: 0, forks: u32::MAX };
        let mut counted = PlanCount { measures, always_reached: Rooms::MAX };
        let prefix = Prefix { presses: 0, forks: 0, visited: 0, barred: 1 << START, rooms: 0 };
        self.walk(START, prefix, &mut counted);
        counted
    }

    fn walk(&self, here: usize, mut prefix: Prefix, counted: &mut PlanCount) {
        prefix.rooms |= self.areas[here];
        if self.within[0] >> here & 1 == 1 {
            counted.measures.plans += 1;
            counted.always_reached &= prefix.rooms;
            if prefix.presses == self.depth {
                counted.measures.forks = counted.measures.forks.min(prefix.forks);
            }
            return;
        }
        let next = self.next[here];
        // The presses that stay on a shortest way. Forks are counted only along these.
        let onward =
            self.depth.checked_sub(prefix.presses + 1).map_or(0, |n| self.within[n as usize]);
        let choices =
            next & !prefix.barred & self.within[(self.depth + SLACK - prefix.presses - 1) as usize];
        prefix.forks += u32::from(next & !prefix.visited & !onward != 0);
        prefix.presses += 1;
        prefix.visited |= 1 << here;
        prefix.barred |= next;
        for to in bits(choices & onward).chain(bits(choices & !onward)) {
            if counted.measures.plans < PLANS_COUNTED {
                self.walk(to, prefix, counted);
            }
        }
    }
}
