//! Sprites on entities. A feature says how each should [`Look`], and this puts every edge on a
//! whole pixel of the screen, so that neighbors meet without a seam at any zoom.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use rescue_levels::level::picture::art::{Cel, Sheet};

use super::{Clock, FollowCamera, Sheets, ViewSystems};
use crate::game::sim::Position;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (interpolate.in_set(ViewSystems::Move), place_sprites.in_set(ViewSystems::Place)),
    );
}

/// Where an entity is in this frame, in the level's pixels.
#[derive(Component, Clone, Copy, Default, PartialEq)]
pub struct DrawnAt(pub Vec2);

/// Marks an extra sprite or lamp of another entity. It is despawned with that entity.
///
/// This is not `ChildOf`: the hull's `Transform` is rapier's, and each sprite is snapped by itself.
#[derive(Component)]
#[relationship(relationship_target = Parts)]
pub struct PartOf(pub Entity);

#[derive(Component)]
#[relationship_target(relationship = PartOf, linked_spawn)]
pub struct Parts(Vec<Entity>);

/// The entity whose [`DrawnAt`] a sprite or a lamp follows.
#[derive(QueryData)]
pub struct Owner {
    entity: Entity,
    part_of: Option<&'static PartOf>,
    is_placed: Has<DrawnAt>,
}

impl OwnerItem<'_, '_> {
    pub fn get(&self) -> Entity {
        self.part_of.filter(|_| !self.is_placed).map_or(self.entity, |owner| owner.0)
    }
}

/// The layers of sprites, from back to front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Landmark,
    Halo,
    GateTrace,
    Gate,
    GateEmblem,
    Rock,
    Jamb,
    Fixture,
    Emblem,
    Person,
    Barrel,
    Enemy,
    EnemyRotor,
    /// Sprites behind it are dimmed where no lamp reaches.
    Darkness,
    Cable,
    Cell,
    Ghost,
    GhostRotor,
    Player,
    PlayerRotor,
    Shot,
    Smoke,
    Fire,
    Sparks,
    Curtain,
}

impl Layer {
    pub(super) fn depth(self) -> f32 {
        f32::from(self as u8)
    }
}

#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[require(Sprite)]
pub struct Look {
    /// With `None`, the sprite is a plain color.
    pub cel: Option<Cel>,
    pub layer: Layer,
    /// The sprite's offset from its owner's [`DrawnAt`].
    pub offset: Vec2,
    pub size: Vec2,
    pub color: Color,
    /// Clockwise, in radians.
    pub angle: f32,
    pub is_mirrored: bool,
    pub is_shown: bool,
    /// Whether it comes again beyond the seam of a level that wraps.
    pub repeats: bool,
}

/// By default a sprite is hidden.
impl Default for Look {
    fn default() -> Self {
        Self::area(Vec2::ZERO, Layer::Halo).shown(false)
    }
}

impl Look {
    pub fn of(cel: Cel, layer: Layer) -> Self {
        Self { cel: Some(cel), repeats: true, ..Self::area(cel.rect().size.vector(), layer) }
    }

    /// A box of plain color.
    pub fn area(size: Vec2, layer: Layer) -> Self {
        Self {
            cel: None,
            layer,
            offset: Vec2::ZERO,
            size,
            color: Color::WHITE,
            angle: 0.0,
            is_mirrored: false,
            is_shown: true,
            repeats: false,
        }
    }

    /// A soft disc of light behind things.
    pub fn halo(radius: f32, color: Color) -> Self {
        Self { size: Vec2::splat(2.0 * radius), color, ..Self::of(Sheet::Glow.cel(0), Layer::Halo) }
    }

    pub fn at(self, offset: Vec2) -> Self {
        Self { offset, ..self }
    }

    pub fn colored(self, color: Color) -> Self {
        Self { color, ..self }
    }

    pub fn turned(self, angle: f32) -> Self {
        Self { angle, ..self }
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { size: self.size * factor, ..self }
    }

    /// The art faces right.
    pub fn facing(self, facing: f32) -> Self {
        Self { is_mirrored: facing < 0.0, ..self }
    }

    pub fn shown(self, is_shown: bool) -> Self {
        Self { is_shown, ..self }
    }
}

pub(super) fn interpolate(mut moving: Query<(&Position, &mut DrawnAt)>, clock: Res<Clock>) {
    for (position, mut drawn) in &mut moving {
        drawn.set_if_neq(DrawnAt(position.previous.lerp(position.current, clock.blend)));
    }
}

pub(super) fn place_sprites(
    mut sprites: Query<(Owner, Ref<Look>, &mut Sprite, &mut Transform, &mut Visibility)>,
    mut last_zoom: Local<f32>,
    owners: Query<Ref<DrawnAt>>,
    camera: Single<&FollowCamera>,
    sheets: Res<Sheets>,
) {
    let all_move =
        std::mem::replace(&mut *last_zoom, camera.zoom) != camera.zoom || camera.period.is_some();
    for (owner, look, mut sprite, mut transform, mut visibility) in &mut sprites {
        let Ok(owner) = owners.get(owner.get()) else { continue };
        if !(all_move || look.is_changed() || owner.is_changed()) {
            continue;
        }
        visibility.set_if_neq(if look.is_shown {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
        let mut centre = owner.0 + look.offset;
        if look.repeats {
            centre += camera.nearest_shift(centre);
        }
        let first = camera.snap(centre - look.size / 2.0);
        let last = camera.snap(centre + look.size / 2.0);
        if let Some(cel) = look.cel {
            sprite.image.clone_from(sheets.handle(cel.sheet));
            sprite.rect = Some(super::sheets::engine_rect(cel.rect()));
        }
        sprite.color = look.color;
        sprite.custom_size = Some(last - first);
        // The camera is upside down, since a level's y points down.
        sprite.flip_x = look.is_mirrored;
        sprite.flip_y = true;
        *transform = Transform::from_translation(first.midpoint(last).extend(look.layer.depth()))
            .with_rotation(Quat::from_rotation_z(look.angle));
    }
}
