//! Chooses how schedules are run.

use bevy::app::App;
use bevy::ecs::schedule::{Schedules, SingleThreadedExecutor};

/// Our systems are too small to gain from other threads, and a frame would wait for any of those
/// that a background task had taken the core from.
pub(super) fn keep_to_one_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}
