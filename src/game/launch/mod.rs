//! Puts the game's plugins together, and opens its window.

use std::path::PathBuf;

use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::WgpuSettings;
use bevy::window::WindowResizeConstraints;
use bevy_egui::EguiPlugin;

use super::executor::keep_to_one_thread;
use super::generation::GenerationPlugin;
use super::input::Layout;
use super::profile::{Notice, Store};
use super::session::{Mission, Order, Predictor, RunningStudy};
use super::states::{Home, Screen};
use super::{host, input, profile, session, sim, states, telemetry, ui, view};
use crate::difficulty::{Aim, Model};
use crate::generate::Request;
use crate::level::Level;
use crate::storage;
use crate::study::protocol::Study;
use crate::study::{Attempt, PlayedLevel};

/// What the game shows first.
pub enum Opening {
    Title,
    Request(Request),
    Aim(Aim),
    Editor(ui::EditorSource),
    File {
        level: Box<Level>,
        path: PathBuf,
    },
    Study {
        study: Study,
        fonts: ui::Typefaces,
    },
    Watch {
        played: Box<PlayedLevel>,
        attempt: Attempt,
        /// What could not be read of the log.
        loss: Option<String>,
    },
}

pub struct Launch {
    pub opening: Opening,
    pub model: Model,
    pub data_dir: Option<PathBuf>,
    /// Where heatmaps come from, in place of the player's own logs.
    pub logs: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub enum LaunchError {
    #[error(
        "there is no display to open the game on ({0}). These commands work without one: \
         generate, convert, check, render, graphs, playtest, replay, report, experiment, difficulty and remix"
    )]
    NoDisplay(String),
    #[error(
        "there is no graphics adapter to draw the game with. Install your graphics card's Vulkan \
     driver, or Mesa's software one (on Debian and Ubuntu, the package mesa-vulkan-drivers)"
    )]
    NoAdapter,
    #[error("this system has no data folder for the game; name one with --data-dir")]
    NoDataFolder,
    #[error("the game stopped with an error")]
    Stopped,
}

impl Launch {
    pub fn run(self) -> Result<(), LaunchError> {
        let layout = find_display()?;
        let folder =
            self.data_dir.or_else(storage::data_folder).ok_or(LaunchError::NoDataFolder)?;
        find_adapter().ok_or(LaunchError::NoAdapter)?;
        let mut app = App::new();
        app.add_plugins(engine());
        add_game(&mut app, folder, self.opening);
        app.insert_resource(Predictor(self.model.into())).insert_resource(layout);
        app.world_mut().resource_mut::<ui::Heat>().choice.folder = self.logs;
        if app.run().is_success() { Ok(()) } else { Err(LaunchError::Stopped) }
    }
}

/// Bevy panics if it cannot open a window, so the display is tried first. It names the keys too.
#[cfg(target_os = "linux")]
fn find_display() -> Result<Layout, LaunchError> {
    match std::env::var("DISPLAY").unwrap_or_default().as_str() {
        "" => Err(LaunchError::NoDisplay("DISPLAY is not set".to_owned())),
        name => x11rb::connect(None)
            .map(|(display, _)| Layout::of_display(&display))
            .map_err(|error| LaunchError::NoDisplay(format!("DISPLAY is {name}: {error}"))),
    }
}

#[cfg(not(target_os = "linux"))]
fn find_display() -> Result<Layout, LaunchError> {
    Ok(Layout::default())
}

/// Bevy panics if it finds none.
fn find_adapter() -> Option<()> {
    let backends = WgpuSettings::default().backends?;
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    bevy::tasks::block_on(instance.request_adapter(&default())).ok().map(drop)
}

pub(super) fn engine() -> bevy::app::PluginGroupBuilder {
    let window = Window {
        title: "Rescue Elite".to_owned(),
        resolution: UVec2::new(1280, 720).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 480.0,
            min_height: 270.0,
            ..default()
        },
        ..default()
    };
    DefaultPlugins
        .set(WindowPlugin {
            primary_window: Some(window),
            close_when_requested: false,
            ..default()
        })
        .set(ImagePlugin::default_nearest())
        // Shaders would otherwise wait on the generator's pool, and a slow first level leave the window black.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .set(LogPlugin { level: bevy::log::Level::ERROR, ..default() })
}

pub(super) fn add_game(app: &mut App, folder: PathBuf, opening: Opening) {
    app.insert_resource(Store::new(folder)).add_plugins((
        EguiPlugin::default(),
        GenerationPlugin,
        host::plugin,
        input::plugin,
        profile::plugin,
        states::plugin,
        sim::plugin,
        telemetry::plugin,
        session::plugin,
        view::plugin,
        ui::plugin,
    ));
    app.configure_sets(Update, (ui::Hotkeys, session::Directing, view::Drawing).chain());
    keep_to_one_thread(app);
    let order = match opening {
        Opening::Title => return,
        Opening::Editor(source) => {
            app.world_mut().write_message(ui::OpenEditor(source));
            return;
        }
        Opening::Aim(aim) => Order::Fly(Mission::Aimed(aim)),
        Opening::Study { study, fonts } => {
            app.insert_resource(fonts);
            app.insert_resource(RunningStudy::new(study)).insert_resource(Home(Screen::Study));
            app.insert_resource(NextState::Pending(Screen::Study));
            return;
        }
        Opening::Watch { played, attempt, loss } => {
            app.world_mut().write_message_batch(loss.map(Notice::Trouble));
            Order::Fly(Mission::Watch { played: played.into(), attempt: attempt.into() })
        }
        Opening::Request(request) => Order::Fly(Mission::Custom(request)),
        Opening::File { level, path } => {
            Order::Fly(Mission::File { path, read: Some(level.into()) })
        }
    };
    app.world_mut().write_message(order);
}
