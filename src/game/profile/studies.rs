//! Who is taking part in each study on this machine, so that they can resume.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::store::Document;
use crate::study::{Participant, Participation};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Enrolled {
    pub participant: Participant,
    pub participation: Participation,
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Studies {
    /// By the key of the study.
    pub current: BTreeMap<String, Enrolled>,
}

impl Document for Studies {
    const FILE: &str = "studies.json";
    const FORMAT: &str = "rescue-elite-enrolment";
    const VERSION: u32 = 1;
}
