//! Turns a level into entities, and takes them away again.

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::level::hazards::Hazard;
use rescue_levels::level::measures::FUEL_SECONDS;
use rescue_levels::level::{ObjectId, Role, TilePos};

use super::breakable::BreakableWall;
use super::contacts::Contacts;
use super::gun::Gun;
use super::hull::Blown;
use super::position::PatrolLine;
use super::rooms::CurrentRoom;
use super::{
    Button, Collapse, Course, CurrentCourse, CurrentSwitches, Cycle, Enemy, Exit, Facing,
    FlightState, Fuel, FuelPad, Gate, Health, Heart, Hull, InLevel, LastUse, LevelObject,
    LevelSpawned, Obstacles, Person, Position, Rules, Socket, gates, physics,
};

/// Starts a flight of `course`, in place of any level that is spawned.
pub fn spawn_level(world: &mut World, course: Arc<Course>, rules: Rules) {
    despawn_level(world);
    let mut commands = world.commands();
    commands.spawn(physics::context());
    commands.spawn(helicopter(&course, rules));
    physics::register(&mut commands);
    course.wall.spawn(&mut commands);
    for (index, plan) in course.gates.iter().enumerate() {
        let wall = plan.wall.spawn(&mut commands);
        commands.spawn(Gate { index, is_open: false, wall });
    }
    let breakable = BreakableWall::spawn(&mut commands, &course.obstacles);
    for id in course.level.ids(|_| true) {
        spawn_object(&mut commands, &course, id);
    }
    commands.insert_resource(breakable);
    commands.insert_resource(course.obstacles.clone());
    let switches = course.level.first_switches();
    commands.insert_resource(CurrentCourse(course));
    commands.insert_resource(rules);
    commands.insert_resource(if rules.stakes.collapse { Collapse::Due } else { Collapse::Never });
    commands.insert_resource(FlightState::default());
    commands.insert_resource(CurrentSwitches(switches));
    commands.insert_resource(LastUse::default());
    if switches.held().is_some() {
        commands.run_system_cached(gates::open_and_shut);
    }
    commands.write_message(LevelSpawned);
    world.flush();
}

pub fn despawn_level(world: &mut World) {
    let entities: Vec<Entity> =
        world.query_filtered::<Entity, With<InLevel>>().iter(world).collect();
    for entity in entities {
        world.despawn(entity);
    }
    world.remove_resource::<CurrentCourse>();
    world.remove_resource::<Obstacles>();
}

fn helicopter(course: &Course, rules: Rules) -> impl Bundle {
    let at = course.level.start().centre();
    let middle = course.level.frame().bounds().pixels().centre();
    (
        Hull::LANDED,
        Position::new(at),
        Facing(if at.x < middle.x { 1.0 } else { -1.0 }),
        rules.stakes.hit_points.map_or(Health::FULL, Health::with),
        Fuel(FUEL_SECONDS),
        Gun::default(),
        Contacts::default(),
        Blown::default(),
        CurrentRoom(course.rooms.room(TilePos::containing(at))),
        physics::hull_body(at),
    )
}

fn spawn_object(commands: &mut Commands, course: &Course, id: ObjectId) {
    let object = course.level.object(id);
    let moving = (Position::new(object.centre()), Facing(1.0), PatrolLine(course.patrols[id.0]));
    let mut entity = commands.spawn(LevelObject(id));
    match object.kind.role() {
        // A platform needs no entity here, as it is part of the rock's collider.
        Role::Platform => return,
        // A draft needs no entity here, as the course holds its wind.
        Role::Draft(_) => return,
        Role::Hazard(spec, _) => {
            entity.insert(Cycle { hazard: Hazard { id, object: *object, spec }, beat: None })
        }
        Role::Socket(color) => entity.insert(Socket::new(color, &course.level, id)),
        Role::Button(color) => entity.insert(Button(color)),
        Role::FuelPad => entity.insert(FuelPad),
        Role::Heart => entity.insert(Heart),
        Role::Exit => entity.insert(Exit),
        Role::Person => entity.insert((Person, moving)),
        Role::Enemy(spec) => {
            entity.insert((Enemy::new(object.kind, spec, object.centre()), moving))
        }
    };
}
