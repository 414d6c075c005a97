//! A whole level as one word of text, to paste into a message or to put in a link.

mod base62;
mod terrain;

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::read::ZlibDecoder;
use rescue_platform::json;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{Level, LevelError, Terrain};

/// The start of a cave's text. The version and a dash follow it, and `docs/formats.md` describes the rest.
const MARK: &str = "CAVE";
const VERSION: u32 = 2;
const MOST_CHARACTERS: usize = 200_000;
/// The most bytes that a cave may unpack to. The largest map takes 2.4 MB.
const MOST_BYTES: usize = 4 << 20;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum CaveTextError {
    #[error("This cave is too large to share as text. Send its file.")]
    TooLarge,
    #[error("This cave's text is from a newer release of the game.")]
    Newer,
    #[error("This cave's text is cut short or changed. Copy all of it again.")]
    Damaged,
    #[error("The cave in this text {0}.")]
    Level(#[from] LevelError),
}

/// A native file, with the size of its terrain in place of the rows.
#[derive(Serialize, Deserialize)]
struct Outline {
    width: usize,
    height: usize,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

/// A cave's text, as it was found in a message.
struct Found<'a> {
    version: u32,
    /// All that follows the dash.
    rest: &'a str,
}

fn find(text: &str) -> Option<Found<'_>> {
    text.match_indices(MARK).find_map(|(at, _)| {
        let rest = &text[at + MARK.len()..];
        let (version, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        Some(Found {
            version: version.parse().ok()?,
            rest: rest.trim_start_matches('\\').strip_prefix('-')?,
        })
    })
}

impl Level {
    #[doc(hidden)]
    pub fn to_cave_text(&self) -> Result<String, CaveTextError> {
        use flate2::Compression;
        use flate2::read::ZlibEncoder;

        let mut rest = serde_json::to_value(self)
            .ok()
            .and_then(|file| file.as_object().cloned())
            .unwrap_or_default();
        rest.remove("terrain");
        let frame = self.frame();
        let outline = Outline { width: frame.width as usize, height: frame.height as usize, rest };
        let tiles: Vec<u8> =
            self.terrain.0.rows().flatten().map(|tile| tile.symbol() as u8).collect();
        let mut whole = json::to_text(&outline, 0).trim_end().as_bytes().to_vec();
        whole.push(b'\n');
        whole.extend(terrain::pack(&tiles, outline.width));
        let mut packed: Vec<u8> = Vec::new();
        let is_packed =
            ZlibEncoder::new(&whole[..], Compression::best()).read_to_end(&mut packed).is_ok();
        let text = base62::encode(&packed);
        let fits = is_packed && whole.len() <= MOST_BYTES && text.len() <= MOST_CHARACTERS;
        fits.then(|| format!("{MARK}{VERSION}-{text}")).ok_or(CaveTextError::TooLarge)
    }

    pub(crate) fn has_cave_text(text: &str) -> bool {
        find(text).is_some()
    }

    /// `None` if `text` has no cave in it. It may be a whole link or message, broken into lines, quoted or escaped.
    #[doc(hidden)]
    pub fn from_cave_text(text: &str) -> Option<Result<Self, CaveTextError>> {
        find(text).map(|Found { version, rest }| match version {
            ..=1 => read_version_1(rest),
            VERSION => read_version_2(rest),
            _ => Err(CaveTextError::Newer),
        })
    }
}

/// The letters, digits and `marks` at the start of `text`. The result may include words of the message that
/// follow the cave. That does no harm, since the compressed stream marks its own end.
fn digits_of(text: &str, marks: &[u8]) -> Result<Vec<u8>, CaveTextError> {
    let is_added_by_chat = |byte: &u8| byte.is_ascii_whitespace() || b">\\".contains(byte);
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || marks.contains(byte);
    let digits = text.bytes().filter(|byte| !is_added_by_chat(byte)).take_while(is_digit);
    let digits: Vec<u8> = digits.take(MOST_CHARACTERS + 1).collect();
    if digits.len() > MOST_CHARACTERS { Err(CaveTextError::TooLarge) } else { Ok(digits) }
}

fn inflate(packed: &[u8]) -> Result<Vec<u8>, CaveTextError> {
    let mut whole: Vec<u8> = Vec::new();
    match ZlibDecoder::new(packed).take(MOST_BYTES as u64 + 1).read_to_end(&mut whole) {
        Ok(0) | Err(_) => Err(CaveTextError::Damaged),
        Ok(1..=MOST_BYTES) => Ok(whole),
        Ok(_) => Err(CaveTextError::TooLarge),
    }
}

fn read_version_1(text: &str) -> Result<Level, CaveTextError> {
    let mut digits = digits_of(text, b"-_")?;
    digits.resize(digits.len().next_multiple_of(4), b'A');
    let file = inflate(&URL_SAFE_NO_PAD.decode(digits).unwrap_or_default())?;
    Ok(Level::from_json(str::from_utf8(&file).map_err(|_| CaveTextError::Damaged)?)?)
}

fn read_version_2(text: &str) -> Result<Level, CaveTextError> {
    let whole = inflate(&base62::decode(&digits_of(text, b"")?))?;
    let line_end = whole.iter().position(|&byte| byte == b'\n').ok_or(CaveTextError::Damaged)?;
    let Outline { width, height, mut rest } =
        serde_json::from_slice(&whole[..line_end]).map_err(|_| CaveTextError::Damaged)?;
    let sides = 1..=Terrain::MAX_SIDE as usize;
    if !sides.contains(&width) || !sides.contains(&height) {
        return Err(CaveTextError::TooLarge);
    }
    let tiles = terrain::unpack(&whole[line_end + 1..], width, height);
    rest.insert("terrain".to_owned(), tiles.chunks(width).map(String::from_utf8_lossy).collect());
    Ok(Level::from_json(&json::to_text(&rest, 0))?)
}

#[cfg(test)]
mod tests {
    use flate2::Compression;
    use flate2::read::ZlibEncoder;
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;
    use crate::graph::Color;
    use crate::level::Tile;

    fn level() -> Level {
        Level::from_json(include_str!("../../../../../tests/fixtures/level-4.json")).unwrap()
    }

    #[test]
    fn a_cave_comes_back_from_a_link_a_wrapped_message_and_the_fixture() {
        let text = level().to_cave_text().unwrap();
        let wrapped = text.as_bytes().chunks(72).map(String::from_utf8_lossy).join("\r\n");
        let fixture = include_str!("../../../../../tests/fixtures/cave-1.txt").to_owned();
        for sent in [
            format!("https://example.org/CAVES/#{text}"),
            format!("Try\n{wrapped} and tell me!"),
            fixture.replace('_', "\\_").replace('-', "\\-"),
            fixture
                .as_bytes()
                .chunks(70)
                .map(|line| format!("> {}\n", String::from_utf8_lossy(line)))
                .join(""),
            fixture,
        ] {
            assert_eq!(Level::from_cave_text(&sent), Some(Ok(level())));
        }
        assert_eq!(Level::from_cave_text("RE3-8-3-1"), None);
        assert_eq!(Level::from_cave_text("CAVE3-abc"), Some(Err(CaveTextError::Newer)));
    }

    #[test]
    fn a_cave_of_8_rooms_is_under_2000_letters_and_digits() {
        for seed in 1..9 {
            let level =
                crate::generate::generate(format!("RE3-8-3-{seed}").parse().unwrap()).unwrap();
            let text = level.to_cave_text().unwrap();
            assert!(
                text.len() < 2000 && text[6..].bytes().all(|byte| byte.is_ascii_alphanumeric()),
                "{text}"
            );
            assert_eq!(Level::from_cave_text(&text), Some(Ok(level)));
        }
    }

    #[test]
    fn the_fixture_of_version_2_gives_its_cave() {
        let level = crate::generate::generate("RE3-7-3-1".parse().unwrap()).unwrap();
        let fixture = include_str!("../../../../../tests/fixtures/cave-2.txt");
        assert_eq!(Level::from_cave_text(fixture), Some(Ok(level)));
    }

    #[test]
    fn any_tiles_come_back() {
        let mut random = crate::random::stream(1, "tiles", 0);
        let all =
            [Tile::Air, Tile::Rock, Tile::Breakable].into_iter().chain(Color::ALL.map(Tile::Door));
        let symbols = all.map(|tile| tile.symbol() as u8).collect_vec();
        for width in 1..40 {
            let tiles =
                (0..30 * width).map(|_| symbols[random.random_range(0..=width % 7)]).collect_vec();
            assert_eq!(terrain::unpack(&terrain::pack(&tiles, width), width, 30), tiles);
        }
    }

    #[test]
    fn damaged_text_is_refused_and_never_gives_another_cave() {
        let (text, mut random) =
            (level().to_cave_text().unwrap(), crate::random::stream(1, "damage", 0));
        for _ in 0..200 {
            let at = random.random_range(6..text.len() - 22);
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
        for text in [base62::encode(&packed), "A".repeat(MOST_CHARACTERS + 1)] {
            assert_eq!(read_version_2(&text), Err(CaveTextError::TooLarge));
        }
    }
}
