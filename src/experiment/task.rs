//! The task of Bhaumik, Khalifa, Green and Togelius, "Tree Search vs Optimization Approaches for
//! Map Generation": a map of 10 x 10 tiles, three ways of changing it, and three objectives.

use rand::RngExt;
use rand::seq::SliceRandom;
use rescue_levels::random::Random;
use rescue_levels::search::Problem;

const SIDE: usize = 10;
pub const TILES: usize = SIDE * SIDE;
const MUTATION_RATE: f64 = 0.05;

/// A bit for each empty tile. Rows are 11 bits apart, so that a step sideways cannot wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Map(u128);

impl Map {
    fn flipped(self, tile: usize) -> Self {
        Self(self.0 ^ 1 << (tile + tile / SIDE))
    }

    pub fn empty_tiles(self) -> u32 {
        self.0.count_ones()
    }

    /// The stages of a flood fill from `from`, over the empty tiles.
    fn waves(self, from: u128) -> impl Iterator<Item = u128> {
        std::iter::successors(Some(from), move |&seen| {
            Some((seen | seen << 1 | seen >> 1 | seen << (SIDE + 1) | seen >> (SIDE + 1)) & self.0)
                .filter(|&next| next != seen)
        })
    }

    /// The longest of all the shortest paths, in steps.
    pub fn longest_path(self) -> u32 {
        let tiles = (0..u128::BITS).map(|bit| self.0 & 1 << bit).filter(|&tile| tile != 0);
        tiles.map(|tile| self.waves(tile).count() as u32 - 1).max().unwrap_or(0)
    }

    pub fn regions(self) -> u32 {
        let rests = std::iter::successors(Some(self.0), |&rest| {
            Some(rest & !self.waves(rest & rest.wrapping_neg()).last()?)
        });
        rests.take_while(|&rest| rest != 0).count() as u32
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    EmptyTiles,
    PathLength,
    Connectivity,
}

impl Objective {
    pub const ALL: [Self; 3] = [Self::EmptyTiles, Self::PathLength, Self::Connectivity];

    pub fn name(self) -> &'static str {
        ["empty tiles", "path length", "regions"][self as usize]
    }

    pub fn measure(self, map: Map) -> u32 {
        [Map::empty_tiles, Map::longest_path, Map::regions][self as usize](map)
    }

    fn fitness(self, map: Map) -> f32 {
        let value = self.measure(map) as f32;
        match self {
            Self::EmptyTiles => (value / 45.0).min((100.0 - value) / 35.0).min(1.0),
            Self::PathLength => (value / 26.0).min(1.0),
            Self::Connectivity => {
                if value == 0.0 {
                    0.0
                } else {
                    value.recip()
                }
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    /// Keep or flip each tile, in an order that is fixed at random.
    Narrow,
    /// Flip any tile that has not been flipped.
    Wide,
    /// Step to a tile beside this one, and keep or flip it.
    Turtle,
}

impl Representation {
    pub const ALL: [Self; 3] = [Self::Narrow, Self::Wide, Self::Turtle];
}

/// One run's map and what is asked of it.
pub struct MapTask {
    objective: Objective,
    representation: Representation,
    /// The chance that a tile starts empty.
    emptiness: f64,
    first: Map,
    order: Vec<usize>,
}

fn random_map(emptiness: f64, random: &mut Random) -> Map {
    (0..TILES).filter(|_| random.random_bool(emptiness)).fold(Map(0), Map::flipped)
}

/// A map part of the way through its changes.
#[derive(Clone, Copy)]
pub struct PartialMap {
    pub map: Map,
    depth: usize,
    turtle: usize,
}

impl MapTask {
    pub fn new(
        objective: Objective,
        representation: Representation,
        emptiness: f64,
        random: &mut Random,
    ) -> Self {
        let mut order: Vec<usize> = (0..TILES).collect();
        order.shuffle(random);
        Self { objective, representation, emptiness, first: random_map(emptiness, random), order }
    }

    fn root(&self) -> PartialMap {
        PartialMap { map: self.first, depth: 0, turtle: self.order[0] }
    }

    /// The low bit of `choice` says whether to flip, and the next two where the turtle goes.
    fn applied(&self, partial: PartialMap, choice: u8) -> PartialMap {
        let x = partial.turtle % SIDE;
        let y = partial.turtle / SIDE;
        let tile = match (self.representation, choice >> 1) {
            (Representation::Turtle, 0) => y * SIDE + x.saturating_sub(1),
            (Representation::Turtle, 1) => y * SIDE + (x + 1).min(SIDE - 1),
            (Representation::Turtle, 2) => y.saturating_sub(1) * SIDE + x,
            (Representation::Turtle, _) => (y + 1).min(SIDE - 1) * SIDE + x,
            _ => self.order[partial.depth],
        };
        PartialMap {
            map: if choice & 1 == 1 { partial.map.flipped(tile) } else { partial.map },
            depth: partial.depth + 1,
            turtle: tile,
        }
    }

    fn choices(&self) -> u8 {
        if self.representation == Representation::Turtle { 8 } else { 2 }
    }
}

/// The task as a tree of changes.
impl Problem for MapTask {
    type State = PartialMap;

    fn start(&self, _: &mut Random) -> PartialMap {
        self.root()
    }

    fn neighbor(&self, partial: &PartialMap, random: &mut Random) -> PartialMap {
        match self.branching(partial) {
            0 => *partial,
            branching => self.child(partial, random.random_range(0..branching), random),
        }
    }

    fn cost(&self, partial: &PartialMap) -> f32 {
        1.0 - self.objective.fitness(partial.map)
    }

    fn branching(&self, partial: &PartialMap) -> u32 {
        match self.representation {
            Representation::Narrow if partial.depth == TILES => 0,
            Representation::Wide => (TILES - partial.depth) as u32,
            _ => self.choices().into(),
        }
    }

    fn child(&self, partial: &PartialMap, index: u32, _: &mut Random) -> PartialMap {
        if self.representation != Representation::Wide {
            return self.applied(*partial, index as u8);
        }
        let changed = partial.map.0 ^ self.first.0;
        let tile =
            (0..TILES).filter(|&tile| Map(0).flipped(tile).0 & changed == 0).nth(index as usize);
        PartialMap {
            map: tile.map_or(partial.map, |tile| partial.map.flipped(tile)),
            depth: partial.depth + 1,
            ..*partial
        }
    }
}

/// The task as a chromosome of 100 choices. A wide one is the map itself.
pub struct Breeding<'a>(pub &'a MapTask);

pub type Genes = [u8; TILES];

impl Breeding<'_> {
    pub fn map(&self, genes: &Genes) -> Map {
        match self.0.representation {
            Representation::Wide => {
                (0..TILES).filter(|&tile| genes[tile] == 1).fold(Map(0), Map::flipped)
            }
            _ => {
                genes.iter().fold(self.0.root(), |partial, &gene| self.0.applied(partial, gene)).map
            }
        }
    }
}

impl Problem for Breeding<'_> {
    type State = Genes;

