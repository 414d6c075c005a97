//! Notes the map, hints, pauses and a hidden window in the attempt, in real time.

use std::time::Duration;

use bevy::prelude::*;

use super::saving::keep_journal;
use super::{Directing, Session};
use crate::game::host::WindowHidden;
use crate::game::states::{Page, Phase, Submenu, showing};
use crate::game::telemetry::Recording;
use crate::study::{Outcome, Thought, ThoughtKind};

pub(super) fn plugin(app: &mut App) {
    let journal = keep_journal.run_if(showing(Submenu::Map));
    app.add_message::<Thinks>().add_systems(
        Update,
        (note, journal).chain().before(Directing).run_if(resource_exists::<Session>),
    );
}

/// Something for the log that only its sender can see.
#[derive(Message, Clone, Copy)]
pub struct Thinks(pub ThoughtKind);

/// What has been noted of the current attempt.
#[derive(Resource)]
pub(super) struct Noted {
    began: Duration,
    is_on_map: bool,
    is_paused: bool,
}

impl Noted {
    pub fn nothing(time: &Time<Real>) -> Self {
        Self { began: time.elapsed(), is_on_map: false, is_paused: false }
    }
}

fn note(
    (mut recording, mut noted): (ResMut<Recording>, ResMut<Noted>),
    mut told: MessageReader<Thinks>,
    mut hidings: MessageReader<WindowHidden>,
    (page, phase): (Res<State<Page>>, Option<Res<State<Phase>>>),
    time: Res<Time<Real>>,
) {
    let (tick, is_over, now) =
        (recording.ticks, recording.outcome != Outcome::Quit, time.elapsed() - noted.began);
    let Some(thinking) = recording.thinking.as_mut().filter(|_| !is_over) else { return };
    let mut add = |kind: ThoughtKind, ago: Duration| {
        let earliest = thinking.events.last().map_or(0, |last| last.milliseconds);
        thinking.events.push(Thought {
            tick,
            kind,
            milliseconds: (now.saturating_sub(ago).as_millis() as u32).max(earliest),
        });
    };
    for &WindowHidden { is_hidden, ago } in hidings.read() {
        add(if is_hidden { ThoughtKind::Hide } else { ThoughtKind::Show }, ago);
    }
    told.read().for_each(|thinks| add(thinks.0, Duration::ZERO));
    let is_paused = phase.is_some_and(|phase| **phase == Phase::Paused);
    if std::mem::replace(&mut noted.is_paused, is_paused) != is_paused {
        add(if is_paused { ThoughtKind::Pause } else { ThoughtKind::Resume }, Duration::ZERO);
    }
    let is_on_map = **page == Submenu::Map.into();
    if std::mem::replace(&mut noted.is_on_map, is_on_map) != is_on_map {
        add(if is_on_map { ThoughtKind::OpenMap } else { ThoughtKind::CloseMap }, Duration::ZERO);
    }
    thinking.milliseconds = now.as_millis() as u32;
}
