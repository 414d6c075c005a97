//! Rules on where enemies, buttons and sockets may be.

use super::finding::{Finding, FindingKind};
use crate::graph::RoomId;
use crate::level::bits::BitGrid;
use crate::level::measures::{APPROACH, PICKUP_RANGE, TILE};
use crate::level::rooms::RoomMap;
use crate::level::{Level, Object, ObjectKind, Patrol, Tile, TilePos};

/// What the rules need to know of a level.
pub struct Placement<'a> {
    level: &'a Level,
    solid: BitGrid,
    /// The tiles in and near each doorway and draft. Breakable rock counts as a doorway, as the hull must stop
    /// before it.
    approaches: BitGrid,
}

impl<'a> Placement<'a> {
    pub fn new(level: &'a Level) -> Self {
        let mut doorways = level.terrain.0.mask(|tile| tile.is_door() || tile == Tile::Breakable);
        for &doorway in level.plan.iter().flat_map(|plan| &plan.doorways) {
            doorways.fill(doorway);
        }
        for wind in level.winds() {
            doorways.fill(wind.tiles);
        }
        // An approach spreads through the cave, and so not to the other side of a wall.
        let solid = level.solid();
        let mut approaches = doorways;
        for _ in 0..APPROACH / TILE {
            approaches = approaches.grown(1);
            approaches -= &solid;
        }
        Self { level, solid, approaches }
    }

    pub fn findings(&self, rooms: &RoomMap) -> Vec<Finding> {
        let mut found: Vec<Finding> = Vec::new();
        for object in &self.level.objects {
            let enemy = object.kind.name();
            let mut report = |broken: bool, kind: FindingKind| {
                if broken {
                    found.push(Finding::on(object, kind));
                }
            };
            if object.kind.is_enemy() {
                let patrol = Patrol::of(object, self.level, &self.solid);
                let at_home =
                    rooms.room(TilePos::containing(object.centre())) == Some(RoomId::START);
                report(at_home, FindingKind::EnemyInStartRoom { enemy });
                report(self.covers_start(object, &patrol), FindingKind::StartUnderFire { enemy });
                let blocks =
                    object.kind.needs_ground() && self.approaches.any_in(patrol.area().tiles());
                report(blocks, FindingKind::TankAtDoor);
            } else if object.kind.is_control() {
                let kind = object
                    .kind
                    .button()
                    .map_or(FindingKind::AccidentalSocket, |_| FindingKind::AccidentalButton);
                report(self.is_in_the_way(object), kind);
            }
        }
        found
    }

    /// Whether an enemy can attack the start. Doors and breakable rock give no shelter, since they can be
    /// opened.
    fn covers_start(&self, enemy: &Object, patrol: &Patrol) -> bool {
        let frame = self.level.frame();
        let start = self.level.start().centre();
        patrol.posts().any(|post| {
            frame.distance(post, start) <= enemy.kind.attack_range()
                && frame.sees(post, start, |tile| self.solid.contains(tile))
        })
    }

    /// Whether a pilot who is flying to a door, the start pad, fuel or a person could touch the button by
    /// accident.
    fn is_in_the_way(&self, button: &Object) -> bool {
        let needed = self.level.objects.iter().filter_map(|other| match other.kind {
            ObjectKind::FuelPad => Some(other.rect()),
            ObjectKind::Person => Some(other.rect().grown(PICKUP_RANGE as i32 / 2)),
            _ => None,
        });
        let near = button.rect().grown(TILE).tiles();
        self.approaches.any_in(button.rect().tiles())
            || needed.chain([self.level.player()]).any(|rect| rect.tiles().overlaps(near))
    }
}
