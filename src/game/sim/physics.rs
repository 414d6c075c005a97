//! Runs rapier: a hull among fixed walls.

use bevy::prelude::*;
use bevy_rapier2d::plugin::{RapierContextInitialization, RapierTransformPropagateSet, systems};
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::dynamics::IntegrationParameters;
use rescue_levels::level::measures::{HULL, TILE};

use super::{Hull, InLevel, Position, STEP, SimStep, SimSystems};

/// The hull's corners are rounded by this much, so that a clipped corner deflects it.
const HULL_ROUNDING: f32 = 3.0;
/// Rapier's tolerances are shares of this length.
const PIXELS_PER_METRE: f32 = 16.0;

pub(super) fn plugin(app: &mut App) {
    let rapier = RapierPhysicsPlugin::<NoUserData>::default()
        .with_custom_initialization(RapierContextInitialization::NoAutomaticRapierContext)
        .in_schedule(SimStep);
    app.insert_resource(TimestepMode::Fixed { dt: STEP, substeps: 1 })
        .init_resource::<Time>()
        .add_plugins(rapier)
        .configure_sets(
            SimStep,
            (PhysicsSet::SyncBackend, PhysicsSet::StepSimulation, PhysicsSet::Writeback)
                .in_set(SimSystems::Physics),
        )
        // `write_body` sets the one transform that moves, so a tick need not visit every sprite.
        .configure_sets(SimStep, RapierTransformPropagateSet.run_if(|| false))
        .add_systems(
            SimStep,
            (write_body.before(PhysicsSet::SyncBackend), read_body.after(PhysicsSet::Writeback))
                .in_set(SimSystems::Physics),
        );
}

/// Rapier's own state. Each flight has a new one, since contacts kept from the last would change it.
pub(super) fn context() -> impl Bundle {
    let mut simulation = RapierContextSimulation::default();
    simulation.integration_parameters =
        IntegrationParameters { length_unit: PIXELS_PER_METRE, ..default() };
    (simulation, RapierConfiguration::new(PIXELS_PER_METRE), DefaultRapierContext, InLevel)
}

/// Gives rapier the bodies and colliders that have been spawned since the last call. Rapier solves contacts in
/// the order in which it got them. Left to itself it would take them in a query's order, which can vary.
pub(super) fn register(commands: &mut Commands) {
    commands.run_system_cached(systems::init_rigid_bodies);
    commands.run_system_cached(systems::init_colliders);
}

pub(super) fn hull_body(at: Vec2) -> impl Bundle {
    let core = HULL.vector() / 2.0 - HULL_ROUNDING;
    (
        RigidBody::Dynamic,
        Collider::round_cuboid(core.x, core.y, HULL_ROUNDING),
        Friction { coefficient: 0.0, combine_rule: CoefficientCombineRule::Min },
        LockedAxes::ROTATION_LOCKED,
        GravityScale(0.0),
        Sleeping::disabled(),
        // Contacts are found a step ahead, so the hull stops at a wall and not inside it.
        SoftCcd { prediction: TILE as f32 },
        Velocity::zero(),
        Transform::from_translation(at.extend(0.0)),
        GlobalTransform::from_translation(at.extend(0.0)),
    )
}

/// The position differs from the body's only after crossing the seam of a level.
fn write_body(hull: Single<(&Position, &mut Transform, &mut GlobalTransform), With<Hull>>) {
    let (position, mut transform, mut global) = hull.into_inner();
    *transform = Transform::from_translation(position.current.extend(0.0));
    *global = (*transform).into();
}

fn read_body(hull: Single<(&mut Position, &Transform, &Velocity, &mut Hull)>) {
    let (mut position, transform, velocity, mut hull) = hull.into_inner();
    position.current = transform.translation.truncate();
    hull.velocity = velocity.linear;
}
