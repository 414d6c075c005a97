//! Resistance and luck: how much a player loses by never planning ahead.
//!
//! The *explorer* remembers everything and foresees nothing. If it can finish by passing only through
//! positions that it has been in, it does. Otherwise it goes to one of the nearest positions that it has not
//! been in.

use std::fmt;

use rand::seq::IndexedRandom;

use super::measures::SLACK;
use super::positions::{PositionId, Positions};
use super::small_explorer::SmallExplorer;
use crate::random::{Random, stream};

/// How many runs of the explorer are behind every figure that is reported.
const RUNS: u32 = 2000;
/// The most moves that may be looked at, over all runs. It takes under a second.
const MOST_STEPS: u64 = 100_000_000;

/// What came of letting the explorer play a level many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExplorerRuns {
    depth: u32,
    runs: u32,
    lucky_runs: u32,
    /// The sum of the runs' moves, and of the squares of those.
    moves: u64,
    squares: u64,
}

impl ExplorerRuns {
    /// `run` plays once, and returns the number of moves.
    fn of(depth: u32, runs: u32, mut run: impl FnMut() -> Option<u32>) -> Option<Self> {
        let mut all = Self { depth, runs, lucky_runs: 0, moves: 0, squares: 0 };
        for _ in 0..runs {
            let moves = run()?;
            all.lucky_runs += u32::from(moves <= depth + SLACK);
            all.moves += u64::from(moves);
            all.squares += u64::from(moves).pow(2);
        }
        Some(all)
    }

    /// The explorer's mean number of moves, divided by the depth. At 1, thinking saves nothing.
    pub fn resistance(self) -> f64 {
        match self.depth {
            0 => 1.0,
            depth => self.moves as f64 / f64::from(self.runs) / f64::from(depth),
        }
    }

    /// The resistance to three decimals, for JSON.
    pub fn rounded_resistance(self) -> f64 {
        (1000.0 * self.resistance()).round() / 1000.0
    }

    /// The share of the runs that took at most two moves more than the depth, from 0 to 1.
    pub fn luck(self) -> f64 {
        f64::from(self.lucky_runs) / f64::from(self.runs)
    }

    /// The standard error of [`Self::resistance`].
    pub fn standard_error(self) -> f64 {
        let runs = f64::from(self.runs);
        let mean = self.moves as f64 / runs;
        let variance = (self.squares as f64 / runs - mean * mean).max(0.0);
        (variance / runs).sqrt() / f64::from(self.depth.max(1))
    }
}

impl fmt::Display for ExplorerRuns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "resistance {:.2}, luck {:.0}%", self.resistance(), 100.0 * self.luck())
    }
}

impl Positions {
    /// The runs behind the reported resistance and luck. No search uses the same seed. `None` if there is a
    /// trap.
    pub fn explorer_runs(&self, depth: u32) -> Option<ExplorerRuns> {
        (self.traps() == 0).then(|| self.explore(depth, RUNS, &mut stream(0, "explorer", 0)))?
    }

    /// `None` if a run got stuck in a trap, or if the runs took too many steps.
    pub fn explore(&self, depth: u32, runs: u32, random: &mut Random) -> Option<ExplorerRuns> {
        if let Some(explorer) = SmallExplorer::new(self) {
            return ExplorerRuns::of(depth, runs, || explorer.run(random));
        }
        let mut explorer = Explorer::new(self);
        ExplorerRuns::of(depth, runs, || explorer.run(random))
    }
}

/// How well the explorer knows a position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    No,
    /// The explorer has not been there, but has been in a position that is one move away.
    Beside,
    Visited,
}

/// The explorer for a puzzle of any size. Its lists are kept from run to run, so that a run allocates nothing.
struct Explorer<'a> {
    /// For each position, where it leads and who waits there.
    next: Vec<&'a [PositionId]>,
    people: Vec<&'a [usize]>,
    has_exit: Vec<bool>,
    exits: Vec<usize>,
    /// With more people waiting than this, no arrival can finish the level.
    most_at_an_exit: usize,
    known: Vec<Known>,
    is_rescued: Vec<bool>,
    waiting: usize,
    /// For each position, the number of the last search that met it.
    met_by: Vec<u32>,
    searches: u32,
    queue: Vec<usize>,
    /// What the last search found.
    nearest: Vec<usize>,
    steps: u64,
}

impl<'a> Explorer<'a> {
    fn new(positions: &'a Positions) -> Self {
        let count = positions.all.len();
        let all = || positions.all.iter();
        let people: Vec<&[usize]> = all().map(|position| &position.people[..]).collect();
        let exits: Vec<usize> = (0..count).filter(|&at| positions.all[at].has_exit).collect();
        Self {
            next: all().map(|position| &position.next[..]).collect(),
            has_exit: all().map(|position| position.has_exit).collect(),
            most_at_an_exit: exits.iter().map(|&exit| people[exit].len()).max().unwrap_or(0),
            people,
            exits,
            known: vec![Known::No; count],
            is_rescued: vec![false; positions.everyone],
            waiting: 0,
            met_by: vec![0; count],
            searches: 0,
            queue: Vec::new(),
            nearest: Vec::new(),
            steps: 0,
        }
    }

