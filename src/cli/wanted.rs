//! The flags that say what level to make. With none, it is the best that the generators have.

use std::path::Path;

use clap::{Args, ValueEnum};
use rescue_levels::difficulty::{Aim, Score};
use rescue_levels::generate::{Layout, LayoutRequest, Request};
use rescue_levels::graph::{Mechanics, Policy, PuzzleTarget, Resistance, Search, Size};
use rescue_levels::level::{Danger, PlayerBox, Theme};

use super::failure::Failure;
use super::output;

const SEARCH_HEADING: &str = "For research on the search";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Generator {
    #[value(name = "1")]
    First,
    #[value(name = "2")]
    Second,
    #[value(name = "3")]
    Third,
}

/// What level to make, apart from its seed.
#[derive(Args)]
pub(super) struct Wanted {
    /// Rooms, from 2 to 24 [default: 8, or to suit --difficulty; 6 with generator 1]
    #[arg(long, value_name = "N")]
    rooms: Option<u8>,
    /// Door colors, from 1 to 4, and fewer than rooms [default: to suit the rooms]
    #[arg(long, value_name = "N")]
    colors: Option<u8>,
    /// The mechanics besides buttons: drafts, cell, both (drafts,cell) or none [default: as many as the size
    /// allows, or to suit --difficulty]
    #[arg(long, value_name = "MECHANICS")]
    with: Option<Mechanics>,
    /// The least resistance: a player who never plans takes this many times the fewest moves [default: the standard]
    #[arg(long, value_name = "N")]
    resistance: Option<Resistance>,
    /// The fewest moves that may finish the puzzle [default: the standard]
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,
    /// The fewest plans that the puzzle may have [default: the standard]
    #[arg(long, value_name = "N")]
    plans: Option<u8>,
    /// The fewest forks that the puzzle may have [default: the standard]
    #[arg(long, value_name = "N")]
    forks: Option<u8>,
    /// How many enemies there are [default: usual, or to suit --difficulty]
    #[arg(long, value_enum, value_name = "NAME")]
    danger: Option<Danger>,
    /// The look of the cave, which decides its hazards [default: any]
    #[arg(long, value_enum, value_name = "NAME")]
    theme: Option<Theme>,
    /// 1 makes levels that take no thought, 2 puzzles of buttons, and 3 puzzles that resist guessing, of 3 to 16
    /// rooms [default: 3, or 2 at other sizes]
    #[arg(long, value_enum, value_name = "N")]
    generator: Option<Generator>,
    /// It is refused, with a message that names `--generator`.
    #[arg(long, hide = true)]
    puzzle: bool,
    /// The search for the room graph
    #[arg(long, value_enum, value_name = "NAME", default_value = "mcts")]
    #[arg(help_heading = SEARCH_HEADING, hide_short_help = true)]
    search: Search,
    /// Start the search from a graph that this policy builds from the solution down. Only generators 1 and 2 can
    #[arg(long, value_enum, value_name = "NAME")]
    #[arg(help_heading = SEARCH_HEADING, hide_short_help = true)]
    policy: Option<Policy>,
    /// Whether the level must suit the original game, which has no drafts, cell or hazards.
    #[arg(skip)]
    pub is_for_original_game: bool,
}

fn usage<T>(message: &str) -> Result<T, Failure> {
    Err(Failure::Usage(message.to_owned()))
}

/// The mechanics that suit a difficulty. A level with both takes too long to be easy.
fn mechanics_for(difficulty: Score) -> Mechanics {
    match difficulty.points() {
        ..30.0 => Mechanics::NONE,
        ..45.0 => Mechanics::DRAFTS,
        _ => Mechanics::BOTH,
    }
}

impl Wanted {
    /// The figures and mechanics that the flags name.
    fn stated(&self) -> Result<PuzzleTarget, Failure> {
        if self.puzzle {
            return usage(
                "--puzzle has been replaced. Leave it out for the best puzzle, or use --generator 2 for the levels that it gave",
            );
        }
        let Self { plans, forks, with, resistance, .. } = *self;
        let depth = self.depth.map(|depth| u8::try_from(depth).unwrap_or(u8::MAX));
        let mut target = PuzzleTarget::STANDARD;
        target.depth = depth;
        target.plans = plans;
        target.forks = forks;
        target.with = with;
        target.resistance = resistance;
        Ok(target)
    }

    #[cfg(feature = "game")]
    pub fn has_any_flag(&self) -> bool {
        self.stated().ok().is_none_or(|stated| !stated.is_standard())
            || self.rooms.or(self.colors).is_some()
            || self.danger.is_some()
            || self.theme.is_some()
            || self.generator.is_some()
    }

    pub fn is_classic_search(&self) -> bool {
        self.search == Search::MctsClassic
    }

