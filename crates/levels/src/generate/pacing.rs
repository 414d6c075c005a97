//! Decides what each room holds, following the order in which a player meets the rooms.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::reveal::{self, Reveal};
use super::style::Style;
use crate::graph::puzzle::RoomPlan;
use crate::graph::{Move, PuzzleProblem, RoomGraph, RoomId, State};
use crate::level::{ObjectKind, TileRect};
use crate::random::Random;

/// A room gets a fuel pad once a solution has passed this many doors since the last pad. The number is for
/// rooms of the usual size.
const DOORS_BETWEEN_PADS: f32 = 3.6;
/// In generator 3, a pad is never more than this many doors, drafts and touches away.
pub(super) const STEPS_TO_A_PAD: f32 = 3.0;
const MOST_PEOPLE: usize = 12;

/// The objects that one room will get, besides its buttons.
#[derive(Clone, Default)]
pub(super) struct Contents {
    pub pad: bool,
    pub people: u8,
    pub heart: bool,
    pub enemies: Vec<ObjectKind>,
    /// Whether the cave is dropped if one of this room's people cannot be placed.
    pub needs_people: bool,
    pub needs_enemies: bool,
}

/// What the objects stage is to place.
pub(super) struct Furnishing {
    /// What each room holds.
    pub contents: Vec<Contents>,
    /// With fewer people than this, the cave is dropped.
    pub least_people: usize,
    pub reveals: Vec<Reveal>,
}

impl Furnishing {
    /// Generator 1's furnishing, in which people may wait in any room.
    pub fn plain(graph: &RoomGraph, style: Style, random: &mut Random) -> Self {
        let Paced { mut contents, mut order } = pace(graph, style, random);
        order.shuffle(random);
        for room in order.iter().take(people(graph, style)) {
            contents[room.index()].people = 1;
        }
        Self { contents, least_people: 1, reveals: Vec::new() }
    }

    /// Generator 2's furnishing. People wait only in rooms that every plan reaches, so that they rule no plan
    /// out.
    pub fn puzzle(
        graph: &RoomGraph,
        doorways: &[TileRect],
        style: Style,
        random: &mut Random,
    ) -> Self {
        let Paced { mut contents, mut order } = pace(graph, style, random);
        let plans = graph.plans();
        contrast(&plans, &order, style.guards, &mut contents, random);

        order.shuffle(random);
        order.retain(|room| plans.iter().all(|plan| plan.in_reach.contains(room)));
        // A person who is off one plan's route would force that plan through the rooms of another.
        let is_on_every_route = |room: &RoomId| plans.iter().all(|plan| plan.visits(*room));
        order.sort_by_key(|room| !is_on_every_route(room));
        let least_people = usize::from(PuzzleProblem::least_people(graph.room_count()));
        let on_every_route = order.iter().copied().filter(is_on_every_route).count();
        for room in order.iter().take(people(graph, style).min(on_every_route).max(least_people)) {
            contents[room.index()].people = 1;
        }
        Self { contents, least_people, reveals: reveal::plan(graph, doorways) }
    }

    /// Generator 3's furnishing. The graph says where people wait, and no position is far from a fuel pad.
    pub fn listed(graph: &RoomGraph, style: Style, random: &mut Random) -> Self {
        let mut contents = vec![Contents::default(); graph.rooms().count()];
        for room in graph.rooms_for_pads((STEPS_TO_A_PAD / style.sizes.stretch()) as u32) {
            contents[room.index()].pad = true;
        }
        add_danger(&graph.rooms_as_met(), style, &mut contents, random);
        for room in graph.people() {
            contents[room.index()].people = 1;
            contents[room.index()].needs_people = true;
        }
        Self { contents, least_people: 0, reveals: Vec::new() }
    }
}

fn people(graph: &RoomGraph, style: Style) -> usize {
    ((style.people * f32::from(graph.room_count() - 1)).round() as usize).clamp(1, MOST_PEOPLE)
}

/// Makes the shortest plan the dangerous one, and the others calm and well supplied.
fn contrast(
    plans: &[RoomPlan],
    order: &[RoomId],
    guards: usize,
    contents: &mut [Contents],
    random: &mut Random,
) {
    const GUARDS: [ObjectKind; 3] = [ObjectKind::Drone, ObjectKind::Tank, ObjectKind::Gunship];
    let [shortest, others @ ..] = plans else { return };
    let is_bypassed =
        |room: &RoomId| shortest.visits(*room) && others.iter().any(|plan| !plan.visits(*room));
    for room in order.iter().copied().filter(is_bypassed) {
        let here = &mut contents[room.index()];
        here.heart = false;
        if here.enemies.len() < guards {
            here.enemies = GUARDS.sample(random, guards).copied().collect();
        }
    }
    for plan in others {
        let is_own = |room: &RoomId| plan.visits(*room) && !shortest.visits(*room);
        for (met, room) in order.iter().copied().filter(is_own).enumerate() {
            let here = &mut contents[room.index()];
            here.enemies.clear();
            here.heart |= met == 0;
            here.pad |= met == 1;
        }
    }
}

/// The pads, hearts and enemies of each room. People are decided apart from these.
struct Paced {
    contents: Vec<Contents>,
    /// Every room but the start, in the order in which a player meets them.
    order: Vec<RoomId>,
}

fn pace(graph: &RoomGraph, style: Style, random: &mut Random) -> Paced {
    let mut contents = vec![Contents::default(); graph.rooms().count()];
    contents[RoomId::START.index()].pad = true;
    // A good graph's solutions visit every room between them.
    let mut order: Vec<RoomId> = Vec::new();
    for solution in graph.solutions(5) {
        let mut state = State::START;
        let mut dry_doors = 0;
        for &step in &solution.0 {
            state = state.after(step);
            dry_doors += u32::from(matches!(step, Move::Pass(_)));
            let here = &mut contents[state.room.index()];
            here.pad |=
                dry_doors as f32 * style.scale * style.sizes.stretch() >= DOORS_BETWEEN_PADS;
            dry_doors = if here.pad { 0 } else { dry_doors };
            if state.room != RoomId::START && !order.contains(&state.room) {
                order.push(state.room);
            }
        }
    }

    add_danger(&order, style, &mut contents, random);
    Paced { contents, order }
}

/// Danger builds over three rooms and then lets up, and each wave is higher than the last.
pub(super) fn add_danger(
    order: &[RoomId],
    style: Style,
    contents: &mut [Contents],
    random: &mut Random,
) {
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
}
