//! Who is taking part in each study on this machine, so that they can resume.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::store::Document;
use crate::study::protocol::Spent;
use crate::study::{Participant, Participation};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Enrolled {
    pub participant: Participant,
    pub participation: Participation,
    /// On the level in hand.
    #[serde(default)]
    pub spent: Spent,
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Studies {
    /// By the key of the study.
    pub current: BTreeMap<String, Enrolled>,
    /// How many have enrolled in each study on this machine.
    pub counts: BTreeMap<String, u32>,
}

impl Document for Studies {
    const FILE: &str = "studies.json";
    const FORMAT: &str = "rescue-elite-enrolment";
    /// Version 2 adds assignments, which the first release would drop.
    const VERSION: u32 = 2;
}
