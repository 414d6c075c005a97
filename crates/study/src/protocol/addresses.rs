//! Where a participant's browser is sent when their part in a study ends.

use serde::{Deserialize, Serialize};

use crate::Participation;
use crate::participation::StudyStep;

/// `{id}` in an address stands for the parameter `id` of the participant's link.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Addresses {
    pub completion_url: Option<String>,
    /// For someone who stopped early. With none, they get the completion address.
    pub stopped_url: Option<String>,
    pub declined_url: Option<String>,
    pub withdrawn_url: Option<String>,
}

/// One of a study's addresses, with its key in the file.
pub(super) struct Address<'a> {
    pub key: &'static str,
    pub url: &'a str,
}

impl<'a> Address<'a> {
    /// The names that stand in braces.
    pub fn placeholders(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.url.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0))
    }
}

impl Addresses {
    pub(super) fn all(&self) -> impl Iterator<Item = Address<'_>> {
        let keys = ["completion_url", "stopped_url", "declined_url", "withdrawn_url"];
        let urls =
            [&self.completion_url, &self.stopped_url, &self.declined_url, &self.withdrawn_url];
        keys.into_iter()
            .zip(urls)
            .filter_map(|(key, url)| Some(Address { key, url: url.as_ref()? }))
    }

    /// The address that a participant has earned. `None` until they have come to the last page.
    pub fn earned_by(&self, participation: &Participation) -> Option<&String> {
        let stopped = participation.stopped_at().and(self.stopped_url.as_ref());
        stopped
            .or(self.completion_url.as_ref())
            .filter(|_| participation.at() == StudyStep::Finished)
    }

    /// The addresses that the page may be given before its participant has finished.
    pub fn public(&self) -> Self {
        Self { completion_url: None, stopped_url: None, ..self.clone() }
    }

    /// A warning for each way to get the completion address without completing the study.
    pub fn warnings(&self) -> Vec<String> {
        let Some(full) = &self.completion_url else { return Vec::new() };
        let repeats = self.all().skip(1).filter(|address| address.url == full);
        let mut warnings: Vec<String> = repeats
            .map(|Address { key, .. }| format!("{key:?} is the same as \"completion_url\", so it gives the full completion code"))
            .collect();
        if self.stopped_url.is_none() {
            warnings.push("someone who stops early gets the full completion code; add a \"stopped_url\" for them".to_owned());
        }
        warnings
    }
}
