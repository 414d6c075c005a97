//! What a candidate's areas show at a glance. Most candidates are dropped for these, before any counting.

use crate::graph::puzzle::{Areas, MoveKind};
use crate::graph::space::Rooms;
use crate::graph::{Door, RoomGraph};

pub(super) struct Outline {
    pub unreached_rooms: u32,
    /// Doors that never open, and controls that never act.
    pub useless_parts: usize,
    /// The share of the areas in reach from which the exit or a person no longer is.
    pub trapped: f64,
}

/// What can be flown to from an area, with any moves.
#[derive(Clone, Copy, PartialEq)]
struct Ahead {
    rooms: Rooms,
    has_exit: bool,
}

impl Outline {
    pub fn of(graph: &RoomGraph, Areas { all, moves }: &Areas) -> Self {
        let mut is_reached = vec![false; all.len()];
        let mut ahead: Vec<Ahead> =
            all.iter().map(|area| Ahead { rooms: area.rooms, has_exit: area.has_exit() }).collect();
        let mut is_growing = true;
        is_reached[0] = true;
        while std::mem::take(&mut is_growing) {
            for step in moves {
                is_growing |= is_reached[step.from.0] && !is_reached[step.to.0];
                is_reached[step.to.0] |= is_reached[step.from.0];
            }
            for step in moves.iter().rev() {
                let ours = ahead[step.from.0];
                let theirs = ahead[step.to.0];
                let both = Ahead {
                    rooms: ours.rooms | theirs.rooms,
                    has_exit: ours.has_exit | theirs.has_exit,
                };
                is_growing |= both != ours;
                ahead[step.from.0] = both;
            }
        }
        let reached = || (0..all.len()).filter(|&at| is_reached[at]);
        let people =
            graph.people().iter().fold(Rooms::default(), |all, &room| all | Rooms::only(room));
        let is_trap = |&at: &usize| !ahead[at].has_exit || !(people - ahead[at].rooms).is_empty();
        let is_shut = |door: &&Door| {
            let mut beside = reached().map(|at| all[at]).filter(|area| area.rooms.has(door.a));
            !beside.any(|area| area.switches.allows(door.passage(), door.b))
        };
        let mut acts = vec![false; graph.buttons.len() + graph.sockets().len()];
        for step in moves.iter().filter(|step| step.kind != MoveKind::Draft) {
            acts[step.control] |= is_reached[step.from.0];
        }
        Self {
            unreached_rooms: u32::from(graph.rooms) - ahead[0].rooms.len(),
            useless_parts: graph.doors.iter().filter(is_shut).count()
                + acts.iter().filter(|&&acts| !acts).count(),
            trapped: reached().filter(is_trap).count() as f64 / reached().count() as f64,
        }
    }
}

/// The fewest moves that finish. `None` if there is no way, or if there are too many people for this quick count.
pub(super) fn depth(graph: &RoomGraph, Areas { all, moves }: &Areas) -> Option<u32> {
    /// For each person, the loads that they are in. A load is a set of people, and bit `n` stands for load `n`.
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
