//! What a remix keeps of a level so that its puzzle survives: the fixtures, the gates, and the walls
//! that make the gates needed. All other rock is free to change.

use crate::generate::terrain::{roughened, sweep_crumbs};
use crate::graph::{RoomId, Switches};
use crate::level::bits::BitGrid;

use crate::level::check::space::OpenTiles;
use crate::level::check::{FlightMap, Rulebook, clearance};
use crate::level::measures::{DRAFT_GLIDE, FAIR_MARGIN, HULL, PICKUP_RANGE, TILE};
use crate::level::paths::{CostField, toll_near_walls};
use crate::level::rooms::{RoomMap, Seed};
use crate::level::{Extent, Grid, Level, ObjectKind, Pixel, Tile, TilePos, TileRect};
use crate::random::{Random, noise, stream};

const SMOOTHING_STEPS: u32 = 3;
/// If the space around an exit has fewer tiles than this, it is a tunnel, and is kept unchanged.
const TUNNEL_TILES: u32 = 600;
/// A gate is not kept for an empty space with fewer tiles than this.
const STUB_TILES: u32 = 150;
/// A way that the puzzle needs, flown with one color active.
pub(super) struct Lane {
    switches: Switches,
    margin: i32,
    footprint: Extent,
    spots: Vec<TilePos>,
    pub is_to_person: bool,
}

impl Lane {
    pub fn boxes(&self) -> impl Iterator<Item = TileRect> {
        self.spots.iter().map(|&spot| TileRect::at(spot, self.footprint))
    }
}

/// A lane that a remix has blocked.
pub(super) struct Break<'a> {
    pub lane: &'a Lane,
    /// Where the hull no longer fits.
    pub blocked: Vec<TilePos>,
}

pub(super) struct Skeleton {
    pub level: Level,
    /// The clearance that a remix must have.
    pub clearance: i32,
    /// The ways that the puzzle needs. A remix that leaves them all open reaches everything that the level
    /// does.
    pub lanes: Vec<Lane>,
    /// Where the middle of the hull has been, or would go.
    pub path: BitGrid,
    keep_rock: BitGrid,
    keep_air: BitGrid,
    is_locked: bool,
}

/// The lanes of each region that the hull can reach. They run from its entrance to every button, socket, draft,
/// person, pad and exit.
fn lanes(level: &Level, flight_map: &FlightMap, margin: i32) -> Vec<Lane> {
    let mut lanes: Vec<Lane> = Vec::new();
    for region in flight_map.reach.0.node_weights() {
        let field = CostField::spread(
            level.frame(),
            [region.entry],
            toll_near_walls(&region.spots),
            |_| false,
        );
        for id in level.ids(|kind| kind.move_kind().is_some()).chain(region.finds.iter().copied()) {
            let mut ends = flight_map.space.spots_reaching(level.object(id));
            if level.object(id).kind.move_kind().is_some() {
                ends = ends.into_iter().flat_map(TilePos::neighbors).collect();
            }
            let end = ends
                .into_iter()
                .filter(|&spot| field.cost(spot).is_some())
                .min_by_key(|&spot| field.cost(spot));
            lanes.extend(end.map(|end| Lane {
                switches: region.switches,
                margin,
                footprint: flight_map.space.footprint,
                spots: field.path(end).collect(),
                is_to_person: level.object(id).kind == ObjectKind::Person,
            }));
        }
    }
    lanes
}

/// The rock halfway between rooms, and an uneven band of it round the map.
fn fence(level: &Level, zones: &[BitGrid]) -> BitGrid {
    let everywhere = BitGrid::new(level.frame()).complement();
    let rooms = RoomMap::of(level);
    let mut seeds: Vec<Seed> = everywhere
        .tiles()
        .filter_map(|tile| Some(Seed { tile, room: rooms.room(tile)? }))
        .collect();
    // A space that is in no room, such as the exit's tunnel, is fenced off too.
    let roomless = zones.iter().filter(|zone| zone.tiles().all(|tile| rooms.room(tile).is_none()));
    seeds.extend(
        roomless.flat_map(|zone| zone.tiles()).map(|tile| Seed { tile, room: RoomId(u8::MAX) }),
    );
    let nearest = RoomMap::spread(&everywhere, seeds.into_iter());
    let mut border = BitGrid::new(level.frame());
    let bounds = level.frame().bounds();
    let is_rim = |&tile: &TilePos| {
        let depth = 1 + (7.0 * noise(tile.centre() / 70.0, 1).powi(2)) as i32;
        !bounds.grown(-depth, -depth).contains(tile)
    };
    for tile in everywhere.tiles().filter(is_rim) {
        border.insert(tile);
    }
    let is_border = |&tile: &TilePos| {
        [tile.offset(1, 0), tile.offset(0, 1)]
            .into_iter()
            .any(|next| nearest.room(next) != nearest.room(tile))
    };
    for tile in everywhere.tiles().filter(is_border) {
        border.insert(tile);
    }
    border.covered(Extent::new(2, 2)).grown(1)
}

