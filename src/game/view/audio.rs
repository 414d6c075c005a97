//! Sound effects, the rotor and the wind.

use bevy::audio::{AddAudioSource, AudioPlugin, Volume};
use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::Wind;
use rescue_levels::level::measures::{FUEL_SECONDS, LOW_FUEL_SHARE};
use rescue_study::EventKind;

use super::rotor::RotorSound;
use super::tremor::Tremor;
use crate::game::profile::Settings;
use crate::game::session::Session;
use crate::game::sim::{Cue, CueKind, FlightState, Fuel, Hull, Position, SimEvent};
use crate::game::states::Page;

/// Longer than any effect. With no audio device an effect never finishes, so it is ended by time.
const EFFECT_SECONDS: f32 = 2.0;
/// A sound this many pixels from the hull is half as loud.
const HALF_DISTANCE: f32 = 200.0;
/// A draft is heard within this many pixels.
const WIND_RANGE: f32 = 200.0;
/// Hazards never stop, so only those within this many pixels are heard.
const HAZARD_RANGE: f32 = 150.0;

pub(super) fn plugin(app: &mut App) {
    if app.is_plugin_added::<AudioPlugin>() {
        app.add_audio_source::<RotorSound>();
    } else {
        app.init_asset::<RotorSound>();
    }
    app.add_message::<Sound>()
        .insert_resource(RotorSound::new(WAVS[Sound::Rotor as usize]))
        .init_resource::<Sources>()
        .add_systems(Startup, (start_rotor, start_wind, start_rumble))
        .add_message::<SoundAt>()
        .add_systems(
            PostUpdate,
            (
                (hear_events, hear_cues, hear_fuel, hear_alarm),
                play_effects,
                end_effects,
                tune_rotor,
            )
                .chain(),
        )
        .add_systems(PostUpdate, (tune_wind, tune_rumble));
}

macro_rules! sounds {
    ($($name:ident $file:literal $volume:literal,)*) => {
        /// A sound effect. Writing one as a message plays it.
        #[derive(Message, Component, Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Sound { $($name,)* }

        const VOLUMES: &[f32] = &[$($volume,)*];
        const WAVS: &[&[u8]] = &[$(include_bytes!(concat!("../../../assets/sounds/", $file, ".wav")),)*];
    };
}

sounds! {
    Alarm "alarm" 0.4,
    Bump "bump" 0.4,
    Button "button" 0.5,
    Complete "complete" 0.6,
    Crumble "crumble" 0.5,
    Door "door" 0.4,
    EnemyShot "enemy_shot" 0.5,
    Explosion "explosion" 0.8,
    Heart "heart" 0.5,
    Hit "hit" 0.8,
    LowFuel "low_fuel" 0.35,
    Put "put" 0.55,
    Rattle "rattle" 0.3,
    Refuel "refuel" 0.2,
    Rescue "rescue" 0.55,
    Rotor "rotor" 0.45,
    Select "select" 0.2,
    Shot "shot" 0.25,
    Take "take" 0.55,
    Warning "warning" 0.25,
    Whoosh "whoosh" 0.4,
    Wind "wind" 0.6,
}

#[derive(Resource)]
struct Sources(Vec<Handle<AudioSource>>);

impl FromWorld for Sources {
    fn from_world(world: &mut World) -> Self {
        let mut sources = world.resource_mut::<Assets<AudioSource>>();
        Self(WAVS.iter().map(|&bytes| sources.add(AudioSource { bytes: bytes.into() })).collect())
    }
}

impl Sources {
    fn player(&self, sound: Sound, volume: f32) -> impl Bundle {
        (
            sound,
            AudioPlayer::new(self.0[sound as usize].clone()),
            PlaybackSettings::ONCE.with_volume(sound.volume(volume)),
        )
    }
}

impl Sound {
    fn volume(self, share: f32) -> Volume {
        Volume::Linear(VOLUMES[self as usize] * share)
    }
}

/// A sound of the sim's, this many pixels from the hull.
#[derive(Message, Clone, Copy)]
struct SoundAt {
    sound: Sound,
    distance: f32,
}

