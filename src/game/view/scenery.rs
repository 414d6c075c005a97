//! The entity that owns the rock, the backdrop, the landmarks and the darkness. It outlives a restart, so that
//! the rock is not painted again.

use bevy::prelude::*;
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::{self, Pixel};
use rescue_study::LevelId;

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, PartOf};
use super::{Drawing, DrawnAt, FollowCamera, ViewSystems};
use crate::game::session::{Directing, LevelFacts};
use crate::game::sim::CurrentCourse;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, follow_level.after(Directing).before(Drawing))
        .add_systems(Update, add_landmarks.in_set(ViewSystems::Dress))
        .add_systems(Update, raise_curtain.in_set(ViewSystems::Light));
}

#[derive(Component)]
pub(super) struct Scenery {
    level: LevelId,
    /// Whether all the rock in view has been painted.
    pub is_painted: bool,
}

/// Hides a new level until its rock is painted.
#[derive(Component, Default)]
#[require(Look, DrawnAt)]
struct Curtain {
    /// How far the curtain is raised, from 0 to 1.
    raised: f32,
}

/// The corners of the squares of a grid that cover `area`.
pub(super) fn squares(area: level::Rect, side: i32) -> impl Iterator<Item = Pixel> {
    let along = move |from: i32, to: i32| {
        (from.div_euclid(side)..=to.div_euclid(side)).map(move |index| index * side)
    };
    along(area.at.y, area.end().y)
        .flat_map(move |y| along(area.at.x, area.end().x).map(move |x| Pixel::new(x, y)))
}

fn follow_level(
    mut commands: Commands,
    old: Option<Single<(Entity, &Scenery)>>,
    course: Option<Res<CurrentCourse>>,
) {
    let wanted = course.map(|course| course.id);
    if old.as_ref().map(|old| old.1.level) == wanted {
        return;
    }
    if let Some(old) = old {
        commands.entity(old.0).despawn();
    }
    if let Some(level) = wanted {
        commands
            .spawn(Scenery { level, is_painted: false })
            .with_related::<PartOf>(Curtain::default());
    }
}

/// They are dim and the backdrop shows through them, so that none is taken for something to touch.
fn add_landmarks(
    mut commands: Commands,
    scenery: Single<Entity, Added<Scenery>>,
    facts: Res<LevelFacts>,
) {
    for landmark in &facts.landmarks {
        let look =
            Look::of(landmark.cel, Layer::Landmark).colored(Color::srgba(0.6, 0.64, 0.8, 0.5));
        commands.spawn((look, DrawnAt(landmark.centre), Lamp::new(9.0), PartOf(*scenery)));
    }
}

fn raise_curtain(
    curtain: Single<(&mut Curtain, &mut Look, &mut DrawnAt)>,
    scenery: Single<&Scenery>,
    camera: Single<&FollowCamera>,
    time: Res<Time>,
) {
    let (mut curtain, mut look, mut drawn) = curtain.into_inner();
    let view = camera.view();
    if scenery.is_painted || curtain.raised > 0.0 {
        curtain.raised = (curtain.raised + 4.0 * time.delta_secs()).min(1.0);
    }
    let ink = tint(Tint::INK).with_alpha(1.0 - curtain.raised * curtain.raised);
    *look = Look::area(view.size.vector(), Layer::Curtain).colored(ink).shown(curtain.raised < 1.0);
    drawn.0 = view.centre();
}
