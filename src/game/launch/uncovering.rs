//! Draws a resting window again when another has been moved off it. X11 with no compositor does not keep its picture.
//!
//! The engine reports that as it does the frames that it asks for itself, so this listens on a connection of its own.

use std::error::Error;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::winit::{EventLoopProxyWrapper, WINIT_WINDOWS};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask};

use super::rest::draw_again;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, listen);
}

fn listen(event_loop: Res<EventLoopProxyWrapper>, _: NonSendMarker) {
    let Some(window) = WINIT_WINDOWS.with_borrow(|all| all.windows.keys().next().copied()) else {
        return;
    };
    let event_loop = (**event_loop).clone();
    // The thread ends with an error when the display is closed, and the game then ends too.
    std::thread::spawn(move || -> Result<(), Box<dyn Error + Send + Sync>> {
        let (display, _) = x11rb::connect(None)?;
        let wanted = ChangeWindowAttributesAux::new().event_mask(EventMask::EXPOSURE);
        display.change_window_attributes(u64::from(window) as u32, &wanted)?.check()?;
        loop {
            display.wait_for_event()?;
            draw_again(&event_loop);
        }
    });
}
