//! Takes a layout through the stages. Its puzzle is found once, and a cave that fails is made again
//! with more of whatever it lacked.

use glam::Vec2;
use itertools::Itertools;
use petgraph::algo::has_path_connecting;
use petgraph::graphmap::DiGraphMap;
use rand::seq::IndexedRandom;
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::corridors::{self, Skeleton};
use super::error::listed;
use super::furnishing::{Site, furnish, people_in};
use super::relaxation::DrawingRequest;
use super::{Layout, LayoutError};
use crate::generate::embedding::{Embedding, Side};
use crate::generate::pipeline::{Pipeline, Recipe, Required, Streams};
use crate::generate::sizes::CaveSizes;
use crate::generate::stage::Failure;
use crate::generate::style::Style;
use crate::generate::{Progress, Report, Stage, rooms, shapes};
use crate::graph::generator3::LayoutPuzzle;
use crate::graph::locking::{DoorPin, Flaw, Locked, Locking};
use crate::graph::{
    Door, Measures, Mechanics, PuzzleTarget, RoomId, Search, Shortfall, Size, State,
};
use crate::level::{Danger, FindingKind, Level, PlayerBox, TileRect, check};
use crate::random::Random;
use crate::search::Budget;

/// The budget of each search. The later searches run only if the first missed a measure that was asked for.
const EVALUATIONS: [u32; 3] = [4000, 20_000, 40_000];
const ATTEMPTS: u32 = 40;
/// How many cells each door adds to a room's radius. A room with many doors needs a rim that is long enough for
/// them.
const RADIUS_PER_DOOR: f32 = 1.3;

/// Everything that decides a level that is made from a [`Layout`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LayoutRequest {
    /// The rooms and doors, which the level has exactly.
    pub layout: Layout,
    /// Picks one of the layout's levels.
    pub seed: u64,
    /// By default, as many as suit the rooms and hold every pinned color.
    pub colors: Option<u8>,
    /// The least depth, plans and forks. For a measure that is left out, the search gets as near to the
    /// standard as it can. It uses generator 3's standard if the target has mechanics or a resistance.
    pub puzzle: PuzzleTarget,
    /// How the puzzle is found. The classic search cannot do this, so asking for it gives the default
    /// search.
    pub search: Search,
    /// How many enemies there are in the rooms whose enemies the layout does not set.
    pub danger: Danger,
    /// The box that every way must let through, in place of the helicopter's.
    pub player: Option<PlayerBox>,
}

impl LayoutRequest {
    /// A request for the best puzzle that the search finds.
    pub fn new(layout: Layout, seed: u64) -> Self {
        Self {
            layout,
            seed,
            colors: None,
            puzzle: PuzzleTarget::STANDARD,
            search: Search::default(),
            danger: Danger::Usual,
            player: None,
        }
    }
}

/// Makes a level with the layout's rooms and doors. It has passed every rule of
/// [`check`](crate::level::check()).
pub fn generate_layout(request: &LayoutRequest) -> Result<Level, LayoutError> {
    generate_layout_with(request, &Cancel::default(), |_| {})
}

/// Like [`generate_layout`], but calls `progress` as each stage begins, and stops soon after `cancel`.
pub fn generate_layout_with(
    request: &LayoutRequest,
    cancel: &Cancel,
    mut progress: impl FnMut(Progress),
) -> Result<Level, LayoutError> {
    let report = &mut |news: Report| {
        if let Report::Stage(stage) = news {
            progress(stage);
        }
    };
    let after = format!(" {}", request.layout.pins.doors.len());
    let streams = Streams { seed: request.seed, before: "layout ", after, offset: 0 };
    let mut generation = LayoutGeneration {
        request,
        pipeline: Pipeline::new(streams, cancel, report),
        extra_fittings: vec![0; request.layout.names.len()],
        slack: 1.0,
        pad_spacing: 1.0,
    };
    let locked = generation.puzzle()?;
    loop {
        let failure = match generation.level(&locked) {
            Ok(level) => return Ok(level),
            Err(Failure::Cancelled) => return Err(LayoutError::Cancelled),
            Err(failure) => failure,
        };
        generation.learn_from(failure);
        if let Progress { stage, attempt: attempts @ ATTEMPTS } = generation.pipeline.at {
            return Err(LayoutError::GaveUp {
                stage,
                attempts,
                cause: generation.explained(failure),
            });
        }
    }
}

struct LayoutGeneration<'a> {
    request: &'a LayoutRequest,
    pipeline: Pipeline<'a>,
    /// For each room, the number of extra objects that it is made large enough for.
    extra_fittings: Vec<usize>,
    /// Multiplies the distances between rooms.
    slack: f32,
    /// Multiplies the distance between fuel pads.
    pad_spacing: f32,
}

