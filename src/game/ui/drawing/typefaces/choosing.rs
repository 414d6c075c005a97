//! Finds the fonts that a text needs, among files and the system's. A web page can read neither.

use std::collections::BTreeSet;
use std::path::Path;

use bevy_egui::egui::FontData;
use fontique::{Collection, GenericFamily, QueryFamily, QueryStatus, SourceCache};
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

/// The characters of `wanted` that the font has an outline for.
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
    /// The fonts that a study's texts need. `warn` is told of any text that still cannot be shown.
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

    /// Adds fonts of the system's for what is missing, in the system's order of preference.
    pub fn borrow_for(&mut self, letters: &BTreeSet<char>) {
        let mut missing = self.missing(letters);
        if missing.is_empty() {
            return;
        }
        let mut system = Collection::default();
        let names: Vec<String> = system.family_names().map(str::to_owned).sorted().collect();
        let preferred = QueryFamily::Generic(GenericFamily::SansSerif);
        let others = names.iter().map(|name| QueryFamily::Named(name));
        let mut files = SourceCache::default();
        let mut query = system.query(&mut files);
        query.set_families([preferred].into_iter().chain(others));
        query.matches_with(|font| {
            let drawn = drawn_by(font.blob.data(), font.index, &missing);
            if !drawn.is_empty() {
                let data = FontData::from_owned(font.blob.data().to_vec());
                self.0.push(FontData { index: font.index, ..data }.into());
                missing = &missing - &drawn;
            }
            if missing.is_empty() { QueryStatus::Stop } else { QueryStatus::Continue }
        });
    }
}
