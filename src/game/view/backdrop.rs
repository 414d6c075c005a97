//! Two layers of distant rock, which move more slowly than the camera.

use bevy::prelude::*;

use super::scenery::{Scenery, squares};
use super::sprites::{Layer, Look, PartOf};
use super::{DrawnAt, FollowCamera, ViewSystems};
use crate::game::sim::CurrentCourse;
use crate::level::picture::art::Sheet;
use crate::level::{self, Pixel};

struct Backdrop {
    sheet: Sheet,
    layer: Layer,
    /// The share of the camera's movement by which it moves on the screen.
    parallax: f32,
}

const BACKDROPS: [Backdrop; 2] = [
    Backdrop { sheet: Sheet::Far, layer: Layer::FarBackdrop, parallax: 0.25 },
    Backdrop { sheet: Sheet::Near, layer: Layer::NearBackdrop, parallax: 0.5 },
];

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, cover_view.in_set(ViewSystems::Animate));
}

/// Its top-left corner, within its layer.
#[derive(Component)]
struct BackdropTile(Pixel);

fn cover_view(
    mut commands: Commands,
    mut tiles: Query<(Entity, &BackdropTile, &Look, &mut DrawnAt)>,
    scenery: Single<Entity, With<Scenery>>,
    camera: Single<&FollowCamera>,
    course: Res<CurrentCourse>,
) {
    let view = camera.view();
    for Backdrop { sheet, layer, parallax } in BACKDROPS {
        let cel = sheet.cel(course.level.theme() as usize);
        let (drift, side) = (camera.middle() * (1.0 - parallax), cel.rect().size.width);
        let place = |corner: Pixel| DrawnAt(corner.point() + drift + side as f32 / 2.0);
        let mut missing: Vec<Pixel> =
            squares(level::Rect { at: view.at - Pixel::nearest(drift), ..view }, side).collect();
        for (entity, tile, _, mut drawn) in
            tiles.iter_mut().filter(|(_, _, look, _)| look.layer == layer)
        {
            if let Some(index) = missing.iter().position(|&corner| corner == tile.0) {
                drawn.set_if_neq(place(missing.swap_remove(index)));
            } else {
                commands.entity(entity).despawn();
            }
        }
        for corner in missing {
            let look = Look { repeats: false, ..Look::of(cel, layer) };
            commands.spawn((BackdropTile(corner), look, place(corner), PartOf(*scenery)));
        }
    }
}