#[derive(Component)]
struct Effect {
    seconds_left: f32,
}

fn start_rotor(
    mut commands: Commands,
    mut rotors: ResMut<Assets<RotorSound>>,
    rotor: Res<RotorSound>,
) {
    let silent = PlaybackSettings::ONCE.with_volume(Volume::SILENT);
    commands.spawn((AudioPlayer(rotors.add(rotor.clone())), silent));
}

#[derive(Component)]
struct WindSound;

fn start_wind(mut commands: Commands, sources: Res<Sources>) {
    let player = AudioPlayer::new(sources.0[Sound::Wind as usize].clone());
    commands.spawn((WindSound, player, PlaybackSettings::LOOP.with_volume(Volume::SILENT)));
}

/// The nearest draft grows louder as the hull comes to it.
fn tune_wind(
    mut sink: Single<&mut AudioSink, With<WindSound>>,
    session: Option<Res<Session>>,
    hull: Option<Single<&Position, With<Hull>>>,
    page: Res<State<Page>>,
    settings: Res<Settings>,
) {
    let session = session.filter(|session| session.runs_on(**page) && !session.mission.is_demo());
    let distance = session.zip(hull).and_then(|(session, hull)| {
        let to = |wind: &Wind| {
            session.level().frame().distance(hull.current, wind.tiles.pixels().centre())
        };
        session.course.winds.iter().map(to).min_by(f32::total_cmp)
    });
    let nearness = distance.map_or(0.0, |distance| (1.0 - distance / WIND_RANGE).max(0.0));
    sink.set_volume(Sound::Wind.volume(nearness * nearness * settings.sound.share()));
}

#[derive(Component)]
struct Rumble;

/// The rumble is the wind, played slowly.
fn start_rumble(mut commands: Commands, sources: Res<Sources>) {
    let player = AudioPlayer::new(sources.0[Sound::Wind as usize].clone());
    let playback = PlaybackSettings::LOOP.with_volume(Volume::SILENT).with_speed(0.15);
    commands.spawn((Rumble, player, playback));
}

fn tune_rumble(
    mut sink: Single<&mut AudioSink, With<Rumble>>,
    tremor: Res<Tremor>,
    settings: Res<Settings>,
) {
    sink.set_volume(Volume::Linear(tremor.strength * settings.sound.share()));
}

/// It sounds three times as the collapse begins, and then in each of its last ten seconds.
fn hear_alarm(
    tremor: Res<Tremor>,
    mut last: Local<Option<u32>>,
    mut sounds: MessageWriter<SoundAt>,
) {
    let second = (tremor.strength > 0.0).then_some(tremor.seconds as u32);
    let is_due = tremor.seconds < 3.0 || tremor.is_near_the_end;
    if std::mem::replace(&mut *last, second) != second && second.is_some() && is_due {
        sounds.write(SoundAt { sound: Sound::Alarm, distance: 0.0 });
    }
}

fn hear_events(mut events: MessageReader<SimEvent>, mut sounds: MessageWriter<SoundAt>) {
    for event in events.read() {
        let heard: &[Sound] = match event.0 {
            EventKind::Damage { .. } => &[Sound::Hit],
            EventKind::Press { .. } => &[Sound::Button, Sound::Door],
            EventKind::Take { .. } => &[Sound::Take, Sound::Door],
            EventKind::Put { .. } => &[Sound::Put, Sound::Door],
            EventKind::Rescue { .. } => &[Sound::Rescue],
            EventKind::Heart { .. } => &[Sound::Heart],
            EventKind::EarlyExit { .. } => &[Sound::LowFuel],
            EventKind::Complete => &[Sound::Complete],
            _ => &[],
        };
        sounds.write_batch(heard.iter().map(|&sound| SoundAt { sound, distance: 0.0 }));
    }
}

