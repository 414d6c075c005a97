//! Drafts, which carry the hull one way.

use bevy::prelude::*;
use bevy_rapier2d::prelude::Velocity;
use rescue_levels::level::measures::DRAFT_SPEED;
use rescue_study::play::EventKind;

use super::hull::{Blown, Landing, apply_thrust};
use super::{CurrentCourse, Hull, Position, SimEvent, SimStep, SimSystems, is_scripted};

/// The most speed across the wind. With more, the hull could slide up a slope against the wind.
const SIDEWAYS_SPEED: f32 = DRAFT_SPEED / 2.0;
/// A hull that flies against a draft gets less than this far into it.
const REBUFF_DEPTH: f32 = 5.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        SimStep,
        (
            blow.in_set(SimSystems::Thrust).after(apply_thrust),
            note_crossing
                .in_set(SimSystems::Hull)
                .after(Landing)
                .before(super::rooms::enter_room)
                .run_if(not(is_scripted)),
        ),
    );
}

fn blow(
    hull: Single<(&mut Hull, &mut Velocity, &mut Blown, &Position)>,
    course: Res<CurrentCourse>,
) {
    let (mut hull, mut body, mut blown, position) = hull.into_inner();
    blown.wind = course
        .winds
        .iter()
        .copied()
        .find(|wind| wind.holds(course.level.frame(), position.current));
    if let Some(ahead) = blown.wind.map(|wind| wind.towards.vector()) {
        let across = body.linear.dot(ahead.perp()).clamp(-SIDEWAYS_SPEED, SIDEWAYS_SPEED);
        body.linear = ahead * body.linear.dot(ahead).max(DRAFT_SPEED) + ahead.perp() * across;
        hull.set_velocity(body.linear);
    }
}

fn note_crossing(
    hull: Single<(&mut Blown, &Position)>,
    course: Res<CurrentCourse>,
    mut events: MessageWriter<SimEvent>,
) {
    let (mut blown, &Position { current: at, .. }) = hull.into_inner();
    let frame = course.level.frame();
    for left in blown.crossing.extract_if(.., |wind| !wind.holds(frame, at)) {
        if left.still_to_go(frame, at) <= 0.0 {
            events.write(SimEvent(EventKind::Draft { object: left.object }));
        }
    }
    for &wind in &course.winds {
        let is_new = blown.crossing.iter().all(|known| known.object != wind.object);
        if is_new && wind.holds(frame, at) && wind.still_to_go(frame, at) > REBUFF_DEPTH {
            blown.crossing.push(wind);
        }
    }
}