fn exit_is_locked(level: &Level, hull: &FlightMap) -> bool {
    hull.reach.0.node_weights().next().is_some_and(|first| {
        first.finds.iter().all(|&id| level.object(id).kind != ObjectKind::Exit)
    })
}

impl Skeleton {
    pub fn new(level: Level, paths: &[Vec<Pixel>], required: i32) -> Self {
        let open = OpenTiles::of(&level);
        let roomy = required.max(clearance(&level, &open).unwrap_or(0).min(FAIR_MARGIN));
        let hull = FlightMap::new(&level, &open, 0);
        let mut lanes = lanes(&level, &FlightMap::new(&level, &open, roomy), roomy);
        lanes.extend(self::lanes(&level, &hull, 0));

        let mut path = BitGrid::new(level.frame());
        for &at in paths.iter().flatten() {
            path.insert((at - level.corner).tile());
        }
        if path.count() == 0 {
            for area in lanes.iter().flat_map(Lane::boxes) {
                path.insert(area.middle());
            }
        }

        let zones: Vec<BitGrid> = level
            .terrain
            .0
            .mask(|tile| matches!(tile, Tile::Air | Tile::Breakable))
            .parts()
            .collect();
        let mut pinned = level.terrain.0.mask(Tile::is_door).grown(2);
        pinned.fill(level.start().tiles().grown(2, 2));
        for object in level.objects.iter().filter(|object| is_fixture(object.kind)) {
            pinned.fill(object.rect().tiles().grown(1, 2));
            let tunnels = zones.iter().filter(|zone| {
                object.kind == ObjectKind::Exit
                    && zone.count() < TUNNEL_TILES
                    && zone.any_in(object.rect().tiles().grown(2, 2))
            });
            for tunnel in tunnels {
                pinned |= &tunnel.grown(2);
            }
        }
        // A draft needs room to glide out of, and a hazard a place to wait on each side.
        let room = (DRAFT_GLIDE + HULL.width) / TILE + 2;
        for wind in level.winds() {
            pinned.fill(wind.towards.shift(wind.tiles, room).grown(2, 2));
            pinned.fill(wind.tiles.grown(room / 2, room / 2));
        }
        for hazard in level.hazards() {
            pinned.fill(hazard.object.rect().tiles().grown(room, 2));
        }
        let mut keep_rock = fence(&level, &zones);
        let mut keep_air = pinned.clone();
        let rock = level.terrain.0.mask(|tile| tile == Tile::Rock);
        keep_rock |= &pinned;
        keep_rock &= &rock;
        keep_air -= &rock;
        Self {
            is_locked: exit_is_locked(&level, &hull),
            level,
            clearance: required,
            lanes,
            path,
            keep_rock,
            keep_air,
        }
    }

    /// Builds a level from the fixtures and a cave. The cave follows `air`, is roughened and smoothed, and
    /// keeps every tile of `cut` open.
    pub fn compose(&self, air: &BitGrid, cut: &BitGrid, grain: u64) -> Level {
        let restrain = |mut air: BitGrid| {
            air |= cut;
            air -= &self.keep_rock;
            air |= &self.keep_air;
            air
        };
        let random: &mut Random = &mut stream(grain, "grain", 0);
        let mut air = roughened(&restrain(air.majority()), random);
        for _ in 0..SMOOTHING_STEPS {
            air = restrain(air.majority());
        }
        sweep_crumbs(&mut air);
        // Cracks, and bubbles that no way leads to, are filled.
        const PROBE: Extent = Extent::new(3, 2);
        let mut air = restrain(air.fits(PROBE).covered(PROBE));
        for bubble in air
            .parts()
            .filter(|part| !part.intersects(&self.path) && !part.intersects(&self.keep_air))
        {
            air -= &bubble;
        }
        let tiles = Grid::from_fn(air.frame(), |at| {
            let old = self.level.terrain.tile(at);
            if !air.contains(at) {
                Tile::Rock
            } else if old.is_door() {
                old
            } else {
                Tile::Air
            }
        });
        let objects =
            self.level.objects.iter().filter(|object| is_fixture(object.kind)).copied().collect();
        Level { objects, theme: self.level.theme, ..Level::bare(tiles, self.level.start) }
    }

