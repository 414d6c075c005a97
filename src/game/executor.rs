//! Chooses how schedules are run.

use bevy::app::App;
use bevy::ecs::schedule::{Schedules, SingleThreadedExecutor};

/// Runs every schedule on one thread. Our systems are too small to gain from more, and a frame would have
/// to wait whenever a background task held another thread's core.
pub(super) fn keep_to_one_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}
