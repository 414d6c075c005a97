//! Where a study server keeps each participant's files.

use std::path::Path;

use rescue_platform::storage::{self, FileError};

use rescue_study::Participant;

/// The folder of logs. It has a folder for each participant, named for their ID.
pub const LOGS: &str = "logs";
/// The file in a participant's folder that holds their record of the study.
pub const ANSWERS: &str = "answers.json";

/// A server's IDs are such as `P0123456789abcdef`.
fn is_id(name: &str) -> bool {
    let is_hash =
        |digits: &str| digits.len() == 16 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    name.strip_prefix('P').is_some_and(is_hash)
}

/// Those who have a folder in the server's `folder`. A researcher's own folders there are passed over.
pub fn participants_in(folder: &Path) -> Result<Vec<Participant>, FileError> {
    let logs = folder.join(LOGS);
    if !storage::is_folder(&logs) {
        return Ok(Vec::new());
    }
    let entries = storage::browse_for(&logs, &[])?;
    let folders = entries.iter().filter(|entry| storage::is_folder(entry));
    let names = folders.filter_map(|own| own.file_name()?.to_str());
    Ok(names.filter(|name| is_id(name)).map(|name| Participant(name.to_owned())).collect())
}
