//! Notes the map, hints, pauses and a hidden window in the attempt, in real time.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::saving::keep_journal;
use super::{Directing, Planner, Session};
use crate::game::host::WindowHidden;
use crate::game::states::{Page, Phase, Submenu, showing};
use crate::game::telemetry::Recording;
use crate::level::NodeId;
use crate::study::thinking::{ClockReading, Covers};
use crate::study::{Thinking, Thought, ThoughtKind};

pub(super) fn plugin(app: &mut App) {
    let journal = keep_journal.run_if(showing(Submenu::Map));
    let noting = (note, journal).chain().run_if(resource_exists::<Session>);
    app.add_message::<Thinks>()
        .init_resource::<Hidden>()
        .add_systems(Update, (follow_window, noting).chain().before(Directing));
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

/// Whether the window is hidden now. It may have been since before the current attempt began.
#[derive(Resource, Default)]
struct Hidden(bool);

/// What has been noted of the current attempt.
#[derive(Resource)]
pub(super) struct Noted {
    began: Duration,
    /// The real time that it had before it was taken up again.
    earlier: Duration,
    /// The flight's moves, and its first input, that have a reading of the clock.
    timed: usize,
}

impl Noted {
    pub fn after(earlier: &Thinking, time: &Time<Real>) -> Self {
        let earlier = Duration::from_millis(earlier.milliseconds.into());
        Self { began: time.elapsed(), earlier, timed: 0 }
    }
}

fn follow_window(mut hidings: MessageReader<WindowHidden>, mut hidden: ResMut<Hidden>) {
    if let Some(last) = hidings.read().last() {
        hidden.0 = last.is_hidden;
    }
}

/// What the player has before them now.
#[derive(SystemParam)]
struct Screens<'w> {
    page: Res<'w, State<Page>>,
    phase: Option<Res<'w, State<Phase>>>,
    hidden: Res<'w, Hidden>,
}

impl Screens<'_> {
    fn covers(&self) -> Covers {
        Covers {
            map: **self.page == Submenu::Map.into(),
            pause: self.phase.as_ref().is_some_and(|phase| *phase.get() == Phase::Paused),
            hidden: self.hidden.0,
        }
    }
}

fn note(
    mut recording: ResMut<Recording>,
    mut noted: ResMut<Noted>,
    mut told: MessageReader<Thinks>,
    mut hidings: MessageReader<WindowHidden>,
    screens: Screens,
    time: Res<Time<Real>>,
    (session, planner): (Res<Session>, Res<Planner>),
) {
    let moves = recording.events.iter().filter(|event| event.kind.control().is_some()).count();
    let tick = recording.ticks;
    let timed = moves + usize::from(tick.0 > 0);
    let is_over = !recording.is_flying();
    let now = time.elapsed() - noted.began + noted.earlier;
    let Some(thinking) = recording.thinking.as_mut().filter(|_| !is_over) else { return };
    if std::mem::replace(&mut noted.timed, timed) != timed {
        thinking.clock.push(ClockReading { tick, milliseconds: now.as_millis() as u32 });
    }
    let add = |thinking: &mut Thinking, kind: ThoughtKind, node: Option<NodeId>, ago: Duration| {
        let earliest = thinking.events.last().map_or(0, |last| last.milliseconds);
        let milliseconds = (now.saturating_sub(ago).as_millis() as u32).max(earliest);
        thinking.events.push(Thought { tick, kind, node, milliseconds });
    };
    for &WindowHidden { is_hidden, ago } in hidings.read() {
        add(thinking, if is_hidden { ThoughtKind::Hide } else { ThoughtKind::Show }, None, ago);
    }
    for thinks in told.read() {
        add(thinking, thinks.kind, thinks.node, Duration::ZERO);
    }
    // The log says what was last noted, so an attempt that is taken up again ends the pause that it was left in.
    for kind in thinking.covers().changes_to(screens.covers()) {
        let graph = session.graph().filter(|_| kind == ThoughtKind::CloseMap);
        let plan_end = graph.map(|graph| graph.node_after(&planner.moves()));
        add(thinking, kind, plan_end, Duration::ZERO);
    }
    thinking.milliseconds = now.as_millis() as u32;
}
