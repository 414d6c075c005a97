//! Reads a study's file. Each key is read by itself, so that one reading finds every problem.

mod keys;
mod levels;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use rescue_platform::json::{self, FormatError, Header};
use rescue_platform::storage::{self, FileError};
use serde_json::{Map, Value};

use self::keys::Object;
use self::levels::{count_of, entries};
use super::addresses::Address;
use super::link::{PROLIFIC, usual_parameters};
use super::question::Scale;
use super::{
    Addresses, Condition, FlightRules, Limits, Measure, Order, Question, Study, StudyLevel, Words,
};

const FORMAT: &str = "rescue-elite-study";
/// Version 2 adds `checkpoints`, and version 4 the addresses other than `completion_url`, `whole_map`,
/// `main_measure` and fresh caves. Version 5 adds folders of levels, ranges, and the controls of planning.
const VERSION: u32 = 5;
/// The version that added every other key that is not in [`EARLY_KEYS`].
const EXPERIMENT_VERSION: u32 = 3;
const EARLY_KEYS: [&str; 9] = [
    "format",
    "version",
    "title",
    "consent",
    "levels",
    "questions",
    "closing",
    "font",
    "checkpoints",
];
const MOST_LEVELS: usize = 200;
/// The most questions that may be asked before the levels, after each level, or at the end.
const MOST_QUESTIONS: usize = 1000;
/// The largest study file. The example study takes 2 KB.
const MOST_MEGABYTES: u64 = 4;
const MOST_SCALE_POINTS: i64 = 101;

/// A study's file, and all that is wrong with it.
pub struct Reading {
    /// The study, which can be run only if there are no problems.
    pub study: Study,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
#[error("{}", .0.join("; "))]
struct Problems(Vec<String>);

/// Whether `text` is meant as a study, even a faulty one.
pub fn is_study(text: &str) -> bool {
    use serde::de::IgnoredAny;

    /// The values are skipped, so a file of any size takes no memory.
    #[derive(serde::Deserialize)]
    struct Signs {
        format: Option<String>,
        consent: Option<IgnoredAny>,
        conditions: Option<IgnoredAny>,
    }
    json::from_text(text).is_ok_and(|Signs { format, consent, conditions }| {
        format.map_or(consent.or(conditions).is_some(), |format| format == FORMAT)
    })
}

/// The files that a study names, relative to it. A browser has to fetch them before it reads the study.
#[cfg(target_family = "wasm")]
pub fn level_files(path: &Path) -> Vec<String> {
    let text = storage::read_text_within(path, MOST_MEGABYTES).unwrap_or_default();
    entries(&json::from_text(&text).unwrap_or_default())
        .take(MOST_LEVELS)
        .flat_map(levels::files_of)
        .filter(|name| {
            rescue_levels::generate::Request::named(name.as_ref(), "".as_ref()).is_none()
        })
        .filter(|name| !rescue_levels::level::is_cave_text(name.as_ref()))
        .unique()
        .collect()
}

impl Study {
    /// Reads the file and all of its levels, so that a fault shows before a participant sits down.
    pub fn load(path: &Path, mut warn: impl FnMut(&str)) -> Result<Self, FileError> {
        let Reading { study, mut problems, warnings } = Reading::of(path)?;
        // A browser skips this, because the page would freeze while a cave was generated.
        if cfg!(not(target_family = "wasm")) {
            let fresh = study
                .levels()
                .filter(|entry| entry.fixed().is_none())
                .unique_by(|entry| json::to_text(entry, 0));
            problems.extend(
                fresh.filter_map(|entry| entry.played().err()).map(|error| error.to_string()),
            );
        }
        for warning in warnings {
            warn(&format!("{}: {warning}", path.display()));
        }
        if problems.is_empty() { Ok(study) } else { Err(FileError::new(path, Problems(problems))) }
    }
}

/// A type error in the header is about one of its two keys.
fn name_header_key(text: &str, error: FormatError) -> FormatError {
    let keys = json::object_from_text(text).unwrap_or_default();
    let has_bad_format = keys.get("format").is_some_and(|format| !format.is_string());
    match error {
        FormatError::Field(cause) if has_bad_format => {
            FormatError::Field(format!("\"format\": {cause}"))
        }
        FormatError::Field(cause) if !keys.is_empty() => {
            FormatError::Field(format!("\"version\": {cause}"))
        }
        other => other,
    }
}

impl Reading {
    /// Fails only for a file that is no study at all.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let text = storage::read_text_within(path, MOST_MEGABYTES)?;
        let read = || -> Result<Self, FormatError> {
            // People write these by hand, so the format and the version may be left out.
            let mut header = Header::read(&text).map_err(|error| name_header_key(&text, error))?;
            if header.chopper.is_none() && header.session_id.is_none() {
                header.format.get_or_insert_with(|| FORMAT.to_owned());
                header.version.get_or_insert(VERSION);
            }
            header.expect(FORMAT, VERSION)?;
            let keys = json::object_from_text(&text)?;
            let reading = Reader::read(path, keys.clone(), true);
            if reading.problems.is_empty()
                || header.version >= Some(EXPERIMENT_VERSION)
                || keys.contains_key("conditions")
            {
                return Ok(reading);
            }
            // A file of an earlier version may have notes of its own under a key that a later version uses.
            let early = Reader::read(path, keys, false);
            Ok(if early.problems.is_empty() { early } else { reading })
        };
        read().map_err(|cause| FileError::new(path, cause))
    }
}

