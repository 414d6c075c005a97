//! Sources of intent: keys, gamepads and the autopilot.

mod autopilot;
pub mod controls;
mod dodging;
mod explorer;
mod guide;
mod navigator;
mod sight;
mod steering;

pub use autopilot::Autopilot;
pub use guide::Goal;
pub use navigator::Navigator;
pub use sight::Sight;
