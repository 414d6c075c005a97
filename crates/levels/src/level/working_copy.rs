//! A level that is being edited, with its history.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;

use super::measures::{HELICOPTER, HULL, HULL_OFFSET};
use super::{
    DraftSize, Extent, Frame, Grid, Heading, Hint, Level, Object, ObjectId, ObjectKind, Pixel,
    Rect, Terrain, Theme, Tile, TilePos, TileRect,
};

use crate::graph::RoomGraph;

const MOST_UNDOS: usize = 300;
const BLANK: Extent = Extent::new(128, 80);
/// Tiles that the map gains at a time.
const GROWTH: i32 = 16;

/// A person or a tank that is placed within this many tiles of the floor lands on it.
const DROP: i32 = 6;

/// Something that can be picked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thing {
    Start,
    Object(ObjectId),
    Hint(usize),
}

#[derive(Clone, Debug)]
pub enum Edit {
    /// A line with a square brush.
    Paint {
        from: TilePos,
        to: TilePos,
        size: i32,
        tile: Tile,
    },
    Fill {
        at: TilePos,
        tile: Tile,
    },
    /// Stands an object on the lower edge of the tile. A button, a socket or a pad comes with its platform. A
    /// socket with the cell takes the cell from any other. A draft fills the passage that the tile is in.
    Place {
        kind: ObjectKind,
        at: TilePos,
    },
    Move {
        thing: Thing,
        to: TilePos,
    },
    Delete(Thing),
    AddHint(TilePos),
    Write {
        hint: usize,
        text: String,
    },
    Theme(Theme),
    Wrap(bool),
    /// Adds rock to the right and below.
    Grow,
    Replace(Box<Level>),
}

pub struct WorkingCopy {
    level: Arc<Level>,
    undo: VecDeque<Arc<Level>>,
    redo: Vec<Arc<Level>>,
    /// The redo history from before the present step, which comes back if the step is cancelled.
    redo_before_step: Vec<Arc<Level>>,
    /// Whether the present step has changed anything yet.
    is_open: bool,
}

/// The tiles that a square brush covers at each point of a line.
pub fn brush_line(from: TilePos, to: TilePos, size: i32) -> impl Iterator<Item = TileRect> {
    let steps = from.steps_to(to).max(1);
    let points = (0..=steps).map(move |step| {
        TilePos::containing(from.centre().lerp(to.centre(), step as f32 / steps as f32))
    });
    points.map(move |tile| TileRect::at(tile.offset(-size / 2, -size / 2), Extent::new(size, size)))
}

/// Where a box of `size` is when it stands on the lower edge of `tile`.
pub fn standing(size: Extent, tile: TilePos) -> Rect {
    Rect { at: tile.offset(0, 1).corner() - Pixel::new(size.width / 2, size.height), size }
}

impl Level {
    /// One room, with a start pad and an exit.
    #[doc(hidden)]
    pub fn blank() -> Self {
        let mut level = Self::bare(Grid::new(Frame::flat(BLANK), Tile::Rock), Pixel::default());
        let room = TileRect::new(8, 44, 44, 24);
        level.terrain.0.fill(room, Tile::Air);
        level.start = Self::start_on(
            level.add_on_platform(ObjectKind::FuelPad, TilePos::new(room.x + 8, room.bottom() - 1)),
        );
        level.objects.push(Object::new(
            ObjectKind::Exit,
            TilePos::new(room.right() - 6, room.y + 4).corner(),
        ));
        level
    }

    /// The topmost thing under a point.
    #[doc(hidden)]
    pub fn thing_at(&self, point: Vec2) -> Option<Thing> {
        let holds =
            |rect: Rect| (point - rect.centre()).abs().cmple(rect.size.vector() / 2.0 + 3.0).all();
        let hint = self
            .hints
            .iter()
            .rposition(|hint| hint.at.point().distance(point) < 20.0)
            .map(Thing::Hint);
        let object = self
            .objects
            .iter()
            .rposition(|object| holds(object.rect()))
            .map(|index| Thing::Object(ObjectId(index)));
        holds(self.start()).then_some(Thing::Start).or(object).or(hint)
    }

