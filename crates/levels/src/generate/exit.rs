//! Digs the tunnel from the start room to the open air, behind a gate of the exit's color.

use super::cave::Cave;
use super::doors::{Opening, Passage};
use super::embedding::{Embedding, Side};
use super::rooms::exit_front;
use super::sizes::CORRIDOR;
use crate::graph::{Color, RoomId};
use crate::level::{Object, ObjectKind, Pixel, TileRect};

pub(super) fn dig(embedding: &Embedding, cave: &mut Cave) {
    let front = exit_front(embedding);
    let map = cave.frame.bounds();
    let passage = if embedding.exit == Side::Top { Passage::Upright } else { Passage::Sideways };
    let inside = Some(RoomId::START);
    let (doorway, rooms) = match embedding.exit {
        Side::Right => (
            passage.doorway(TileRect { x: front.x + CORRIDOR, ..front }, embedding.sizes),
            [inside, None],
        ),
        Side::Left | Side::Top => (passage.doorway(front, embedding.sizes), [None, inside]),
    };
    cave.add_opening(&Opening { doorway, passage, color: Some(Color::EXIT), rooms });

    let tunnel = match embedding.exit {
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
    let size = ObjectKind::Exit.size();
    let tunnel = tunnel.pixels();
    let middle = Pixel::nearest(tunnel.centre() - size.vector() / 2.0);
    let at = match embedding.exit {
        Side::Left => Pixel { x: 0, ..middle },
        Side::Right => Pixel { x: tunnel.end().x - size.width, ..middle },
        Side::Top => Pixel { y: 0, ..middle },
    };
    cave.objects.push(Object::new(ObjectKind::Exit, at));
}
