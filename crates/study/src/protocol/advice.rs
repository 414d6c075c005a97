//! What `check` warns of in a study's design.

use itertools::Itertools;

use super::{Condition, Order, Study, StudyLevel};
use crate::LevelId;

/// `pandas.read_csv` takes these for an empty cell.
const READ_AS_MISSING: [&str; 13] = [
    "#N/A", "#NA", "-NaN", "-nan", "<NA>", "N/A", "NA", "NULL", "NaN", "None", "n/a", "nan", "null",
];

impl Study {
    pub fn design_warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = Vec::new();
        for name in self.condition_names() {
            if READ_AS_MISSING.contains(&name.as_str()) {
                warnings.push(format!(
                    "pandas reads the condition {name:?} as a missing value; give it another name"
                ));
            }
        }
        if self.has_conditions_in_turn() && self.order == Order::Fixed {
            warnings.push(
                "everyone gets the conditions in one order, so the report will give no verdict; \
                 leave out \"order\" to balance it"
                    .to_owned(),
            );
        }
        warnings.extend(self.repeated_levels().map(|name| {
            format!("a participant flies the level {name} more than once, since it is listed again")
        }));
        warnings.extend(self.shared_caves_warning());
        warnings
    }

    /// The names of the levels that are listed twice for one participant.
    fn repeated_levels(&self) -> impl Iterator<Item = &String> {
        let repeats = self.ways_through().into_iter().flat_map(|entries| {
            let levels = entries.into_iter().filter_map(|entry| entry.level());
            levels.duplicates_by(|level| level.id())
        });
        let names = repeats.filter_map(|level| match level {
            StudyLevel::Fixed { name, .. } => Some(name),
            StudyLevel::Fresh(_) => None,
        });
        names.unique()
    }

    fn shared_caves_warning(&self) -> Option<String> {
        let shared = |condition: &Condition| -> Vec<LevelId> {
            let levels = condition.levels.iter().flat_map(|entry| self.choices(entry));
            levels.filter_map(StudyLevel::id).sorted().dedup().collect()
        };
        let caves = self.conditions.iter().map(shared).collect_vec();
        if caves.iter().all_equal() {
            return None;
        }
        let result = match caves.iter().map(Vec::len).max()? {
            1 => "a result is about those caves only",
            2..10 => "only a large effect can be told from the differences between caves",
            _ => return None,
        };
        Some(format!(
            "the conditions have different caves that participants share, so {result}; \
             \"like\" gives each participant fresh ones"
        ))
    }
}
