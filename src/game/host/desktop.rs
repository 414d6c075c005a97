//! The desktop's clipboard, music, dropped files and full screen.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{WindowMode, WindowOccluded};
use bevy::winit::WINIT_WINDOWS;
use bevy_egui::EguiClipboard;
use rescue_levels::level::Theme;

use super::{HostRequest, MusicLoaded, MusicWanted, Opened, Pasted, WindowHidden};
use crate::game::profile::{Notice, Settings};

/// This resource exists on Windows and under Wayland, which never report that a window is hidden. There a
/// window that loses focus counts as hidden.
#[derive(Resource)]
pub struct NoOcclusion;

pub(super) fn plugin(app: &mut App) {
    if cfg!(windows) {
        app.insert_resource(NoOcclusion);
    }
    app.add_systems(First, (load_music, use_clipboard, take_drops, note_hiding, fill_screen));
}

fn music_of(theme: Theme) -> &'static [u8] {
    match theme {
        Theme::Moss => include_bytes!("../../../assets/music/moss.ogg"),
        Theme::Frost => include_bytes!("../../../assets/music/frost.ogg"),
        Theme::Ember => include_bytes!("../../../assets/music/ember.ogg"),
        Theme::Fort => include_bytes!("../../../assets/music/fort.ogg"),
    }
}

fn load_music(mut wanted: MessageReader<MusicWanted>, mut loaded: MessageWriter<MusicLoaded>) {
    loaded.write_batch(wanted.read().map(|wanted| MusicLoaded(music_of(wanted.0).into())));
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
                notices.write(Notice::News(match text.len() {
                    ..200 => format!("Copied {text}"),
                    length => format!("Copied {length} characters"),
                }));
            }
            HostRequest::Paste => {
                _ = pasted.write(Pasted(clipboard.get_text().unwrap_or_default()))
            }
            HostRequest::CopyLink(_)
            | HostRequest::CopyCaveLink(_)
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

/// What the window system has said of the window.
#[derive(Default)]
struct Sight {
    is_covered: bool,
    was_hidden: bool,
}

/// X11 says when a window is covered, but not when it is minimised.
fn is_minimised() -> bool {
    WINIT_WINDOWS
        .with_borrow(|all| all.windows.values().any(|own| own.is_minimized() == Some(true)))
}

fn note_hiding(
    mut changes: MessageReader<WindowOccluded>,
    mut hidden: MessageWriter<WindowHidden>,
    mut sight: Local<Sight>,
    window: Single<&Window>,
    no_occlusion: Option<Res<NoOcclusion>>,
    _: NonSendMarker,
) {
    if let Some(change) = changes.read().last() {
        sight.is_covered = change.occluded;
    }
    let is_away = !window.focused && (no_occlusion.is_some() || is_minimised());
    let is_hidden = sight.is_covered || is_away;
    if std::mem::replace(&mut sight.was_hidden, is_hidden) != is_hidden {
        hidden.write(WindowHidden { is_hidden, ago: default() });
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

#[cfg(test)]
mod tests {
    use bevy::audio::{Decodable, Source};

    use super::*;

    #[test]
    fn the_engine_decodes_half_a_minute_of_music_for_each_theme() {
        for theme in Theme::ALL {
            let decoder = AudioSource { bytes: music_of(theme).into() }.decoder();
            let rate = decoder.sample_rate().get() as usize;
            assert!(decoder.filter(|sample| sample.abs() > 0.001).count() > 30 * rate, "{theme:?}");
        }
    }
}
