//! The thesis's search as published: toggle moves, a staged score and plain MCTS.

use rand::RngExt;
use rescue_platform::threads::Cancel;

use super::assess::SOLUTIONS;
use super::masks::StateSpace;
use crate::graph::thesis::grade::sound;
use crate::graph::{Button, Color, Door, RoomGraph, RoomId, Size};
use crate::random::Random;
use crate::search::{Budget, Exploration, Outcome, Problem, Uct, Watched};

/// The settings of the thesis's Table 2. That table also has the number of runs, which the caller decides here.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClassicSettings {
    /// The constant of UCB1.
    pub epsilon: f32,
    /// A score at which to stop.
    pub threshold: f32,
    /// Random toggles that make the first graph, as a share of all toggles.
    pub random_moves: f32,
    /// The iterations of search for each move. It is also the most nodes that a tree can have.
    pub brain: u32,
    /// The most moves in a rollout.
    pub depth: u32,
    /// The most moves made.
    pub moves: u32,
}

/// A row of the thesis's Table 3.
pub struct Published {
    pub rooms: u8,
    pub colors: u8,
    pub settings: ClassicSettings,
    pub runs: u32,
    pub grade: f32,
    pub unique: u32,
    pub defects: u32,
}

macro_rules! published {
    ($($rooms:literal $colors:literal $epsilon:literal $threshold:literal $random_moves:literal $runs:literal
       $brain:literal $depth:literal $moves:literal $grade:literal $unique:literal $defects:literal;)*) => {
        [$(Published {
            rooms: $rooms, colors: $colors, runs: $runs, grade: $grade, unique: $unique, defects: $defects,
            settings: ClassicSettings {
                epsilon: $epsilon, threshold: $threshold, random_moves: $random_moves,
                brain: $brain, depth: $depth, moves: $moves,
            },
        }),*]
    };
}

/// From Perri van den Berg, "Monte Carlo Tree Search-driven Multisolution Puzzle Level Generation".
pub const PUBLISHED: [Published; 14] = published! {
    2 1 0.2 0.97  0.3  10000 100  3  10 86.0 1   0;
    3 1 0.2 0.97  0.33 10000 100  30 30 90.0 13  0;
    3 2 0.2 0.995 0.33 1000  500  10 30 94.0 51  14;
    4 1 0.2 0.995 0.3  1000  1000 10 30 91.4 23  6;
    4 2 0.2 0.995 0.3  1000  2000 30 30 92.4 365 104;
    4 3 0.5 0.95  0.3  1000  3000 30 40 84.5 42  956;
    4 4 0.5 0.9   0.3  1000  2000 30 30 75.4 0   1000;
    5 1 0.2 0.994 0.33 1000  2000 30 30 92.1 81  4;
    5 2 0.3 0.95  0.3  1000  3000 30 30 90.1 174 781;
    5 3 0.2 0.95  0.3  1000  3000 30 40 84.0 29  970;
    6 1 2.0 0.975 0.2  1000  5000 30 50 89.2 56  832;
    6 2 2.5 0.975 0.2  1000  6000 40 50 87.6 259 702;
    7 1 1.8 0.97  0.15 1000  5000 30 50 88.8 48  904;
    8 1 0.5 0.9   0.15 1000  5000 30 30 80.4 4   995;
};

impl ClassicSettings {
    /// The settings that the thesis's Table 3 gives for the nearest size.
    pub fn published(size: Size) -> Self {
        let distance = |row: &&Published| {
            2 * row.rooms.abs_diff(size.rooms()) + row.colors.abs_diff(size.colors())
        };
        PUBLISHED.iter().min_by_key(distance).unwrap_or(&PUBLISHED[0]).settings
    }

    /// Runs the search once. The outcome's cost is 1 minus the staged score, and ignores traps.
    pub fn run(
        self,
        rooms: u8,
        colors: u8,
        cancel: &Cancel,
        random: &mut Random,
        watch: impl FnMut(&RoomGraph, f32),
    ) -> Outcome<RoomGraph> {
        let problem = Toggling {
            toggles: Toggle::all(rooms, colors),
            rooms,
            colors,
            random_moves: self.random_moves,
        };
        let agent = Uct {
            exploration: Exploration::Fixed(self.epsilon),
            rollout_moves: self.depth,
            enough: Some(1.0 - self.threshold),
        };
        let budget = Budget::new(u32::MAX, cancel.clone());
        agent.play(&Watched::new(&problem, watch), self.moves, self.brain, &budget, random)
    }

