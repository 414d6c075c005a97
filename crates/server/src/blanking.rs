//! Removes a withdrawn person's values from the researcher's own tables in the server's folder.
//!
//! A spreadsheet can save a table in any shape, so nothing here parses one. Each value is overwritten with spaces where
//! it stands. That leaves all else as it was, and needs no room on the disk.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use rescue_platform::storage::{self, FileError};

use super::disk::at;

/// The files in `folder` such as `participants.csv`, `paid.tsv`, `participants.csv.bak` and `participants.txt`.
pub(super) fn tables_in(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let is_table = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_text_copy = name.contains("participants") && name.ends_with(".txt");
        (name.contains(".csv") || name.contains(".tsv") || is_text_copy) && path.is_file()
    };
    let entries = at(folder, fs::read_dir(folder))?.flatten();
    Ok(entries.map(|entry| entry.path()).filter(is_table).collect())
}

pub(super) fn blank_in_file(path: &Path, values: &BTreeSet<&str>) -> Result<(), FileError> {
    let old = storage::read_bytes(path)?;
    let new = blanked(&old, values);
    if new == old {
        return Ok(());
    }
    let mut file = at(path, storage::patiently(|| File::options().write(true).open(path)))?;
    at(path, file.write_all(&new).and_then(|()| file.sync_all()))
}

/// How a file holds its characters.
#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8, or a code page that agrees with it on ASCII.
    Bytes,
    Utf16(fn(u16) -> [u8; 2]),
}

impl Encoding {
    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Bytes => text.as_bytes().to_vec(),
            Self::Utf16(bytes) => text.encode_utf16().flat_map(bytes).collect(),
        }
    }
}

fn blanked(bytes: &[u8], values: &BTreeSet<&str>) -> Vec<u8> {
    let encodings: &[Encoding] = if bytes.contains(&0) {
        &[Encoding::Utf16(u16::to_le_bytes), Encoding::Utf16(u16::to_be_bytes)]
    } else {
        &[Encoding::Bytes]
    };
    let mut bytes = bytes.to_vec();
    for &encoding in encodings {
        for value in values {
            blank_words(&mut bytes, value, encoding);
            // A spreadsheet drops the zeros of a number such as 000123, and CSV doubles a quote.
            if value.bytes().all(|byte| byte.is_ascii_digit()) {
                blank_words(&mut bytes, value.trim_start_matches('0'), encoding);
            } else if value.contains('"') {
                blank_words(&mut bytes, &value.replace('"', "\"\""), encoding);
            }
        }
    }
    bytes
}

/// Blanks `word` wherever it stands by itself, so that the ID 123 is not found in another person's 41234.
fn blank_words(bytes: &mut [u8], word: &str, encoding: Encoding) {
    let wanted = encoding.encode(word);
    let space = encoding.encode(" ");
    let width = space.len();
    if wanted.is_empty() || wanted.len() > bytes.len() {
        return;
    }
    let is_letter =
        |unit: Option<&[u8]>| unit.is_some_and(|unit| unit.iter().any(u8::is_ascii_alphanumeric));
    for start in (0..=bytes.len() - wanted.len()).step_by(width) {
        let end = start + wanted.len();
        let is_word = bytes[start..end].eq_ignore_ascii_case(&wanted)
            && !is_letter(start.checked_sub(width).map(|before| &bytes[before..start]))
            && !is_letter(bytes.get(end..end + width));
        if is_word {
            bytes[start..end].copy_from_slice(&space.repeat(wanted.len() / width));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_goes_wherever_it_stands_in_any_encoding_and_all_else_stays() {
        let before = "\u{feff}Paid\r\n;AB12;123\n\"never closed ab12,41234,xab12\t000123";
        let after = "\u{feff}Paid\r\n;    ;   \n\"never closed     ,41234,xab12\t      ";
        let utf16 = [u16::to_le_bytes, u16::to_be_bytes].map(Encoding::Utf16);
        for encoding in [Encoding::Bytes, utf16[0], utf16[1]] {
            let values = ["ab12", "000123"].into();
            assert_eq!(blanked(&encoding.encode(before), &values), encoding.encode(after));
        }
        assert_eq!(blanked(b"pay\xe9,ab12", &["ab12"].into()), b"pay\xe9,    ");
    }
}
