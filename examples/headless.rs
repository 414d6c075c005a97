//! Generates a level and spawns it, with no window.

use bevy_app::{ScheduleRunnerPlugin, prelude::*};
use bevy_ecs::prelude::*;
use rescue_elite::generate::Request;
use rescue_elite::plugin::{
    Bounds, GenerationCommand, GenerationPlugin, GenerationUpdate, LevelObject, LevelRoot,
};

fn main() -> AppExit {
    App::new()
        .add_plugins((ScheduleRunnerPlugin::default(), GenerationPlugin))
        .add_systems(Startup, ask)
        .add_systems(Update, (spawn, list).chain())
        .run()
}

fn ask(mut requests: MessageWriter<GenerationCommand>) -> Result {
    requests.write(GenerationCommand::Generate(Request::standard(42, 8)?));
    Ok(())
}

fn spawn(mut updates: MessageReader<GenerationUpdate>, mut commands: Commands) -> Result {
    for update in updates.read() {
        match update {
            GenerationUpdate::Ready { level, .. } => {
                _ = commands.spawn(LevelRoot::new(level.clone()))
            }
            GenerationUpdate::Failed { error, .. } => return Err(error.clone().into()),
            _ => {}
        }
    }
    Ok(())
}

fn list(objects: Populated<(&LevelObject, &Bounds)>, mut exit: MessageWriter<AppExit>) {
    for (object, bounds) in objects.iter() {
        println!("{} at {}", object.kind.name(), bounds.translation());
    }
    exit.write(AppExit::Success);
}
