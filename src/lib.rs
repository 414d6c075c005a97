//! A helicopter cave game whose lock-and-key levels are generated, proved fair and studied.
//!
//! This guide goes from a level code to a level, a check, a flight and a report. `docs/glossary.md` in the
//! repository explains the words, with a worked example.
//!
//! # From a code to a level
//!
//! A [`Request`](generate::Request) is everything that decides a level, and a level code is its short form.
//! `RE3-6-3-42` means generator 3, 6 rooms, 3 colors and seed 42. It gives the same level on every machine.
//!
//! ```
//! use rescue_elite::generate::{Request, generate};
//! use rescue_elite::level::{Format, Level, ObjectKind};
//!
//! // The standard puzzle with seed 42 and 6 rooms.
//! let request = Request::standard(42, 6)?;
//! assert_eq!(request, "RE3-6-3-42".parse()?);
//!
//! // A level has tiles, objects, and the room graph that it was made from.
//! let level = generate(request)?;
//! assert!(level.objects().iter().any(|object| object.kind == ObjectKind::Person));
//! assert_eq!(level.plan().map(|plan| plan.graph.room_count()), Some(6));
//!
//! // `Level::save` and `Level::load` do the same with a file.
//! assert_eq!(Level::from_json(&level.to_json(Format::Native))?, level);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To choose the rooms and doors yourself, give a [`Layout`](generate::Layout):
//!
//! ```
//! use rescue_elite::generate::{Layout, LayoutRequest, generate_layout};
//!
//! let layout = Layout::parse("graph { gate -- hall -- vault -- gate }")?;
//! let level = generate_layout(&LayoutRequest::new(layout, 1))?;
//! assert_eq!(level.plan().map(|plan| plan.graph.doors().len()), Some(3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Checking a level
//!
//! [`check`](level::check()) works on the tiles, so it takes any level: generated, edited or imported. It
//! proves that the level can always be finished, and measures how much thought that takes.
//!
//! ```
//! # let level = rescue_elite::generate::generate("RE3-6-3-42".parse()?)?;
//! let report = rescue_elite::level::check(&level);
//! for finding in &report.findings {
//!     println!("{} at {:?}", finding.kind, finding.at);
//! }
//! assert!(report.is_fair());
//!
//! let measures = report.measures?;
//! assert!(measures.depth >= 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Flying it
//!
//! `game::Flight` is the game's own sim with no window. Give it one [`Intent`](study::Intent) for each tick,
//! of which there are 60 in a second. It needs the default feature `game`.
//!
//! ```
//! # #[cfg(feature = "game")] {
//! # let level = rescue_elite::generate::generate("RE3-6-3-42".parse()?)?;
//! use rescue_elite::game::Flight;
//! use rescue_elite::study::Intent;
//!
//! let mut flight = Flight::new(&level);
//! let start = flight.position();
//! for _ in 0..15 {
//!     // No thrust to the right, full thrust up (y points down), and no fire.
//!     flight.step(Intent::new(0.0, -1.0, false));
//! }
//! assert!(flight.position().y < start.y);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # From flights to a report
//!
//! `game::playtest` lets the autopilot fly, and returns a [`PlayLog`](study::PlayLog) like those that the game
//! saves. A [`ReportRequest`](study::ReportRequest) turns any number of logs into a page of maps, and CSV files.
//!
//! ```
//! # #[cfg(feature = "game")] {
//! # let level = rescue_elite::generate::generate("RE3-6-3-42".parse()?)?;
//! # let folder = tempfile::tempdir()?;
//! # let folder = folder.path();
//! use rescue_elite::game::{playtest, replay};
//! use rescue_elite::study::{Outcome, ReportRequest, Skill};
//!
//! let log = playtest(&level, "My level", Skill::Expert, 1);
//! let last = log.attempts.last().ok_or("no attempt")?;
//! assert_eq!(last.outcome, Outcome::Completed);
//! // The same input gives the same flight, to the tick.
//! assert_eq!(replay(&level, last).first_difference(last), None);
//!
//! std::fs::write(folder.join("log.json"), log.to_json())?;
//! let request = ReportRequest::new(vec![folder.join("log.json")], folder.join("report"));
//! let summary = request.write(|warning| eprintln!("{warning}"))?;
//! assert_eq!(summary.attempts, log.attempts.len());
//! assert!(folder.join("report/index.html").exists());
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | None | Levels, their checker and solver, and play logs. It needs no Bevy and no system library |
//! | `plugin` | `plugin::GenerationPlugin` for your own Bevy game, with no renderer, window or sound |
//! | `report` | `study::ReportRequest` |
//! | `cli` | The `rescue-elite` command, and `report` |
//! | `game`, the default | The sim, the autopilot and the game itself, and all of the above |

