//! The level format of the original Rescue Elite: a list of pixel positions for each kind of thing.

use rescue_platform::json::{self, coordinate};
use serde::{Deserialize, Serialize};

use super::enemies::ClassicEnemy;
use super::fault::Fault;
use super::geometry::{Extent, Frame, Pixel, Rect, TilePos};
use super::kind::{ObjectKind, Role};
use super::limits::{check_gates, check_limits};
use super::measures::{HELICOPTER, TILE};
use super::model::{Hint, Level, Object};
use super::terrain::{Grid, Terrain, Tile};
use super::theme::Theme;
use crate::graph::Color;

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entry {
    #[serde(deserialize_with = "coordinate")]
    x: i32,
    #[serde(deserialize_with = "coordinate")]
    y: i32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    id: Option<i32>,
}

impl Entry {
    fn new(at: Pixel, id: Option<i32>) -> Self {
        Self { x: at.x, y: at.y, id }
    }

    fn at(self) -> Pixel {
        Pixel::new(self.x, self.y)
    }

    fn color(self, what: &'static str) -> Result<Color, Fault> {
        let color = self.id.and_then(|id| Color::ALL.get(id as usize).copied());
        color.ok_or(Fault::NoColor { what, at: self.at() })
    }
}

/// A classic file. Every list is written, because the original game fails if one is missing. None is required,
/// because that game's older files lack some.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct File {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    level_loop_x: bool,
    chopper: Pixel,
    walls: Vec<Entry>,
    breaks: Vec<Entry>,
    doors: Vec<Entry>,
    platforms: Vec<Entry>,
    buttons: Vec<Entry>,
    fuel_stations: Vec<Entry>,
    persons: Vec<Entry>,
    hearts: Vec<Entry>,
    tanks: Vec<Entry>,
    drones: Vec<Entry>,
    enemy_choppers: Vec<Entry>,
    exits: Vec<Entry>,
    texts: Vec<Hint>,
}

impl File {
    /// `None` for a kind that the original game lacks.
    fn list(&mut self, kind: ObjectKind) -> Option<&mut Vec<Entry>> {
        Some(match kind.role() {
            Role::Platform => &mut self.platforms,
            Role::Button(_) => &mut self.buttons,
            Role::FuelPad => &mut self.fuel_stations,
            Role::Person => &mut self.persons,
            Role::Heart => &mut self.hearts,
            Role::Exit => &mut self.exits,
            Role::Enemy(enemy) => match enemy.classic {
                ClassicEnemy::Tank => &mut self.tanks,
                ClassicEnemy::Drone => &mut self.drones,
                ClassicEnemy::Chopper => &mut self.enemy_choppers,
            },
            Role::Draft(_) | Role::Socket(_) | Role::Hazard(..) => return None,
        })
    }

    fn objects(&mut self) -> Result<Vec<Object>, Fault> {
        use ObjectKind::*;
        let mut objects: Vec<Object> = Vec::new();
        for entry in &self.buttons {
            objects.push(Object::new(Button { color: entry.color("button")? }, entry.at()));
        }
        for kind in [Platform, FuelPad, Person, Heart, Tank, Drone, Gunship, Exit] {
            let entries = self.list(kind).into_iter().flatten();
            objects.extend(entries.map(|e| Object { kind, at: e.at(), classic_id: e.id }));
        }
        Ok(objects)
    }

    fn tile_entries(&self) -> impl Iterator<Item = &Entry> {
        self.walls.iter().chain(&self.breaks).chain(&self.doors)
    }

    /// The box around everything but the exits, rounded out to the grid that the tiles lie on.
    fn bounds(&self, objects: &[Object]) -> Rect {
        let tiles = self.tile_entries().map(|e| Rect { at: e.at(), size: Extent::new(TILE, TILE) });
        let things = objects.iter().filter(|o| o.kind != ObjectKind::Exit).map(Object::rect);
        let all =
            tiles.chain(things).fold(Rect { at: self.chopper, size: HELICOPTER }, Rect::union);
        let phase = self.tile_entries().next().map_or(Pixel::default(), |entry| entry.at());
        let rounded = Rect { at: all.at - phase, ..all }.tiles().pixels();
        Rect { at: rounded.at + phase, ..rounded }
    }

