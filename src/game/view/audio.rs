//! Sound effects, the rotor and the music.

use bevy::audio::{PlaybackMode, Volume};
use bevy::prelude::*;

use crate::game::profile::Settings;
use crate::game::session::{Happening, Screens, Session};
use crate::game::sim::CueKind;
use crate::level::measures::{FUEL_SECONDS, LOW_FUEL_SHARE};
use crate::study::EventKind;

/// Longer than any effect. With no audio device an effect never finishes, so it is ended by time.
const EFFECT_SECONDS: f32 = 2.0;
/// A sound this many pixels from the hull is half as loud.
const HALF_DISTANCE: f32 = 200.0;

pub fn plugin(app: &mut App) {
    app.add_message::<Sound>()
        .init_resource::<Sources>()
        .add_systems(Startup, start_loops)
        .add_systems(PostUpdate, (play_effects, end_effects, tune_loops));
}

macro_rules! sounds {
    ($($name:ident $file:literal $volume:literal,)*) => {
        /// As a message, it asks to be played.
        #[derive(Message, Component, Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Sound { $($name,)* }

        const VOLUMES: &[f32] = &[$($volume,)*];
        const WAVS: &[&[u8]] = &[$(include_bytes!(concat!("../../../assets/sounds/", $file, ".wav")),)*];
    };
}

sounds! {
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
    Music "music" 0.5,
    Refuel "refuel" 0.2,
    Rescue "rescue" 0.55,
    Rotor "rotor" 0.45,
    Select "select" 0.2,
    Shot "shot" 0.25,
    Warning "warning" 0.25,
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
    fn player(&self, sound: Sound, mode: PlaybackMode, volume: f32) -> impl Bundle {
        (
            sound,
            AudioPlayer::new(self.0[sound as usize].clone()),
            PlaybackSettings { mode, volume: sound.volume(volume), ..default() },
        )
    }
}

impl Sound {
    fn volume(self, share: f32) -> Volume {
        Volume::Linear(VOLUMES[self as usize] * share)
    }

    fn of(happening: &Happening) -> &'static [Self] {
        match happening {
            Happening::Began => &[],
            Happening::Cue(cue) => match cue.kind {
                CueKind::Shot => &[Self::Shot],
                CueKind::EnemyShot => &[Self::EnemyShot],
                CueKind::Warning => &[Self::Warning],
                CueKind::Explosion => &[Self::Explosion],
                CueKind::Crumble => &[Self::Crumble],
                CueKind::Bump => &[Self::Bump],
                CueKind::Spark => &[],
            },
            Happening::Event(event) => match event.kind {
                EventKind::Damage { .. } => &[Self::Hit],
                EventKind::Press { .. } => &[Self::Button, Self::Door],
                EventKind::Rescue { .. } => &[Self::Rescue],
                EventKind::Heart { .. } => &[Self::Heart],
                EventKind::EarlyExit { .. } => &[Self::LowFuel],
                EventKind::Complete => &[Self::Complete],
                _ => &[],
            },
        }
    }
}

#[derive(Component)]
struct Effect {
    seconds_left: f32,
}

fn start_loops(mut commands: Commands, sources: Res<Sources>) {
    for sound in [Sound::Music, Sound::Rotor] {
        commands.spawn(sources.player(sound, PlaybackMode::Loop, 0.0));
    }
}

fn play_effects(
    mut commands: Commands,
    mut asked: MessageReader<Sound>,
    mut happenings: MessageReader<Happening>,
    mut last_fuel: Local<f32>,
    session: Option<Res<Session>>,
    sources: Res<Sources>,
    settings: Res<Settings>,
) {
    let mut played: Vec<Sound> = Vec::new();
    let mut play = |sound: Sound, distance: f32| {
        if !played.contains(&sound) {
            played.push(sound);
            let volume = settings.sound.share() / (1.0 + distance / HALF_DISTANCE);
            commands.spawn((
                sources.player(sound, PlaybackMode::Once, volume),
                Effect { seconds_left: EFFECT_SECONDS },
            ));
        }
    };
    asked.read().for_each(|&sound| play(sound, 0.0));
    let Some(sim) =
        session.as_ref().filter(|session| !session.mission.is_demo()).map(|session| session.sim())
    else {
        return happenings.clear();
    };
    for happening in happenings.read() {
        let distance = if let Happening::Cue(cue) = happening {
            sim.frame().distance(cue.at, sim.hull.place.at)
        } else {
            0.0
        };
        Sound::of(happening).iter().for_each(|&sound| play(sound, distance));
    }
    let (fuel, before) = (sim.hull.fuel, std::mem::replace(&mut *last_fuel, sim.hull.fuel));
    let passes = |step: f32| (fuel / step).floor() != (before / step).floor() && sim.tick.0 > 20;
    if fuel > before && passes(5.0) && fuel < FUEL_SECONDS {
        play(Sound::Refuel, 0.0);
    } else if fuel < before && fuel < LOW_FUEL_SHARE * FUEL_SECONDS && passes(1.5) {
        play(Sound::LowFuel, 0.0);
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

fn tune_loops(
    mut loops: Query<(&Sound, &mut AudioSink), Without<Effect>>,
    mut effort: Local<f32>,
    session: Option<Res<Session>>,
    screens: Res<Screens>,
    settings: Res<Settings>,
    time: Res<Time>,
) {
    let flying = session.filter(|session| {
        session.runs_on(screens.top()) && !session.mission.is_demo() && !session.flight.is_over()
    });
    let wanted = flying.map_or(0.0, |session| match &session.sim().hull {
        hull if hull.landed || hull.fuel <= 0.0 => 0.3,
        hull => 0.65 + 0.2 * hull.thrust.x.abs() - 0.15 * hull.thrust.y,
    });
    *effort = effort.lerp(wanted, (6.0 * time.delta_secs()).min(1.0));
    for (&sound, mut sink) in &mut loops {
        if sound == Sound::Rotor {
            sink.set_volume(sound.volume(*effort * settings.sound.share()));
            sink.set_speed(0.55 + 0.7 * *effort);
        } else {
            sink.set_volume(sound.volume(settings.music.share()));
        }
    }
}
