//! Level codes, such as `RE2-8-3-42`: how a [`Request`] is printed and read.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use rescue_platform::storage::FileError;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::request::{
    GENERATOR_VERSION, MECHANICS_GENERATOR_VERSION, PUZZLE_GENERATOR_VERSION, Request,
};
use crate::graph::{Mechanics, Policy, PuzzleTarget, Search, Size, SizeError, TargetError};
use crate::level::{Danger, Origin, PlayerBox, PlayerBoxError, Theme};

const CODE_PREFIX: &str = "RE";

// A code gives each of these as its place in the list: `-M1` is `Search::MctsAdaptive`. Released codes
// depend on these places, so a new entry goes last.
const SEARCHES: [Search; 10] = [
    Search::Mcts,
    Search::MctsAdaptive,
    Search::MctsClassic,
    Search::Bfs,
    Search::Dfs,
    Search::Astar,
    Search::HillClimbing,
    Search::Annealing,
    Search::Evolution,
    Search::Genetic,
];
const POLICIES: [Policy; 2] = [Policy::Random, Policy::Learned];
const DANGERS: [Danger; 5] =
    [Danger::None, Danger::Low, Danger::Usual, Danger::High, Danger::Deadly];

fn place_in<T: PartialEq>(list: &[T], value: T) -> Result<usize, fmt::Error> {
    list.iter().position(|listed| *listed == value).ok_or(fmt::Error)
}

impl Request {
    /// The level code that `name` is, unless it names a file in `folder`.
    #[doc(hidden)]
    pub fn named(name: &Path, folder: &Path) -> Option<Result<Self, FileError>> {
        let text = name
            .to_str()
            .filter(|text| Self::looks_like_code(text) && !folder.join(name).exists())?;
        Some(text.parse().map_err(|cause| FileError::new(name, cause)))
    }

    /// The first level code in a sentence, a link or other text. It may be a faulty one.
    #[doc(hidden)]
    pub fn code_in(text: &str) -> Option<&str> {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        words
            .map(|word| word.trim_matches('-'))
            .find(|word| word.contains('-') && Self::looks_like_code(word))
    }

    /// Whether `text` is meant as a level code, even a faulty one.
    fn looks_like_code(text: &str) -> bool {
        let text = without_spaces_or_case(text);
        let rest = text.strip_prefix(CODE_PREFIX).unwrap_or_default();
        rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.contains(['.', '/', '\\'])
    }
}

fn without_spaces_or_case(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_ascii_uppercase()
}

