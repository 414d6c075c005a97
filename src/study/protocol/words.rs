//! The wording of a participant's pages in the browser, which a study can put in its own language.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Every word's key, with its text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Words(pub BTreeMap<String, String>);

impl Default for Words {
    fn default() -> Self {
        serde_json::from_str(include_str!("../../../assets/study-words.json"))
            .expect("a test reads it")
    }
}
