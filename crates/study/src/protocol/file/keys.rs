//! Takes one key at a time from an object of the file, and notes each that is missing, wrong or unknown.

use rescue_platform::json;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::{EARLY_KEYS, Reader};

/// An object of the file, with the keys that have not been read yet.
pub(super) struct Object {
    /// Where the object is, for messages, such as ` in question 2`. It is empty for the study itself.
    pub place: String,
    pub keys: Map<String, Value>,
    pub known: Vec<&'static str>,
}

impl Object {
    pub fn new(place: String, keys: Map<String, Value>) -> Self {
        Self { place, keys, known: Vec::new() }
    }
}

impl Reader<'_> {
    pub(super) fn refuse_if(&mut self, is_wrong: bool, problem: String) {
        if is_wrong {
            self.problems.push(problem);
        }
    }

    pub(super) fn optional<T: DeserializeOwned>(
        &mut self,
        object: &mut Object,
        key: &'static str,
    ) -> Option<T> {
        if !self.is_current && !EARLY_KEYS.contains(&key) && !["text", "choices"].contains(&key) {
            return None;
        }
        object.known.push(key);
        let value = object.keys.remove(key).filter(|value| !value.is_null())?;
        json::from_value(&value)
            .map_err(|cause| self.problems.push(format!("{key:?}{}: {cause}", object.place)))
            .ok()
    }

    /// Reads a key whose value must be one of a few words. Case does not matter, and `_` or a space may stand
    /// for `-`.
    pub(super) fn word<T: DeserializeOwned>(
        &mut self,
        object: &mut Object,
        key: &'static str,
    ) -> Option<T> {
        if let Some(Value::String(word)) = object.keys.get_mut(key) {
            *word = word.trim().to_lowercase().replace([' ', '_'], "-");
        }
        self.optional(object, key)
    }

    pub(super) fn required<T: DeserializeOwned>(
        &mut self,
        object: &mut Object,
        key: &'static str,
    ) -> Option<T> {
        let is_missing = object.keys.get(key).is_none_or(Value::is_null);
        self.refuse_if(is_missing, format!("{key:?}{} is missing", object.place));
        self.optional(object, key)
    }

    pub(super) fn text(&mut self, object: &mut Object, key: &'static str) -> String {
        let text: Option<String> = self.required(object, key);
        let is_empty = text.as_ref().is_some_and(|text| text.trim().is_empty());
        self.refuse_if(is_empty, format!("has an empty {key:?} text{}", object.place));
        text.unwrap_or_default()
    }

    pub(super) fn inner(&mut self, outer: &mut Object, key: &'static str) -> Option<Object> {
        Some(Object::new(format!(" in {key:?}{}", outer.place), self.optional(outer, key)?))
    }

    /// The objects of a list. Messages call each by `noun` and its number.
    pub(super) fn each(
        &mut self,
        outer: &mut Object,
        key: &'static str,
        noun: &str,
        most: usize,
    ) -> Vec<Object> {
        let list: Vec<Value> = self.optional(outer, key).unwrap_or_default();
        let mut objects: Vec<Object> = Vec::new();
        if list.len() > most {
            self.problems.push(format!("{key:?} has {} entries; the limit is {most}", list.len()));
            return objects;
        }
        for (number, entry) in (1..).zip(list) {
            match entry {
                Value::Object(keys) => {
                    objects.push(Object::new(format!(" in {noun} {number}"), keys))
                }
                _ => self.problems.push(format!("{key:?}: entry {number} is not an object")),
            }
        }
        objects
    }

    pub(super) fn warn_of_unknown<'k>(
        &mut self,
        key: &str,
        place: &str,
        known: impl Iterator<Item = &'k str>,
    ) {
        let likeness = |known: &str| strsim::jaro_winkler(&key.to_lowercase(), known);
        let nearest = known.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default();
        self.warnings.push(format!(
            "the key {key:?}{place} is unknown, and is ignored; the nearest known key is {nearest:?}"
        ));
    }

    pub(super) fn close(&mut self, Object { place, keys, known }: Object) {
        for key in keys.keys() {
            self.warn_of_unknown(key, &place, known.iter().copied());
        }
    }
}
