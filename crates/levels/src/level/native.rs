//! The native level format. `docs/formats.md` describes it.

use rescue_platform::json::{self, Header};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::fault::Fault;
use super::geometry::{Extent, Frame, Pixel, TilePos, TileRect};
use super::limits::{check_gates, check_limits};
use super::model::{FloorPlan, Hint, Level, Object, Origin};
use super::player::PlayerBox;
use super::terrain::{Grid, Terrain, Tile};
use super::theme::Theme;
use crate::graph::RoomGraph;

const FORMAT: &str = "rescue-elite-level";
/// Version 2 adds the origin's `puzzle` and `danger`. Version 3 adds `room_names`, `player` and larger
/// graphs. Version 4 adds drafts, sockets, hazards, the fort, the graph's people and generator 3. A level is
/// written as the lowest version that holds it, because its id is a hash of its text.
const VERSION: u32 = 4;
const MOST_DOORS_BEFORE_3: usize = 64;

#[derive(Serialize, Deserialize)]
struct File {
    format: String,
    version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    origin: Option<Origin>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    graph: Option<RoomGraph>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    room_names: Vec<String>,
    #[serde(default)]
    room_centres: Vec<TilePos>,
    #[serde(default)]
    doorways: Vec<TileRect>,
    #[serde(default)]
    theme: Theme,
    #[serde(default)]
    wraps: bool,
    #[serde(default)]
    corner: Pixel,
    start: Pixel,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    player: Option<PlayerBox>,
    terrain: Vec<String>,
    #[serde(default)]
    objects: Vec<Object>,
    #[serde(default)]
    hints: Vec<Hint>,
}

pub(super) fn read(header: &Header, text: &str) -> Result<Level, Fault> {
    header.expect(FORMAT, VERSION)?;
    json::from_text::<File>(text)?.into_level()
}

impl File {
    fn into_level(self) -> Result<Level, Fault> {
        Header { format: Some(self.format), version: Some(self.version), ..Header::default() }
            .expect(FORMAT, VERSION)?;
        let width = self.terrain.first().map_or(0, |row| row.chars().count());
        let size = Extent::new(width as i32, self.terrain.len() as i32);
        check_limits(size, self.objects.len())?;
        let frame = Frame { wraps: self.wraps, ..Frame::flat(size) };
        let plan = self.graph.map(|graph| FloorPlan {
            graph,
            centres: self.room_centres,
            doorways: self.doorways,
            room_names: self.room_names,
        });
        plan.iter().try_for_each(|plan| check_plan(plan, frame.bounds()))?;
        let level = Level {
            origin: self.origin,
            plan,
            theme: self.theme,
            corner: self.corner,
            terrain: read_terrain(&self.terrain, frame)?,
            start: self.start,
            player: self.player,
            objects: self.objects,
            hints: self.hints,
        }
        .moved(Pixel::default() - self.corner);
        if !frame.bounds().contains(TilePos::containing(level.start().centre())) {
            return Err(Fault::StartOutside);
        }
        level.confirm_sockets()
    }
}

fn read_terrain(rows: &[String], frame: Frame) -> Result<Terrain, Fault> {
    let mut grid = Grid::new(frame, Tile::Air);
    for (y, row) in (0..).zip(rows) {
        let length = row.chars().count();
        if length != frame.width as usize {
            return Err(Fault::RowLength { row: y, length, width: frame.width });
        }
        for (x, symbol) in (0..).zip(row.chars()) {
            let unknown = Fault::Symbol { row: y, column: x, symbol };
            grid.set(TilePos::new(x, y), Tile::from_symbol(symbol).ok_or(unknown)?);
        }
    }
    check_gates(Terrain(grid))
}

pub(super) fn check_plan(plan: &FloorPlan, bounds: TileRect) -> Result<(), Fault> {
    let inside = |area: &TileRect| {
        bounds.contains(area.corner())
            && (1..=bounds.width - area.x).contains(&area.width)
            && (1..=bounds.height - area.y).contains(&area.height)
    };
    if plan.centres.len() != plan.graph.rooms().count()
        || !plan.centres.iter().all(|&c| bounds.contains(c))
    {
        Err(Fault::RoomCentres)
    } else if plan.doorways.len() != plan.graph.doors().len() || !plan.doorways.iter().all(inside) {
        Err(Fault::Doorways)
    } else if ![0, plan.centres.len()].contains(&plan.room_names.len()) {
        Err(Fault::RoomNames)
    } else {
        Ok(())
    }
}

impl Level {
    /// The lowest version of the format that holds it.
    pub(crate) fn format_version(&self) -> u32 {
        let graph_has =
            |test: fn(&RoomGraph) -> bool| self.plan.iter().any(|plan| test(&plan.graph));
        if self.has_new_objects()
            || self.theme == Theme::Fort
            || self.origin.is_some_and(|origin| origin.puzzle.mechanics().is_some())
            || graph_has(|graph| {
                graph.drafts().len() + graph.sockets().len() + graph.people().len() > 0
            })
        {
            4
        } else if self.player.is_some()
            || self.plan.iter().any(|plan| !plan.room_names.is_empty())
            || graph_has(|graph| graph.is_wide() || graph.doors().len() > MOST_DOORS_BEFORE_3)
        {
            3
        } else {
            let is_new = |origin: Origin| !origin.puzzle.is_standard() || !origin.danger.is_usual();
            1 + u32::from(self.origin.is_some_and(is_new))
        }
    }
}

/// A level serializes as its native file, so that a log can carry it.
impl Serialize for Level {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let level = self.clone().moved(self.corner);
        let plan = level.plan.as_ref();
        File {
            format: FORMAT.to_owned(),
            version: self.format_version(),
            origin: level.origin,
            graph: plan.map(|plan| plan.graph.clone()),
            room_names: plan.map(|plan| plan.room_names.clone()).unwrap_or_default(),
            room_centres: plan.map(|plan| plan.centres.clone()).unwrap_or_default(),
            doorways: plan.map(|plan| plan.doorways.clone()).unwrap_or_default(),
            theme: level.theme,
            wraps: level.terrain.wraps(),
            corner: level.corner,
            start: level.start,
            player: level.player,
            terrain: level
                .terrain
                .0
                .rows()
                .map(|row| row.iter().map(|t| t.symbol()).collect())
                .collect(),
            objects: level.objects,
            hints: level.hints,
        }
        .serialize(output)
    }
}

impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        File::deserialize(input)?
            .into_level()
            .map_err(|cause| D::Error::custom(format!("a level {cause}")))
    }
}
