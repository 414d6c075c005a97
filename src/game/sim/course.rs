//! All that can be worked out from a level before it is flown. Every attempt shares it.

use std::sync::{Arc, OnceLock};

use rescue_levels::graph::{Color, Lock};
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::check::FlightMap;
use rescue_levels::level::check::route::RoutePlanner;
use rescue_levels::level::check::space::{OVERHANG, OpenTiles};
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::puzzle_graph::Unsolved;
use rescue_levels::level::rooms::RoomMap;
use rescue_levels::level::{
    Level, ObjectKind, Patrol, Pixel, PuzzleGraph, Rect, Tile, TilePos, TileRect, Wind,
};
use rescue_study::LevelId;

use super::Obstacles;
use super::outline::{CHAMFER, Segment, outline};
use super::wall::Wall;

/// Door tiles with one kind of lock that touch, and so open and close together.
pub struct GatePlan {
    pub lock: Lock,
    pub tiles: Vec<TilePos>,
    pub bounds: TileRect,
    pub outline: Vec<Segment>,
    pub(super) wall: Wall,
}

/// What a pilot who knows the level plans with.
pub struct LevelKnowledge {
    pub open: OpenTiles,
    pub flight_map: Arc<FlightMap>,
    pub graph: Result<PuzzleGraph, Unsolved>,
    pub route_planner: RoutePlanner,
    /// The color whose doors must be open at the exit, if only one will do.
    pub exit_color: Option<Color>,
    pub puzzle: Option<Puzzle>,
}

pub struct Course {
    pub level: Level,
    pub id: LevelId,
    pub rooms: RoomMap,
    /// Rock and platforms.
    pub solid: BitGrid,
    /// Their outline, and the barrier around the map.
    pub outline: Vec<Segment>,
    pub(super) wall: Wall,
    pub gates: Vec<GatePlan>,
    pub winds: Vec<Wind>,
    /// The obstacles at the start of a flight.
    pub obstacles: Obstacles,
    /// The patrol of each object.
    pub patrols: Vec<Patrol>,
    knowledge: OnceLock<LevelKnowledge>,
}

impl Course {
    pub fn new(level: Level) -> Arc<Self> {
        let frame = level.frame();
        let solid = level.solid();
        let mut segments = outline(&level.terrain.0.mask(|tile| tile == Tile::Rock), CHAMFER);
        segments.extend(
            level.all(ObjectKind::Platform).flat_map(|id| Segment::around(level.object(id).rect())),
        );
        let lean = Pixel::new(OVERHANG.width, OVERHANG.height);
        let barrier = Segment::around(Rect::between(
            Pixel::default() - lean,
            frame.bounds().pixels().end() + lean,
        ));
        segments
            .extend(barrier.into_iter().filter(|side| !frame.wraps || side.from.y == side.to.y));

        let gate = |lock: Lock, tiles: BitGrid| {
            let outline = outline(&tiles, 0.0);
            Some(GatePlan {
                lock,
                tiles: tiles.tiles().collect(),
                bounds: tiles.bounds()?,
                wall: Wall::new(&outline, frame),
                outline,
            })
        };
        let gates = |lock: Lock| {
            level.terrain.doors(lock).parts().filter_map(move |tiles| gate(lock, tiles))
        };
        Arc::new(Self {
            id: LevelId::of(&level),
            rooms: RoomMap::of(&level),
            wall: Wall::new(&segments, frame),
            outline: segments,
            gates: Lock::all().flat_map(gates).collect(),
            winds: level.winds().collect(),
            patrols: level
                .objects
                .iter()
                .map(|object| Patrol::of(object, &level, &solid))
                .collect(),
            obstacles: Obstacles::at_start(&level, &solid),
            solid,
            level,
            knowledge: OnceLock::new(),
        })
    }

    pub fn graph(&self) -> Option<&PuzzleGraph> {
        self.knowledge().graph.as_ref().ok()
    }

    /// Made on first use.
    pub fn knowledge(&self) -> &LevelKnowledge {
        self.knowledge.get_or_init(|| {
            let open = OpenTiles::of(&self.level);
            let flight_map = Arc::new(FlightMap::new(&self.level, &open, 0));
            let exit_color = flight_map.reach.exit_color(&self.level);
            LevelKnowledge {
                exit_color,
                graph: PuzzleGraph::finishable(&self.level, flight_map.clone()),
                puzzle: Puzzle::of(&self.level),
                route_planner: RoutePlanner::with_long_rides(
                    &self.level,
                    &flight_map.space,
                    &flight_map.reach,
                ),
                open,
                flight_map,
            }
        })
    }
}
