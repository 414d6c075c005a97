//! Copies of sprites, for a level that wraps and is narrow enough to show more than once.

use bevy::prelude::*;

use super::light::shade_sprites;
use super::sprites::Look;
use super::{FollowCamera, ViewSystems};
use crate::game::sim::InLevel;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, copy_sprites.in_set(ViewSystems::Place).after(shade_sprites));
}

/// Marks a copy at the level's seam, which lasts for one frame.
#[derive(Component)]
#[require(InLevel)]
struct SeamCopy;

fn copy_sprites(
    mut commands: Commands,
    old: Query<Entity, With<SeamCopy>>,
    sprites: Query<(&Look, &Sprite, &Transform)>,
    camera: Single<&FollowCamera>,
) {
    for copy in &old {
        commands.entity(copy).despawn();
    }
    let Some(period) = camera.period else { return };
    for (look, sprite, transform) in
        sprites.iter().filter(|(look, ..)| look.is_shown && look.repeats)
    {
        let nearest = transform.translation.truncate();
        for at in camera.copies(nearest, look.size.max_element()) {
            if at.distance(nearest) > period / 2.0 {
                commands.spawn((
                    SeamCopy,
                    sprite.clone(),
                    transform.with_translation(at.extend(transform.translation.z)),
                ));
            }
        }
    }
}
