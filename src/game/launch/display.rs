//! Finds Linux's display. Bevy panics if it cannot open a window, so the display is tried first.

use std::env;

use bevy::app::App;
use wayland_client::Connection;

use crate::game::host::{NoDrops, NoOcclusion};

const WAYLAND: &str = "WAYLAND_DISPLAY";

/// Tells the game what its display cannot do. The error says why there is no display.
pub(super) fn prepare(app: &mut App) -> Result<(), String> {
    find_display()?;
    if is_wayland() {
        app.insert_resource(NoDrops).insert_resource(NoOcclusion);
    } else {
        app.add_plugins(super::uncovering::plugin);
    }
    Ok(())
}

/// Whether the window will use Wayland. It is valid only after [`find_display`] has run.
fn is_wayland() -> bool {
    [WAYLAND, "WAYLAND_SOCKET"]
        .iter()
        .any(|variable| env::var(variable).is_ok_and(|name| !name.is_empty()))
}

/// Wayland comes before X11, as it does for the window.
fn find_display() -> Result<(), String> {
    let named = |variable: &str| env::var(variable).ok().filter(|name| !name.is_empty());
    // Such a socket can be opened only once, so it is left for the window and not tested here.
    if named("WAYLAND_SOCKET").is_some() {
        return Ok(());
    }
    let no_wayland = match named(WAYLAND).map(|name| (name, Connection::connect_to_env())) {
        Some((_, Ok(_))) => return Ok(()),
        Some((name, Err(error))) => {
            // SAFETY: the engine has not started, so no C library is reading the environment.
            unsafe { env::remove_var(WAYLAND) };
            format!("{WAYLAND} is {name}: {error}")
        }
        None => format!("{WAYLAND} is not set"),
    };
    let name = named("DISPLAY").ok_or_else(|| format!("{no_wayland}, and DISPLAY is not set"))?;
    let (display, _) = x11rb::connect(None)
        .map_err(|error| format!("{no_wayland}, and DISPLAY is {name}: {error}"))?;
    // The connection stays open, since a bare X server resets when its last client leaves.
    std::mem::forget(display);
    Ok(())
}
