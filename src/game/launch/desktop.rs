//! Opens the game in a window of the desktop's.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::render::settings::{Backends, WgpuSettings};
use bevy::tasks::block_on;
use rescue_levels::difficulty::Model;

use super::{Opening, add_game, engine};
use crate::game::session::Predictor;
use crate::game::ui;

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
         generate, convert, check, solve, render, graphs, playtest, replay, serve, report, experiment, difficulty and remix"
    )]
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    NoDisplay(String),
    #[error(
        "there is no graphics adapter to draw the game with. Update your graphics card's driver. \
         On Linux it must have Vulkan (on Debian and Ubuntu, the package mesa-vulkan-drivers)"
    )]
    NoAdapter,
    #[error("this system has no data folder for the game; name one with --data-dir")]
    NoDataFolder,
    #[error("the game stopped with an error")]
    Stopped,
}

impl Launch {
    pub fn run(self) -> Result<(), LaunchError> {
        let mut app = App::new();
        #[cfg(target_os = "linux")]
        super::display::prepare(&mut app).map_err(LaunchError::NoDisplay)?;
        let folder = self.data_dir.or_else(data_folder).ok_or(LaunchError::NoDataFolder)?;
        let graphics = find_graphics().ok_or(LaunchError::NoAdapter)?;
        app.add_plugins((engine(window(), graphics), super::frame::plugin));
        add_game(&mut app, folder, self.opening);
        app.insert_resource(Predictor(self.model.into()));
        app.world_mut().resource_mut::<ui::Heat>().choice.folder = self.logs;
        if app.run().is_success() { Ok(()) } else { Err(LaunchError::Stopped) }
    }
}

/// Where this platform keeps a program's data.
fn data_folder() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "rescue-elite")?;
    Some(folders.data_dir().to_owned())
}

/// Finds a graphics adapter that works. Bevy would panic if there were none, or if it could not open the one
/// that it prefers. Under Wine, for example, Direct3D fails and Vulkan works.
fn find_graphics() -> Option<WgpuSettings> {
    let usual = WgpuSettings::default();
    let opens = |&backends: &Backends| {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            flags: usual.instance_flags,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let wanted =
            wgpu::RequestAdapterOptions { power_preference: usual.power_preference, ..default() };
        block_on(instance.request_adapter(&wanted)).is_ok_and(|adapter| {
            // This asks for the adapter's own limits, as Bevy does. The default limits are too high for a small
            // computer.
            let device = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..default() };
            block_on(adapter.request_device(&device)).is_ok()
        })
    };
    let all = usual.backends?;
    let backends = [all, all & Backends::VULKAN].into_iter().find(opens)?;
    Some(WgpuSettings { backends: Some(backends), ..usual })
}

pub(in crate::game) fn window() -> Window {
    Window {
        name: Some("rescue-elite".to_owned()),
        resolution: UVec2::new(1280, 720).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 360.0,
            min_height: 270.0,
            ..default()
        },
        ..default()
    }
}
