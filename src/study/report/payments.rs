//! The table of whom to pay. It ties recruiters' IDs to participants, so it is no part of the report that is shared.

use std::path::Path;

use serde::Serialize;

use crate::storage::FileError;
use crate::study::Participation;
use crate::study::dataset::Dataset;
use crate::study::participation::StudyStep;
use crate::study::recruits::Register;
use crate::table::{Text, csv};

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    Finished,
    /// They chose "Stop early".
    Stopped,
    /// They have not reached the end, and may still be taking part.
    Vanished,
}

impl Status {
    fn of(study: Option<&Participation>) -> Self {
        match study {
            Some(study) if study.stopped_at().is_some() => Self::Stopped,
            Some(study) if study.at() == StudyStep::Finished => Self::Finished,
            _ => Self::Vanished,
        }
    }
}

#[derive(Serialize)]
struct Row<'a> {
    recruit: Text<'a>,
    participant: Text<'a>,
    status: Status,
    levels_completed: usize,
    levels: Option<usize>,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "was not written: only a study server's folder has the recruiter's IDs, and none with a participant was given"
)]
struct NoRecruits;

/// The text of the file at `path`. Those whom the report excludes are in it too.
pub(super) fn table(
    path: &Path,
    registers: &[Register],
    dataset: &Dataset,
) -> Result<Vec<u8>, FileError> {
    let mut rows: Vec<Row> = Vec::new();
    for register in registers {
        for (participant, link) in &register.links {
            let (recruit, study) = (
                register.columns.first().and_then(|name| link.get(name)),
                dataset.studies.get(participant),
            );
            rows.push(Row {
                recruit: Text(recruit.map_or("", String::as_str)),
                participant: Text(&participant.0),
                status: Status::of(study),
                levels_completed: study.map_or(0, |study| study.completed),
                levels: study.map(|study| study.levels),
            });
        }
    }
    if rows.is_empty() {
        return Err(FileError::new(path, NoRecruits));
    }
    Ok(csv("recruiter_id,participant,status,levels_completed,levels", rows))
}
