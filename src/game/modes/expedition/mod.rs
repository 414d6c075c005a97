//! The expedition: ten caves and then home, with three helicopters.

mod following;
mod offers;
pub(crate) mod rules;
mod screens;
mod stored;

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::level::Level;

#[cfg(test)]
pub use self::offers::Offers;
use self::rules::Cave;
use self::stored::Chosen;
pub use self::stored::{ExpeditionId, Expeditions};
use crate::game::profile::keep;
use crate::game::session::{Allowed, ModeLevel, Source};
use crate::game::telemetry::CheckpointRule;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Chosen>();
    app.add_plugins((keep::<Expeditions>, following::plugin, offers::plugin, screens::plugin));
}

/// One cave of an expedition.
#[derive(Clone, Debug)]
struct ExpeditionLevel {
    id: ExpeditionId,
    /// The cave's place in the expedition, counted from 1.
    number: usize,
    cave: Cave,
    level: Arc<Level>,
}

impl ModeLevel for ExpeditionLevel {
    fn source(&self) -> Source {
        Source::Ready(self.level.clone())
    }

    fn title(&self) -> String {
        format!("Expedition, cave {}", self.number)
    }

    fn log_name(&self) -> Option<String> {
        Some(self.cave.request.to_string())
    }

    fn prize_for_thinking(&self) -> &'static str {
        "bonus for par"
    }

    fn allowed(&self) -> Allowed {
        Allowed {
            checkpoints: Some(CheckpointRule::Pads),
            restarts: false,
            replays: false,
            ..Allowed::ALL
        }
    }
}
