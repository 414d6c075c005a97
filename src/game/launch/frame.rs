//! What the desktop puts round the game: the window's icon, and the menu of macOS.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::winit::WINIT_WINDOWS;
use winit::window::Icon;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, set_icon);
    #[cfg(target_os = "macos")]
    app.add_systems(Startup, |_: NonSendMarker| _ = quit_by_closing());
}

fn set_icon(_: NonSendMarker) -> Result {
    let image = image::load_from_memory(include_bytes!("../../../assets/icon.png"))?.into_rgba8();
    let icon = Icon::from_rgba(image.to_vec(), image.width(), image.height())?;
    WINIT_WINDOWS.with_borrow(|all| {
        all.windows.values().for_each(|window| window.set_window_icon(Some(icon.clone())));
    });
    Ok(())
}

/// Quit, and so Cmd Q, would end the process with no further frame. This makes it close the window instead,
/// which saves first and asks about unsaved edits.
#[cfg(target_os = "macos")]
fn quit_by_closing() -> Option<()> {
    use objc2::sel;

    let application =
        objc2_app_kit::NSApplication::sharedApplication(objc2_foundation::MainThreadMarker::new()?);
    let windows = application.windows();
    // SAFETY: this is the main thread, and a window answers to `performClose:`.
    unsafe {
        let items = application.mainMenu()?.itemAtIndex(0)?.submenu()?.itemArray();
        let quit = items.last().filter(|item| item.action() == Some(sel!(terminate:)))?;
        quit.setTarget(Some(windows.first()?));
        quit.setAction(Some(sel!(performClose:)));
    }
    Some(())
}
