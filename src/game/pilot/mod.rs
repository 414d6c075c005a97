//! The autopilot, and the routes that hints follow.

mod autopilot;
mod belief;
mod dodging;
mod explorer;
mod guide;
mod navigator;
mod prospect;
mod sight;
mod steering;

pub use autopilot::Autopilot;
pub use guide::{Goal, spot_of};
pub use navigator::Navigator;
pub use prospect::Prospect;
pub use sight::Sight;
