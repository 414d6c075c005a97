//! The autopilot, and the routes that hints follow.

mod autopilot;
mod belief;
mod dodging;
mod explorer;
mod guide;
mod navigator;
mod preview;
mod sight;
mod steering;

pub use autopilot::Autopilot;
pub use guide::{Goal, spot_of};
pub use navigator::Navigator;
pub use preview::MovePreview;
pub use sight::Sight;
