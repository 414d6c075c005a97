//! Small levels for the tests of every crate, drawn as text.

use super::*;
use crate::graph::Color;

/// Each character is a block of this many tiles a side.
pub const BLOCK: i32 = 4;

/// `#` rock, `%` breakable, `0`-`3` doors, `S` start, `X` exit, `a`-`d` buttons, `p` person,
/// `f` fuel, `h` heart, `t` tank, `o` drone, `g` enemy helicopter, `A`-`D` empty sockets, `E`-`H` full
/// ones, `<>^v` drafts, which join up with those above them, `I` icicle, `V` vent, `R` red beam.
/// Objects rest on their block's floor.
pub fn level(rows: &[&str]) -> Level {
    let size = Extent::new(rows[0].len() as i32 * BLOCK, rows.len() as i32 * BLOCK);
    let mut grid = Grid::new(Frame::flat(size), Tile::Air);
    let mut start = Pixel::default();
    let mut objects = Vec::new();
    for (y, row) in (0..).zip(rows) {
        for (x, symbol) in (0..).zip(row.chars()) {
            let block = TileRect::new(x * BLOCK, y * BLOCK, BLOCK, BLOCK);
            grid.fill(block, Tile::from_symbol(symbol).unwrap_or(Tile::Air));
            let floor = block.pixels().end() - Pixel::new(16, 0);
            let kind = match symbol {
                'S' => {
                    start = floor - Pixel::new(16, 16);
                    continue;
                }
                'X' => ObjectKind::Exit,
                'a'..='d' => {
                    ObjectKind::Button { color: Color::ALL[symbol as usize - 'a' as usize] }
                }
                'A'..='D' | 'E'..='H' => {
                    let index = symbol as usize - 'A' as usize;
                    ObjectKind::Socket { color: Color::ALL[index % 4], cell: index >= 4 }
                }
                '<' | '>' | '^' | 'v' => {
                    let towards = Heading::ALL["<>^v".find(symbol).unwrap()];
                    ObjectKind::Draft { towards, size: DraftSize::nearest(block.pixels().size) }
                }
                'I' => ObjectKind::Icicle { height: HazardHeight::nearest(32) },
                'V' => ObjectKind::Vent { height: HazardHeight::nearest(32) },
                'R' => ObjectKind::Beam { color: Color::Red, height: HazardHeight::nearest(32) },
                'p' => ObjectKind::Person,
                'f' => ObjectKind::FuelPad,
                'h' => ObjectKind::Heart,
                't' => ObjectKind::Tank,
                'o' => ObjectKind::Drone,
                'g' => ObjectKind::Gunship,
                _ => continue,
            };
            let column =
                |object: &&mut Object| object.rect().end() == block.pixels().at + Pixel::new(32, 0);
            if let (
                ObjectKind::Draft { .. },
                Some(Object { kind: ObjectKind::Draft { size, .. }, .. }),
            ) = (kind, objects.iter_mut().find(column))
            {
                *size = DraftSize::nearest(Extent::new(32, size.extent().height + 32));
                continue;
            }
            objects.push(Object::new(
                kind,
                floor - Pixel::new(kind.size().width / 2, kind.size().height),
            ));
        }
    }
    Level { objects, ..Level::bare(grid, start) }
}
