//! Puts the game's plugins together, and opens its window.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
pub mod desktop;
#[cfg(target_os = "linux")]
mod display;
#[cfg(not(target_family = "wasm"))]
mod frame;
mod rest;
#[cfg(target_os = "linux")]
mod uncovering;

use std::path::PathBuf;

use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::WgpuSettings;
use bevy_egui::EguiPlugin;
use rescue_levels::difficulty::Aim;
use rescue_levels::generate::Request;
use rescue_levels::level::Level;
use rescue_study::{Attempt, PlayedLevel};

use super::executor::keep_to_one_thread;
use super::modes::study::RunningStudy;
use super::profile::{Notice, Store};
use super::session::{Mission, Order};
use super::states::Loading;
use super::{host, input, modes, profile, session, sim, states, telemetry, title, ui, view};
use crate::plugin::GenerationPlugin;

/// What the game shows first.
#[cfg_attr(target_family = "wasm", allow(dead_code))]
pub enum Opening {
    Title,
    Request(Request),
    /// A cave from a link.
    #[cfg(target_family = "wasm")]
    Shared(Box<Level>),
    Aim(Aim),
    Editor(ui::EditorSource),
    File {
        level: Box<Level>,
        path: PathBuf,
    },
    Study {
        running: Box<RunningStudy>,
        fonts: ui::Typefaces,
    },
    Watch {
        played: Box<PlayedLevel>,
        attempt: Box<Attempt>,
        /// What could not be read of the log.
        loss: Option<String>,
    },
}

impl Opening {
    #[cfg(not(target_family = "wasm"))]
    pub fn study(study: rescue_study::protocol::Study, fonts: ui::Typefaces) -> Self {
        Self::Study { running: RunningStudy::new(study, &default()).into(), fonts }
    }
}

pub(super) fn engine(window: Window, graphics: WgpuSettings) -> bevy::app::PluginGroupBuilder {
    let window = Window { title: "Rescue Elite".to_owned(), ..window };
    DefaultPlugins
        .set(WindowPlugin {
            primary_window: Some(window),
            close_when_requested: false,
            ..default()
        })
        .set(ImagePlugin::default_nearest())
        // Otherwise shaders are compiled on the generator's pool, and the window stays black while a slow first
        // level is made.
        .set(RenderPlugin {
            render_creation: graphics.into(),
            synchronous_pipeline_compilation: true,
            ..default()
        })
        // Wayland's title bar calls it an error if the desktop names no color scheme.
        .set(LogPlugin {
            level: bevy::log::Level::ERROR,
            filter: "sctk_adwaita=off".to_owned(),
            ..default()
        })
}

pub(super) fn add_game(app: &mut App, folder: PathBuf, opening: Opening) {
    if let Opening::Study { running, .. } = &opening {
        RunningStudy::clone(running).open_in(app);
    }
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
        modes::plugin,
        title::plugin,
        rest::plugin,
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
        Opening::Study { fonts, .. } => {
            app.insert_resource(fonts);
            return;
        }
        Opening::Watch { played, attempt, loss } => {
            app.world_mut().write_message_batch(loss.map(Notice::Trouble));
            Order::Fly(Mission::Watch { played: played.into(), attempt: attempt.into() })
        }
        Opening::Request(request) => {
            // The first frame would otherwise be spent on the title.
            app.insert_resource(NextState::Pending(Loading::Generating));
            Order::Fly(Mission::Custom(request))
        }
        #[cfg(target_family = "wasm")]
        Opening::Shared(level) => {
            app.insert_resource(NextState::Pending(Loading::Preparing));
            Order::Fly(Mission::shared(*level))
        }
        Opening::File { level, path } => {
            Order::Fly(Mission::File { path, read: Some(level.into()) })
        }
    };
    app.world_mut().write_message(order);
}