    /// How many graphs a run scores if it never reaches its threshold.
    pub(in crate::graph) fn most_evaluations(self) -> u32 {
        self.moves.saturating_mul(self.brain).saturating_mul(self.depth.saturating_add(1))
    }
}

/// A door or a button that the search can add to a graph, or remove from it.
#[derive(Clone, Copy)]
pub(in crate::graph) enum Toggle {
    Door(Door),
    Button(Button),
}

impl Toggle {
    /// Every door, then every button.
    pub fn all(rooms: u8, colors: u8) -> Vec<Self> {
        let locks = &Color::OF_LAYER[..=colors.into()];
        let pairs = (0..rooms).flat_map(|b| (0..b).map(move |a| [RoomId(a), RoomId(b)]));
        let doors = pairs
            .flat_map(|[a, b]| locks.iter().map(move |&color| Self::Door(Door::new(a, b, color))));
        let buttons = (0..rooms).map(RoomId).flat_map(|room| {
            locks.iter().flatten().map(move |&color| Self::Button(Button { room, color }))
        });
        doors.chain(buttons).collect()
    }

    pub fn apply(self, graph: &mut RoomGraph) {
        fn flip<T: PartialEq>(items: &mut Vec<T>, item: T) {
            match items.iter().position(|other| *other == item) {
                Some(index) => _ = items.swap_remove(index),
                None => items.push(item),
            }
        }
        match self {
            Self::Door(door) => flip(&mut graph.doors, door),
            Self::Button(button) => flip(&mut graph.buttons, button),
        }
    }
}

struct Toggling {
    toggles: Vec<Toggle>,
    rooms: u8,
    colors: u8,
    random_moves: f32,
}

impl Problem for Toggling {
    type State = RoomGraph;

    fn start(&self, random: &mut Random) -> RoomGraph {
        let moves = (self.random_moves * self.toggles.len() as f32).round() as u32;
        (0..moves).fold(RoomGraph::empty(self.rooms, self.colors), |graph, _| {
            self.neighbor(&graph, random)
        })
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.child(graph, random.random_range(0..self.branching(graph)), random)
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        (1.0 - graph.staged_score()).max(0.0)
    }

    fn branching(&self, _: &RoomGraph) -> u32 {
        self.toggles.len() as u32
    }

    fn child(&self, graph: &RoomGraph, index: u32, _: &mut Random) -> RoomGraph {
        let mut next = graph.clone();
        self.toggles[index as usize].apply(&mut next);
        next
    }
}

impl RoomGraph {
    /// The thesis's score, from 0 to 1. A graph that fails a stage is not scored on the later ones.
    pub fn staged_score(&self) -> f32 {
        let counts = self.count_parts(&StateSpace::new(self).buttons);
        let basics = [
            counts.no_exit_button + counts.exit_button_at_start,
            counts.wrong_door_count + counts.no_open_door,
            counts.surplus_buttons + counts.crowded_rooms,
            counts.colors_without_button,
        ];
        // A wrong count earns partial credit. Otherwise removing one door from a graph with far too many would
        // gain nothing.
        let basic = basics.iter().map(|&faults| 10.0 / (1 + faults) as f32).sum::<f32>();
        if basics != [0; 4] {
            return basic / 100.0;
        }
        let found = self.assess();
        let musts = 15.0 * f32::from(self.is_connected()) + 15.0 * f32::from(found.solutions > 0);
        if musts < 30.0 {
            return (basic + musts) / 100.0;
        }
        let count = match found.solutions {
            1 => 0.5,
            solutions => f32::from(SOLUTIONS.contains(&solutions)),
        };
        let used = sound(found.unused_buttons, self.buttons.len())
            * sound(found.impassable_doors, self.doors.len());
        let challenge = 6.0
            * (count
                + sound(found.unvisited_rooms, self.rooms)
                + sound(found.missing_moves, self.complexity())
                + sound(found.skipped_colors, self.colors))
            + 4.0 * used
            + 2.0 * f32::from(self.is_planar());
        (basic + musts + challenge) / 100.0
    }

    /// Whether doors join every room to the start, whatever their colors.
    fn is_connected(&self) -> bool {
        let mut joined: u32 = 1;
        for door in self.doors.iter().cycle().take(self.doors.len() * usize::from(self.rooms)) {
            let ends = 1 << door.a.0 | 1 << door.b.0;
            joined |= if joined & ends != 0 { ends } else { 0 };
        }
        joined.count_ones() == u32::from(self.rooms)
    }
}