struct Reader<'a> {
    folder: &'a Path,
    /// Whether the keys of version 3 are read.
    is_current: bool,
    reads_levels: bool,
    levels: BTreeMap<PathBuf, Option<StudyLevel>>,
    folders: BTreeMap<String, Vec<StudyLevel>>,
    problems: Vec<String>,
    warnings: Vec<String>,
}

fn stem(path: &Path) -> String {
    rescue_levels::level::short_name(path)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl Reader<'_> {
    fn read(path: &Path, keys: Map<String, Value>, is_current: bool) -> Reading {
        let mut reader = Reader {
            folder: path.parent().unwrap_or(path),
            is_current,
            reads_levels: true,
            levels: BTreeMap::new(),
            folders: BTreeMap::new(),
            problems: Vec::new(),
            warnings: Vec::new(),
        };
        // Levels are counted before any is generated.
        let count = entries(&keys).map(count_of).fold(0, usize::saturating_add);
        reader.reads_levels = count <= MOST_LEVELS;
        reader.refuse_if(
            count > MOST_LEVELS,
            format!("lists {count} levels; a study has 1 to {MOST_LEVELS}"),
        );
        let study = reader.study(Object::new(String::new(), keys), stem(path));
        Reading { study, problems: reader.problems, warnings: reader.warnings }
    }

    fn study(&mut self, mut top: Object, name: String) -> Study {
        let file = &mut top;
        for key in ["format", "version"] {
            self.optional::<Value>(file, key);
        }
        let terms = self.terms(file, FlightRules::default());
        let practice: Vec<Value> = self.optional(file, "practice").unwrap_or_default();
        let order: Option<Order> = self.word(file, "order");
        let mut study = Study {
            title: self.optional(file, "title").unwrap_or(name),
            language: self.optional(file, "language"),
            consent: self.text(file, "consent"),
            design: self.word(file, "design").unwrap_or_default(),
            order: order.unwrap_or_default(),
            practice: self.levels(practice, " in \"practice\""),
            practice_terms: terms,
            instructions: self.optional(file, "instructions"),
            main_measure: self.optional(file, "main_measure"),
            conditions: self.conditions(file, terms),
            folders: std::mem::take(&mut self.folders),
            questions_before: self.questions(file, "questions_before"),
            questions_after_level: self.questions(file, "questions_after_level"),
            questions: self.questions(file, "questions"),
            closing: self.optional(file, "closing").unwrap_or_default(),
            addresses: Addresses {
                completion_url: self.optional(file, "completion_url"),
                stopped_url: self.optional(file, "stopped_url"),
                declined_url: self.optional(file, "declined_url"),
                withdrawn_url: self.optional(file, "withdrawn_url"),
            },
            parameters: self.optional(file, "parameters").unwrap_or_else(usual_parameters),
            words: self.words(file),
            font: self.optional(file, "font").map(|font: PathBuf| self.folder.join(font)),
        };
        self.close(top);
        if order.is_none() && study.has_conditions_in_turn() {
            study.order = Order::LatinSquare;
        }
        self.check_whole(&study);
        self.keep_placeholders(&mut study);
        study
    }

    /// An address is useless without the parameters that it names, so they are kept, listed or not.
    fn keep_placeholders(&mut self, study: &mut Study) {
        let usual = usual_parameters();
        let is_usual = study.parameters == usual;
        for address in study.addresses.all() {
            for name in address.placeholders() {
                if !study.parameters.iter().any(|listed| listed == name) {
                    self.warnings.push(format!(
                        "{:?} has {{{name}}}, which \"parameters\" does not list; the link's {name:?} is kept all the same",
                        address.key
                    ));
                    study.parameters.push(name.to_owned());
                }
            }
        }
        // The first parameter is what tells people apart. A study whose addresses name none of Prolific's
        // parameters recruits elsewhere, so its own parameters are moved to the front.
        let mut names = study.addresses.all().flat_map(|address| address.placeholders());
        if is_usual && names.all(|name| !PROLIFIC.contains(&name)) {
            study.parameters.rotate_left(usual.len());
        }
    }

    fn check_whole(&mut self, study: &Study) {
        let is_web = |url: &str| {
            ["https://", "http://"]
                .iter()
                .any(|scheme| url.strip_prefix(scheme).is_some_and(|rest| !rest.is_empty()))
        };
        for Address { key, url } in study.addresses.all() {
            self.refuse_if(
                !is_web(url),
                format!("{key:?} must be an address that starts with https:// or http://"),
            );
        }
        let scales = study
            .questions_after_level
            .iter()
            .filter_map(|question| Some(question.scale.as_ref()?.name.clone()));
        let measures: Vec<String> =
            Measure::ALL.map(Measure::name).into_iter().chain(scales).collect();
        if let Some(name) = study.main_measure.as_ref().filter(|name| !measures.contains(name)) {
            self.problems
                .push(format!("the \"main_measure\" {name:?} is none of {}", measures.join(", ")));
        }
        self.check_dealing(study);
        for name in study.condition_names().iter().duplicates() {
            self.problems.push(format!("has two conditions named {name:?}"));
        }
        for name in study.parameters.iter().map(String::as_str).chain(["participant"]).duplicates()
        {
            self.problems.push(format!("\"parameters\" would give two columns the name {name:?}"));
        }
    }

    fn conditions(&mut self, file: &mut Object, usual: FlightRules) -> Vec<Condition> {
        if !self.is_current || !file.keys.contains_key("conditions") {
            file.known.push("conditions");
            return vec![Condition {
                name: None,
                levels: self.level_list(file),
                terms: usual,
                instructions: None,
            }];
        }
        let has_both = self
            .optional::<Value>(file, "levels")
            .is_some_and(|levels| levels != Value::Array(Vec::new()));
        self.refuse_if(
            has_both,
            "has both \"levels\" and \"conditions\"; give each condition its own levels".to_owned(),
        );
        let is_empty = file.keys["conditions"]
            .as_array()
            .map_or(file.keys["conditions"].is_null(), Vec::is_empty);
        self.refuse_if(is_empty, "has an empty list of \"conditions\"".to_owned());
        let mut conditions: Vec<Condition> = Vec::new();
        for mut object in self.each(file, "conditions", "condition", MOST_LEVELS) {
            conditions.push(Condition {
                name: Some(self.text(&mut object, "name")).filter(|name| !name.is_empty()),
                levels: self.level_list(&mut object),
                terms: self.terms(&mut object, usual),
                instructions: self.optional(&mut object, "instructions"),
            });
            self.close(object);
        }
        conditions
    }

    fn terms(&mut self, object: &mut Object, usual: FlightRules) -> FlightRules {
        let mut limits = usual.limits;
        if let Some(mut own) = self.inner(object, "limits") {
            limits = Limits {
                seconds: self.optional(&mut own, "seconds"),
                attempts: self.optional(&mut own, "attempts"),
                map_seconds: self.optional(&mut own, "map_seconds"),
            };
            let is_zero = [limits.seconds, limits.attempts].contains(&Some(0));
            self.refuse_if(is_zero, format!("a limit{} is 0, which allows no flight", own.place));
            self.close(own);
        }
        let whole_map: Option<bool> = self.optional(object, "whole_map");
        let rules = FlightRules {
            checkpoints: self.optional(object, "checkpoints").unwrap_or(usual.checkpoints),
            assist: self.optional(object, "assist").unwrap_or(usual.assist),
            hints: self.optional(object, "hints").unwrap_or(usual.hints),
            limits,
            shows_map: whole_map.unwrap_or(usual.shows_map),
            hides_map: whole_map.map_or(usual.hides_map, |whole| !whole),
            forbids_trials: self
                .optional(object, "try_moves")
                .map_or(usual.forbids_trials, |may: bool| !may),
            autopilot: self.optional(object, "autopilot").unwrap_or(usual.autopilot),
        };
        let can_plan = !rules.forbids_trials && !rules.hides_map && limits.map_seconds != Some(0);
        let needs = "\"try_moves\", \"whole_map\" and time on the map";
        self.refuse_if(
            rules.autopilot && !can_plan,
            format!("\"autopilot\"{} flies the plan on the map, so it needs {needs}", object.place),
        );
        rules
    }

    fn questions(&mut self, file: &mut Object, key: &'static str) -> Vec<Question> {
        let noun =
            if key == "questions" { "question".to_owned() } else { format!("{key:?}, question") };
        let mut questions = Vec::<Question>::new();
        let mut texts = BTreeSet::<String>::new();
        for mut object in self.each(file, key, &noun, MOST_QUESTIONS) {
            let question = self.question(&mut object);
            let is_repeat = !texts.insert(question.text.clone());
            self.refuse_if(
                is_repeat,
                format!("asks{} twice", object.place.trim_start_matches(" in")),
            );
            questions.push(question);
            self.close(object);
        }
        for name in questions
            .iter()
            .filter_map(|question| Some(&question.scale.as_ref()?.name))
            .duplicates()
        {
            self.problems.push(format!("{key:?} has two scales named {name:?}"));
        }
        questions
    }

    fn question(&mut self, object: &mut Object) -> Question {
        let text: String = self.required(object, "text").unwrap_or_default();
        let mut choices: Vec<String> = Vec::new();
        for choice in self.optional::<Vec<Value>>(object, "choices").unwrap_or_default() {
            match choice {
                Value::String(text) => choices.push(text),
                Value::Number(number) => choices.push(number.to_string()),
                other => self.problems.push(format!(
                    "\"choices\"{}: {:.40} is neither text nor a number",
                    object.place,
                    other.to_string()
                )),
            }
        }
        let name: Option<String> = self.optional(object, "name");
        let Some(mut own) = self.inner(object, "scale") else {
            return Question { text, choices, scale: None };
        };
        self.refuse_if(
            !choices.is_empty(),
            format!("has both \"choices\" and a \"scale\"{}", object.place),
        );
        let ends = ["from", "to"].map(|key| self.required::<i32>(&mut own, key));
        if let [Some(from), Some(to)] = ends {
            let is_sound = (2..=MOST_SCALE_POINTS).contains(&(i64::from(to) - i64::from(from) + 1));
            self.refuse_if(
                !is_sound,
                format!(
                    "the scale{} must rise through 2 to {MOST_SCALE_POINTS} numbers",
                    object.place
                ),
            );
            choices = (from..=to)
                .take(MOST_SCALE_POINTS as usize)
                .map(|number| number.to_string())
                .collect();
        }
        let [low, high] = ["low", "high"].map(|key| self.text(&mut own, key));
        self.close(own);
        Question {
            scale: Some(Scale { name: name.unwrap_or_else(|| text.clone()), low, high }),
            text,
            choices,
        }
    }

    fn words(&mut self, file: &mut Object) -> Words {
        let mut words = Words::default();
        for (key, text) in self.optional::<Map<String, Value>>(file, "words").unwrap_or_default() {
            match (words.0.get_mut(&key), text) {
                (Some(word), Value::String(text)) => *word = text,
                (Some(_), _) => self.problems.push(format!("{key:?} in \"words\" is not text")),
                (None, _) => {
                    self.warn_of_unknown(&key, " in \"words\"", words.0.keys().map(String::as_str))
                }
            }
        }
        words
    }
}