#![warn(missing_docs)]

/// Portable random streams, so that a seed means the same on every machine.
pub mod random {
    pub use rescue_levels::random::{Random, stream};
}

/// Search over any [`Problem`](search::Problem). Nothing here knows about rooms.
pub mod search {
    pub use rescue_levels::search::{
        Budget, Exploration, Mcts, Outcome, Problem, Rollout, Strategy, TreeNode,
    };
}

/// Room graphs: the lock-and-key puzzle of a level, apart from its cave.
pub mod graph {
    pub use rescue_levels::graph::{
        Button, Color, Door, Draft, ExplorerRuns, GraphError, MeasureError, Measures, Mechanics,
        Policy, PuzzleTarget, Resistance, RoomGraph, RoomId, Search, Shortfall, Size, SizeError,
        Socket, Switches, TargetError, WishError,
    };
}

/// Levels: tiles and objects, their files, the checker that proves them fair, and their pictures.
pub mod level {
    pub use rescue_levels::level::{
        Action, Danger, DraftSize, Extent, Finding, FindingKind, FloorPlan, Format, HazardHeight,
        Heading, Hint, Idea, IdeaKind, ImpossibleMove, Intensity, KeyStep, Level, LevelError,
        NodeId, Object, ObjectId, ObjectKind, Origin, PICKUP_RANGE, Pixel, PlayerBox,
        PlayerBoxError, PuzzleError, PuzzleGraph, PuzzleMove, Reason, Rect, Report, TILE, Terrain,
        Theme, Tile, TilePos, TileRect, check,
    };
}

/// Turns a [`Request`](generate::Request) into a checked [`Level`](level::Level).
///
/// ```
/// use rescue_elite::generate::{Request, generate};
/// use rescue_elite::level::check;
///
/// let level = generate(Request::standard(42, 8)?)?;
/// let report = check(&level);
/// assert!(report.is_fair() && report.measures?.plans >= 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod generate {
    pub use rescue_levels::generate::{
        CodeError, GenerateError, Layout, LayoutError, LayoutRequest, Progress, Request, Stage,
        generate, generate_layout, generate_layout_with, generate_with,
    };
}

/// How hard a level is, and levels of the difficulty that is asked for. `docs/difficulty.md` has the method.
///
/// ```
/// use rescue_elite::difficulty::{Aim, Model, Score};
///
/// let model = Model::built_in();
/// let steered = Aim::new(7, Score::new(40.0)).steer(model)?;
/// assert_eq!(model.rate(&steered.level).map(|rating| rating.overall), Some(steered.score));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod difficulty {
    pub use rescue_levels::difficulty::{Aim, Model, Rating, Score, Steered};
}

/// New levels from examples. `docs/editing.md` has the methods and their results.
///
/// ```
/// use rescue_elite::generate::{Request, generate};
/// use rescue_elite::level::check;
/// use rescue_elite::remix::{Example, Method, Remixer};
///
/// let example = Example::new(generate(Request::new(1, 4, 2)?)?);
/// let remix = Remixer::new(vec![example], Method::Trp(Default::default()))?.remix(7)?;
/// assert!(check(&remix.level).passes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod remix {
    pub use rescue_levels::remix::{
        Along, Example, Markov, Method, Remix, RemixError, Remixer, Trp,
    };
}

/// Play logs and reports. `docs/studying.md` is the guide, and `docs/formats.md` has the files.
pub mod study {
    #[cfg(all(feature = "report", not(target_family = "wasm")))]
    pub use rescue_report::{Exclusions, ReportRequest, ReportSummary};
    pub use rescue_study::{
        Answer, Attempt, Cause, Checkpoint, Checksum, Device, Event, EventKind, Input, Intent,
        LevelId, Outcome, Participant, Participation, Pilot, Platform, PlayLog, PlayedLevel,
        QuitReason, RulesVersion, Skill, Stakes, Thinking, Thought, ThoughtKind, Tick, Visit,
    };
}

#[cfg(feature = "plugin")]
#[cfg_attr(not(feature = "game"), allow(dead_code, reason = "the plugin uses only a part"))]
mod background;

#[cfg(feature = "plugin")]
pub mod plugin;

#[cfg(feature = "game")]
pub mod game;

#[cfg(all(feature = "cli", not(target_family = "wasm")))]
mod experiment;

#[cfg(all(feature = "cli", not(target_family = "wasm")))]
#[doc(hidden)]
pub mod cli;

pub use rescue_platform::storage::FileError;
pub use rescue_platform::threads::Cancel;