    fn terrain(&self, frame: Frame, corner: Pixel) -> Result<Terrain, Fault> {
        let place = |entry: &Entry| -> Result<TilePos, Fault> {
            let at = entry.at() - corner;
            (at.tile().corner() == at).then(|| at.tile()).ok_or(Fault::OffGrid(entry.at()))
        };
        // Where tiles are stacked, the one that is hardest to pass wins.
        let mut grid = Grid::new(frame, Tile::Air);
        for entry in &self.breaks {
            grid.set(place(entry)?, Tile::Breakable);
        }
        for entry in &self.doors {
            let at = place(entry)?;
            let door = Tile::Door(entry.color("door")?);
            let never_open =
                matches!(grid.get(at), Some(old @ (Tile::Door(_) | Tile::Rock)) if old != door);
            grid.set(at, if never_open { Tile::Rock } else { door });
        }
        for entry in &self.walls {
            grid.set(place(entry)?, Tile::Rock);
        }
        check_gates(Terrain(grid))
    }
}

impl Level {
    /// A warning for each thing that will not work in the original game.
    #[doc(hidden)]
    pub fn classic_warnings(&self) -> Vec<String> {
        let rects = |kind: ObjectKind| self.all(kind).map(|id| self.object(id).rect());
        let is_on_platform = |pad: &Rect| {
            rects(ObjectKind::Platform).any(|under| {
                under.at.y == pad.end().y && (under.at.x - pad.at.x).abs() < pad.size.width
            })
        };
        let warning = |pad: Rect| {
            let Pixel { x, y } = pad.at + self.corner;
            format!(
                "the fuel pad at ({x}, {y}) has no platform under it, so it will not work in the original game"
            )
        };
        rects(ObjectKind::FuelPad).filter(|pad| !is_on_platform(pad)).map(warning).collect()
    }
}

pub(super) fn read(text: &str) -> Result<Level, Fault> {
    let mut file: File = json::from_text(text)?;
    let objects = file.objects()?;
    let bounds = file.bounds(&objects);
    let size = Extent::new(bounds.size.width / TILE, bounds.size.height / TILE);
    check_limits(size, objects.len())?;
    let frame = Frame { wraps: file.level_loop_x, ..Frame::flat(size) };
    let level = Level {
        origin: None,
        plan: None,
        theme: Theme::default(),
        corner: bounds.at,
        terrain: file.terrain(frame, bounds.at)?,
        start: file.chopper,
        player: None,
        objects,
        hints: file.texts,
    };
    Ok(level.moved(Pixel::default() - bounds.at))
}

pub(super) fn write(level: &Level) -> Result<String, Fault> {
    let level = level.clone().moved(level.corner);
    let mut file =
        File { level_loop_x: level.terrain.wraps(), chopper: level.start, ..File::default() };
    let id = |color: Color| i32::from(u8::from(color));
    for tile in level.frame().bounds().tiles() {
        let at = tile.corner() + level.corner;
        match level.terrain.tile(tile) {
            Tile::Air => {}
            Tile::Rock => file.walls.push(Entry::new(at, None)),
            Tile::Breakable => file.breaks.push(Entry::new(at, None)),
            Tile::Door(color) => file.doors.push(Entry::new(at, Some(id(color)))),
        }
    }
    for object in &level.objects {
        let entry = Entry::new(object.at, object.kind.button().map(id).or(object.classic_id));
        file.list(object.kind).ok_or(Fault::NotClassic)?.push(entry);
    }
    file.texts = level.hints;
    Ok(json::to_text(&file, 2))
}
