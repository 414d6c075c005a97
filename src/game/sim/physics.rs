//! The one adapter to rapier: a hull among fixed walls, in a Bevy world of its own.
//!
//! That world is stepped by hand, so the sim needs no window and knows nothing of frames.

use bevy::prelude::*;
use bevy::tasks::{ComputeTaskPool, TaskPool};
use bevy_rapier2d::prelude::*;

use super::STEP;
use super::outline::Segment;
use crate::game::background::keep_to_one_thread;
use crate::level::Frame;
use crate::level::measures::{HULL, TILE};

/// The hull's corners are rounded by this much, so that a clipped corner deflects it.
pub const HULL_ROUNDING: f32 = 3.0;
/// Rapier's tolerances are shares of this length.
const PIXELS_PER_METRE: f32 = 16.0;

/// Something fixed that stops the hull. Copies share their data.
#[derive(Clone)]
pub struct Wall(Option<Collider>);

impl Wall {
    pub fn new(segments: &[Segment], frame: Frame) -> Self {
        let width = (frame.width * TILE) as f32;
        let shifts: &[f32] = if frame.wraps { &[-width, 0.0, width] } else { &[0.0] };
        let ends = |&shift: &f32| {
            segments.iter().flat_map(move |s| [s.from, s.to].map(|end| end + Vec2::X * shift))
        };
        let vertices: Vec<Vec2> = shifts.iter().flat_map(ends).collect();
        let indices =
            (0..vertices.len() as u32 / 2).map(|index| [2 * index, 2 * index + 1]).collect();
        Self((!vertices.is_empty()).then(|| Collider::polyline(vertices, Some(indices))))
    }
}

/// A wall that has been put into the world.
#[derive(Clone, Copy)]
pub struct WallId(Entity);

/// Where a body is and how it moves, in pixels and pixels a second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub at: Vec2,
    pub velocity: Vec2,
}

pub struct Physics {
    world: World,
    hull: Entity,
}

impl Physics {
    pub fn new(start: Vec2) -> Self {
        ComputeTaskPool::get_or_init(TaskPool::default);
        let mut app = App::new();
        app.insert_resource(TimestepMode::Fixed { dt: STEP, substeps: 1 })
            .init_resource::<Time>()
            .add_plugins((
                TransformPlugin,
                RapierPhysicsPlugin::<NoUserData>::pixels_per_meter(PIXELS_PER_METRE)
                    .in_fixed_schedule(),
            ));
        keep_to_one_thread(&mut app);
        let mut world = std::mem::take(app.world_mut());
        world.run_schedule(PreStartup);
        // This takes milliseconds, and would otherwise fall in the first frame of flight.
        world.schedule_scope(FixedUpdate, |world, schedule| _ = schedule.initialize(world));
        let core = HULL.vector() / 2.0 - HULL_ROUNDING;
        let hull = world.spawn((
            RigidBody::Dynamic,
            Collider::round_cuboid(core.x, core.y, HULL_ROUNDING),
            Friction { coefficient: 0.0, combine_rule: CoefficientCombineRule::Min },
            LockedAxes::ROTATION_LOCKED,
            GravityScale(0.0),
            Sleeping::disabled(),
            // Contacts are found a step ahead, so the hull stops at a wall and not inside it.
            SoftCcd { prediction: TILE as f32 },
            Velocity::zero(),
            Transform::from_translation(start.extend(0.0)),
        ));
        Self { hull: hull.id(), world }
    }

    pub fn add(&mut self, wall: &Wall) -> Option<WallId> {
        wall.0
            .clone()
            .map(|collider| WallId(self.world.spawn((collider, Transform::IDENTITY)).id()))
    }

    pub fn remove(&mut self, wall: Option<WallId>) {
        wall.into_iter().for_each(|WallId(entity)| _ = self.world.despawn(entity));
    }

    /// Moves the hull for one tick, and returns what the walls left of its motion.
    pub fn step(&mut self, motion: Motion) -> Motion {
        let mut hull = self.world.entity_mut(self.hull);
        hull.insert(Velocity::linear(motion.velocity));
        if let Some(mut transform) = hull.get_mut::<Transform>() {
            transform.set_if_neq(Transform::from_translation(motion.at.extend(0.0)));
        }
        self.world.run_schedule(FixedUpdate);
        self.world.clear_trackers();
        let hull = self.world.entity(self.hull);
        Motion {
            at: hull
                .get::<Transform>()
                .map_or(motion.at, |transform| transform.translation.truncate()),
            velocity: hull.get::<Velocity>().map_or(Vec2::ZERO, |velocity| velocity.linear),
        }
    }
}
