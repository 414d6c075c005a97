//! The parameters of the link by which a recruiter sends a participant.

use std::collections::BTreeMap;

/// A link's parameters, by name.
pub type Parameters = BTreeMap<String, String>;

pub(super) const PROLIFIC: [&str; 3] = ["PROLIFIC_PID", "STUDY_ID", "SESSION_ID"];
const MTURK: [&str; 3] = ["workerId", "assignmentId", "hitId"];
/// CloudResearch's parameters. It also sends `assignmentId`.
const CLOUD_RESEARCH: [&str; 2] = ["participantId", "projectId"];
/// SONA's parameters. There the researcher chooses the name, and these are the usual ones.
const SONA: [&str; 2] = ["id", "survey_code"];

/// The parameters that hold the ID by which a recruiter knows a person.
const IDS: [&str; 5] = [PROLIFIC[0], MTURK[0], CLOUD_RESEARCH[0], SONA[0], SONA[1]];

/// The parameters that a study keeps unless it lists its own.
pub fn usual_parameters() -> Vec<String> {
    let all = [&PROLIFIC[..], &MTURK, &CLOUD_RESEARCH, &SONA].concat();
    all.into_iter().map(str::to_owned).collect()
}

/// The value of the first of a study's `parameters`, or else of one that a known recruiter uses for its ID.
pub fn recruiters_id<'a>(parameters: &[String], link: &'a Parameters) -> Option<&'a str> {
    let names = parameters.first().map(String::as_str).into_iter().chain(IDS);
    names.filter_map(|name| link.get(name)).map(String::as_str).find(|id| !id.trim().is_empty())
}
