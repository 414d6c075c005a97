//! Reads a study's lists of levels. An entry is a code, a file, or an object that asks for fresh caves or for
//! levels from a folder.

use std::path::{Component, Path, PathBuf};

use itertools::Itertools;

use serde_json::{Map, Value};

use super::keys::Object;
use super::{MOST_LEVELS, Reader, stem};
use crate::generate::{Request, level_named};
#[cfg(not(target_family = "wasm"))]
use crate::storage;
use crate::study::LevelId;
use crate::study::protocol::figures::WantedFigures;
use crate::study::protocol::{Draw, Entry, StudyLevel};

/// The paths of a folder's levels, from that folder. An error goes on from "the folder".
#[cfg(not(target_family = "wasm"))]
fn levels_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    if !storage::is_folder(folder) {
        return Err("does not exist".to_owned());
    }
    let files = storage::level_files(folder).map_err(|error| format!("cannot be read: {error}"))?;
    Ok(files.iter().filter_map(|file| file.strip_prefix(folder).ok()).map(Path::to_owned).collect())
}

#[cfg(target_family = "wasm")]
fn levels_in(_: &Path) -> Result<Vec<PathBuf>, String> {
    Err("cannot be listed on a static host; name its levels under \"files\"".to_owned())
}

/// Every entry of every list of levels.
pub(super) fn entries(study: &Map<String, Value>) -> impl Iterator<Item = &Value> {
    let conditions = study.get("conditions").and_then(Value::as_array).into_iter().flatten();
    let own = ["levels", "practice"].into_iter().filter_map(|key| study.get(key));
    let lists = conditions.map(|condition| &condition["levels"]).chain(own);
    lists.filter_map(Value::as_array).flatten()
}

/// The levels that an entry stands for.
pub(super) fn count_of(entry: &Value) -> usize {
    entry["count"].as_f64().map_or(1, |count| count as usize)
}

/// The codes and files that an entry names.
#[cfg(target_family = "wasm")]
pub(super) fn files_of(entry: &Value) -> Vec<String> {
    let listed = entry["files"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let inside = listed.filter_map(|file| Some(folder_name(entry["from"].as_str()?).join(file)));
    let inside = inside.take(MOST_LEVELS).map(|path| path.to_string_lossy().into_owned());
    inside.chain(entry.as_str().map(str::to_owned)).collect()
}

/// The same for `caves`, `caves/` and `./caves`.
fn folder_name(typed: &str) -> PathBuf {
    Path::new(typed).components().filter(|part| *part != Component::CurDir).collect()
}

impl Reader<'_> {
    pub(super) fn level_list(&mut self, object: &mut Object) -> Vec<Entry> {
        let Some(entries) = self.required::<Vec<Value>>(object, "levels") else {
            return Vec::new();
        };
        self.refuse_if(
            entries.is_empty(),
            format!("lists 0 levels{}; a study has 1 to {MOST_LEVELS}", object.place),
        );
        self.levels(entries, &object.place)
    }

    pub(super) fn levels(&mut self, entries: Vec<Value>, place: &str) -> Vec<Entry> {
        let mut levels: Vec<Entry> = Vec::new();
        for (number, entry) in (1..).zip(entries) {
            let object =
                |keys: Map<String, Value>| Object::new(format!(" in level {number}{place}"), keys);
            match entry {
                _ if !self.reads_levels => {}
                Value::String(name) => {
                    levels.extend(self.fixed(name.into(), place).map(Entry::Level))
                }
                Value::Object(keys) if keys.contains_key("from") => {
                    levels.extend(self.dealt(object(keys)))
                }
                Value::Object(keys) => {
                    levels.extend(self.fresh(object(keys)).into_iter().map(Entry::Level))
                }
                _ => {
                    let kinds = "a code, a file's name nor an object with \"like\" or \"from\"";
                    self.problems
                        .push(format!("\"levels\"{place}: entry {number} is neither {kinds}"));
                }
            }
        }
        levels
    }

    fn dealt(&mut self, mut entry: Object) -> Vec<Entry> {
        let folder = folder_name(&self.text(&mut entry, "from"));
        let count: usize = self.optional(&mut entry, "count").unwrap_or(1);
        let listed: Option<Vec<PathBuf>> = self.optional(&mut entry, "files");
        self.refuse_if(count == 0, format!("\"count\"{} is 0", entry.place));
        let from = folder.components().map(|part| part.as_os_str().to_string_lossy()).join("/");
        if !self.folders.contains_key(&from) {
            let levels = self.folder_levels(&folder, listed, &entry.place);
            self.folders.insert(from.clone(), levels);
        } else if listed.is_some_and(|files| files.len() != self.folders[&from].len()) {
            self.warnings.push(format!(
                "\"files\"{} is ignored, since an earlier entry has read {from:?}",
                entry.place
            ));
        }
        self.close(entry);
        vec![Entry::Dealt { from }; count.min(MOST_LEVELS)]
    }

    /// The `listed` files of `folder`, or else all of its levels.
    fn folder_levels(
        &mut self,
        folder: &Path,
        listed: Option<Vec<PathBuf>>,
        place: &str,
    ) -> Vec<StudyLevel> {
        let files = match listed.map_or_else(|| levels_in(&self.folder.join(folder)), Ok) {
            Ok(files) if (1..=MOST_LEVELS).contains(&files.len()) => files,
            other => {
                let counted = |files: Vec<PathBuf>| {
                    format!("has {} levels, and must have 1 to {MOST_LEVELS}", files.len())
                };
                self.problems.push(format!(
                    "the folder {folder:?}{place} {}",
                    other.map_or_else(|cause| cause, counted)
                ));
                return Vec::new();
            }
        };
        let all =
            files.iter().filter_map(|file| self.fixed(folder.join(file), place)).collect_vec();
        let distinct = all.iter().unique_by(|level| level.id()).cloned().collect_vec();
        if distinct.len() < all.len() {
            self.warnings.push(format!("the folder {folder:?}{place} has the same level more than once, and it is counted once"));
        }
        distinct
    }

    fn fixed(&mut self, name: PathBuf, place: &str) -> Option<StudyLevel> {
        let warn = |warning: &str| self.warnings.push(warning.to_owned());
        let read = || match level_named(&name, self.folder, warn) {
            Ok(level) => Some(StudyLevel::Fixed {
                name: stem(&name),
                id: LevelId::of(&level).into(),
                level: level.into(),
            }),
            Err(error) => {
                self.problems.push(format!("has a level{place} that cannot be used: {error}"));
                None
            }
        };
        self.levels.entry(name.clone()).or_insert_with(read).clone()
    }

    fn fresh(&mut self, mut entry: Object) -> Vec<StudyLevel> {
        let like: Option<Request> = self.required(&mut entry, "like");
        let count: usize = self.optional(&mut entry, "count").unwrap_or(1);
        let exactly: WantedFigures = self.optional(&mut entry, "exactly").unwrap_or_default();
        self.problems
            .extend(exactly.faults().map(|fault| format!("\"exactly\"{}: {fault}", entry.place)));
        let draw = like.map(|like| Draw::new(like, exactly));
        self.refuse_if(count == 0, format!("\"count\"{} is 0", entry.place));
        let fault = draw.as_ref().and_then(|draw| draw.like.with_puzzle(draw.like.puzzle?).err());
        self.problems
            .extend(fault.map(|cause| format!("the caves{} cannot be made: {cause}", entry.place)));
        self.close(entry);
        draw.filter(|_| fault.is_none())
            .map_or(Vec::new(), |draw| vec![StudyLevel::Fresh(draw); count.min(MOST_LEVELS)])
    }
}
