//! The desktop's clipboard, music, dropped files and full screen.

use bevy::prelude::*;
use bevy::window::{WindowMode, WindowOccluded};
use bevy_egui::EguiClipboard;

use super::{HostRequest, MusicLoaded, MusicWanted, Opened, Pasted, WindowHidden};
use crate::game::profile::{Notice, Settings};
use crate::level::Theme;

pub(super) fn plugin(app: &mut App) {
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

fn note_hiding(
    mut changes: MessageReader<WindowOccluded>,
    mut hidden: MessageWriter<WindowHidden>,
) {
    hidden.write_batch(
        changes.read().map(|change| WindowHidden { is_hidden: change.occluded, ago: default() }),
    );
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
