//! The wording of a participant's pages, which a study can put in its own language.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Every word's key, with its text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Words(pub BTreeMap<String, String>);

impl Words {
    /// The study's own text for `key`, or the game's if the study has none.
    pub fn get(&self, key: &str) -> String {
        self.0
            .get(key)
            .cloned()
            .or_else(|| Self::default().0.remove(key))
            .unwrap_or_else(|| key.to_owned())
    }

    /// The text for `key`, with `{n}` and `{total}` filled in.
    pub fn counted(&self, key: &str, n: usize, total: usize) -> String {
        self.get(key).replace("{n}", &n.to_string()).replace("{total}", &total.to_string())
    }
}

impl Default for Words {
    fn default() -> Self {
        serde_json::from_str(include_str!("../../assets/study-words.json"))
            .expect("a test reads it")
    }
}