fn hear_cues(
    hull: Single<&Position, With<Hull>>,
    session: If<Res<Session>>,
    mut cues: MessageReader<Cue>,
    mut sounds: MessageWriter<SoundAt>,
) {
    for cue in cues.read() {
        let distance = session.level().frame().distance(cue.at, hull.current);
        let sound = match cue.kind {
            CueKind::Shot => Sound::Shot,
            CueKind::EnemyShot => Sound::EnemyShot,
            CueKind::Warning => Sound::Warning,
            CueKind::Explosion => Sound::Explosion,
            CueKind::Crumble => Sound::Crumble,
            CueKind::Bump => Sound::Bump,
            CueKind::HazardWarning if distance < HAZARD_RANGE => Sound::Rattle,
            CueKind::HazardStrike if distance < HAZARD_RANGE => Sound::Whoosh,
            CueKind::Spark | CueKind::HazardWarning | CueKind::HazardStrike => continue,
        };
        sounds.write(SoundAt { sound, distance });
    }
}

/// Beeps while the tank fills, and while it is low.
fn hear_fuel(tank: Single<Ref<Fuel>>, mut last: Local<f32>, mut sounds: MessageWriter<SoundAt>) {
    let fuel = tank.0;
    let before = std::mem::replace(&mut *last, tank.0);
    let passes = |step: f32| (fuel / step).floor() != (before / step).floor() && !tank.is_added();
    if fuel > before && passes(5.0) && fuel < FUEL_SECONDS {
        sounds.write(SoundAt { sound: Sound::Refuel, distance: 0.0 });
    } else if fuel < before && fuel < LOW_FUEL_SHARE * FUEL_SECONDS && passes(1.5) {
        sounds.write(SoundAt { sound: Sound::LowFuel, distance: 0.0 });
    }
}

/// Plays each sound at most once in a frame. The demo behind the title is silent.
fn play_effects(
    mut commands: Commands,
    mut asked: MessageReader<Sound>,
    mut heard: MessageReader<SoundAt>,
    session: Option<Res<Session>>,
    sources: Res<Sources>,
    settings: Res<Settings>,
) {
    let is_audible = session.is_some_and(|session| !session.mission.is_demo());
    let heard = heard.read().filter(|_| is_audible).copied();
    let all = asked.read().map(|&sound| SoundAt { sound, distance: 0.0 }).chain(heard);
    for SoundAt { sound, distance } in all.unique_by(|effect| effect.sound as usize) {
        let volume = settings.sound.share() / (1.0 + distance / HALF_DISTANCE);
        commands.spawn((sources.player(sound, volume), Effect { seconds_left: EFFECT_SECONDS }));
    }
}

fn end_effects(mut commands: Commands, mut effects: Query<(Entity, &mut Effect)>, time: Res<Time>) {
    for (entity, mut effect) in &mut effects {
        effect.seconds_left -= time.delta_secs();
        if effect.seconds_left <= 0.0 {
            commands.entity(entity).despawn();
        }
    }
}

fn tune_rotor(
    mut sink: Single<&mut AudioSink, With<AudioPlayer<RotorSound>>>,
    mut effort: Local<f32>,
    session: Option<Res<Session>>,
    hull: Option<Single<(&Hull, &Fuel)>>,
    page: Res<State<Page>>,
    flight: Option<Res<FlightState>>,
    settings: Res<Settings>,
    rotor: Res<RotorSound>,
    time: Res<Time>,
) {
    let is_flying = session
        .is_some_and(|session| session.runs_on(**page) && !session.mission.is_demo())
        && flight.is_some_and(|flight| !flight.is_over());
    let wanted = match hull.as_deref() {
        Some((hull, fuel)) if is_flying && (hull.landed || fuel.is_empty()) => 0.3,
        Some((hull, _)) if is_flying => 0.65 + 0.2 * hull.thrust.x.abs() - 0.15 * hull.thrust.y,
        _ => 0.0,
    };
    *effort = effort.lerp(wanted, (6.0 * time.delta_secs()).min(1.0));
    sink.set_volume(Sound::Rotor.volume(*effort * settings.sound.share()));
    rotor.set_speed(0.55 + 0.7 * *effort);
}
