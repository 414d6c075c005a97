//! The editor's tools: what a press and a drag on the map do.

use bevy::prelude::*;
use rescue_levels::graph::Color;
use rescue_levels::level::working_copy::{Edit, Thing, WorkingCopy};
use rescue_levels::level::{Heading, ObjectKind, Pixel, Tile, TilePos};
use rescue_levels::names::lower_case;

use super::palette;
use crate::game::ui::menu::Menu;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Brush,
    Line,
    Fill,
    Erase,
    Place,
    Move,
    Delete,
    Text,
    Path,
}

/// The tools, in the order of the number keys.
pub(super) const TOOLS: [Tool; 9] = {
    use Tool::*;
    [Brush, Line, Fill, Erase, Place, Move, Delete, Text, Path]
};

/// The mouse, or the cursor that keys and a gamepad move.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    /// The pointer's position in the level's pixels.
    pub at: Vec2,
    pub is_down: bool,
    /// The right button erases, whatever the tool.
    pub erases: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Drag {
    pub first: TilePos,
    last: TilePos,
    tool: Tool,
    thing: Option<Thing>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum StrokePart {
    New,
    Continued,
}

pub(super) struct Tools {
    pub tool: Tool,
    pub size: i32,
    material: Tile,
    kind: ObjectKind,
    color: Color,
    wind: Heading,
    has_cell: bool,
    /// The chosen column of the palette.
    column: usize,
    pub drag: Option<Drag>,
    /// The level's text that typing goes into.
    pub writing: Option<usize>,
    /// What a Markov remix is sampled along.
    pub path: Vec<Pixel>,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            tool: Tool::Brush,
            size: 7,
            material: Tile::Rock,
            kind: ObjectKind::Person,
            color: Color::Blue,
            wind: Heading::Right,
            has_cell: true,
            column: 0,
            drag: None,
            writing: None,
            path: Vec::new(),
        }
    }
}

impl Tools {
    fn tile(&self) -> Tile {
        if let Tile::Door(_) = self.material { Tile::Door(self.color) } else { self.material }
    }

    pub fn kind(&self) -> ObjectKind {
        self.with_options(self.kind)
    }

    /// `kind` with the color, the wind and the cell that are chosen.
    fn with_options(&self, kind: ObjectKind) -> ObjectKind {
        match kind {
            ObjectKind::Button { .. } => ObjectKind::Button { color: self.color },
            ObjectKind::Socket { .. } => {
                ObjectKind::Socket { color: self.color, cell: self.has_cell }
            }
            ObjectKind::Draft { size, .. } => ObjectKind::Draft { towards: self.wind, size },
            ObjectKind::Beam { height, .. } => ObjectKind::Beam { color: self.color, height },
            other => other,
        }
    }

    /// Always the same number of rows, so that the menu below them stays still.
    pub fn rows(&mut self, menu: &mut Menu) {
        use ObjectKind::*;
        menu.choice("Tool (1-9)", &mut self.tool, TOOLS, |tool| format!("{tool:?}"));
        let materials = [Tile::Rock, Tile::Door(Color::Blue), Tile::Breakable, Tile::Air];
        menu.choice("Paint", &mut self.material, materials, |tile| {
            format!("{tile:?}").replace("(Blue)", "").to_lowercase()
        });
        menu.choice("Color", &mut self.color, Color::ALL, |color| color.to_string());
        match self.kind {
            Socket { .. } if self.tool == Tool::Place => {
                menu.switch("Has the cell", &mut self.has_cell)
            }
            Draft { .. } if self.tool == Tool::Place => {
                menu.choice("Blows", &mut self.wind, Heading::ALL, lower_case)
            }
            _ => menu
                .choice("Size", &mut self.size, [1, 2, 3, 5, 7, 11, 17], |size| size.to_string()),
        }
        let kinds: Vec<ObjectKind> =
            palette::kinds().into_iter().map(|kind| self.with_options(kind)).collect();
        let in_use = kinds.iter().position(|&kind| kind == self.kind() && self.tool == Tool::Place);
        if let Some(index) = palette::show(menu, &kinds, in_use, &mut self.column) {
            self.tool = Tool::Place;
            self.kind = kinds[index];
        }
    }

    /// Ends a drag where it last was.
    pub fn release(&mut self, copy: &mut WorkingCopy) {
        if let Some(Drag { first, last, tool: Tool::Line, .. }) = self.drag.take() {
            copy.apply(Edit::Paint { from: first, to: last, size: self.size, tile: self.tile() });
        }
    }

    pub fn work(&mut self, pointer: Pointer, copy: &mut WorkingCopy) {
        let to = TilePos::containing(pointer.at);
        let paint = |from: TilePos, tile: Tile, size: i32| Edit::Paint { from, to, size, tile };
        if !pointer.is_down {
            if let Some(drag) = &mut self.drag {
                drag.last = to;
            }
            return self.release(copy);
        }
        let step = if self.drag.is_some() { StrokePart::Continued } else { StrokePart::New };
        let tool = if pointer.erases { Tool::Erase } else { self.tool };
        let drag = self.drag.unwrap_or(Drag {
            first: to,
            last: to,
            tool,
            thing: copy.level().thing_at(pointer.at),
        });
        self.drag = Some(Drag { last: to, ..drag });
        if step == StrokePart::Continued && to == drag.last {
            return;
        }
        self.writing = None;
        if step == StrokePart::New {
            copy.begin_step();
        }
        let edit = match (drag.tool, step, drag.thing) {
            (Tool::Brush, ..) => paint(drag.last, self.tile(), self.size),
            (Tool::Erase, ..) => paint(drag.last, Tile::Air, self.size),
            (Tool::Fill, StrokePart::New, _) => Edit::Fill { at: to, tile: self.tile() },
            (Tool::Place, StrokePart::New, _) => Edit::Place { kind: self.kind(), at: to },
            (Tool::Move, StrokePart::Continued, Some(thing)) => Edit::Move { thing, to },
            (Tool::Delete, StrokePart::New, Some(thing)) => Edit::Delete(thing),
            (Tool::Text, StrokePart::New, Some(Thing::Hint(index))) => {
                return self.writing = Some(index);
            }
            (Tool::Text, StrokePart::New, _) => {
                self.writing = Some(copy.level().hints().len());
                Edit::AddHint(to)
            }
            (Tool::Path, ..) => {
                self.path.retain(|_| step == StrokePart::Continued);
                return self.path.push(Pixel::nearest(to.centre()));
            }
            _ => return,
        };
        copy.apply(edit);
    }
}
