//! Reads a study's lists of levels. An entry is a code, a file, or an object that asks for fresh caves or for
//! levels from a folder.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use itertools::Itertools;
use rescue_levels::generate::{Request, level_named};
#[cfg(not(target_family = "wasm"))]
use rescue_platform::storage;
use serde_json::{Map, Value};

use super::keys::Object;
use super::{MOST_LEVELS, Reader, stem};
use crate::LevelId;
use crate::protocol::figures::WantedFigures;
use crate::protocol::{Draw, Entry, Slot, Study, StudyLevel};

/// The names of a folder's levels, without those in its subfolders. An error is worded to follow "the folder".
#[cfg(not(target_family = "wasm"))]
fn levels_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    if !storage::is_folder(folder) {
        return Err("does not exist".to_owned());
    }
    let entries = storage::browse_for(folder, &storage::LEVEL_EXTENSIONS)
        .map_err(|error| format!("cannot be read: {error}"))?;
    let files = entries.iter().filter(|entry| !storage::is_folder(entry));
    Ok(files.filter_map(|file| file.file_name()).map(PathBuf::from).collect())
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

/// The number of levels that an entry stands for.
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

/// A folder's name, which is the same for `caves`, `caves/` and `./caves`.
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
        if !self.reads_levels {
            return levels;
        }
        for (number, entry) in (1..).zip(entries) {
            let object =
                |keys: Map<String, Value>| Object::new(format!(" in level {number}{place}"), keys);
            match entry {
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
        let name = folder.components().map(|part| part.as_os_str().to_string_lossy()).join("/");
        let levels = self.folder_levels(&folder, listed, &entry.place);
        let from = self.keep_deck(&name, levels);
        self.close(entry);
        vec![Entry::Dealt { from }; count.min(MOST_LEVELS)]
    }

    /// Stores `levels` in the study, and returns the name that they are stored under. A second list of files
    /// from the same folder gets a number.
    fn keep_deck(&mut self, folder: &str, levels: Vec<StudyLevel>) -> String {
        let ids = |levels: &[StudyLevel]| levels.iter().map(StudyLevel::id).sorted().collect_vec();
        let mut name = folder.to_owned();
        for number in 2.. {
            if self.folders.get(&name).is_none_or(|kept| ids(kept) == ids(&levels)) {
                break;
            }
            name = format!("{folder} (list {number})");
        }
        self.folders.entry(name.clone()).or_insert(levels);
        name
    }

    /// Refuses a study in which someone would have to be dealt a level twice.
    pub(super) fn check_dealing(&mut self, study: &Study) {
        for entries in study.ways_through() {
            let Err(folder) = study.deal(&entries, Slot(0)) else { continue };
            let needed = entries.iter().filter(|entry| entry.is_from(folder)).count();
            let held = study.folders[folder].len();
            let lack = if held < needed {
                format!("which has only {held}")
            } else {
                format!("but too many of its {held} are levels that they also get in another way")
            };
            let problem =
                format!("gives a participant {needed} levels from the folder {folder:?}, {lack}");
            self.refuse_if(!self.problems.contains(&problem), problem);
        }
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
        let mut distinct: Vec<StudyLevel> = Vec::new();
        let mut first_files: BTreeMap<LevelId, &PathBuf> = BTreeMap::new();
        for file in &files {
            let Some(level) = self.fixed(folder.join(file), place) else { continue };
            match level.id().and_then(|id| first_files.get(&id)) {
                Some(first) => {
                    let warning = format!(
                        "in the folder {folder:?}, {file:?} is the same level as {first:?}, and is left out"
                    );
                    if !self.warnings.contains(&warning) {
                        self.warnings.push(warning);
                    }
                }
                None => {
                    first_files.extend(level.id().map(|id| (id, file)));
                    distinct.push(level);
                }
            }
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