    /// Whether `level` is good enough to be a remix. `hull` is its flight map with no margin.
    pub fn accepts(&self, level: &Level, open: &OpenTiles, hull: &FlightMap) -> bool {
        hull.reach.can_rescue_everyone(level)
            && hull.reach.traps(level).is_empty()
            && hull
                .faults_of_drafts_and_hazards(level, Rulebook::Current)
                .iter()
                .all(|fault| !fault.kind.is_error())
            && (!self.is_locked || exit_is_locked(level, hull))
            && FlightMap::new(level, open, self.clearance).reach.reaches_an_exit(level)
    }

    /// A playable `level` without the gates that lead nowhere, and without what cannot be flown to.
    pub fn tidied(&self, level: Level) -> Level {
        let mut tidy = level.clone();
        let is_bare = |zone: &BitGrid| {
            level.objects.iter().all(|object| !zone.any_in(object.rect().tiles().grown(2, 2)))
                && !zone.any_in(level.start().tiles())
        };
        let mut zones: Vec<BitGrid> =
            level.terrain.0.mask(|tile| tile == Tile::Air).parts().collect();
        let mut waste: Vec<BitGrid> =
            zones.extract_if(.., |zone| zone.count() < STUB_TILES && is_bare(zone)).collect();
        let gates = level.terrain.0.mask(Tile::is_door).parts();
        waste.extend(gates.filter(|gate| {
            zones.iter().filter(|zone| zone.intersects(&gate.grown(1))).count() < 2
        }));
        for tile in waste.iter().flat_map(BitGrid::tiles) {
            tidy.terrain.0.set(tile, Tile::Rock);
        }
        let joined = tidy
            .terrain
            .0
            .mask(|tile| tile != Tile::Rock)
            .flood(TilePos::containing(level.start().centre()));
        for tile in joined.complement().tiles() {
            tidy.terrain.0.set(tile, Tile::Rock);
        }
        tidy.objects.retain(|object| {
            object.kind == ObjectKind::Exit || joined.any_in(object.rect().tiles())
        });
        let open = OpenTiles::of(&tidy);
        if self.accepts(&tidy, &open, &FlightMap::new(&tidy, &open, 0)) { tidy } else { level }
    }

    pub fn breaks(&self, open: &OpenTiles) -> Vec<Break<'_>> {
        let mut breaks: Vec<Break> = Vec::new();
        for lanes in self.lanes.chunk_by(|a, b| {
            (a.switches, a.margin, a.spots.last()) == (b.switches, b.margin, b.spots.last())
        }) {
            let free = open.0[lanes[0].switches].fits(lanes[0].footprint);
            let joined = free.flood(lanes[0].spots[lanes[0].spots.len() - 1]);
            for lane in lanes.iter().filter(|lane| !joined.contains(lane.spots[0])) {
                let blocked = lane
                    .boxes()
                    .filter(|area| !free.contains(area.corner()))
                    .map(TileRect::middle)
                    .collect();
                breaks.push(Break { lane, blocked });
            }
        }
        breaks
    }

    /// The people whom a hull on the path would pick up, give or take two tiles.
    pub fn people_on_path(&self, level: &Level) -> usize {
        let reach = PICKUP_RANGE as i32 / TILE + 2;
        level
            .all(ObjectKind::Person)
            .filter(|&id| self.path.any_in(level.object(id).rect().tiles().grown(reach, reach)))
            .count()
    }
}

fn is_fixture(kind: ObjectKind) -> bool {
    matches!(kind, ObjectKind::Platform | ObjectKind::FuelPad | ObjectKind::Exit)
        || kind.move_kind().is_some()
        || kind.hazard().is_some()
}
