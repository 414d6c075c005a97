//! Says in words how a study has changed since a participant began it.

use serde_json::{Value, json};

use super::Participation;
use super::outline::{Outline, PartOutline};
use super::participation::Standing;
use super::rules::FlightRules;

/// A key of a study's file, and its value there. That is null for a key that is left out.
struct Setting {
    key: &'static str,
    value: Value,
}

fn settings(rules: FlightRules) -> [Setting; 9] {
    let FlightRules { checkpoints, assist, hints, limits, forbids_trials, autopilot, .. } = rules;
    let whole_map = (rules.shows_map || rules.hides_map).then_some(rules.shows_map);
    [
        Setting { key: "checkpoints", value: json!(checkpoints) },
        Setting { key: "assist", value: json!(assist) },
        Setting { key: "hints", value: json!(hints) },
        Setting { key: "whole_map", value: json!(whole_map) },
        Setting { key: "try_moves", value: json!(!forbids_trials) },
        Setting { key: "autopilot", value: json!(autopilot) },
        Setting { key: "seconds", value: json!(limits.seconds) },
        Setting { key: "attempts", value: json!(limits.attempts) },
        Setting { key: "map_seconds", value: json!(limits.map_seconds) },
    ]
}

#[derive(Default)]
struct Changes(Vec<String>);

impl Changes {
    /// `place` is empty, or such as ` in the condition "easy"`.
    fn value(&mut self, key: &str, place: &str, old: Value, new: Value) {
        let words =
            |value: &Value| if value.is_null() { "not set".to_owned() } else { value.to_string() };
        if old != new {
            self.0.push(format!("{key:?}{place} was {} and is now {}", words(&old), words(&new)));
        }
    }

    fn differs(&mut self, key: &str, place: &str, is_changed: bool) {
        if is_changed {
            self.0.push(format!("{key:?}{place} has changed"));
        }
    }

    fn standing(&mut self, old: &Standing, new: &Standing) {
        self.value("design", "", json!(old.design), json!(new.design));
        self.value("conditions", "", json!(old.conditions), json!(new.conditions));
        if old.order.is_some() {
            self.value("order", "", json!(old.order), json!(new.order));
        }
        let outlines = old.outline.as_ref().zip(new.outline.as_ref());
        if let Some((before, after)) = outlines.filter(|_| old.conditions == new.conditions) {
            self.outline(before, after, &old.conditions);
        }
    }

    fn outline(&mut self, old: &Outline, new: &Outline, conditions: &[String]) {
        self.differs("consent", "", old.consent != new.consent);
        match (&old.practice, &new.practice) {
            (Some(old), Some(new)) => self.part(old, new, " for practice"),
            (old, new) => self.differs("practice", "", old != new),
        }
        for (index, (old, new)) in old.conditions.iter().zip(&new.conditions).enumerate() {
            let place = conditions.get(index).map(|name| format!(" in the condition {name:?}"));
            self.part(old, new, &place.unwrap_or_default());
        }
    }

    fn part(&mut self, old: &PartOutline, new: &PartOutline, place: &str) {
        self.differs("levels", place, old.levels != new.levels);
        self.differs("instructions", place, old.instructions != new.instructions);
        for (old, new) in settings(old.rules).into_iter().zip(settings(new.rules)) {
            self.value(old.key, place, old.value, new.value);
        }
    }
}

impl Participation {
    /// The message for a change that cannot be named, because the log has only the study's key.
    #[doc(hidden)]
    pub const UNNAMED_CHANGE: &str = "its consent text, levels, instructions or rules have changed";

    /// Describes how the study of `newcomer` differs from this one. It is empty if the two records show no
    /// difference.
    #[doc(hidden)]
    pub fn changes_for(&self, newcomer: &Self) -> Vec<String> {
        let mut changes = Changes::default();
        changes.value("title", "", json!(self.title), json!(newcomer.title));
        if let Some((old, new)) = self.standing.as_ref().zip(newcomer.standing.as_ref()) {
            changes.standing(old, new);
        }
        if changes.0.is_empty() && !self.shares_study_with(newcomer) {
            changes.0.push(Self::UNNAMED_CHANGE.to_owned());
        }
        changes.0
    }
}
