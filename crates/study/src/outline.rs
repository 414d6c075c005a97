//! A short record of a study, which each participant's log carries. A report takes the limits from it, and the
//! server compares it with the study that it is asked to run.

use rescue_levels::random::Fingerprint;
use serde::{Deserialize, Serialize};

use super::rules::FlightRules;

/// A hash that stands for something long, such as the consent text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Digest(pub String);

impl Digest {
    pub fn of(text: &str) -> Self {
        let mut hash = Fingerprint::default();
        hash.add(text.as_bytes());
        Self(format!("{:08x}", hash.value() as u32))
    }
}

/// The practice levels, or those of one condition.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartOutline {
    pub levels: Digest,
    pub instructions: Digest,
    pub rules: FlightRules,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outline {
    pub consent: Digest,
    pub practice: Option<PartOutline>,
    /// The conditions, in the study's order. A study that names none has one here.
    pub conditions: Vec<PartOutline>,
}
