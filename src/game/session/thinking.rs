//! Notes the map, hints, pauses and a hidden window in the attempt, in real time.

use std::time::Duration;

use bevy::prelude::*;

use super::saving::keep_journal;
use super::{Directing, Planner, Session};
use crate::game::host::WindowHidden;
use crate::game::states::{Page, Phase, Submenu, showing};
use crate::game::telemetry::Recording;
use crate::level::NodeId;
use crate::study::thinking::ClockReading;
use crate::study::{Outcome, Thinking, Thought, ThoughtKind};

pub(super) fn plugin(app: &mut App) {
    let journal = keep_journal.run_if(showing(Submenu::Map));
    app.add_message::<Thinks>().add_systems(
        Update,
        (note, journal).chain().before(Directing).run_if(resource_exists::<Session>),
    );
}

/// Something for the log that only its sender can see.
#[derive(Message, Clone, Copy)]
pub struct Thinks {
    pub kind: ThoughtKind,
    /// That of [`Thought`].
    pub node: Option<NodeId>,
}

impl Thinks {
    pub const HINT: Self = Self { kind: ThoughtKind::Hint, node: None };
}

/// What has been noted of the current attempt.
#[derive(Resource)]
pub(super) struct Noted {
    began: Duration,
    /// The real time that it had before it was taken up again.
    earlier: Duration,
    is_on_map: bool,
    is_paused: bool,
    /// The flight's moves, and its first input, that have a reading of the clock.
    timed: usize,
}

impl Noted {
    pub fn after(earlier: &Thinking, time: &Time<Real>) -> Self {
        let earlier = Duration::from_millis(earlier.milliseconds.into());
        Self { began: time.elapsed(), earlier, is_on_map: false, is_paused: false, timed: 0 }
    }
}

fn note(
    (mut recording, mut noted): (ResMut<Recording>, ResMut<Noted>),
    mut told: MessageReader<Thinks>,
    mut hidings: MessageReader<WindowHidden>,
    (page, phase): (Res<State<Page>>, Option<Res<State<Phase>>>),
    time: Res<Time<Real>>,
    (session, planner): (Res<Session>, Res<Planner>),
) {
    let moves = recording.events.iter().filter(|event| event.kind.control().is_some()).count();
    let timed = moves + usize::from(recording.ticks.0 > 0);
    let (tick, is_over, now) = (
        recording.ticks,
        recording.outcome != Outcome::Quit,
        time.elapsed() - noted.began + noted.earlier,
    );
    let Some(thinking) = recording.thinking.as_mut().filter(|_| !is_over) else { return };
    if std::mem::replace(&mut noted.timed, timed) != timed {
        thinking.clock.push(ClockReading { tick, milliseconds: now.as_millis() as u32 });
    }
    let mut add = |kind: ThoughtKind, node: Option<NodeId>, ago: Duration| {
        let earliest = thinking.events.last().map_or(0, |last| last.milliseconds);
        thinking.events.push(Thought {
            tick,
            kind,
            node,
            milliseconds: (now.saturating_sub(ago).as_millis() as u32).max(earliest),
        });
    };
    for &WindowHidden { is_hidden, ago } in hidings.read() {
        add(if is_hidden { ThoughtKind::Hide } else { ThoughtKind::Show }, None, ago);
    }
    told.read().for_each(|thinks| add(thinks.kind, thinks.node, Duration::ZERO));
    let is_paused = phase.is_some_and(|phase| **phase == Phase::Paused);
    if std::mem::replace(&mut noted.is_paused, is_paused) != is_paused {
        add(if is_paused { ThoughtKind::Pause } else { ThoughtKind::Resume }, None, Duration::ZERO);
    }
    let is_on_map = **page == Submenu::Map.into();
    match (std::mem::replace(&mut noted.is_on_map, is_on_map), is_on_map) {
        (false, true) => add(ThoughtKind::OpenMap, None, Duration::ZERO),
        (true, false) => {
            let end = session.graph().map(|graph| graph.node_after(&planner.moves()));
            add(ThoughtKind::CloseMap, end, Duration::ZERO);
        }
        (true, true) | (false, false) => {}
    }
    thinking.milliseconds = now.as_millis() as u32;
}
