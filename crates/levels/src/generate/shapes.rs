//! Gives each room a character and a size.

use glam::Vec2;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::character::Character;
use super::style::Style;
use crate::graph::{RoomGraph, RoomId};
use crate::random::Random;

/// A room's character, and half its width and height in cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct RoomShape {
    pub character: Character,
    pub radii: Vec2,
}

/// Gives each room a character from a shuffled deck, so that even a small level has several. A room is made
/// large enough for its doors, its buttons, its sockets and its `extra` objects.
pub(super) fn deal(
    graph: &RoomGraph,
    style: Style,
    extra: impl Fn(RoomId) -> usize,
    random: &mut Random,
) -> Vec<RoomShape> {
    use Character::*;
    /// The area that an empty room needs, as the product of its two radii in cells.
    const BARE: f32 = 7.0;
    /// The area that each object or door adds.
    const PER_FITTING: f32 = 3.6;
    const LEAST_RADIUS: f32 = 3.3;
    let mut deck = [style.favorite, style.favorite, Grotto, Hall, Shaft, Pillars, Islands];
    let shape = |room: RoomId| {
        if room.index().is_multiple_of(deck.len()) {
            deck.shuffle(random);
        }
        let character = deck[room.index() % deck.len()];
        let doors = graph.doors().iter().filter(|door| door.beyond(room).is_some()).count();
        let buttons = graph.buttons().iter().filter(|button| button.room == room).count();
        let sockets = graph.sockets().iter().filter(|socket| socket.room == room).count();
        let exit_and_pad = if room == RoomId::START { 2 } else { 0 };
        let needed =
            BARE + PER_FITTING * (doors + buttons + sockets + exit_and_pad + extra(room)) as f32;
        let radii = (character.radii() * style.scale * random.random_range(0.9..1.1))
            .max(Vec2::splat(LEAST_RADIUS));
        RoomShape { character, radii: radii * (needed / radii.element_product()).sqrt().max(1.0) }
    };
    graph.rooms().map(shape).collect()
}
