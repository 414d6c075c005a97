//! Places the start, buttons, sockets, fuel pads, people, hearts and enemies.

use glam::Vec2;
use rand::RngExt;

use super::cave::Cave;
use super::pacing::Furnishing;
use super::reveal::Reveal;
use super::sites::Ground;
use super::stage::Failure;
use crate::graph::{Button, RoomGraph, RoomId, Socket};
use crate::level::enemies::{GUNSHIP_LEASH, TANK_LEASH};
use crate::level::measures::TILE;
use crate::level::{Level, Object, ObjectKind, Pixel, Rect, TileRect};
use crate::random::Random;

/// The share of people and hearts that go in a pocket of the wall, if there is a place for one.
const IN_POCKETS: f64 = 0.4;
/// No enemy is placed nearer than this to a pad, a button or a person.
const STAND_OFF: f32 = 64.0;

/// Places every object, and returns the helicopter's starting place.
pub(super) fn place(
    graph: &RoomGraph,
    Furnishing { contents, least_people, reveals }: &Furnishing,
    cave: &mut Cave,
    random: &mut Random,
) -> Result<Pixel, Failure> {
    let mut placer = Placer { cave, random };
    let pad = placer.on_platform(RoomId::START, ObjectKind::FuelPad)?;
    let start = Level::start_on(pad);
    for &button in graph.buttons() {
        placer.button(button, reveals.iter().find(|reveal| reveal.button == button).copied())?;
    }
    for (index, &Socket { room, color }) in graph.sockets().iter().enumerate() {
        placer
            .on_platform(room, ObjectKind::Socket { color, cell: graph.cell() == Some(index) })?;
    }
    // The remaining objects are left out if they do not fit. The checker decides later whether there are
    // enough fuel pads.
    for (room, contents) in graph.rooms().zip(contents) {
        if contents.pad && room != RoomId::START {
            placer.on_platform(room, ObjectKind::FuelPad).ok();
        }
        for _ in 0..contents.people {
            if placer.prize(room, ObjectKind::Person).is_none() && contents.needs_people {
                return Err(Failure::NoSite(room, ObjectKind::Person.name()));
            }
        }
        if contents.heart {
            placer.prize(room, ObjectKind::Heart);
        }
    }
    for (room, contents) in graph.rooms().zip(contents) {
        for &kind in &contents.enemies {
            let placed = placer
                .enemy(room, kind, pad.centre())
                .or_else(|| placer.enemy(room, ObjectKind::Drone, pad.centre()));
            if placed.is_none() && contents.needs_enemies {
                return Err(Failure::NoSite(room, kind.name()));
            }
        }
    }
    let people = cave.objects.iter().filter(|object| object.kind == ObjectKind::Person).count();
    if people < *least_people { Err(Failure::TooFewPeople) } else { Ok(start) }
}

struct Placer<'a> {
    cave: &'a mut Cave,
    random: &'a mut Random,
}

impl Placer<'_> {
    fn ground(&self, kind: ObjectKind) -> Ground {
        let sizes = self.cave.sizes;
        match kind {
            ObjectKind::FuelPad => Ground { size: sizes.lane_and(1, 2), raised: 1 },
            ObjectKind::Button { .. } => Ground { size: sizes.lane_and(1, 2), raised: 2 },
            ObjectKind::Socket { .. } => Ground { size: sizes.lane_and(1, 3), raised: 3 },
            ObjectKind::Tank => Ground { size: sizes.lane_and(2, 0), raised: 0 },
            _ => Ground { size: sizes.lane, raised: 0 },
        }
    }

    /// Places an object on the ground, at the height `floor`, under the middle of `area`.
    fn stand(&mut self, kind: ObjectKind, area: TileRect, floor: i32) -> Rect {
        let at = Pixel::new(
            area.pixels().centre().x as i32 - kind.size().width / 2,
            floor - kind.size().height,
        );
        self.cave.objects.push(Object::new(kind, at));
        Rect { at, size: kind.size() }
    }

    fn float(&mut self, kind: ObjectKind, area: TileRect) -> Rect {
        self.stand(kind, area, area.pixels().centre().y as i32 + kind.size().height / 2)
    }

    fn on_platform(&mut self, room: RoomId, kind: ObjectKind) -> Result<Rect, Failure> {
        let area = self.cave.claim_ground(room, self.ground(kind), |_| true, self.random);
        let area = area.ok_or(Failure::NoSite(room, kind.name()))?;
        Ok(self.mount(kind, area))
    }

    fn mount(&mut self, kind: ObjectKind, area: TileRect) -> Rect {
        let platform = self.stand(ObjectKind::Platform, area, area.pixels().end().y);
        self.stand(kind, area, platform.at.y)
    }

    /// Places a button where the player sees its door before the button. If there is no such place, it
    /// picks one where the door is seen before the press, and otherwise any place.
    fn button(
        &mut self,
        Button { room, color }: Button,
        reveal: Option<Reveal>,
    ) -> Result<Rect, Failure> {
        let kind = ObjectKind::Button { color };
        if let Some(reveal) = reveal {
            for is_good in [Reveal::shows_door_first, Reveal::shows_door] {
                let allows = |area: TileRect| is_good(reveal, area.pixels().centre());
                if let Some(area) =
                    self.cave.claim_ground(room, self.ground(kind), allows, self.random)
                {
                    return Ok(self.mount(kind, area));
                }
            }
        }
        self.on_platform(room, kind)
    }

    fn prize(&mut self, room: RoomId, kind: ObjectKind) -> Option<Rect> {
        let hidden = self.random.random_bool(IN_POCKETS);
        let pocket = hidden.then(|| self.cave.claim_pocket(room, self.random)).flatten();
        if kind == ObjectKind::Heart {
            let area = pocket.or_else(|| {
                self.cave.claim_air(room, self.cave.sizes.lane, |_| true, self.random)
            })?;
            return Some(self.float(kind, area));
        }
        let area = pocket
            .or_else(|| self.cave.claim_ground(room, self.ground(kind), |_| true, self.random))?;
        Some(self.stand(kind, area, area.pixels().end().y))
    }

    fn enemy(&mut self, room: RoomId, kind: ObjectKind, start: Vec2) -> Option<Rect> {
        let peaceful = self.cave.objects.iter().filter(|object| !object.kind.is_enemy());
        let peaceful: Vec<Vec2> = peaceful.map(Object::centre).collect();
        let approaches = self.cave.approaches.clone();
        let allows = |area: TileRect| {
            let centre = area.pixels().centre();
            // Tanks and drones keep clear of doorways, so that nobody is hit while lining up.
            centre.distance(start) > kind.attack_range() + GUNSHIP_LEASH.max(TANK_LEASH) as f32
                && !approaches.any_in(area.grown(TANK_LEASH / TILE - 2, 1))
                && peaceful.iter().all(|other| other.distance(centre) >= STAND_OFF)
        };
        if kind == ObjectKind::Tank {
            let area = self.cave.claim_ground(room, self.ground(kind), allows, self.random)?;
            return Some(self.stand(kind, area, area.pixels().end().y));
        }
        let sizes = self.cave.sizes;
        let size = if kind == ObjectKind::Gunship { sizes.lane_and(1, 6) } else { sizes.lane };
        let area = self.cave.claim_air(room, size, allows, self.random)?;
        Some(self.float(kind, area))
    }
}
