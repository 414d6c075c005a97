//! Reads a study's lists of levels. An entry is a code, a file, or an object that asks for fresh caves.

use std::path::PathBuf;

use serde_json::{Map, Value};

use super::keys::Object;
use super::{MOST_LEVELS, Reader, stem};
use crate::generate::{Request, level_named};
use crate::study::protocol::{Draw, StudyLevel};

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

impl Reader<'_> {
    pub(super) fn level_list(&mut self, object: &mut Object) -> Vec<StudyLevel> {
        let Some(entries) = self.required::<Vec<Value>>(object, "levels") else {
            return Vec::new();
        };
        self.refuse_if(
            entries.is_empty(),
            format!("lists 0 levels{}; a study has 1 to {MOST_LEVELS}", object.place),
        );
        self.levels(entries, &object.place)
    }

    pub(super) fn levels(&mut self, entries: Vec<Value>, place: &str) -> Vec<StudyLevel> {
        let mut levels: Vec<StudyLevel> = Vec::new();
        for (number, entry) in (1..).zip(entries) {
            match entry {
                _ if !self.reads_levels => {}
                Value::String(name) => levels.extend(self.fixed(name.into(), place)),
                Value::Object(keys) => levels.extend(self.fresh(Object::new(format!(" in level {number}{place}"), keys))),
                _ => self.problems.push(format!("\"levels\"{place}: entry {number} is neither a code, a file's name nor an object with \"like\"")),
            }
        }
        levels
    }

    fn fixed(&mut self, name: PathBuf, place: &str) -> Option<StudyLevel> {
        let warn = |warning: &str| self.warnings.push(warning.to_owned());
        let read = || match level_named(&name, self.folder, warn) {
            Ok(level) => Some(StudyLevel::Fixed { name: stem(&name), level: level.into() }),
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
        let exactly = self.optional(&mut entry, "exactly").unwrap_or_default();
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
