//! The autopilot, and the routes that hints follow.

mod advice;
mod autopilot;
mod belief;
mod chain;
mod dodging;
mod explorer;
mod guide;
mod navigator;
mod recall;
mod routing;
mod sight;
mod steering;

pub use advice::{Advice, Telling};
pub use autopilot::Autopilot;
pub use chain::{Chain, Errand, Outlook};
pub use guide::Goal;
pub use navigator::Navigator;
pub use recall::{Fit, KeptPlan, Recalled, recall};
pub use sight::Sight;