    /// A draft that reaches from rock to rock, on both sides of `tile`.
    #[doc(hidden)]
    pub fn draft_across(&self, tile: TilePos, towards: Heading) -> Object {
        let sides = if towards.vector().x == 0.0 {
            [Heading::Left, Heading::Right]
        } else {
            [Heading::Up, Heading::Down]
        };
        let [before, after] = sides.map(|side| {
            let line = (1..DraftSize::MOST_TILES / 2).map(|tiles| side.step(tile, tiles));
            line.take_while(|&tile| self.terrain.0.get(tile) == Some(Tile::Air))
                .last()
                .unwrap_or(tile)
        });
        let [first, last] =
            [-1, 1].map(|tiles| towards.shift(TileRect::spanning(before, after), tiles).pixels());
        let area = first.union(last);
        Object::new(ObjectKind::Draft { towards, size: DraftSize::nearest(area.size) }, area.at)
    }

    fn edit(&mut self, edit: Edit) {
        let bounds = self.frame().bounds();
        let inside = |tile: TilePos| {
            TilePos::new(tile.x.clamp(0, bounds.width - 1), tile.y.clamp(0, bounds.height - 1))
        };
        match edit {
            Edit::Paint { from, to, size, tile } => {
                for area in brush_line(from, to, size) {
                    self.terrain.0.fill(area, tile);
                }
            }
            Edit::Fill { at, tile } => {
                let old = self.terrain.tile(at);
                for at in self.terrain.0.mask(|other| other == old).flood(at).tiles() {
                    self.terrain.0.set(at, tile);
                }
            }
            Edit::Place { .. } if self.objects.len() + 2 > Self::MAX_OBJECTS => {}
            Edit::Place { kind: ObjectKind::Draft { towards, .. }, at } => {
                self.objects.push(self.draft_across(inside(at), towards))
            }
            Edit::Place { kind, at } if kind.hazard().is_some() => {
                self.objects.push(self.hazard_through(inside(at), kind))
            }
            Edit::Place { kind: kind @ ObjectKind::Socket { cell: takes_cell, .. }, at } => {
                if self.sockets().count() < RoomGraph::MAX_SOCKETS {
                    for object in &mut self.objects {
                        if let ObjectKind::Socket { cell, .. } = &mut object.kind {
                            *cell &= !takes_cell;
                        }
                    }
                    self.add_on_platform(kind, inside(at));
                }
            }
            Edit::Place { kind: kind @ (ObjectKind::Button { .. } | ObjectKind::FuelPad), at } => {
                _ = self.add_on_platform(kind, inside(at))
            }
            Edit::Place { kind, at } => {
                let mut below = (0..DROP)
                    .map(|down| at.offset(0, down))
                    .take_while(|&tile| self.terrain.tile(tile) == Tile::Air);
                let floor = below.find(|tile| self.terrain.tile(tile.offset(0, 1)) == Tile::Rock);
                let foot = floor.filter(|_| kind.needs_ground()).unwrap_or(at);
                self.objects.push(Object::new(kind, standing(kind.size(), inside(foot)).at));
            }
            Edit::Move { thing: Thing::Start, to } => {
                self.start = Pixel {
                    y: standing(HULL, inside(to)).at.y - HULL_OFFSET.y,
                    ..standing(HELICOPTER, inside(to)).at
                };
            }
            Edit::Move { thing: Thing::Object(id), to } => {
                match self.objects.get(id.0).map(|object| object.kind) {
                    Some(ObjectKind::Draft { towards, .. }) => {
                        self.objects[id.0] = self.draft_across(inside(to), towards)
                    }
                    Some(kind) if kind.hazard().is_some() => {
                        self.objects[id.0] = self.hazard_through(inside(to), kind)
                    }
                    Some(kind) => self.objects[id.0].at = standing(kind.size(), inside(to)).at,
                    None => {}
                }
            }
            Edit::Move { thing: Thing::Hint(index), to } => {
                if let Some(hint) = self.hints.get_mut(index) {
                    hint.at = inside(to).corner();
                }
            }
            Edit::Delete(Thing::Object(id)) if id.0 < self.objects.len() => {
                _ = self.objects.remove(id.0)
            }
            Edit::Delete(Thing::Hint(index)) if index < self.hints.len() => {
                _ = self.hints.remove(index)
            }
            Edit::Delete(_) => {}
            Edit::AddHint(at) => {
                self.hints.push(Hint { at: inside(at).corner(), text: String::new() })
            }
            Edit::Write { hint, text } => {
                if let Some(hint) = self.hints.get_mut(hint) {
                    hint.text.clone_from(&text);
                }
            }
            Edit::Theme(theme) => self.theme = theme,
            Edit::Wrap(wraps) => self.reframe(Frame { wraps, ..self.frame() }),
            Edit::Grow => {
                let [width, height] = [bounds.width, bounds.height]
                    .map(|side| (side + GROWTH).min(Terrain::MAX_SIDE));
                self.reframe(Frame { width, height, ..self.frame() });
            }
            Edit::Replace(level) => *self = *level,
        }
    }

