//! The original game's play log. It has an entry for each visit to a level, with the path of the
//! last attempt, and each earlier attempt's path inside its death.

use glam::Vec2;
use rescue_levels::graph::{RoomId, Switches};
use rescue_levels::level::measures::HULL;
use rescue_levels::level::rooms::RoomMap;
use rescue_levels::level::{Extent, Level, ObjectKind, Pixel, Tile, TilePos};
use serde::Deserialize;

use super::{Cause, Event, EventKind, Outcome, Participant, Tick};

/// A path that ends with the hull this near an exit has reached it. The last point is a tick old.
const EXIT_SLACK: i32 = 4;
/// A path belongs to another level if it begins more than this many pixels from this level's start.
const START_SLACK: f32 = 24.0;
/// A path also belongs to another level if more than one in this many of its points lie in rock.
const POINTS_PER_STRAY: usize = 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct File {
    pub session_id: Participant,
    pub started_at: Option<u64>,
    pub levels: Vec<Entry>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(super) struct Entry {
    /// The level that was played. The last entry of a finished game has none.
    level_id: Option<String>,
    /// Only an entry that was never finished has this key.
    start_time: Option<f64>,
    path_taken: Vec<Pixel>,
    deaths: Vec<Mishap>,
    damage_taken: Vec<Mishap>,
    rescued: u16,
    enemies_killed: u16,
}

#[derive(Deserialize)]
struct Mishap {
    /// The hull's top-left corner. A path's points are its centre.
    #[serde(flatten)]
    corner: Pixel,
    #[serde(default)]
    timestamp: f64,
    #[serde(default)]
    path: Vec<Pixel>,
    #[serde(default)]
    restart: bool,
}

/// One attempt of an entry.
pub(super) struct Flight {
    /// How the attempt ended. `None` if that can be told only by looking at the level.
    pub outcome: Option<Outcome>,
    /// Milliseconds since 1970, if the log tells.
    pub started: Option<u64>,
    pub path: Vec<Pixel>,
    pub events: Vec<Event>,
    pub rescues: u32,
    pub kills: u32,
}

impl Flight {
    pub fn ticks(&self) -> Tick {
        Tick(self.path.len().saturating_sub(1) as u32)
    }

    pub fn milliseconds(&self) -> u64 {
        (f64::from(self.ticks().seconds()) * 1000.0) as u64
    }

    /// Whether it can have been flown on `level`. The original logs an uploaded level under the
    /// name of the level before it.
    pub fn fits(&self, level: &Level) -> bool {
        let points = || self.path.iter().map(|&at| (at - level.corner()).point());
        let is_stray =
            |at: &Vec2| level.terrain().0.get(TilePos::containing(*at)) == Some(Tile::Rock);
        // After an upload, the path's first point is still on the old level. So a longer path is tested at two
        // points.
        let mut first = points().take(if self.path.len() > 2 { 2 } else { 1 });
        first.all(|at| level.frame().distance(at, level.start().centre()) <= START_SLACK)
            && points().filter(is_stray).count() <= self.path.len() / POINTS_PER_STRAY
    }
}

impl Mishap {
    fn centre(&self) -> Pixel {
        self.corner + Pixel::new(HULL.width / 2, HULL.height / 2)
    }

    /// Damage has a time of day and no tick, so it gets the tick at which the path passes nearest.
    fn damage(&self, path: &[Pixel]) -> Event {
        let at = self.centre();
        let tick = (0..path.len())
            .min_by_key(|&tick| path[tick].x.abs_diff(at.x) + path[tick].y.abs_diff(at.y));
        Event {
            tick: Tick(tick.unwrap_or(0) as u32),
            kind: EventKind::Damage { cause: Cause::Unknown },
            at,
        }
    }
}

impl Entry {
    /// The name of the level's file, without its folders.
    pub fn level_file(&self) -> Option<&str> {
        self.level_id.as_deref()?.rsplit(['/', '\\']).next()
    }

    pub fn is_empty(&self) -> bool {
        self.path_taken.is_empty() && self.deaths.is_empty() && self.damage_taken.is_empty()
    }

    /// Rescues and kills are known only for the whole entry, and go to its last attempt.
    pub fn flights(mut self, level: Option<&Level>) -> Vec<Flight> {
        self.damage_taken.sort_by(|a, b| a.timestamp.total_cmp(&b.timestamp));
        let mut hits = self.damage_taken.iter().peekable();
        let mut flight = |outcome: Option<Outcome>, path: Vec<Pixel>, until: f64| {
            let own = std::iter::from_fn(|| hits.next_if(|hit| hit.timestamp <= until));
            Flight {
                outcome,
                started: None,
                events: own.map(|hit| hit.damage(&path)).collect(),
                path,
                rescues: 0,
                kills: 0,
            }
        };
        let mut flights: Vec<Flight> = Vec::new();
        let mut began = self.start_time;
        for death in self.deaths {
            let tick = Tick(death.path.len().saturating_sub(1) as u32);
            let at = death.centre();
            let outcome = if death.restart { Outcome::Restarted } else { Outcome::Died };
            let kind = if death.restart {
                EventKind::Restart
            } else {
                EventKind::Death { cause: Cause::Unknown }
            };
            let failed = flights.push_mut(flight(Some(outcome), death.path, death.timestamp));
            failed.events.push(Event { tick, kind, at });
            failed.started = (death.timestamp as u64).checked_sub(failed.milliseconds());
            began = Some(death.timestamp);
        }
        let outcome =
            match (self.start_time, self.path_taken.last()) {
                (None, Some(&end)) => level.map(|level| {
                    if is_at_exit(level, end) { Outcome::Completed } else { Outcome::Quit }
                }),
                _ => Some(Outcome::Quit),
            };
        let mut last = flight(outcome, self.path_taken, f64::INFINITY);
        if let (Some(level), Some(Outcome::Completed)) = (level, outcome) {
            last.events.extend(moves(level, &last.path));
        }
        last.started = began.map(|time| time as u64);
        last.events.sort_by_key(|event| event.tick);
        // The original opens an entry for the next level as soon as one is completed.
        if !last.path.is_empty() || !last.events.is_empty() {
            flights.push(last);
        }
        if let Some(last) = flights.last_mut() {
            last.rescues = self.rescued.into();
            last.kills = self.enemies_killed.into();
        }
        flights
    }
}

fn is_at_exit(level: &Level, end: Pixel) -> bool {
    let end = (end - level.corner()).point();
    let reach = Extent::new(HULL.width + 2 * EXIT_SLACK, HULL.height + 2 * EXIT_SLACK);
    level.all(ObjectKind::Exit).any(|id| {
        level.frame().touch(end, reach, level.object(id).centre(), ObjectKind::Exit.size())
    })
}

/// The presses and changes of room along a path, which the original does not record.
fn moves(level: &Level, path: &[Pixel]) -> Vec<Event> {
    let rooms = RoomMap::of(level);
    let mut room = RoomId::START;
    let mut switches = Switches::START;
    let mut events: Vec<Event> = Vec::new();
    for (tick, &at) in (0..).map(Tick).zip(path) {
        let point: Vec2 = (at - level.corner()).point();
        if let Some(next) = rooms.room(TilePos::containing(point)).filter(|&next| next != room) {
            room = next;
            events.push(Event { tick, kind: EventKind::EnterRoom { room }, at });
        }
        for object in level.ids(|kind| kind.button().is_some()) {
            let button = level.object(object);
            // A path is rounded to whole pixels, so the hull is taken to be one larger.
            let touches = level.frame().touch(
                point,
                Extent::new(HULL.width + 2, HULL.height + 2),
                button.centre(),
                button.kind.size(),
            );
            if let (true, Some(color), Some(after)) =
                (touches, button.kind.button(), level.changes(object, switches))
            {
                switches = after;
                events.push(Event { tick, kind: EventKind::Press { object, color }, at });
            }
        }
    }
    events
}
