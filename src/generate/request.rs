//! What to generate, and the level code that names it.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use clap::ValueEnum;

use crate::graph::{Policy, Search, Size, SizeError};
use crate::level::{Intensity, Origin};
use crate::storage::FileError;

/// Raised whenever any request would give another level than before.
pub const GENERATOR_VERSION: u32 = 1;

const CODE_PREFIX: &str = "RE";

/// Everything that decides a level. It prints and parses as a level code, such as `RE1-8-3-42`:
/// generator version 1, 8 rooms, 3 colors, seed 42.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Request {
    /// Picks one of the levels of this size.
    pub seed: u64,
    /// The number of rooms and colors.
    pub size: Size,
    /// How the room graph is found. A code has it as `-M` and a number, unless it is the default.
    pub search: Search,
    /// Builds the search's first graph. A code has it as `-P` and a number.
    pub policy: Option<Policy>,
    /// Sets the level's style in place of chance. A code has it as `-T` and a number.
    pub intensity: Option<Intensity>,
}

impl Request {
    /// Fails for a size that no good room graph has.
    pub fn new(seed: u64, rooms: u8, colors: u8) -> Result<Self, SizeError> {
        Ok(Self::sized(seed, Size::new(rooms, colors)?))
    }

    pub(crate) fn sized(seed: u64, size: Size) -> Self {
        Self { seed, size, search: Search::default(), policy: None, intensity: None }
    }

    /// The same size with the seed `steps` further on.
    pub fn later(self, steps: u64) -> Self {
        Self { seed: self.seed.wrapping_add(steps), ..self }
    }

    /// The request behind a level, if this generator made it.
    pub fn of(origin: Origin) -> Option<Self> {
        let request = Self::new(origin.seed, origin.rooms, origin.colors).ok();
        let Origin { generator, search, policy, intensity, .. } = origin;
        request.filter(|_| generator == GENERATOR_VERSION).map(|plain| Self {
            search,
            policy,
            intensity,
            ..plain
        })
    }

    pub(super) fn origin(self) -> Origin {
        let Self { seed, size, search, policy, intensity } = self;
        Origin {
            generator: GENERATOR_VERSION,
            seed,
            rooms: size.rooms(),
            colors: size.colors(),
            search,
            policy,
            intensity,
        }
    }

    /// The level code that `name` is, unless it names a file in `folder`.
    pub(crate) fn named(name: &Path, folder: &Path) -> Option<Result<Self, FileError>> {
        let text = name
            .to_str()
            .filter(|text| Self::looks_like_code(text) && !folder.join(name).exists())?;
        Some(text.parse().map_err(|cause| FileError::new(name, cause)))
    }

    /// Whether `text` is meant as a level code, sound or not.
    fn looks_like_code(text: &str) -> bool {
        let text = tidied(text);
        let rest = text.strip_prefix(CODE_PREFIX).unwrap_or_default();
        rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.contains(['.', '/', '\\'])
    }
}

fn tidied(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_ascii_uppercase()
}

/// Why some text is not a level code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum CodeError {
    #[error("a level code looks like RE{GENERATOR_VERSION}-8-3-42: version, rooms, colors, seed")]
    Malformed,
    #[error(
        "this code is for generator version {0}, and this program has version {GENERATOR_VERSION}, \
         which would give another level; ask for the level's file instead"
    )]
    OtherVersion(u32),
    #[error(transparent)]
    Size(#[from] SizeError),
}

impl FromStr for Request {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        fn number<T: FromStr>(part: Option<&str>) -> Result<T, CodeError> {
            part.and_then(|part| part.parse().ok()).ok_or(CodeError::Malformed)
        }
        let text = tidied(text);
        let mut parts = text.strip_prefix(CODE_PREFIX).ok_or(CodeError::Malformed)?.split('-');
        let version: u32 = number(parts.next())?;
        if version != GENERATOR_VERSION {
            return Err(CodeError::OtherVersion(version));
        }
        let size = Size::new(number(parts.next())?, number(parts.next())?)?;
        let mut request = Self::sized(number(parts.next())?, size);
        for part in parts {
            let value = part.get(1..);
            match part.chars().next() {
                Some('M') => {
                    request.search = *Search::value_variants()
                        .get(number::<usize>(value)?)
                        .ok_or(CodeError::Malformed)?
                }
                Some('P') => {
                    request.policy = Some(
                        *Policy::value_variants()
                            .get(number::<usize>(value)?)
                            .ok_or(CodeError::Malformed)?,
                    )
                }
                Some('T') => {
                    request.intensity =
                        Some(number::<u16>(value)?.try_into().map_err(|_| CodeError::Malformed)?)
                }
                _ => return Err(CodeError::Malformed),
            }
        }
        Ok(request)
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Origin { generator, seed, rooms, colors, search, policy, intensity } = self.origin();
        write!(f, "{CODE_PREFIX}{generator}-{rooms}-{colors}-{seed}")?;
        if !search.is_default() {
            write!(f, "-M{}", search as u8)?;
        }
        policy.iter().try_for_each(|&policy| write!(f, "-P{}", policy as u8))?;
        intensity.iter().try_for_each(|&intensity| write!(f, "-T{}", u16::from(intensity)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_round_trips_and_forgives_case_and_spaces() {
        let request = Request::new(u64::MAX, 24, 4).unwrap();
        assert_eq!(request.to_string().parse(), Ok(request));
        let tuned = Request {
            search: Search::Genetic,
            policy: Some(Policy::Learned),
            intensity: Some(Intensity::of(0.5)),
            ..request
        };
        assert_eq!(
            (tuned.to_string().parse(), Request::of(tuned.origin())),
            (Ok(tuned), Some(tuned))
        );
        assert_eq!(" re1 - 8-3 -42\n".parse(), Ok(Request::new(42, 8, 3).unwrap()));
    }

    #[test]
    fn a_bad_code_says_what_is_wrong() {
        assert_eq!("RE9-anything".parse::<Request>(), Err(CodeError::OtherVersion(9)));
        assert!(matches!("RE1-3-3-1".parse::<Request>(), Err(CodeError::Size(_))));
        for text in [
            "",
            "RE1-8-3",
            "RE1-8-3-4-5",
            "RE1-800-3-4",
            "é",
            "RE1-8-3-4-é",
            "RE1-8-3-4-M99",
            "RE1-8-3-4-T1000",
        ] {
            assert_eq!(text.parse::<Request>(), Err(CodeError::Malformed), "{text}");
        }
        assert!(Request::looks_like_code("re1-8") && !Request::looks_like_code("RE1-8-3-1.json"));
    }
}
