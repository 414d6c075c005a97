//! A whole level as one word of text, to paste into a message or to put in a link.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};

use super::{Level, LevelError};
use crate::json;

/// The version and a dash follow it. Then comes the native file, compressed with zlib, in base64 for URLs.
const MARK: &str = "CAVE";
const VERSION: u32 = 1;
const MOST_CHARACTERS: usize = 200_000;
/// The largest map takes 2.4 MB.
const MOST_BYTES: usize = 4 << 20;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum CaveTextError {
    #[error("This cave is too large to share as text. Send its file.")]
    TooLarge,
    #[error("This cave's text is from a newer release of the game.")]
    Newer,
    #[error("This cave's text is cut short or changed. Copy all of it again.")]
    Damaged,
    #[error("The cave in this text {0}.")]
    Level(#[from] LevelError),
}

impl Level {
    pub(crate) fn to_cave_text(&self) -> Result<String, CaveTextError> {
        let (file, mut packed) = (json::to_text(self, 0), Vec::<u8>::new());
        let is_packed =
            ZlibEncoder::new(file.as_bytes(), Compression::best()).read_to_end(&mut packed).is_ok();
        let text = URL_SAFE_NO_PAD.encode(packed);
        let fits = is_packed && file.len() <= MOST_BYTES && text.len() <= MOST_CHARACTERS;
        fits.then(|| format!("{MARK}{VERSION}-{text}")).ok_or(CaveTextError::TooLarge)
    }

    /// `None` if `text` has no cave in it. It may be a whole link or message, and broken into lines.
    pub(crate) fn from_cave_text(text: &str) -> Option<Result<Self, CaveTextError>> {
        text.match_indices(MARK).find_map(|(at, _)| {
            let rest = &text[at + MARK.len()..];
            let (version, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
            let (version, packed): (u32, &str) = (version.parse().ok()?, rest.strip_prefix('-')?);
            Some(if version > VERSION { Err(CaveTextError::Newer) } else { unpack(packed) })
        })
    }
}

fn unpack(text: &str) -> Result<Level, CaveTextError> {
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
    let digits = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).take_while(is_digit);
    let mut digits: Vec<u8> = digits.take(MOST_CHARACTERS + 1).collect();
    if digits.len() > MOST_CHARACTERS {
        return Err(CaveTextError::TooLarge);
    }
    // Words of a message may follow. The compressed stream marks its own end, so they need only decode.
    digits.resize(digits.len().next_multiple_of(4), b'A');
    let (packed, mut file) = (URL_SAFE_NO_PAD.decode(digits).unwrap_or_default(), Vec::<u8>::new());
    let read = ZlibDecoder::new(&packed[..]).take(MOST_BYTES as u64 + 1).read_to_end(&mut file);
    match (read, str::from_utf8(&file)) {
        (Ok(length), _) if length > MOST_BYTES => Err(CaveTextError::TooLarge),
        (Ok(1..), Ok(file)) => Ok(Level::from_json(file)?),
        _ => Err(CaveTextError::Damaged),
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;

    fn level() -> Level {
        Level::from_json(include_str!("../../../tests/fixtures/level-4.json")).unwrap()
    }

    #[test]
    fn a_cave_comes_back_from_a_link_a_wrapped_message_and_the_fixture() {
        let text = level().to_cave_text().unwrap();
        let wrapped = text.as_bytes().chunks(72).map(String::from_utf8_lossy).join("\r\n");
        let fixture = include_str!("../../../tests/fixtures/cave-1.txt").to_owned();
        for sent in [
            format!("https://example.org/CAVES/#{text}"),
            format!("Try\n{wrapped} and tell me!"),
            fixture,
        ] {
            assert_eq!(Level::from_cave_text(&sent), Some(Ok(level())));
        }
        assert_eq!(Level::from_cave_text("RE3-8-3-1"), None);
        assert_eq!(Level::from_cave_text("CAVE2-abc"), Some(Err(CaveTextError::Newer)));
    }

    #[test]
    fn damaged_text_is_refused_and_never_gives_another_cave() {
        let (text, mut random) =
            (level().to_cave_text().unwrap(), crate::random::stream(1, "damage", 0));
        for _ in 0..200 {
            let at = random.random_range(6..text.len() - 8);
            for damaged in [text[..at].to_owned(), format!("{}{}", &text[..at], &text[at + 1..])] {
                assert_eq!(
                    Level::from_cave_text(&damaged),
                    Some(Err(CaveTextError::Damaged)),
                    "{at}"
                );
            }
        }
    }

    #[test]
    fn text_that_is_too_long_or_unpacks_to_too_much_is_refused() {
        let mut packed = Vec::new();
        ZlibEncoder::new(&vec![b' '; 2 * MOST_BYTES][..], Compression::fast())
            .read_to_end(&mut packed)
            .unwrap();
        for text in [URL_SAFE_NO_PAD.encode(packed), "A".repeat(MOST_CHARACTERS + 1)] {
            assert_eq!(unpack(&text), Err(CaveTextError::TooLarge));
        }
    }
}
