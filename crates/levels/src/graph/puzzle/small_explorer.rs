//! The [explorer](super::explorer) for a puzzle whose positions, and whose people, each fit in one word.
//!
//! It makes the same choices as the general one from the same random numbers. Generator 3 runs it about 15,000
//! times for one level.

use rand::RngExt;

use super::positions::Positions;
use crate::random::Random;

/// A set of positions or of people. Bit `n` stands for number `n`.
type Word = u64;
const MOST: usize = Word::BITS as usize;

pub(super) struct SmallExplorer {
    /// For each position, where it leads.
    next: [Word; MOST],
    /// For each position, who waits there.
    people: [Word; MOST],
    everyone: Word,
    exits: Word,
}

/// The nearest positions that have not been visited, in the order in which a search met them.
struct Nearest {
    positions: [u8; MOST],
    count: usize,
    distance: u32,
}

/// The members of a set, lowest first.
fn members(mut set: Word) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

fn word(members: impl Iterator<Item = usize>) -> Word {
    members.fold(0, |set, member| set | 1 << member)
}

impl SmallExplorer {
    /// `None` if the puzzle is too large.
    pub fn new(positions: &Positions) -> Option<Self> {
        if positions.all.len() > MOST || positions.everyone > MOST {
            return None;
        }
        let everyone = word(0..positions.everyone);
        let mut explorer = Self { next: [0; MOST], people: [0; MOST], everyone, exits: 0 };
        for (index, position) in positions.all.iter().enumerate() {
            explorer.next[index] = word(position.next.iter().map(|to| to.0));
            explorer.people[index] = word(position.people.iter().copied());
            explorer.exits |= Word::from(position.has_exit) << index;
        }
        Some(explorer)
    }

    /// The number of moves that one run takes. `None` if it gets stuck.
    pub fn run(&self, random: &mut Random) -> Option<u32> {
        let mut here = 0;
        let mut moves = 0;
        let mut visited: Word = 0;
        // The positions that have been visited, and those that are one move from them.
        let mut known: Word = 0;
        let mut rescued: Word = 0;
        let mut finishes = self.finishes_with(rescued);
        loop {
            visited |= 1 << here;
            known |= 1 << here | self.next[here];
            if self.people[here] & !rescued != 0 {
                rescued |= self.people[here];
                finishes = self.finishes_with(rescued);
            }
            if known & finishes != 0
                && let Some(last_moves) = self.distance(here, finishes, visited)
            {
                return Some(moves + last_moves);
            }
            let beside = self.next[here] & !visited;
            if beside != 0 {
                here = members(beside).nth(random.random_range(..beside.count_ones() as usize))?;
                moves += 1;
            } else {
                let nearest = self.nearest_unvisited(here, visited)?;
                here = nearest.positions[random.random_range(..nearest.count)].into();
                moves += nearest.distance;
            }
        }
    }

    /// The positions at which an arrival would finish the level.
    fn finishes_with(&self, rescued: Word) -> Word {
        word(members(self.exits).filter(|&exit| self.people[exit] | rescued == self.everyone))
    }

    /// The fewest moves to one of `goals`, through visited positions.
    fn distance(&self, from: usize, goals: Word, visited: Word) -> Option<u32> {
        let mut met: Word = 1 << from;
        let mut layer = met;
        let mut distance = 0;
        while layer & goals == 0 {
            layer = members(layer & visited).fold(0, |all, at| all | self.next[at]) & !met;
            if layer == 0 {
                return None;
            }
            met |= layer;
            distance += 1;
        }
        Some(distance)
    }

    /// Finds the nearest positions that have not been visited, by a breadth-first search through those that
    /// have.
    fn nearest_unvisited(&self, from: usize, visited: Word) -> Option<Nearest> {
        let mut nearest = Nearest { positions: [0; MOST], count: 0, distance: 0 };
        let mut queue = [from as u8; MOST];
        let mut met: Word = 1 << from;
        let mut layer = 0..1;
        while !layer.is_empty() {
            nearest.distance += 1;
            let ahead = queue[layer.clone()].iter().map(|&at| self.next[usize::from(at)]);
            if ahead.clone().fold(0, |all, next| all | next) & !visited != 0 {
                for next in ahead {
                    for to in members(next & !visited & !met) {
                        nearest.positions[nearest.count] = to as u8;
                        nearest.count += 1;
                    }
                    met |= next;
                }
                return Some(nearest);
            }
            let mut end = layer.end;
            for index in layer.clone() {
                let fresh = self.next[usize::from(queue[index])] & !met;
                met |= fresh;
                for to in members(fresh) {
                    queue[end] = to as u8;
                    end += 1;
                }
            }
            layer = layer.end..end;
        }
        None
    }
}
