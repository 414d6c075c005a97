//! The music of the level's theme.

use bevy::audio::Volume;
use bevy::prelude::*;
use rescue_levels::level::Theme;

use super::tremor::Tremor;
use crate::game::host::{MusicLoaded, MusicWanted};
use crate::game::profile::Settings;
use crate::game::session::Session;

const VOLUME: f32 = 0.5;
const FADE_IN_SECONDS: f32 = 1.5;
const SPEED_IN_A_COLLAPSE: f32 = 1.26;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, (ask, start, tune));
}

#[derive(Component)]
struct Music {
    seconds_played: f32,
}

/// The flights behind the title leave the music as it is.
fn ask(
    session: If<Res<Session>>,
    mut asked: Local<Option<Theme>>,
    mut wanted: MessageWriter<MusicWanted>,
) {
    let theme =
        if session.mission.is_demo() { asked.unwrap_or_default() } else { session.level().theme() };
    if asked.replace(theme) != Some(theme) {
        wanted.write(MusicWanted(theme));
    }
}

fn start(
    mut commands: Commands,
    mut loaded: MessageReader<MusicLoaded>,
    mut sources: ResMut<Assets<AudioSource>>,
    playing: Query<Entity, With<Music>>,
) {
    if let Some(MusicLoaded(bytes)) = loaded.read().last() {
        playing.iter().for_each(|old| commands.entity(old).despawn());
        let player = AudioPlayer::new(sources.add(AudioSource { bytes: bytes.clone() }));
        commands.spawn((
            Music { seconds_played: 0.0 },
            player,
            PlaybackSettings::LOOP.with_volume(Volume::SILENT),
        ));
    }
}

fn tune(
    music: Single<(&mut Music, &mut AudioSink)>,
    settings: Res<Settings>,
    time: Res<Time<Real>>,
    tremor: Res<Tremor>,
) {
    let (mut music, mut sink) = music.into_inner();
    music.seconds_played += time.delta_secs();
    let fade = (music.seconds_played / FADE_IN_SECONDS).min(1.0);
    sink.set_volume(Volume::Linear(VOLUME * fade * settings.music.share()));
    sink.set_speed(if tremor.seconds > 0.0 { SPEED_IN_A_COLLAPSE } else { 1.0 });
}