impl LayoutGeneration<'_> {
    fn puzzle(&mut self) -> Result<Locked, LayoutError> {
        let LayoutRequest { layout, colors, puzzle, search, .. } = self.request;
        let least = layout.pins.least_colors();
        let asked = colors.unwrap_or(puzzle.usual_colors(layout.names.len() as u8).max(least));
        if !(least..=Size::MAX_COLORS).contains(&asked) {
            return Err(LayoutError::Colors { asked, least });
        }
        let mut random = self.pipeline.begin(Stage::Graph).map_err(|_| LayoutError::Cancelled)?;
        if puzzle.mechanics().is_some() || layout.pins.mechanics() != Mechanics::NONE {
            return self.puzzle_with_mechanics(asked, &mut random);
        }
        let locking = Locking::new(&layout.pins, asked, *puzzle);
        let mut shortfall = Shortfall::new(locking.least);
        for evaluations in EVALUATIONS {
            let found = locking.solve(
                *search,
                &Budget::new(evaluations, self.pipeline.cancel.clone()),
                &mut random,
            );
            if self.pipeline.cancel.is_cancelled() {
                return Err(LayoutError::Cancelled);
            }
            match found {
                Some(locked) if locked.measures.unwrap_or_default().meets(locking.least) => {
                    return Ok(locked);
                }
                Some(Locked { measures: None, .. }) => return Err(LayoutError::Uncountable),
                Some(locked) => shortfall.see(locked.measures),
                None if shortfall.best != Measures::default() => {}
                None => {
                    let flaws = locking.most_lenient().flaws();
                    let cause = flaws.first().map(|&flaw| layout.described(flaw));
                    return Err(LayoutError::Trap(
                        cause.into_iter().chain(layout.locks()).join("; "),
                    ));
                }
            }
        }
        Err(LayoutError::FellShort(shortfall))
    }

    fn puzzle_with_mechanics(
        &self,
        colors: u8,
        random: &mut Random,
    ) -> Result<Locked, LayoutError> {
        let &LayoutRequest { ref layout, puzzle: target, search, .. } = self.request;
        let with = target.mechanics().unwrap_or(Mechanics::NONE);
        let pins = &layout.pins;
        if with.drafts && pins.doors.len() < pins.rooms.len() {
            return Err(layout.dead_end().unwrap_or(LayoutError::NoRing));
        } else if with != Mechanics::NONE && colors < 2 {
            return Err(LayoutError::Colors { asked: colors, least: 2 });
        }
        let found =
            LayoutPuzzle { pins, colors, target, search }.solve(self.pipeline.cancel, random);
        if self.pipeline.cancel.is_cancelled() {
            return Err(LayoutError::Cancelled);
        }
        found.map_err(|shortfall| {
            let vague = || layout.dead_end().unwrap_or(LayoutError::NoFairPuzzle);
            shortfall.map_or_else(vague, LayoutError::FellShort)
        })
    }

    fn learn_from(&mut self, failure: Failure) {
        self.pipeline.at.attempt += 1;
        match failure {
            Failure::NoSite(room, _) => self.extra_fittings[room.index()] += 2,
            Failure::NoWall(..) | Failure::Pinched(_) => self.slack = (self.slack + 0.08).min(1.5),
            Failure::TooLarge => self.slack = (self.slack - 0.12).max(1.0),
            Failure::Unfair(FindingKind::FuelGap | FindingKind::PadOutOfReach) => {
                self.pad_spacing *= 0.7
            }
            _ => {}
        }
    }

    fn explained(&self, failure: Failure) -> String {
        let name = |room: RoomId| self.request.layout.name(room);
        match failure {
            Failure::NoWall(a, b) => format!(
                "the door between {} and {} had no place; give them fewer doors",
                name(a),
                name(b)
            ),
            Failure::Pinched(room) => format!("{} was hemmed in; give it fewer doors", name(room)),
            Failure::NoSite(room, what) => {
                format!("{} had no place for a {what}; pin less there", name(room))
            }
            other => other.to_string(),
        }
    }

    fn level(&mut self, locked: &Locked) -> Result<Level, Failure> {
        let LayoutRequest { layout, danger, player, .. } = self.request;
        let graph = &locked.graph.with_drafts_as_doors();
        let mut random = self.pipeline.begin(Stage::Embedding)?;
        let style = Style::draw(None, CaveSizes::of(*player), &mut random).with_danger(*danger);
        let extra = |room: RoomId| {
            let pinned = people_in(room, locked, &layout.pins)
                + layout.pins.rooms[room.index()].enemies.unwrap_or(0);
            self.extra_fittings[room.index()] + usize::from(pinned)
        };
        let mut shapes = shapes::deal(graph, style, extra, &mut random);
        for (room, shape) in graph.rooms().zip(&mut shapes) {
            let doors = graph.doors().iter().filter_map(|door| door.beyond(room)).count();
            shape.radii = shape.radii.max(Vec2::splat(RADIUS_PER_DOOR * (doors as f32 - 3.0)));
        }
        let side = Side::ALL.choose(&mut random).copied().unwrap_or(Side::Top);
        let request_to_draw = DrawingRequest {
            links: &layout.graph_of(&layout.links()),
            doors: graph.doors(),
            shapes: &shapes,
            outward: side.outward(),
            aspect: style.aspect.clamp(1.0, 1.6),
            slack: self.slack,
        };
        let mut drawing = request_to_draw.draw(&mut random);
        let embedding: Embedding = corridors::framed(&mut drawing, shapes, side, style.sizes)?;

        self.pipeline.begin(Stage::Doors)?;
        let Skeleton { mut land, openings } =
            corridors::lay(&embedding, graph.doors(), &drawing.doors)?;
        rooms::spread(&mut land, &embedding, &mut self.pipeline.begin(Stage::Rooms)?);
        let bare = self.pipeline.dig(&embedding, &land, &openings)?;
        let pad_spacing = self.pad_spacing;
        let required = |measures: Measures| {
            let standard = LayoutPuzzle::required(self.request.puzzle, measures);
            standard.map_or(Required::Exactly(measures), |standard| {
                Required::Standard(measures, standard)
            })
        };
        let recipe = Recipe {
            graph: &locked.graph,
            style,
            origin: None,
            player: *player,
            setting: None,
            room_names: &layout.names,
            furnish: Box::new(|doorways: &[TileRect], random: &mut Random| {
                let site = Site { embedding: &embedding, doorways, style, pad_spacing };
                furnish(locked, &layout.pins, &site, random)
            }),
            check: check::all_findings,
            required: locked.measures.map_or(Required::Any, required),
        };
        self.pipeline.finish(bare, &recipe)
    }
}