    fn reframe(&mut self, frame: Frame) {
        let old = self.frame().bounds();
        self.terrain = Terrain(Grid::from_fn(frame, |at| {
            if old.contains(at) { self.terrain.tile(at) } else { Tile::Rock }
        }));
    }
}

impl WorkingCopy {
    pub fn new(level: Level) -> Self {
        Self {
            level: level.into(),
            undo: VecDeque::new(),
            redo: Vec::new(),
            redo_before_step: Vec::new(),
            is_open: false,
        }
    }

    /// The level as it is now. Each edit makes a new `Arc`, so comparing pointers shows whether it has changed.
    pub fn level(&self) -> &Arc<Level> {
        &self.level
    }

    /// The edits from here to the next call are undone together, as the parts of one stroke are.
    pub fn begin_step(&mut self) {
        self.is_open = false;
    }

    /// An edit that is a step by itself.
    pub fn apply_alone(&mut self, edit: Edit) {
        self.begin_step();
        self.apply(edit);
    }

    pub fn apply(&mut self, edit: Edit) {
        let mut level = Level::clone(&self.level);
        let is_whole = matches!(edit, Edit::Replace(_));
        level.edit(edit);
        if level == *self.level {
            return;
        }
        if !is_whole {
            // An edited level no longer matches its code, and its graph is read from its tiles from now on.
            level.origin = None;
            level.plan = None;
        }
        let before = std::mem::replace(&mut self.level, level.into());
        if !std::mem::replace(&mut self.is_open, true) {
            self.undo.push_front(before);
            self.undo.truncate(MOST_UNDOS);
            self.redo_before_step = std::mem::take(&mut self.redo);
        }
    }

    /// Takes back what the present step has changed, if anything.
    pub fn cancel_step(&mut self) {
        if self.is_open {
            self.undo();
            self.redo = std::mem::take(&mut self.redo_before_step);
        }
    }

    pub fn undo(&mut self) {
        self.is_open = false;
        self.redo.extend(
            self.undo.pop_front().map(|earlier| std::mem::replace(&mut self.level, earlier)),
        );
    }

