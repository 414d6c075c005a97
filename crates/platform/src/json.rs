//! JSON that reads well in a diff, and reading errors that say where and why.

mod whole_numbers;

use std::io;

use serde::de::{DeserializeOwned, Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::error::Category;
use serde_json::ser::Formatter;
use serde_json::{Map, Value};

use self::whole_numbers::WholeNumbers;

/// Why a text is not the JSON file that was wanted. Each message follows the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("is empty")]
    Empty,
    #[error("is cut short: the JSON stops at line {line}, column {column}")]
    CutShort { line: usize, column: usize },
    #[error("is not valid JSON: {0}")]
    Syntax(String),
    /// A field is missing or has the wrong type.
    #[error("{0}")]
    Field(String),
    #[error("holds a list, not an object")]
    List,
    #[error("is a classic play log, not {} of ours", kind_of(wanted))]
    ClassicLog { wanted: &'static str },
    #[error("is a classic level, not {}", kind_of(wanted))]
    ClassicLevel { wanted: &'static str },
    #[error("is not {}: it has no \"format\" field", kind_of(wanted))]
    NoFormat { wanted: &'static str },
    #[error("is {}, not {}", kind_of(found), kind_of(wanted))]
    OtherFormat { found: String, wanted: &'static str },
    #[error("has no \"version\" field")]
    NoVersion,
    #[error("has format version {version}, and this program reads up to {newest}; update it")]
    Newer { version: u32, newest: u32 },
}

/// Writes `value` with a line for each entry, down to `depth` levels of nesting.
pub fn to_text(value: &impl Serialize, depth: usize) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    let format = Shallow { broken_depth: depth, depth: 0, has_entries: false };
    value
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, format))
        .expect("our types have string keys, and a Vec takes every write");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// The text of a small file of ours: `document`, after the fields that name its format and version.
pub fn labelled(format: &str, version: u32, document: &impl Serialize) -> String {
    #[derive(Serialize)]
    struct Labelled<'a, T> {
        format: &'a str,
        version: u32,
        #[serde(flatten)]
        document: T,
    }
    to_text(&Labelled { format, version, document }, 2)
}

/// Parses `text`, and takes `8.0` for a whole number.
pub fn from_text<T: DeserializeOwned>(text: &str) -> Result<T, FormatError> {
    let mut input = serde_json::Deserializer::from_str(text);
    let parsed =
        T::deserialize(WholeNumbers(&mut input)).and_then(|value| input.end().map(|()| value));
    parsed.map_err(|error| fault_in(text, &error))
}

/// Parses an object, and keeps each number as it was written.
pub fn object_from_text(text: &str) -> Result<Map<String, Value>, FormatError> {
    serde_json::from_str(text).map_err(|error| fault_in(text, &error))
}

fn fault_in(text: &str, error: &serde_json::Error) -> FormatError {
    if text.trim().is_empty() {
        return FormatError::Empty;
    }
    match error.classify() {
        Category::Eof => FormatError::CutShort { line: error.line(), column: error.column() },
        Category::Syntax => FormatError::Syntax(error.to_string()),
        Category::Data | Category::Io => FormatError::Field(in_plain_words(&error.to_string())),
    }
}

/// Reads a part of a file. It has no lines, so an error names none.
pub fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T, String> {
    // `T` is first offered the numbers as they were written, so that a study's choice `1.0` is not shown as
    // `1`.
    let read = T::deserialize(value).or_else(|_| T::deserialize(WholeNumbers(value)));
    read.map_err(|error| in_plain_words(&error.to_string()))
}

/// Serde's message without the names of Rust's types.
fn in_plain_words(message: &str) -> String {
    let message = message.replacen("unknown variant", "unknown value", 1);
    let Some((fault, rest)) = message.rsplit_once(", expected ") else { return message };
    let (wanted, place) = rest.split_at(rest.rfind(" at line ").unwrap_or(rest.len()));
    let wanted = match wanted {
        "u8" => "a whole number from 0 to 255",
        "u16" | "u32" | "u64" | "usize" => "a whole number of 0 or more",
        "i8" | "i16" | "i32" | "i64" => "a whole number",
        "f32" | "f64" => "a number",
        "a sequence" => "a list",
        "a map" => "an object",
        name if name.starts_with("struct ") => "an object",
        _ => wanted,
    };
    format!("{fault}, expected {wanted}{place}")
}

/// The fields that open each of our own files.
#[derive(Default, Deserialize)]
pub struct Header {
    pub format: Option<String>,
    pub version: Option<u32>,
    /// Only a classic play log has this key.
    #[serde(rename = "sessionId")]
    pub session_id: Option<IgnoredAny>,
    /// Only a classic level has this key.
    pub chopper: Option<IgnoredAny>,
}

/// What a message calls a file of `format`.
fn kind_of(format: &str) -> String {
    match format.strip_prefix("rescue-elite-") {
        Some("log") => "a play log".to_owned(),
        Some("level") => "a level".to_owned(),
        Some(kind) => format!("a {kind} file"),
        None => format!("a file of the format {format:?}"),
    }
}

impl Header {
    pub fn read(text: &str) -> Result<Self, FormatError> {
        if text.trim_start().starts_with('[') {
            return Err(FormatError::List);
        }
        from_text(text)
    }

    /// Checks that the file has the format `wanted`, of a version up to `newest`.
    pub fn expect(&self, wanted: &'static str, newest: u32) -> Result<(), FormatError> {
        match (self.format.as_deref(), self.version) {
            (None, _) if self.session_id.is_some() => Err(FormatError::ClassicLog { wanted }),
            (None, _) if self.chopper.is_some() => Err(FormatError::ClassicLevel { wanted }),
            (None, _) => Err(FormatError::NoFormat { wanted }),
            (Some(found), _) if found != wanted => {
                Err(FormatError::OtherFormat { found: found.to_owned(), wanted })
            }
            (_, None) => Err(FormatError::NoVersion),
            (_, Some(version)) if version > newest => Err(FormatError::Newer { version, newest }),
            _ => Ok(()),
        }
    }
}

/// No position in a level is this far from 0, and sums of such positions cannot overflow.
const MAX_COORDINATE: f64 = 1e8;

/// Reads a coordinate, rounding one that an editor saved with a fraction.
pub fn coordinate<'de, D: Deserializer<'de>>(input: D) -> Result<i32, D::Error> {
    let number = f64::deserialize(input)?;
    if number.abs() > MAX_COORDINATE {
        return Err(D::Error::custom(format!("the coordinate {number} is out of range")));
    }
    Ok(number.round() as i32)
}

struct Shallow {
    broken_depth: usize,
    depth: usize,
    has_entries: bool,
}

impl Shallow {
    fn open<W: io::Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.has_entries = false;
        out.write_all(bracket)
    }

    fn entry<W: io::Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.has_entries = true;
        out.write_all(if first { b"" } else { b"," })?;
        if self.depth <= self.broken_depth {
            write!(out, "\n{:1$}", "", self.depth)?;
        }
        Ok(())
    }

    fn close<W: io::Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if self.has_entries && self.depth < self.broken_depth {
            write!(out, "\n{:1$}", "", self.depth)?;
        }
        self.has_entries = true;
        out.write_all(bracket)
    }
}

impl Formatter for Shallow {
    fn begin_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.entry(out, first)
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.entry(out, first)
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
