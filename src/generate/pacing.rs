//! Decides what each room holds, following the order in which a player meets the rooms.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::style::Style;
use crate::graph::{Move, RoomGraph, RoomId, State};
use crate::level::ObjectKind;
use crate::random::Random;

/// A room gets fuel once a solution has passed so many doors since the last, among rooms of the usual size.
const DOORS_BETWEEN_PADS: f32 = 3.6;
const MOST_PEOPLE: usize = 12;

/// What one room is to get, besides its buttons.
#[derive(Clone, Default)]
pub(super) struct Contents {
    pub pad: bool,
    pub person: bool,
    pub heart: bool,
    pub enemies: Vec<ObjectKind>,
}

pub(super) fn plan(graph: &RoomGraph, style: Style, random: &mut Random) -> Vec<Contents> {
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
            here.pad |= dry_doors as f32 * style.scale >= DOORS_BETWEEN_PADS;
            dry_doors = if here.pad { 0 } else { dry_doors };
            if state.room != RoomId::START && !order.contains(&state.room) {
                order.push(state.room);
            }
        }
    }

    // Danger builds over three rooms and then lets up, and each wave is higher than the last.
    for (met, room) in order.iter().enumerate() {
        let here = &mut contents[room.index()];
        let wave = [1.0, 1.0, 2.0, 0.0][met % 4] + if met >= 4 { 0.5 } else { 0.0 };
        let wave = (wave * style.threat + random.random::<f32>()) as usize;
        let kinds = match met {
            0 => &[ObjectKind::Drone, ObjectKind::Tank][..],
            _ => &[ObjectKind::Drone, ObjectKind::Tank, ObjectKind::Tank, ObjectKind::Gunship][..],
        };
        let count = if here.pad { wave.div_ceil(2) } else { wave };
        here.enemies.extend(kinds.sample(random, count));
        here.heart = met % 4 == 2;
    }

    let people = ((style.people * order.len() as f32).round() as usize).clamp(1, MOST_PEOPLE);
    order.shuffle(random);
    order.iter().take(people).for_each(|room| contents[room.index()].person = true);
    contents
}