    /// Makes generator 1 the default. Mechanics and a resistance still ask for generator 3, which alone has them.
    pub fn default_to_first_generator(&mut self) {
        if self.with.is_none() && self.resistance.is_none() {
            self.generator.get_or_insert(Generator::First);
        }
    }

    /// The generator that is named, or else the newest that can do what the flags ask. With `None`, the size
    /// decides.
    fn generator(&self) -> Option<Generator> {
        if self.generator.is_some() {
            self.generator
        } else if self.with.is_some() || self.resistance.is_some() {
            Some(Generator::Third)
        } else if self.is_classic_search() {
            Some(Generator::First)
        } else {
            self.policy.map(|_| Generator::Second)
        }
    }

    fn size(&self) -> Result<Size, Failure> {
        let generator = self.generator();
        let rooms = self.rooms.unwrap_or(if generator == Some(Generator::First) { 6 } else { 8 });
        let standard = match generator {
            Some(Generator::First | Generator::Second) => PuzzleTarget::STANDARD,
            Some(Generator::Third) | None => PuzzleTarget::STANDARD.with(Mechanics::BOTH),
        };
        Ok(Size::new(rooms, self.colors.unwrap_or(standard.usual_colors(rooms)))?)
    }

    /// The puzzle's target, or `None` for generator 1. Unless the flags name the mechanics, it has as many of
    /// `most` as fit `size`.
    fn target(&self, size: Size, most: Mechanics) -> Result<Option<PuzzleTarget>, Failure> {
        let stated = self.stated()?;
        let most = if self.is_for_original_game { Mechanics::NONE } else { most };
        let fitting = PuzzleTarget::newest(size, most).with;
        let with = match self.generator() {
            Some(Generator::First) if stated.is_standard() => return Ok(None),
            Some(Generator::First) => {
                return usage(
                    "generator 1 makes no puzzle to order; add --generator 2 or --generator 3",
                );
            }
            Some(Generator::Second) if stated.mechanics().is_some() => {
                return usage("--with and --resistance need generator 3");
            }
            Some(Generator::Second) => None,
            Some(Generator::Third) => stated.with.or(fitting).or(Some(Mechanics::NONE)),
            None => fitting,
        };
        let mut target = stated;
        target.with = with;
        Ok(Some(target))
    }

    fn theme_for(&self, target: Option<PuzzleTarget>) -> Result<Option<Theme>, Failure> {
        let has_themes = target.and_then(PuzzleTarget::mechanics).is_some();
        if self.theme.is_some() && !has_themes {
            return usage("--theme needs generator 3, and so 3 to 16 rooms");
        }
        // Only moss has no hazard.
        Ok(self.theme.or((has_themes && self.is_for_original_game).then_some(Theme::Moss)))
    }

    pub fn request(&self, seed: u64) -> Result<Request, Failure> {
        let size = self.size()?;
        let target = self.target(size, Mechanics::BOTH)?;
        let mut request = Request::sized(seed, size);
        request.search = self.search;
        request.policy = self.policy;
        request.theme = self.theme_for(target)?;
        request.danger = self.danger.unwrap_or_default();
        Ok(target.map_or(Ok(request), |target| request.with_puzzle(target))?)
    }

    pub fn aim(&self, seed: u64, difficulty: Score) -> Result<Aim, Failure> {
        if self.rooms.is_some() {
            // It fails if no level of that size can have the figures.
            self.request(seed)?;
        } else if self.colors.is_some() {
            return usage("with --difficulty, --colors needs --rooms");
        }
        let size = self.size()?;
        // A resistance was asked for, and buttons alone give very little of it.
        let most =
            if self.resistance.is_some() { Mechanics::BOTH } else { mechanics_for(difficulty) };
        let puzzle = self.target(size, most)?;
        let mut aim = Aim::new(seed, difficulty);
        aim.size = self.rooms.map(|_| size);
        aim.search = self.search;
        aim.policy = self.policy;
        aim.puzzle = puzzle;
        aim.danger = self.danger;
        aim.theme = self.theme_for(puzzle)?;
        Ok(aim)
    }

    /// Warns of what the file has and a level cannot honour.
    pub fn layout_request(
        &self,
        path: &Path,
        player: Option<PlayerBox>,
    ) -> Result<LayoutRequest, Failure> {
        if let Some(colors) = self.colors {
            Size::new(Size::MAX_ROOMS, colors)?;
        }
        let layout = Layout::load(path)?;
        if let Some(warning) = layout.warning() {
            output::warn(&format!("{}: {warning}", path.display()));
        }
        let mut request = LayoutRequest::new(layout, 0);
        request.colors = self.colors;
        request.puzzle = self.stated()?;
        request.danger = self.danger.unwrap_or_default();
        request.search = self.search;
        request.player = player;
        Ok(request)
    }
}
