//! What the sim tells its listeners: telemetry, sound, particles, the camera and the HUD.

use bevy::prelude::*;
use rescue_study::play::EventKind;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<SimEvent>().add_message::<Cue>().add_message::<LevelSpawned>();
}

/// Something that a play log records.
#[derive(Message, Clone, Copy, Debug)]
pub struct SimEvent(pub EventKind);

/// Something to see or hear that is not worth logging.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub struct Cue {
    pub kind: CueKind,
    pub at: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CueKind {
    Shot,
    EnemyShot,
    Warning,
    Spark,
    Explosion,
    Crumble,
    Bump,
    HazardWarning,
    HazardStrike,
}

/// A flight has begun, perhaps on a new level.
#[derive(Message, Clone, Copy, Debug)]
pub struct LevelSpawned;