    fn start(&self, random: &mut Random) -> Genes {
        std::array::from_fn(|_| match self.0.representation {
            Representation::Wide => random.random_bool(self.0.emptiness).into(),
            _ => random.random_range(0..self.0.choices()),
        })
    }

    fn neighbor(&self, genes: &Genes, random: &mut Random) -> Genes {
        genes.map(|gene| {
            if random.random_bool(MUTATION_RATE) {
                random.random_range(0..self.0.choices())
            } else {
                gene
            }
        })
    }

    fn cost(&self, genes: &Genes) -> f32 {
        1.0 - self.0.objective.fitness(self.map(genes))
    }

    fn branching(&self, _: &Genes) -> u32 {
        TILES as u32
    }

    fn child(&self, genes: &Genes, index: u32, random: &mut Random) -> Genes {
        let mut next = *genes;
        next[index as usize] ^= random.random_range(1..self.0.choices());
        next
    }

    fn cross(&self, first: &Genes, second: &Genes, random: &mut Random) -> Genes {
        let cut = random.random_range(0..TILES);
        std::array::from_fn(|index| if index < cut { first[index] } else { second[index] })
    }
}

#[cfg(test)]
mod tests {
    use rescue_levels::random::stream;

    use super::*;

    #[test]
    fn paths_and_regions_match_floyd_warshall() {
        for seed in 0..12 {
            let map = random_map([0.25, 0.6, 0.9][seed as usize % 3], &mut stream(seed, "map", 0));
            let empty: Vec<usize> =
                (0..TILES).filter(|&tile| map.flipped(tile).0 < map.0).collect();
            let steps = |a: usize, b: usize| (a % 10).abs_diff(b % 10) + (a / 10).abs_diff(b / 10);
            let mut far: Vec<Vec<usize>> = empty
                .iter()
                .map(|&a| {
                    empty.iter().map(|&b| if steps(a, b) < 2 { steps(a, b) } else { 999 }).collect()
                })
                .collect();
            let count = empty.len();
            for (via, a, b) in itertools::iproduct!(0..count, 0..count, 0..count) {
                far[a][b] = far[a][b].min(far[a][via] + far[via][b]);
            }
            let longest = far.iter().flatten().filter(|&&steps| steps < 999).max().unwrap();
            let regions =
                (0..count).filter(|&a| far[a][..a].iter().all(|&steps| steps >= 999)).count();
            assert_eq!((map.longest_path(), map.regions()), (*longest as u32, regions as u32));
        }
    }
}
