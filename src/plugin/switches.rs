//! Keeps the switches of a spawned level, so that a game needs no rule of its own.

use bevy_ecs::prelude::*;
use rescue_levels::graph::Switches;

use super::{Gate, LevelObject, LevelRoot};

/// A component beside a [`LevelRoot`], which holds the level's active color and where its cell is.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[component(immutable)]
pub struct LevelSwitches(pub Switches);

/// A [`Gate`] has this component while it can be passed.
#[derive(Component, Clone, Copy, Debug)]
pub struct Open;

/// The [`Socket`](super::Socket) that holds the cell has this component.
#[derive(Component, Clone, Copy, Debug)]
pub struct HoldsCell;

/// Trigger it once when the player begins to touch a part of a level. A button is then pressed, and a socket gives
/// or takes the cell. For any other part nothing happens.
///
/// ```
/// use bevy_ecs::prelude::*;
/// use rescue_elite::level::ObjectKind;
/// use rescue_elite::plugin::{GenerationPlugin, LevelObject, LevelRoot, Open, Touched};
///
/// let mut app = bevy_app::App::new();
/// let world = app.add_plugins(GenerationPlugin).world_mut();
/// world.spawn(LevelRoot::new(rescue_elite::generate::generate("RE2-4-2-1".parse()?)?));
/// world.flush();
/// assert_eq!(world.query::<&Open>().iter(world).count(), 0);
///
/// let mut objects = world.query::<(Entity, &LevelObject)>();
/// let button = objects.iter(world).find(|(_, object)| matches!(object.kind, ObjectKind::Button { .. }));
/// let entity = button.ok_or("no button")?.0;
/// world.trigger(Touched { entity });
/// world.flush();
/// assert!(world.query::<&Open>().iter(world).count() > 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(EntityEvent, Clone, Copy, Debug)]
pub struct Touched {
    /// The part, which has a [`LevelObject`].
    pub entity: Entity,
}

pub(super) fn touch(
    touched: On<Touched>,
    objects: Query<(&LevelObject, &ChildOf)>,
    roots: Query<(&LevelRoot, &LevelSwitches)>,
    mut commands: Commands,
) {
    if let Ok((object, root)) = objects.get(touched.entity)
        && let Ok((LevelRoot(level), &LevelSwitches(before))) = roots.get(root.parent())
        && let Some(after) = level.changes(object.id, before)
    {
        commands.entity(root.parent()).insert(LevelSwitches(after));
    }
}

pub(super) fn mark_parts(
    inserted: On<Insert, LevelSwitches>,
    roots: Query<(&LevelRoot, &LevelSwitches, &Children)>,
    gates: Query<(Entity, &Gate)>,
    objects: Query<(Entity, &LevelObject)>,
    mut commands: Commands,
) -> Result {
    let (LevelRoot(level), &LevelSwitches(switches), parts) = roots.get(inserted.entity)?;
    for (entity, gate) in gates.iter_many(parts) {
        match switches.is_open(gate.0) {
            true => commands.entity(entity).insert_if_new(Open),
            false => commands.entity(entity).remove::<Open>(),
        };
    }
    let holder = level.socket_with_cell(switches);
    for (entity, object) in objects.iter_many(parts) {
        match holder == Some(object.id) {
            true => commands.entity(entity).insert_if_new(HoldsCell),
            false => commands.entity(entity).remove::<HoldsCell>(),
        };
    }
    Ok(())
}
