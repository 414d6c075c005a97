//! Notes the map, hints, pauses and a hidden window in the attempt, in real time.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::NodeId;
use rescue_study::thinking::Covers;
use rescue_study::{Thinking, ThoughtKind};

use super::saving::keep_journal;
use super::{Directing, Planner, Session};
use crate::game::host::WindowHidden;
use crate::game::states::{Page, Phase, Submenu, showing};
use crate::game::telemetry::{Note, Recording};

pub(super) fn plugin(app: &mut App) {
    let journal = keep_journal.run_if(showing(Submenu::Map));
    let noting = (note_thoughts, note_frame, journal).chain().run_if(is_flying);
    app.add_message::<Thinks>()
        .init_resource::<Hidden>()
        .add_systems(Update, (follow_window, noting).chain().before(Directing));
}

fn is_flying(session: Option<Res<Session>>, recording: Option<Res<Recording>>) -> bool {
    session.is_some() && recording.is_some_and(|recording| recording.is_flying())
}

/// A thought for the log, sent by the one system that can see it happen.
#[derive(Message, Clone, Copy)]
pub struct Thinks {
    pub kind: ThoughtKind,
    /// The same as the `node` of a [`Thought`](rescue_study::Thought).
    pub node: Option<NodeId>,
}

impl Thinks {
    pub const HINT: Self = Self { kind: ThoughtKind::Hint, node: None };
}

/// Whether the window is hidden now. It may have been since before the current attempt began.
#[derive(Resource, Default)]
struct Hidden(bool);

/// Measures the current attempt in real time.
#[derive(Resource)]
pub(super) struct Stopwatch {
    began: Duration,
    /// The time that the attempt had before it was taken up again.
    earlier: Duration,
}

impl Stopwatch {
    pub fn after(earlier: &Thinking, time: &Time<Real>) -> Self {
        let earlier = Duration::from_millis(earlier.milliseconds.into());
        Self { began: time.elapsed(), earlier }
    }

    fn read(&self, time: &Time<Real>) -> Duration {
        time.elapsed() - self.began + self.earlier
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

/// Where the player's plan leads.
#[derive(SystemParam)]
struct PlanEnd<'w> {
    session: Res<'w, Session>,
    planner: Res<'w, Planner>,
}

impl PlanEnd<'_> {
    fn node(&self) -> Option<NodeId> {
        Some(self.session.graph()?.node_after(&self.planner.moves()))
    }
}

fn note_thoughts(
    mut commands: Commands,
    mut told: MessageReader<Thinks>,
    mut hidings: MessageReader<WindowHidden>,
    stopwatch: Res<Stopwatch>,
    time: Res<Time<Real>>,
) {
    let now = stopwatch.read(&time);
    for &WindowHidden { is_hidden, ago } in hidings.read() {
        let kind = if is_hidden { ThoughtKind::Hide } else { ThoughtKind::Show };
        commands.trigger(Note::Thought { kind, node: None, at: now.saturating_sub(ago) });
    }
    for &Thinks { kind, node } in told.read() {
        commands.trigger(Note::Thought { kind, node, at: now });
    }
}

fn note_frame(
    mut commands: Commands,
    screens: Screens,
    plan_end: PlanEnd,
    recording: Res<Recording>,
    stopwatch: Res<Stopwatch>,
    time: Res<Time<Real>>,
) {
    let was_on_map = recording.thinking.as_ref().is_some_and(|thinking| thinking.covers().map);
    commands.trigger(Note::Frame {
        covers: screens.covers(),
        plan_end: was_on_map.then(|| plan_end.node()).flatten(),
        at: stopwatch.read(&time),
    });
}