/// Why some text is not a level code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum CodeError {
    #[error("a level code looks like RE2-8-3-42: version, rooms, colors, seed")]
    Malformed,
    #[error(
        "this code is for generator version {0}, and this program has versions 1 to 3; get a \
         newer release, or ask for the level's file"
    )]
    OtherVersion(u32),
    #[error(transparent)]
    Size(#[from] SizeError),
    #[error(transparent)]
    Target(#[from] TargetError),
    #[error(transparent)]
    Player(#[from] PlayerBoxError),
}

impl FromStr for Request {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        let request = Self::from_code(text)?;
        Ok(request.puzzle.map_or(Ok(request), |target| request.with_puzzle(target))?)
    }
}

/// A request is written as its level code.
impl Serialize for Request {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Request {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::from_code(&String::deserialize(input)?).map_err(serde::de::Error::custom)
    }
}

impl Request {
    /// What a code asks for, whether or not its target can be met.
    fn from_code(text: &str) -> Result<Self, CodeError> {
        fn number<T: FromStr>(part: Option<&str>) -> Result<T, CodeError> {
            part.and_then(|part| part.parse().ok()).ok_or(CodeError::Malformed)
        }
        fn listed<T: Copy>(list: &[T], part: Option<&str>) -> Result<T, CodeError> {
            list.get(number::<usize>(part)?).copied().ok_or(CodeError::Malformed)
        }
        let text = without_spaces_or_case(text);
        let mut parts = text.strip_prefix(CODE_PREFIX).ok_or(CodeError::Malformed)?.split('-');
        let version: u32 = number(parts.next())?;
        let mut puzzle = match version {
            GENERATOR_VERSION => None,
            PUZZLE_GENERATOR_VERSION => Some(PuzzleTarget::STANDARD),
            MECHANICS_GENERATOR_VERSION => Some(PuzzleTarget::STANDARD.with(Mechanics::BOTH)),
            _ => return Err(CodeError::OtherVersion(version)),
        };
        let size = Size::new(number(parts.next())?, number(parts.next())?)?;
        let mut request = Self::sized(number(parts.next())?, size);
        for part in parts {
            let value = part.get(1..);
            match part.chars().next() {
                Some('M') => request.search = listed(&SEARCHES, value)?,
                Some('P') => request.policy = Some(listed(&POLICIES, value)?),
                Some('E') => request.danger = listed(&DANGERS, value)?,
                Some('B') => request.player = Some(value.unwrap_or_default().parse()?),
                Some('L') if version == MECHANICS_GENERATOR_VERSION => {
                    request.theme = Some(listed(&Theme::ALL, value)?)
                }
                Some('K')
                    if let Some(target) =
                        puzzle.as_mut().filter(|target| target.with.is_some()) =>
                {
                    target.with = Some(listed(&Mechanics::ALL, value)?)
                }
                Some('R')
                    if let Some(target) =
                        puzzle.as_mut().filter(|target| target.with.is_some()) =>
                {
                    let resistance = (f64::from(number::<u8>(value)?) / 10.0).try_into();
                    target.resistance = Some(resistance.map_err(|_| CodeError::Malformed)?)
                }
                Some('T') => {
                    request.intensity =
                        Some(number::<u16>(value)?.try_into().map_err(|_| CodeError::Malformed)?)
                }
                Some('D') => {
                    puzzle.as_mut().ok_or(CodeError::Malformed)?.depth = Some(number(value)?)
                }
                Some('W') => {
                    puzzle.as_mut().ok_or(CodeError::Malformed)?.plans = Some(number(value)?)
                }
                Some('F') => {
                    puzzle.as_mut().ok_or(CodeError::Malformed)?.forks = Some(number(value)?)
                }
                _ => return Err(CodeError::Malformed),
            }
        }
        Ok(Self { puzzle, ..request })
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Origin {
            generator,
            seed,
            rooms,
            colors,
            search,
            policy,
            intensity,
            puzzle,
            danger,
            player,
            theme,
        } = self.origin();
        write!(f, "{CODE_PREFIX}{generator}-{rooms}-{colors}-{seed}")?;
        if let Some(with) = puzzle.with.filter(|&with| with != Mechanics::BOTH) {
            write!(f, "-K{}", place_in(&Mechanics::ALL, with)?)?;
        }
        puzzle.resistance.iter().try_for_each(|resistance| write!(f, "-R{}", resistance.tenths))?;
        for (letter, least) in [('D', puzzle.depth), ('W', puzzle.plans), ('F', puzzle.forks)] {
            if let Some(least) = least {
                write!(f, "-{letter}{least}")?;
            }
        }
        if !danger.is_usual() {
            write!(f, "-E{}", place_in(&DANGERS, danger)?)?;
        }
        theme.iter().try_for_each(|&theme| write!(f, "-L{}", place_in(&Theme::ALL, theme)?))?;
        if let Some(size) = player.map(PlayerBox::size) {
            write!(f, "-B{}X{}", size.width, size.height)?;
        }
        if !search.is_default() {
            write!(f, "-M{}", place_in(&SEARCHES, search)?)?;
        }
        policy.iter().try_for_each(|&policy| write!(f, "-P{}", place_in(&POLICIES, policy)?))?;
        intensity.iter().try_for_each(|&intensity| write!(f, "-T{}", u16::from(intensity)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::Intensity;

    #[test]
    fn every_choice_has_its_released_number() {
        use clap::ValueEnum;
        assert!(Search::value_variants().iter().all(|search| SEARCHES.contains(search)));
        assert!(Policy::value_variants().iter().all(|policy| POLICIES.contains(policy)));
        assert!(Danger::value_variants().iter().all(|danger| DANGERS.contains(danger)));
        let read = |code: &str| code.parse::<Request>().unwrap();
        assert_eq!(
            Vec::from_iter((0..10).map(|n| read(&format!("RE1-8-3-1-M{n}")).search.to_string()))
                .join(" "),
            "mcts mcts-adaptive mcts-classic bfs dfs astar hill-climbing annealing evolution genetic"
        );
        let other = read("RE1-8-3-1-E3-P1");
        assert_eq!((other.danger, other.policy), (Danger::High, Some(Policy::Learned)));
    }

    #[test]
    fn a_code_round_trips_and_forgives_case_and_spaces() {
        let request = Request::new(u64::MAX, 24, 4).unwrap();
        assert_eq!(request.to_string().parse(), Ok(request));
        let tuned = Request {
            search: Search::Genetic,
            policy: Some(Policy::Learned),
            intensity: Some(Intensity::of(0.5)),
            danger: Danger::None,
            player: PlayerBox::new(12, 20).ok(),
            ..request
        };
        assert_eq!(
            (tuned.to_string().parse(), Request::of(tuned.origin())),
            (Ok(tuned), Some(tuned))
        );
        for target in [PuzzleTarget::STANDARD, PuzzleTarget::STANDARD.depth(9).plans(2).forks(0)] {
            let puzzle = tuned.with_puzzle(target).unwrap();
            assert!(puzzle.to_string().starts_with("RE2-24-4-"));
            assert_eq!(
                (puzzle.to_string().parse(), Request::of(puzzle.origin())),
                (Ok(puzzle), Some(puzzle))
            );
        }
        for code in ["RE3-8-3-1", "RE3-8-3-1-K0", "RE3-16-4-1-K1-R35-D9-E0", "RE3-8-3-1-K2-R250"] {
            let read: Request = code.parse().unwrap();
            assert_eq!(
                (read.to_string(), Request::of(read.origin())),
                (code.to_owned(), Some(read))
            );
        }
        assert_eq!(" re1 - 8-3 -42\n".parse(), Ok(Request::new(42, 8, 3).unwrap()));
    }

    #[test]
    fn a_bad_code_says_what_is_wrong() {
        assert_eq!("RE9-anything".parse::<Request>(), Err(CodeError::OtherVersion(9)));
        assert!(matches!("RE1-3-3-1".parse::<Request>(), Err(CodeError::Size(_))));
        assert_eq!("RE2-8-1-1-W2".parse::<Request>(), Err(TargetError::OneColor.into()));
        assert_eq!("RE2-8-3-1-M2".parse::<Request>(), Err(TargetError::ClassicSearch.into()));
        for text in [
            "",
            "RE1-8-3",
            "RE1-8-3-4-5",
            "RE1-800-3-4",
            "é",
            "RE1-8-3-4-é",
            "RE1-8-3-4-M99",
            "RE1-8-3-4-T1000",
            "RE1-8-3-4-D5",
            "RE2-8-3-4-D",
            "RE2-8-3-4-K1",
            "RE2-8-3-4-R30",
            "RE3-8-3-4-K4",
            "RE3-8-3-4-R9",
            "RE2-8-3-4-E5",
            "RE2-8-3-4-W256",
        ] {
            assert_eq!(text.parse::<Request>(), Err(CodeError::Malformed), "{text}");
        }
        assert!(Request::looks_like_code("re1-8") && !Request::looks_like_code("RE1-8-3-1.json"));
    }
}
