//! The lock-and-key puzzle of any level: its own room graph, or one read from its tiles.

use glam::Vec2;

use super::bits::BitGrid;
use super::check::FlightMap;
use super::check::space::OpenTiles;
use super::rooms::RoomMap;
use super::{FloorPlan, Level, ObjectKind, TilePos, TileRect, Wind};
use crate::graph::{Button, Color, Door, Lock, RoomGraph, RoomId, Solution};

/// More than a good graph has.
pub(crate) const MOST_SOLUTIONS: u32 = 10;
/// Two rooms that touch along fewer tiles than this have only a crack between them, which is no door.
const LEAST_OPENING: u32 = 3;

pub struct Puzzle {
    pub plan: FloorPlan,
    /// The thesis's solutions that bring everyone within reach. There are none where that model does not apply.
    /// That is so with a draft or the cell, if the exit is not behind a door of the start room, or if reaching
    /// the people takes extra presses.
    pub solutions: Vec<Solution>,
    /// A line of three points for each draft that joins two rooms. They are the middles of the room that it
    /// blows from, of the draft, and of the room that it blows to.
    pub draft_lines: Vec<[Vec2; 3]>,
}

struct Opening {
    door: Door,
    doorway: TileRect,
}

impl Puzzle {
    /// `None` if the cave has more rooms or doors than a graph can.
    pub fn of(level: &Level) -> Option<Self> {
        if let Some(plan) = level.plan.clone() {
            let solutions = (!level.has_mechanics()).then(|| plan.graph.solutions(MOST_SOLUTIONS));
            return Some(Self::new(level, plan, solutions.unwrap_or_default()));
        }
        let map = RoomMap::of(level);
        let territories: Vec<BitGrid> = (0..u8::MAX)
            .map(|room| map.tiles_of(RoomId(room)))
            .take_while(|tiles| tiles.count() > 0)
            .collect();
        let plan = read_plan(level, &map, &territories)?;
        if level.has_mechanics() {
            return Some(Self::new(level, plan, Vec::new()));
        }
        let exit = FlightMap::new(level, &OpenTiles::of(level), 0).reach.exit_color(level);
        let to_exit = |room: &RoomId| {
            let exits = level.all(ObjectKind::Exit).map(|id| level.object(id).at.tile());
            exits
                .flat_map(|exit| {
                    territories[room.index()].tiles().map(move |tile| tile.steps_to(exit))
                })
                .min()
        };
        let exit = exit.filter(|_| plan.graph.rooms().min_by_key(to_exit) == Some(RoomId::START));
        let solutions =
            exit.map(|exit| plan.graph.solutions_for(exit, MOST_SOLUTIONS)).unwrap_or_default();
        Some(Self::new(level, plan, solutions))
    }

    fn new(level: &Level, plan: FloorPlan, mut solutions: Vec<Solution>) -> Self {
        let rooms = RoomMap::of(level);
        let people =
            level.all(ObjectKind::Person).map(|id| TilePos::containing(level.object(id).centre()));
        for room in rooms.rooms_among(people) {
            solutions.retain(|solution| plan.graph.brings_in_reach(solution, room));
        }
        let line = |wind: Wind| {
            let draft = rooms.draft(wind)?;
            let centre = |room: RoomId| Some(plan.centres.get(room.index())?.centre());
            Some([centre(draft.from)?, wind.tiles.pixels().centre(), centre(draft.to)?])
        };
        Self { draft_lines: level.winds().filter_map(line).collect(), plan, solutions }
    }
}

fn read_plan(level: &Level, map: &RoomMap, territories: &[BitGrid]) -> Option<FloorPlan> {
    let mut openings: Vec<Opening> = Vec::new();
    let mut join = |tiles: &BitGrid, color: Option<Color>| {
        let rooms = map.rooms_among(tiles.tiles().flat_map(TilePos::neighbors));
        for (index, &a) in rooms.iter().enumerate() {
            let doors = rooms[index + 1..].iter().map(|&b| Door::new(a, b, color));
            openings
                .extend(doors.filter_map(|door| Some(Opening { door, doorway: tiles.bounds()? })));
        }
    };
    for color in Color::ALL {
        for tiles in level.terrain.doors(Lock::OpenedBy(color)).parts() {
            join(&tiles, Some(color));
        }
    }
    let mut earlier = BitGrid::new(level.frame());
    for territory in territories {
        let mut border = earlier.grown(1);
        border &= territory;
        for part in border.parts().filter(|part| part.count() >= LEAST_OPENING) {
            join(&part, None);
        }
        earlier |= territory;
    }
    openings.sort_by_key(|opening| opening.door);
    openings.dedup_by_key(|opening| opening.door);

    let buttons = level.objects.iter().filter_map(|object| {
        Some(Button {
            color: object.kind.button()?,
            room: map.room(TilePos::containing(object.centre()))?,
        })
    });
    let mut buttons: Vec<Button> = buttons.collect();
    buttons.sort();
    buttons.dedup();
    let doors: Vec<Door> = openings.iter().map(|opening| opening.door).collect();
    let centre = |tiles: &BitGrid| {
        let middle = tiles.bounds()?.middle();
        tiles.tiles().min_by_key(|tile| tile.steps_to(middle))
    };
    let graph =
        RoomGraph::with_parts(territories.len() as u8, level.colors_of_sockets(), doors, buttons)
            .ok()?;
    Some(FloorPlan {
        graph: map.with_additions(graph, level, level.has_drafts_or_sockets()).ok()?,
        centres: territories.iter().map(centre).collect::<Option<_>>()?,
        room_names: Vec::new(),
        doorways: openings.iter().map(|opening| opening.doorway).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Move;
    use crate::level::sketch;

    #[test]
    fn a_level_with_no_graph_gets_one_whatever_color_its_exit_has() {
        let walls = "#.2.......1....#";
        let level = sketch::level(&[
            "################",
            walls,
            walls,
            "#X2.S..b..1..c.#",
            "################",
        ]);
        let puzzle = Puzzle::of(&level).unwrap();
        assert_eq!(puzzle.plan.graph.doors(), [Door::new(RoomId(0), RoomId(1), Some(Color::Red))]);
        assert_eq!((puzzle.plan.graph.buttons().len(), puzzle.solutions.len()), (2, 0));

        let (upper, lower) = ("#.2.......1....#", "#.#.......2....#");
        let mut level = sketch::level(&[
            "################",
            upper,
            upper,
            "###.......#....#",
            lower,
            "###.S..b..2..c.#",
            "################",
        ]);
        level
            .objects
            .push(crate::level::Object::new(ObjectKind::Exit, crate::level::Pixel::new(32, 48)));
        let [Solution(moves)] = &Puzzle::of(&level).unwrap().solutions[..] else { panic!() };
        let door = |color| Move::Pass(Door::new(RoomId(0), RoomId(1), Some(color)));
        let press = |room, color| Move::Press(Button { room: RoomId(room), color });
        assert_eq!(
            moves,
            &[press(0, Color::Red), door(Color::Red), press(1, Color::Green), door(Color::Green)]
        );
    }
}
