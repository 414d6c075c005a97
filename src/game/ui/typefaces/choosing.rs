//! Finds the fonts that a text needs, among files and the system's. A web page can read neither.

use std::collections::BTreeSet;
use std::path::Path;

use bevy_egui::egui::FontData;
use itertools::Itertools;
use rescue_platform::storage::{self, FileError};
use rescue_study::protocol::Study;
use unicode_bidi::{BidiClass, bidi_class};

use super::Typefaces;

/// A warning lists at most this many characters.
const MOST_LISTED: usize = 20;

#[derive(Debug, thiserror::Error)]
#[error("is not a TrueType or OpenType font: {0}")]
struct NotAFont(ttf_parser::FaceParsingError);

#[derive(Debug, thiserror::Error)]
pub enum TextWarning {
    #[error("no font here can draw {0}; name one that can with \"font\"")]
    Undrawable(String),
    #[error("has text that runs from right to left, which the game cannot lay out: {0}")]
    RightToLeft(String),
}

/// Those of `wanted` that the font has an outline for.
fn drawn_by(bytes: &[u8], index: u32, wanted: &BTreeSet<char>) -> BTreeSet<char> {
    let Ok(face) = ttf_parser::Face::parse(bytes, index) else { return BTreeSet::new() };
    let has_outline = |&letter: &char| {
        face.glyph_index(letter).is_some_and(|glyph| face.glyph_bounding_box(glyph).is_some())
    };
    wanted.iter().copied().filter(has_outline).collect()
}

fn listed(letters: impl Iterator<Item = char>) -> Option<String> {
    let text = letters
        .take(MOST_LISTED)
        .map(|letter| format!("{letter} (U+{:04X})", u32::from(letter)))
        .join(", ");
    Some(text).filter(|text| !text.is_empty())
}

impl Typefaces {
    /// With all that the study's texts need. `warn` is told of what still cannot be shown.
    pub fn for_study(study: &Study, mut warn: impl FnMut(TextWarning)) -> Result<Self, FileError> {
        let mut fonts = Self::default();
        if let Some(path) = &study.font {
            fonts.0.insert(0, Self::read(path)?.into());
        }
        let letters: BTreeSet<char> = study.texts().flat_map(str::chars).collect();
        fonts.borrow_for(&letters);
        if let Some(letters) = listed(fonts.missing(&letters).into_iter()) {
            warn(TextWarning::Undrawable(letters));
        }
        let is_right_to_left =
            |&letter: &char| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL);
        if let Some(letters) = listed(letters.into_iter().filter(is_right_to_left).take(3)) {
            warn(TextWarning::RightToLeft(letters));
        }
        Ok(fonts)
    }

    fn read(path: &Path) -> Result<FontData, FileError> {
        let bytes = storage::read_bytes(path)?;
        ttf_parser::Face::parse(&bytes, 0)
            .map_err(|cause| FileError::new(path, NotAFont(cause)))?;
        Ok(FontData::from_owned(bytes))
    }

    /// The visible characters among `letters` that none of these fonts has.
    pub fn missing(&self, letters: &BTreeSet<char>) -> BTreeSet<char> {
        let is_visible = |&letter: &char| {
            !letter.is_whitespace() && !letter.is_control() && bidi_class(letter) != BidiClass::BN
        };
        let visible: BTreeSet<char> = letters.iter().copied().filter(is_visible).collect();
        self.0.iter().fold(visible, |left, font| &left - &drawn_by(&font.font, font.index, &left))
    }

    /// Adds fonts of the system's for what is missing. Each is the plainest that has the most of it.
    pub fn borrow_for(&mut self, letters: &BTreeSet<char>) {
        let mut missing = self.missing(letters);
        if missing.is_empty() {
            return;
        }
        let mut system = fontdb::Database::new();
        system.load_system_fonts();
        let faces: Vec<&fontdb::FaceInfo> =
            system.faces().sorted_by_key(|face| oddness(face)).collect();
        while !missing.is_empty() {
            let (mut best, mut most) = (None::<FontData>, BTreeSet::<char>::new());
            for face in &faces {
                system.with_face_data(face.id, |bytes, index| {
                    let drawn = drawn_by(bytes, index, &missing);
                    if drawn.len() > most.len() {
                        (best, most) = (
                            Some(FontData { index, ..FontData::from_owned(bytes.to_vec()) }),
                            drawn,
                        );
                    }
                });
                if most.len() == missing.len() {
                    break;
                }
            }
            let Some(font) = best else { break };
            self.0.push(font.into());
            missing = &missing - &most;
        }
    }
}

/// Least for an upright sans-serif of normal weight.
fn oddness(face: &fontdb::FaceInfo) -> impl Ord + use<> {
    let name = face.post_script_name.clone();
    let slant = face.style != fontdb::Style::Normal;
    (slant, face.weight.0.abs_diff(400), face.monospaced, name.contains("Serif"), name)
}
