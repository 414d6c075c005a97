//! A level as plain entities, for a game to give its own sprites and physics.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use glam::Vec2;
use rescue_levels::graph::{Color, RoomId};
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::{Extent, Heading, Level, ObjectId, ObjectKind, Rect, Tile, TileRect};

/// A level in the world. On inserting it, its entity gets a child for each part of the level in place
/// of the parts that it had. Each has [`Bounds`], and a component of this module that says what it is.
#[derive(Component, Clone, Debug)]
#[component(immutable)]
pub struct LevelRoot(pub Arc<Level>);

impl LevelRoot {
    /// Takes a level, or the box that [`GenerationUpdate`](super::GenerationUpdate) has it in.
    pub fn new(level: impl Into<Arc<Level>>) -> Self {
        Self(level.into())
    }
}

/// Where a part is, in the level's pixels, whose `y` points down.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds(pub Rect);

impl Bounds {
    /// Its middle with `y` pointing up, as a Bevy translation has it.
    pub fn translation(self) -> Vec2 {
        self.0.centre() * Vec2::new(1.0, -1.0)
    }

    /// The box's width and height.
    pub fn size(self) -> Vec2 {
        self.0.size.vector()
    }
}

/// A box of tiles that are solid for good.
#[derive(Component, Clone, Copy, Debug)]
pub struct Rock;

/// A box of tiles that are solid until broken. A level is proved fair for a player who can break them.
#[derive(Component, Clone, Copy, Debug)]
pub struct Breakable;

/// A box of tiles that are solid unless it is [`Open`](super::Open).
#[derive(Component, Clone, Copy, Debug)]
pub struct Gate(pub Color);

/// A button, a person, the exit, or another of [`Level::objects`].
#[derive(Component, Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct LevelObject {
    pub id: ObjectId,
    pub kind: ObjectKind,
}

/// A component that a draft has beside its [`LevelObject`]. A player whose box overlaps the draft must be
/// carried in this direction, and must never get through the other way.
#[derive(Component, Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Draft {
    pub towards: Heading,
}

/// A component that a socket has beside its [`LevelObject`]. While the socket has the cell, each [`Gate`] of
/// its color is open. A touch takes the cell out, or puts a carried one in.
#[derive(Component, Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Socket {
    pub color: Color,
    /// Whether the socket holds the cell when the level starts.
    pub has_cell: bool,
}

/// The player's box as play begins, with no color active.
#[derive(Component, Clone, Copy, Debug)]
pub struct PlayerStart;

/// A tile of air near the middle of a room.
#[derive(Component, Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Room {
    pub id: RoomId,
    pub name: String,
}

/// Boxes that cover `tiles` exactly and do not overlap, each as wide and then as tall as it can be.
fn boxes(mut tiles: BitGrid) -> impl Iterator<Item = Bounds> {
    let bounds = tiles.frame().bounds();
    bounds.tiles().filter_map(move |corner| {
        let width = (0..bounds.right() - corner.x)
            .take_while(|&right| tiles.contains(corner.offset(right, 0)))
            .last()?
            + 1;
        let row = |down: i32| TileRect::at(corner.offset(0, down), Extent::new(width, 1));
        let height = (0..).take_while(|&down| tiles.all_in(row(down))).count() as i32;
        let area = TileRect { height, ..row(0) };
        tiles.clear(area);
        Some(Bounds(area.pixels()))
    })
}

pub(super) fn spawn_parts(
    inserted: On<Insert, LevelRoot>,
    roots: Query<(&LevelRoot, Option<&Children>)>,
    parts: Query<Entity, With<Bounds>>,
    mut commands: Commands,
) -> Result {
    let (LevelRoot(level), children) = roots.get(inserted.entity)?;
    for old in parts.iter_many(children.into_iter().flatten()) {
        commands.entity(old).despawn();
    }
    let boxes_of = |wanted: Tile| boxes(level.terrain.0.mask(|tile| tile == wanted));
    commands.entity(inserted.entity).with_children(|root| {
        for bounds in boxes_of(Tile::Rock) {
            root.spawn((bounds, Rock));
        }
        for bounds in boxes_of(Tile::Breakable) {
            root.spawn((bounds, Breakable));
        }
        for color in Color::ALL {
            for bounds in boxes_of(Tile::Door(color)) {
                root.spawn((bounds, Gate(color)));
            }
        }
        for (index, object) in level.objects.iter().enumerate() {
            let mut part = root.spawn((
                Bounds(object.rect()),
                LevelObject { id: ObjectId(index), kind: object.kind },
            ));
            match object.kind {
                ObjectKind::Draft { towards, .. } => _ = part.insert(Draft { towards }),
                ObjectKind::Socket { color, cell } => {
                    _ = part.insert(Socket { color, has_cell: cell })
                }
                _ => {}
            }
        }
        if let Some(plan) = level.plan() {
            for (id, &centre) in plan.graph.rooms().zip(&plan.centres) {
                root.spawn((
                    Bounds(TileRect::at(centre, Extent::new(1, 1)).pixels()),
                    Room { id, name: plan.name(id) },
                ));
            }
        }
        root.spawn((Bounds(level.player()), PlayerStart));
    });
    commands.entity(inserted.entity).insert(super::LevelSwitches(level.first_switches()));
    Ok(())
}

#[cfg(test)]
mod tests {
    use rescue_levels::generate::generate;
    use rescue_levels::level::Grid;

    use super::*;

    #[test]
    fn the_parts_add_up_to_the_level_and_go_with_it() {
        let mut app = bevy_app::App::new();
        let world = app.add_plugins(crate::plugin::GenerationPlugin).world_mut();
        let root = world.spawn_empty().id();
        for code in ["RE2-12-4-1", "RE1-3-1-1-B12X12", "RE3-5-3-1"] {
            let level = generate(code.parse().unwrap()).unwrap();
            world.entity_mut(root).insert(LevelRoot::new(level.clone()));
            world.flush();
            let mut tiles = Grid::new(level.frame(), Tile::Air);
            let mut solids = world.query::<(&Bounds, AnyOf<(&Rock, &Breakable, &Gate)>)>();
            for (bounds, (rock, _, gate)) in solids.iter(world) {
                assert!(bounds.0.tiles().tiles().all(|at| tiles.get(at) == Some(Tile::Air)));
                let plain = if rock.is_some() { Tile::Rock } else { Tile::Breakable };
                tiles.fill(bounds.0.tiles(), gate.map_or(plain, |gate| Tile::Door(gate.0)));
            }
            assert_eq!(tiles, level.terrain.0);
            let graph = &level.plan().unwrap().graph;
            let cells =
                Vec::from_iter(world.query::<&Socket>().iter(world).map(|socket| socket.has_cell));
            assert_eq!(
                (cells.len(), cells.contains(&true)),
                (graph.sockets().len(), graph.cell().is_some())
            );
            assert_eq!(world.query::<&Draft>().iter(world).count(), graph.drafts().len());
            assert_eq!(world.query::<&LevelObject>().iter(world).count(), level.objects.len());
            assert_eq!(
                world.query_filtered::<&Bounds, With<PlayerStart>>().single(world).unwrap().0,
                level.player()
            );
        }
        world.despawn(root);
        assert_eq!(world.query::<&Bounds>().iter(world).count(), 0);
    }
}
