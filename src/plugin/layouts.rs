//! Makes a level from a designer's layout on the task pool.

use bevy_ecs::prelude::*;
use rescue_levels::generate::{LayoutError, LayoutRequest, Progress, Report};
use rescue_levels::level::Level;

use crate::background::work::FromLayout;
use crate::background::{BackgroundTask, Pool};

/// Asks the [`GenerationPlugin`](super::GenerationPlugin) for a level with a layout's rooms and doors.
///
/// ```
/// # use bevy_app::prelude::*;
/// # use bevy_ecs::prelude::*;
/// use rescue_elite::generate::{Layout, LayoutRequest};
/// use rescue_elite::plugin::{GenerationPlugin, LayoutCommand, LayoutUpdate};
///
/// fn receive(mut updates: MessageReader<LayoutUpdate>, mut exit: MessageWriter<AppExit>) {
///     for update in updates.read() {
///         if let LayoutUpdate::Ready { level, .. } = update {
///             assert_eq!(level.plan().map(|plan| plan.graph.room_count()), Some(3));
///             exit.write(AppExit::Success);
///         }
///     }
/// }
///
/// let request = LayoutRequest::new(Layout::parse("graph { gate -- hall -- vault }")?, 1);
/// let mut app = App::new();
/// app.add_plugins((bevy_app::ScheduleRunnerPlugin::default(), GenerationPlugin));
/// app.world_mut().write_message(LayoutCommand::Generate(request));
/// assert!(app.add_systems(Update, receive).run().is_success());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Message, Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LayoutCommand {
    /// Makes this level, in place of any layout's that is not done.
    Generate(LayoutRequest),
    /// A level that is not done fails with [`LayoutError::Cancelled`].
    Cancel,
}

/// News of a layout's level. Each `Generate` ends in one `Ready` or one `Failed`, in the order asked.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum LayoutUpdate {
    /// A stage has begun.
    #[non_exhaustive]
    Progress { progress: Progress },
    #[non_exhaustive]
    Ready { level: Box<Level> },
    #[non_exhaustive]
    Failed { error: LayoutError },
}

pub(super) fn run_layouts(
    mut commands: MessageReader<LayoutCommand>,
    mut updates: MessageWriter<LayoutUpdate>,
    mut running: Local<Option<BackgroundTask<LayoutUpdate>>>,
) {
    for command in commands.read() {
        if running.take().is_some() {
            updates.write(LayoutUpdate::Failed { error: LayoutError::Cancelled });
        }
        if let LayoutCommand::Generate(request) = command {
            let update = |result: Result<Level, LayoutError>| match result {
                Ok(level) => LayoutUpdate::Ready { level: Box::new(level) },
                Err(error) => LayoutUpdate::Failed { error },
            };
            *running =
                Some(BackgroundTask::generate(Pool::Io, FromLayout(request.clone()), update));
        }
    }
    let Some(task) = &mut *running else { return };
    let result = task.poll();
    for report in task.reports() {
        if let Report::Stage(progress) = report {
            updates.write(LayoutUpdate::Progress { progress });
        }
    }
    if let Some(update) = result {
        updates.write(update);
        *running = None;
    }
}

#[cfg(test)]
mod tests {
    use bevy_app::prelude::*;
    use rescue_levels::generate::{Layout, generate_layout};

    use super::*;

    #[test]
    fn a_newer_layout_cancels_the_last_and_gets_progress_and_its_level() {
        let request =
            |seed| LayoutRequest::new(Layout::parse("graph { a -- b -- c }").unwrap(), seed);
        let mut app = App::new();
        app.add_plugins((TaskPoolPlugin::default(), crate::plugin::GenerationPlugin));
        app.world_mut().write_message_batch([1, 2].map(request).map(LayoutCommand::Generate));
        let mut updates = Vec::new();
        while !matches!(
            updates[..],
            [_, .., LayoutUpdate::Ready { .. } | LayoutUpdate::Failed { .. }]
        ) {
            app.update();
            updates.extend(app.world_mut().resource_mut::<Messages<LayoutUpdate>>().drain());
        }
        let [
            LayoutUpdate::Failed { error },
            LayoutUpdate::Progress { .. },
            ..,
            LayoutUpdate::Ready { level },
        ] = &updates[..]
        else {
            panic!("{updates:?}")
        };
        assert_eq!(
            (error, &**level),
            (&LayoutError::Cancelled, &generate_layout(&request(2)).unwrap())
        );
    }
}
