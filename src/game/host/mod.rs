//! What the game asks of the desktop or the web page that it runs in, and what it is told.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
#[cfg(any(test, target_family = "wasm"))]
mod resolution;
mod scale;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::Theme;
use rescue_study::Platform;

#[cfg(any(test, target_os = "linux"))]
pub use self::desktop::NoOcclusion;
pub use self::scale::Screen;

pub fn plugin(app: &mut App) {
    app.add_message::<HostRequest>()
        .add_message::<Opened>()
        .add_message::<WindowHidden>()
        .add_message::<Pasted>()
        .add_message::<Typed>()
        .add_message::<FormSent>()
        .add_message::<MusicWanted>()
        .add_message::<MusicLoaded>()
        .insert_resource(Resting(false))
        .insert_resource(Waking(false))
        .insert_resource(PixelSize(1));
    #[cfg(target_family = "wasm")]
    app.insert_resource(Host(Platform::Browser)).add_plugins(browser::plugin);
    #[cfg(not(target_family = "wasm"))]
    app.insert_resource(Host(Platform::Desktop)).add_plugins(desktop::plugin);
}

/// The platform that the game runs on. Menus ask this and not `cfg`, so tests on the desktop can check the
/// browser's menus too.
#[derive(Resource)]
pub struct Host(pub Platform);

/// This resource exists if the game's address is worth sharing. That is so in a browser, but not inside another
/// site's frame.
#[derive(Resource)]
pub struct HasLinks;

/// This resource exists under Wayland, where no file can be dropped on the window.
#[derive(Resource)]
pub struct NoDrops;

/// Whether nothing is drawn in this frame, since the picture has not changed.
#[derive(Resource)]
pub struct Resting(pub bool);

/// Whether the game rested just before this frame. The frame's time was then spent on a still picture, and not in flight.
#[derive(Resource)]
pub struct Waking(pub bool);

/// How many of the screen's pixels one of the game's covers along each side. Only a browser makes it more than 1.
#[derive(Resource)]
pub struct PixelSize(pub u32);

#[derive(Message, Clone, Debug, PartialEq)]
pub enum HostRequest {
    Copy(String),
    /// Answered with [`Pasted`].
    Paste,
    /// Copies a link to a level. This request and those after it are for a browser only.
    CopyLink(Request),
    /// A link to a cave's text.
    CopyCaveLink(String),
    /// Answered with [`Opened`].
    PickFiles,
    /// Opens a text box of the page's, which brings up a phone's keyboard. Answered with [`Typed`].
    AskText {
        label: String,
        text: String,
    },
    /// Covers the game with a page of a study, given as JSON. Answered with [`FormSent`].
    ShowForm(String),
}

/// The tab or the window has been hidden, or shown again. A hidden tab runs no frame, so this can come late.
#[derive(Message)]
pub struct WindowHidden {
    pub is_hidden: bool,
    pub ago: Duration,
}

/// A file that the player has dropped or picked, or a folder of several.
#[derive(Message)]
pub struct Opened(pub PathBuf);

#[derive(Message)]
pub struct Pasted(pub String);

/// The whole text of the field that has focus.
#[derive(Message)]
pub struct Typed(pub String);

/// What a participant chose on a page of a study, as JSON.
#[derive(Message)]
pub struct FormSent(pub String);

/// Answered with [`MusicLoaded`]. A browser fetches no music until the first flight has begun.
#[derive(Message)]
pub struct MusicWanted(pub Theme);

/// An Ogg Vorbis file.
#[derive(Message)]
pub struct MusicLoaded(pub Arc<[u8]>);