    /// The number of moves that one run takes.
    fn run(&mut self, random: &mut Random) -> Option<u32> {
        self.known.fill(Known::No);
        self.is_rescued.fill(false);
        self.waiting = self.is_rescued.len();
        let mut here = 0;
        let mut moves = 0;
        while self.steps < MOST_STEPS {
            self.visit(here);
            self.steps += 1 + self.exits.len() as u64;
            if self.waiting <= self.most_at_an_exit
                && self
                    .exits
                    .iter()
                    .any(|&exit| self.known[exit] != Known::No && self.finishes(exit))
                && let Some(last_moves) = self.search(here, Self::finishes)
            {
                return Some(moves + last_moves);
            }
            moves += self.search_unvisited(here)?;
            here = *self.nearest.choose(random)?;
        }
        None
    }

    fn visit(&mut self, at: usize) {
        self.known[at] = Known::Visited;
        for next in self.next[at] {
            self.known[next.0] = self.known[next.0].max(Known::Beside);
        }
        for &person in self.people[at] {
            self.waiting -= usize::from(!std::mem::replace(&mut self.is_rescued[person], true));
        }
    }

    /// Whether arriving there would finish the level.
    fn finishes(&self, at: usize) -> bool {
        let found = || self.people[at].iter().filter(|&&person| !self.is_rescued[person]).count();
        self.has_exit[at] && (self.waiting == 0 || found() == self.waiting)
    }

    /// Finds the nearest positions that have not been visited, and returns their distance. It first looks one
    /// move ahead, which is usually enough.
    fn search_unvisited(&mut self, from: usize) -> Option<u32> {
        let mut count = 0;
        self.nearest.resize(self.next[from].len(), 0);
        for to in self.next[from] {
            self.nearest[count] = to.0;
            count += usize::from(self.known[to.0] != Known::Visited);
        }
        if count == 0 {
            return self.search(from, |explorer, at| explorer.known[at] != Known::Visited);
        }
        self.nearest.truncate(count);
        self.steps += self.next[from].len() as u64;
        Some(1)
    }

    /// Breadth first through visited positions. Returns the distance to the nearest that are `wanted`.
    fn search(&mut self, from: usize, wanted: impl Fn(&Self, usize) -> bool) -> Option<u32> {
        self.searches += 1;
        self.met_by[from] = self.searches;
        self.nearest.clear();
        self.queue.clear();
        self.queue.push(from);
        if wanted(self, from) {
            return Some(0);
        }
        let mut layer = 0..1;
        let mut distance = 0;
        while !layer.is_empty() && self.nearest.is_empty() {
            for index in layer.clone() {
                let next = self.next[self.queue[index]];
                self.steps += next.len() as u64;
                for to in next.iter().map(|to| to.0) {
                    if std::mem::replace(&mut self.met_by[to], self.searches) == self.searches {
                        continue;
                    } else if wanted(self, to) {
                        self.nearest.push(to);
                    } else if self.known[to] == Known::Visited {
                        self.queue.push(to);
                    }
                }
            }
            layer = layer.end..self.queue.len();
            distance += 1;
        }
        (!self.nearest.is_empty()).then_some(distance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::puzzle::Position;

    fn positions(next: &[&[usize]], exit: usize) -> Positions {
        let position = |(index, next): (usize, &&[usize])| Position {
            next: next.iter().copied().map(PositionId).collect(),
            people: Default::default(),
            has_exit: index == exit,
        };
        Positions::linked(next.iter().enumerate().map(position).collect(), 0)
    }

    #[test]
    fn a_wrong_turn_that_half_the_runs_take_is_half_paid_for() {
        // The right way takes 2 moves. The wrong one is a loop of 3 back to the start.
        let runs = positions(&[&[1, 3], &[2], &[1, 0], &[4], &[0]], 2).explorer_runs(2).unwrap();
        assert!((runs.resistance() - 1.75).abs() < 0.05 && (runs.luck() - 0.5).abs() < 0.03);
        assert!((runs.standard_error() - 0.75 / 2000_f64.sqrt()).abs() < 1e-3);
    }

    #[test]
    fn the_small_explorer_makes_the_same_runs_as_the_general_one() {
        use rand::RngExt;
        let random = &mut stream(0, "explorers", 0);
        let mut finished = 0;
        for count in (1..=64).cycle().take(320) {
            let position = |index: usize| Position {
                next: (0..count)
                    .filter(|&to| to != index && random.random_range(0..count) < 3)
                    .map(PositionId)
                    .collect(),
                people: (0..3).filter(|_| random.random_bool(0.1)).collect(),
                has_exit: random.random_bool(0.2),
            };
            let positions = Positions::linked((0..count).map(position).collect(), 3);
            let small = SmallExplorer::new(&positions).unwrap();
            let mut general = Explorer::new(&positions);
            for _ in 0..10 {
                let mut copy = random.clone();
                let moves = small.run(random);
                assert_eq!((moves, &*random), (general.run(&mut copy), &copy));
                finished += usize::from(moves.is_some());
            }
        }
        assert!((500..3000).contains(&finished), "{finished}");
    }

    #[test]
    fn a_trap_has_no_figures_even_if_no_run_would_fall_into_it() {
        assert_eq!(positions(&[&[1], &[2], &[]], 1).explorer_runs(1), None);
        let unreached = positions(&[&[1], &[0], &[]], 1).explorer_runs(1).unwrap();
        assert_eq!(unreached.to_string(), "resistance 1.00, luck 100%");
    }
}
