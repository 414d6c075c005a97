//! JSON that reads well in a diff, and reading errors that say where and why.

use std::io;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::ser::Formatter;

/// Writes `value` with a line for each entry, down to `depth` levels of nesting.
pub(crate) fn to_text(value: &impl Serialize, depth: usize) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    let format = Shallow { broken_depth: depth, depth: 0, has_entries: false };
    value
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, format))
        .expect("our types have string keys, and a Vec takes every write");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Parses `text`; the error is a sentence for the user.
pub(crate) fn from_text<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| match error.classify() {
        _ if text.trim().is_empty() => "is empty".to_owned(),
        serde_json::error::Category::Eof => {
            format!(
                "is cut short: the JSON stops at line {}, column {}",
                error.line(),
                error.column()
            )
        }
        serde_json::error::Category::Syntax => format!("is not valid JSON: {error}"),
        _ => error.to_string(),
    })
}

/// The fields that open each of our own files.
#[derive(Deserialize)]
pub(crate) struct Header {
    pub format: Option<String>,
    pub version: Option<u32>,
}

impl Header {
    /// Checks that the file is a `format` file of a version up to `newest`.
    pub fn expect(&self, format: &str, newest: u32) -> Result<(), String> {
        match (self.format.as_deref(), self.version) {
            (None, _) => Err(format!("is not a {format} file: it has no \"format\" field")),
            (Some(other), _) if other != format => {
                Err(format!("is a {other} file, not a {format} file"))
            }
            (_, None) => Err("has no \"version\" field".to_owned()),
            (_, Some(version)) if version > newest => Err(format!(
                "has format version {version}, and this program reads up to {newest}; update it"
            )),
            _ => Ok(()),
        }
    }
}

/// No position in a level is this far from 0, and sums of such positions cannot overflow.
const MAX_COORDINATE: f64 = 1e8;

/// Reads a coordinate, rounding one that an editor saved with a fraction.
pub(crate) fn coordinate<'de, D: Deserializer<'de>>(input: D) -> Result<i32, D::Error> {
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
