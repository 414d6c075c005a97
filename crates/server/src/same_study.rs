//! Makes sure that a folder's participants took part in the study that is about to be served.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use rescue_platform::storage::{self, FileError};
use rescue_study::protocol::{AskedQuestion, Itinerary, Order, Slot, Study};
use rescue_study::{Participant, Participation};

use super::disk::FolderError;

/// The file that holds the study's key, in a folder whose logs are too old to hold it.
const KEY_FILE: &str = ".study";

/// Fails if the folder's participants took part in another study. It reads that from their own records, so a
/// copy of the folder needs no other file.
pub(super) fn confirm_same_study(
    study: &Arc<Study>,
    records: &[Participation],
    folder: &Path,
) -> Result<(), FileError> {
    let lacks_key =
        |record: &Participation| record.standing.as_ref().is_none_or(|own| own.study_key.is_none());
    let key_file = folder.join(KEY_FILE);
    let needs_file = records.iter().any(lacks_key) && key_file.exists();
    let stored_key = needs_file.then(|| storage::read_text(&key_file)).transpose()?;
    let changes_to = |study: &Arc<Study>| {
        let newcomer = Itinerary::new(study.clone(), Slot(0), &Participant(String::new())).begin(0);
        let all = records.iter().flat_map(|record| record.changes_for(&newcomer));
        let mut changes = all.unique().collect_vec();
        if changes.is_empty() && stored_key.as_ref().is_some_and(|key| *key != study.key()) {
            changes.push(Participation::UNNAMED_CHANGE.to_owned());
        }
        changes
    };
    let changes = changes_to(study);
    if changes.is_empty() {
        return Ok(());
    }
    let in_fixed_order = Arc::new(Study { order: Order::Fixed, ..Study::clone(study) });
    let cause = if changes_to(&in_fixed_order).is_empty() {
        FolderError::FixedOrder
    } else {
        FolderError::OtherStudy(changes.join("; "))
    };
    Err(FileError::new(folder, cause))
}

/// Fails for a question whose new answers could not be counted together with the `earlier` ones.
pub(super) fn confirm_same_answers(
    study: &Study,
    earlier: &[AskedQuestion],
) -> Result<(), FolderError> {
    // An old folder may hold several versions of a question. The new one must match at least one of them.
    let is_changed = |asked: &AskedQuestion| {
        let mut versions = earlier.iter().filter(|old| asked.shares_name_with(old)).peekable();
        versions.peek().is_some() && !versions.any(|old| asked.is_answered_like(old))
    };
    let changed = study.all_questions().into_iter().find(is_changed);
    changed.map_or(Ok(()), |asked| Err(FolderError::OtherAnswers(asked.question.text)))
}
