//! Quick tests of a candidate graph, from its areas alone. Most candidates fail these, and so never need the
//! slower counting of plans.

use crate::graph::puzzle::{Area, Areas};
use crate::graph::space::Rooms;
use crate::graph::{Color, Door, RoomGraph, RoomId};

pub(super) struct Outline {
    pub unreached_rooms: u32,
    /// Doors that never open, and controls that never act.
    pub useless_parts: usize,
    /// The share of the reachable areas that are traps, from which the exit or some person cannot be reached.
    pub trapped: f64,
}

impl Outline {
    pub fn of(graph: &RoomGraph, areas: &Areas) -> Self {
        let is_reached = reached_areas(graph, areas);
        let mut rooms = Rooms::default();
        // For each color, the rooms that can be reached while its doors are open.
        let mut while_open = [Rooms::default(); Color::ALL.len()];
        let mut reached = 0;
        let mut traps = 0;
        let can_finish = finishing_areas(graph, areas);
        for (at, area) in areas.all.iter().enumerate().filter(|&(at, _)| is_reached[at]) {
            rooms |= area.rooms;
            for color in Color::ALL.into_iter().filter(|&color| area.switches.is_open(color)) {
                while_open[color.index()] |= area.rooms;
            }
            reached += 1;
            traps += u32::from(!can_finish(at));
        }
        let never_opens =
            |door: &&Door| !door.color.map_or(rooms, |color| while_open[color.index()]).has(door.a);
        let controls = graph.buttons.len() + graph.sockets().len();
        let mut acts = vec![false; controls + graph.drafts().len()];
        for step in &areas.moves {
            acts[step.control] |= is_reached[step.from.0];
        }
        Self {
            unreached_rooms: u32::from(graph.rooms) - rooms.len(),
            useless_parts: graph.doors.iter().filter(never_opens).count()
                + acts[..controls].iter().filter(|&&acts| !acts).count(),
            trapped: f64::from(traps) / f64::from(reached),
        }
    }
}

/// For each area, whether moves lead there from the start.
fn reached_areas(graph: &RoomGraph, Areas { all, moves }: &Areas) -> Vec<bool> {
    // With mechanics, the list has no area that a move did not lead to.
    let mut is_reached = vec![graph.has_mechanics(); all.len()];
    is_reached[0] = true;
    let mut is_growing = !graph.has_mechanics();
    while std::mem::take(&mut is_growing) {
        for step in moves {
            is_growing |= is_reached[step.from.0] && !is_reached[step.to.0];
            is_reached[step.to.0] |= is_reached[step.from.0];
        }
    }
    is_reached
}

/// Returns a test of whether the exit and every person can still be got to from an area.
fn finishing_areas(graph: &RoomGraph, Areas { all, moves }: &Areas) -> impl Fn(usize) -> bool {
    /// A number that no room has stands for the open exit.
    const EXIT: RoomId = RoomId(RoomGraph::MAX_ROOMS);
    let exit = Rooms::only(EXIT);
    let goals = graph.people().iter().fold(exit, |goals, &room| goals | Rooms::only(room));
    let own = |area: &Area| if area.has_exit() { area.rooms | exit } else { area.rooms };
    let mut ahead: Vec<Rooms> = all.iter().map(|area| own(area) & goals).collect();
    let mut is_growing = true;
    while is_growing && ahead.iter().any(|&found| found != goals) {
        is_growing = false;
        for step in moves.iter().rev() {
            let both = ahead[step.from.0] | ahead[step.to.0];
            is_growing |= both != ahead[step.from.0];
            ahead[step.from.0] = both;
        }
    }
    move |at| ahead[at] == goals
}

/// The fewest moves that finish. `None` if there is no way, or if there are too many people for this quick count.
pub(super) fn depth(graph: &RoomGraph, Areas { all, moves }: &Areas) -> Option<u32> {
    /// For each person, the loads that include them. A load is a set of people written as a number, and bit `n`
    /// here stands for load `n`.
    const LOADS_WITH: [u16; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];
    let people = Some(graph.people()).filter(|people| people.len() <= LOADS_WITH.len())?;
    let arrive = |at: usize, loads: u16| {
        let found = (0..people.len()).filter(|&person| all[at].rooms.has(people[person]));
        found.fold(loads, |loads, person| {
            (loads & LOADS_WITH[person]) | (loads & !LOADS_WITH[person]) << (1 << person)
        })
    };
    let everyone: u16 = 1 << ((1 << people.len()) - 1);
    let mut seen = vec![0_u16; all.len()];
    let mut coming = vec![0_u16; all.len()];
    coming[0] = 1;
    for depth in 0.. {
        let mut is_growing = false;
        for at in (0..all.len()).filter(|&at| coming[at] != 0) {
            let loads = arrive(at, coming[at]);
            if loads & everyone != 0 && all[at].has_exit() {
                return Some(depth);
            }
            is_growing |= loads & !seen[at] != 0;
            seen[at] |= loads;
        }
        is_growing.then_some(())?;
        moves.iter().for_each(|step| coming[step.to.0] |= seen[step.from.0]);
    }
    None
}
