//! The plugin that runs the generator on the task pool, so that no frame waits for it.

#[cfg(test)]
mod tests;

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
use rescue_levels::generate::{GenerateError, Progress, Report, Request};
use rescue_levels::graph::SearchProgress;
use rescue_levels::level::Level;

use super::layouts::{LayoutCommand, LayoutUpdate, run_layouts};
pub use crate::background::work::StageTiming;
use crate::background::work::{Generate, Generated};
use crate::background::{BackgroundTask, Pool};

/// Answers [`GenerationCommand`]s with [`GenerationUpdate`]s and [`LayoutCommand`]s with
/// [`LayoutUpdate`]s, and gives each [`LevelRoot`](super::LevelRoot) its children.
///
/// ```
/// # use bevy_app::{ScheduleRunnerPlugin, prelude::*};
/// # use bevy_ecs::prelude::*;
/// use rescue_elite::plugin::{GenerationCommand, GenerationPlugin, GenerationUpdate};
/// use rescue_elite::generate::Request;
///
/// fn ask(mut commands: MessageWriter<GenerationCommand>) -> Result {
///     let request = Request::new(42, 6, 2)?;
///     commands.write(GenerationCommand::Generate(request));
///     commands.write(GenerationCommand::Prefetch(request.later(1)));
///     Ok(())
/// }
///
/// fn receive(mut updates: MessageReader<GenerationUpdate>, mut exit: MessageWriter<AppExit>) {
///     for update in updates.read() {
///         match update {
///             GenerationUpdate::Progress { progress, .. } => println!("{}", progress.stage),
///             GenerationUpdate::Ready { level, .. } => {
///                 println!("{} tiles wide", level.terrain().width());
///                 exit.write(AppExit::Success);
///             }
///             GenerationUpdate::Failed { error, .. } => panic!("{error}"),
///             _ => {}
///         }
///     }
/// }
///
/// let exit = App::new()
///     .add_plugins((ScheduleRunnerPlugin::default(), GenerationPlugin))
///     .add_systems(Startup, ask)
///     .add_systems(Update, receive)
///     .run();
/// assert!(exit.is_success());
/// ```
pub struct GenerationPlugin;

impl Plugin for GenerationPlugin {
    fn build(&self, app: &mut App) {
        app.add_message::<GenerationCommand>()
            .add_message::<GenerationUpdate>()
            .add_message::<LayoutCommand>()
            .add_message::<LayoutUpdate>()
            .init_resource::<GenerationQueue>()
            .add_observer(super::spawning::spawn_parts)
            .add_observer(super::switches::touch)
            .add_observer(super::switches::mark_parts)
            .add_systems(PreUpdate, (take_commands, run_generator, run_layouts).chain());
    }
}

/// What to ask of the [`GenerationPlugin`].
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerationCommand {
    /// Makes this level, in place of any that was asked for and is not done.
    Generate(Request),
    /// Makes this level once nothing else is wanted, and keeps it until `Generate` asks for it.
    Prefetch(Request),
    /// Drops the wanted level and the prefetched one. A wanted level fails with [`GenerateError::Cancelled`].
    Cancel,
}

/// News of a level that was asked for. Each ends in one `Ready` or one `Failed`.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum GenerationUpdate {
    /// A stage has begun. A level that was prefetched reports none.
    #[non_exhaustive]
    Progress { request: Request, progress: Progress },
    /// A long search for the room graph is under way. `failed` counts the searches that gave up before it.
    #[non_exhaustive]
    Searching { request: Request, progress: SearchProgress, failed: u32 },
    #[non_exhaustive]
    Ready { request: Request, level: Box<Level>, timings: Vec<StageTiming> },
    #[non_exhaustive]
    Failed { request: Request, error: GenerateError },
}

/// The pool may have a single thread, so one level is made at a time and a wanted level displaces a prefetch.
#[derive(Resource, Default)]
struct GenerationQueue {
    wanted: Option<Request>,
    next: Option<Request>,
    running: Option<Running>,
    finished: Option<Finished>,
}

struct Finished {
    request: Request,
    update: GenerationUpdate,
}

struct Running {
    request: Request,
    task: BackgroundTask<GenerationUpdate>,
}

impl Running {
    fn start(request: Request) -> Self {
        let update = move |result: Result<Generated, GenerateError>| match result {
            Ok(Generated { level, timings }) => {
                GenerationUpdate::Ready { request, level: Box::new(level), timings }
            }
            Err(error) => GenerationUpdate::Failed { request, error },
        };
        Self { request, task: BackgroundTask::generate(Pool::Compute, Generate(request), update) }
    }
}

fn take_commands(
    mut commands: MessageReader<GenerationCommand>,
    mut updates: MessageWriter<GenerationUpdate>,
    mut queue: ResMut<GenerationQueue>,
) {
    for &command in commands.read() {
        let dropped = match command {
            GenerationCommand::Generate(request) => {
                queue.wanted.replace(request).filter(|&old| old != request)
            }
            GenerationCommand::Prefetch(request) => {
                queue.next = Some(request);
                None
            }
            GenerationCommand::Cancel => {
                queue.next = None;
                queue.wanted.take()
            }
        };
        if let Some(request) = dropped {
            updates.write(GenerationUpdate::Failed { request, error: GenerateError::Cancelled });
        }
    }
}

fn run_generator(mut updates: MessageWriter<GenerationUpdate>, mut queue: ResMut<GenerationQueue>) {
    let GenerationQueue { wanted, next, running, finished } = &mut *queue;
    if let Some(Running { request, task }) = running {
        let request = *request;
        let update = task.poll();
        if *wanted == Some(request) {
            updates.write_batch(task.reports().into_iter().map(|report| match report {
                Report::Stage(progress) => GenerationUpdate::Progress { request, progress },
                Report::Search { progress, failed } => {
                    GenerationUpdate::Searching { request, progress, failed }
                }
            }));
        }
        if let Some(update) = update {
            *running = None;
            *finished = Some(Finished { request, update });
        }
    }
    if let Some(Finished { request, update }) =
        finished.take_if(|done| *wanted == Some(done.request))
    {
        updates.write(update);
        *wanted = None;
        *next = next.filter(|&next| next != request);
    }
    let due =
        wanted.or(next.filter(|&next| finished.as_ref().is_none_or(|done| done.request != next)));
    if running.as_ref().map(|running| running.request) != due {
        // The old task is dropped first, because the pool may have only one thread.
        *running = None;
        *running = due.map(Running::start);
    }
}
