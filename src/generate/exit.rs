//! Digs the tunnel from the start room to the open air, behind a gate of the exit's color.

use super::cave::Cave;
use super::doors::{Opening, Passage};
use super::embedding::{Embedding, Side};
use super::gauge::CORRIDOR;
use super::rooms::exit_court;
use crate::graph::{Color, RoomId};
use crate::level::{Object, ObjectKind, Pixel, TileRect};

pub(super) fn dig(layout: &Embedding, cave: &mut Cave) {
    let (court, map) = (exit_court(layout), cave.frame.bounds());
    let (passage, inside) = (
        if layout.exit == Side::Top { Passage::Upright } else { Passage::Sideways },
        Some(RoomId::START),
    );
    let (doorway, rooms) = match layout.exit {
        Side::Right => (
            passage.doorway(TileRect { x: court.x + CORRIDOR, ..court }, layout.gauge),
            [inside, None],
        ),
        Side::Left | Side::Top => (passage.doorway(court, layout.gauge), [None, inside]),
    };
    cave.add_opening(&Opening { doorway, passage, color: Some(Color::EXIT), rooms });

    let tunnel = match layout.exit {
        Side::Left => TileRect { x: 0, width: doorway.x, ..doorway },
        Side::Right => {
            TileRect { x: doorway.right(), width: map.right() - doorway.right(), ..doorway }
        }
        Side::Top => TileRect { y: 0, height: doorway.y, ..doorway },
    };
    cave.keep_rock.fill(passage.stretch(tunnel, 0, 2));
    cave.keep_rock.clear(tunnel);
    cave.keep_air.fill(tunnel);

    // The strips beside the exit are narrower than the hull, so nobody slips past it.
    let (size, tunnel) = (ObjectKind::Exit.size(), tunnel.pixels());
    let middle = Pixel::nearest(tunnel.centre() - size.vector() / 2.0);
    let at = match layout.exit {
        Side::Left => Pixel { x: 0, ..middle },
        Side::Right => Pixel { x: tunnel.end().x - size.width, ..middle },
        Side::Top => Pixel { y: 0, ..middle },
    };
    cave.objects.push(Object::new(ObjectKind::Exit, at));
}
