//! The desktop's clipboard, dropped files and full screen.

use bevy::prelude::*;
use bevy::window::WindowMode;
use bevy_egui::EguiClipboard;

use super::{HostRequest, MusicLoaded, Opened, Pasted};
use crate::game::profile::{Notice, Settings};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, load_music)
        .add_systems(First, (use_clipboard, take_drops, fill_screen));
}

fn load_music(mut loaded: MessageWriter<MusicLoaded>) {
    loaded.write(MusicLoaded(include_bytes!("../../../assets/sounds/music.wav")[..].into()));
}

fn use_clipboard(
    mut requests: MessageReader<HostRequest>,
    mut clipboard: ResMut<EguiClipboard>,
    mut pasted: MessageWriter<Pasted>,
    mut notices: MessageWriter<Notice>,
) {
    for request in requests.read() {
        match request {
            HostRequest::Copy(text) => {
                clipboard.set_text(text);
                notices.write(Notice::News(format!("Copied {text}")));
            }
            HostRequest::Paste => {
                _ = pasted.write(Pasted(clipboard.get_text().unwrap_or_default()))
            }
            HostRequest::CopyLink(_)
            | HostRequest::PickFiles
            | HostRequest::AskText { .. }
            | HostRequest::ShowForm(_) => {}
        }
    }
}

fn take_drops(mut drops: MessageReader<FileDragAndDrop>, mut opened: MessageWriter<Opened>) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            opened.write(Opened(path_buf.clone()));
        }
    }
}

fn fill_screen(settings: Res<Settings>, mut window: Single<&mut Window>) {
    let mode = if settings.full_screen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.mode != mode {
        window.mode = mode;
    }
}