impl Layout {
    /// An error that names the rooms which the layout's drafts cut off, even with every door open.
    fn dead_end(&self) -> Option<LayoutError> {
        let mut ways: DiGraphMap<RoomId, ()> = DiGraphMap::new();
        for &DoorPin { door: Door { a, b, .. }, draft_to, .. } in &self.pins.doors {
            let both = [(a, b), (b, a)].into_iter();
            ways.extend(both.filter(|&(_, to)| draft_to.is_none_or(|only| only == to)));
        }
        let cut_off = |what: &str, ends: fn(RoomId) -> [RoomId; 2]| {
            let is_joined = |[from, to]: [RoomId; 2]| has_path_connecting(&ways, from, to, None);
            let rooms = ways.nodes().filter(|&room| !is_joined(ends(room)));
            let names = rooms.map(|room| self.name(room)).collect_vec();
            (!names.is_empty()).then(|| {
                LayoutError::Trap(format!(
                    "drafts leave no way {what} {}; join more rooms",
                    listed(&names)
                ))
            })
        };
        cut_off("back to the start from", |room| [room, RoomId::START])
            .or_else(|| cut_off("from the start to", |room| [RoomId::START, room]))
    }

    /// Lists the colored doors, because a designer may have colored an edge only for its looks.
    fn locks(&self) -> Option<String> {
        let described = |pin: &DoorPin| {
            let Door { a, b, color } = pin.door;
            Some(format!("{} -- {} ({})", self.name(a), self.name(b), color?))
        };
        let locks = self.pins.doors.iter().filter_map(described).collect_vec();
        (!locks.is_empty()).then(|| {
            format!("an edge's `color` is a lock, and these doors have one: {}", listed(&locks))
        })
    }

    fn described(&self, flaw: Flaw) -> String {
        match flaw {
            Flaw::Shut(door) => format!(
                "no {} button can open the door between {} and {}",
                door.color.iter().join(""),
                self.name(door.a),
                self.name(door.b)
            ),
            Flaw::Trap(State { room, active: Some(color) }) => {
                format!(
                    "with {color} active in {}, no button leads back to the exit",
                    self.name(room)
                )
            }
            Flaw::Trap(_) => "no blue button can open the exit".to_owned(),
            Flaw::Idle(button) => format!(
                "the {} button in {} can be reached only while it is active",
                button.color,
                self.name(button.room)
            ),
        }
    }
}