    pub fn redo(&mut self) {
        self.is_open = false;
        if let Some(later) = self.redo.pop() {
            self.undo.push_front(std::mem::replace(&mut self.level, later));
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::generate::{Request, generate};
    use crate::graph::Color;
    use crate::level::{Format, check};
    use crate::random::{Random, stream};

    fn any_edit(random: &mut Random) -> Edit {
        let [at, to] = [(); 2]
            .map(|()| TilePos::new(random.random_range(-9..150), random.random_range(-9..99)));
        let tile = [Tile::Air, Tile::Rock, Tile::Breakable, Tile::Door(Color::Green)]
            [random.random_range(0..4)];
        let index = random.random_range(0..4);
        let thing = [Thing::Start, Thing::Object(ObjectId(index)), Thing::Hint(index)]
            [random.random_range(0..3)];
        match random.random_range(0..12) {
            0 | 1 => Edit::Paint { from: at, to, size: random.random_range(1..9), tile },
            2 => Edit::Fill { at, tile },
            3 => Edit::Place {
                kind: [
                    ObjectKind::Tank,
                    ObjectKind::Button { color: Color::Red },
                    ObjectKind::Socket { color: Color::Red, cell: true },
                    ObjectKind::Draft { towards: Heading::Up, size: DraftSize::nearest(BLANK) },
                ][index],
                at,
            },
            4 | 5 => Edit::Move { thing, to },
            6 => Edit::Delete(thing),
            7 => Edit::AddHint(at),
            8 => Edit::Write { hint: index, text: format!("{at:?}") },
            9 => Edit::Wrap(random.random()),
            10 => [Edit::Theme(Theme::Ember), Edit::Grow][index % 2].clone(),
            _ => Edit::Replace(Level::blank().into()),
        }
    }

    #[test]
    fn undo_and_redo_pass_through_every_state_exactly_and_each_can_be_saved() {
        for seed in 0..20 {
            let random = &mut stream(seed, "edits", 0);
            let mut copy = WorkingCopy::new(generate(Request::new(seed, 3, 1).unwrap()).unwrap());
            let mut states = vec![copy.level().clone()];
            for _ in 0..30 {
                let mut has_changed = false;
                copy.begin_step();
                for _ in 0..random.random_range(1..=3) {
                    copy.apply(any_edit(random));
                    has_changed |= copy.level() != states.last().unwrap();
                }
                states.extend(has_changed.then(|| copy.level().clone()));
                assert_eq!(
                    Level::from_json(&copy.level().to_json(Format::Native)).unwrap(),
                    **copy.level()
                );
                if states.len() > 1 && random.random_bool(0.2) {
                    states.pop();
                    copy.undo();
                }
            }
            for state in states.iter().rev() {
                assert_eq!(copy.level(), state);
                copy.undo();
            }
            for state in &states {
                assert_eq!(copy.level(), state);
                copy.redo();
            }
        }
    }

    #[test]
    fn a_cancelled_step_leaves_what_could_be_redone() {
        let mut copy = WorkingCopy::new(Level::blank());
        copy.apply_alone(Edit::Theme(Theme::Ember));
        copy.undo();
        copy.apply_alone(Edit::Grow);
        copy.cancel_step();
        copy.redo();
        assert_eq!(**copy.level(), Level { theme: Theme::Ember, ..Level::blank() });
    }

    #[test]
    fn a_placed_draft_fills_its_passage_and_the_last_full_socket_has_the_cell() {
        let mut copy = WorkingCopy::new(Level::blank());
        let draft = ObjectKind::Draft { towards: Heading::Right, size: DraftSize::nearest(BLANK) };
        copy.apply(Edit::Place { kind: draft, at: TilePos::new(30, 56) });
        assert_eq!(copy.level().winds().next().unwrap().tiles, TileRect::new(29, 44, 3, 24));
        assert_eq!(check(copy.level()).measures.unwrap().depth, 1);
        for (x, color) in [(12, Color::Red), (44, Color::Green)].into_iter().cycle().take(20) {
            copy.apply(Edit::Place {
                kind: ObjectKind::Socket { color, cell: true },
                at: TilePos::new(x, 60),
            });
        }
        let level = copy.level();
        assert_eq!(
            (level.sockets().count(), level.first_switches().held()),
            (8, Some(Color::Green))
        );
    }

    #[test]
    fn a_blank_level_is_fair_and_a_wall_drawn_across_it_is_not() {
        let mut copy = WorkingCopy::new(Level::blank());
        assert!(check(copy.level()).is_fair());
        copy.apply(Edit::Paint {
            from: TilePos::new(30, 40),
            to: TilePos::new(36, 70),
            size: 1,
            tile: Tile::Rock,
        });
        assert!(!check(copy.level()).solvable);
    }
}
