//! Opens the game in a window of the desktop's.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::render::settings::WgpuSettings;

use super::{Opening, add_game, engine};
use crate::difficulty::Model;
use crate::game::input::Layout;
use crate::game::session::Predictor;
use crate::game::ui;
use crate::storage;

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
         generate, convert, check, render, graphs, playtest, replay, serve, report, experiment, difficulty and remix"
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
        app.add_plugins(engine(window()));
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
            // It stays open, since a bare X server resets when its last client leaves.
            .map(|(display, _)| Layout::of_display(&*std::mem::ManuallyDrop::new(display)))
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

pub(in crate::game) fn window() -> Window {
    Window {
        resolution: UVec2::new(1280, 720).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 360.0,
            min_height: 270.0,
            ..default()
        },
        ..default()
    }
}
