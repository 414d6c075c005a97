//! Decides what each room holds, following the order in which a player meets the rooms.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::graph::{Move, RoomGraph, RoomId, State};
use crate::level::ObjectKind;
use crate::random::Random;

/// No solution passes more doors than this between two rooms with fuel.
const DOORS_BETWEEN_PADS: u32 = 4;
const MOST_PEOPLE: usize = 12;

/// What one room is to get, besides its buttons.
#[derive(Clone, Default)]
pub(super) struct Contents {
    pub pad: bool,
    pub person: bool,
    pub heart: bool,
    pub enemies: Vec<ObjectKind>,
}

pub(super) fn plan(graph: &RoomGraph, random: &mut Random) -> Vec<Contents> {
    let mut contents = vec![Contents::default(); graph.rooms().count()];
    contents[RoomId::START.index()].pad = true;
    // A good graph's solutions visit every room between them.
    let mut order: Vec<RoomId> = Vec::new();
    for solution in graph.solutions(5) {
        let mut state = State::START;
        let mut dry_doors = 0;
        for &step in solution.0.iter() {
            state = state.after(step);
            dry_doors += u32::from(matches!(step, Move::Pass(_)));
            let here = &mut contents[state.room.index()];
            here.pad |= dry_doors >= DOORS_BETWEEN_PADS;
            dry_doors = if here.pad { 0 } else { dry_doors };
            if state.room != RoomId::START && !order.contains(&state.room) {
                order.push(state.room);
            }
        }
    }

    // Danger builds over three rooms and then lets up, and each wave is higher than the last.
    for (met, room) in order.iter().enumerate() {
        let here = &mut contents[room.index()];
        let wave = [1, 1, 2, 0][met % 4] + usize::from(met >= 4 && random.random());
        let kinds = match met {
            0 => &[ObjectKind::Drone, ObjectKind::Tank][..],
            _ => &[ObjectKind::Drone, ObjectKind::Tank, ObjectKind::Tank, ObjectKind::Gunship][..],
        };
        let count = if here.pad { wave.min(1) } else { wave };
        here.enemies.extend(kinds.sample(random, count));
        here.heart = met % 4 == 2;
    }

    let people = (2 * order.len()).div_ceil(3).min(MOST_PEOPLE);
    order.shuffle(random);
    order.iter().take(people).for_each(|room| contents[room.index()].person = true);
    contents
}
