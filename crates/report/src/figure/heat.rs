//! Heat in bands: how much of something there was near each place, for each participant.

use glam::Vec2;
use itertools::Itertools;
use maud::{Markup, html};
use rescue_levels::level::measures::TILE;
use rescue_levels::level::{Frame, Grid, Level, TilePos, TileRect};
use rescue_study::heat::{MapKind, Sample};
use rescue_study::run::Run;

use super::shapes::{INK, PAPER, outline};
use super::sheet::Key;
use super::view::View;

/// A place counts all that is within this many tiles of it.
const RADIUS: i32 = 4;
const MOST_BANDS: usize = 5;

/// Such as "deaths within 32 px, per participant".
pub fn unit(kind: MapKind) -> String {
    let what = match kind {
        MapKind::Deaths => "deaths",
        MapKind::Damage => "hits",
        MapKind::Thinking => "seconds on the map",
        MapKind::WrongMoves => "wrong moves",
        MapKind::Presence | MapKind::SolutionPaths | MapKind::DeathPaths => "seconds",
    };
    format!("{what} within {} px, per participant", RADIUS * TILE)
}

/// A value for each tile, row by row.
pub struct Field {
    frame: Frame,
    values: Vec<f32>,
}

impl Field {
    pub fn of(kind: MapKind, level: &Level, runs: &[&Run], participants: usize) -> Self {
        let frame = level.frame();
        let add = |grid: &mut Grid<f32>, tile: TilePos, amount: f32| {
            grid.set(tile, grid.get(tile).unwrap_or(0.0) + amount)
        };
        let mut on_tile = Grid::new(frame, 0.0);
        for Sample { at, weight } in runs.iter().flat_map(|run| kind.samples(run)) {
            add(&mut on_tile, (at - level.corner()).tile(), weight / participants as f32);
        }
        let mut nearby = Grid::new(frame, 0.0);
        for tile in on_tile.mask(|amount| amount > 0.0).tiles() {
            let amount = on_tile.get(tile).unwrap_or(0.0);
            for near in TileRect::spanning(tile, tile).grown(RADIUS, RADIUS).tiles() {
                // A tile on the circle's edge counts in part, which keeps the bands round.
                let distance = near.centre().distance(tile.centre()) / TILE as f32;
                add(&mut nearby, near, amount * (RADIUS as f32 + 0.5 - distance).clamp(0.0, 1.0));
            }
        }
        // The map ends near the cave's bounds, and so must its heat.
        let cave = level.solid().complement().bounds().unwrap_or(frame.bounds()).grown(1, 1);
        let shown = |tile: TilePos| nearby.get(tile).filter(|_| cave.contains(tile)).unwrap_or(0.0);
        Self { frame, values: frame.bounds().tiles().map(shown).collect() }
    }

    pub fn peak(&self) -> f32 {
        self.values.iter().copied().fold(0.0, f32::max)
    }

    pub fn draw(&self, scale: &Scale) -> Markup {
        let peak = self.peak();
        html! {
            @for (band, &start) in scale.starts.iter().enumerate() {
                // A value that is just on a band's start belongs to that band.
                @let least = (0.999 * start).max(scale.trace);
                @if least <= peak {
                    path d=(outline(self.frame, &self.values, least)) fill-rule="evenodd" fill=(scale.color(band)) {}
                }
            }
        }
    }
}

/// The bands of one kind of heat. Maps that lie side by side share one.
pub struct Scale {
    kind: MapKind,
    /// The value at which each band starts. The first is 0.
    starts: Vec<f32>,
    /// The least value that is colored. Anything less is only the rim of a circle.
    trace: f32,
}

impl Scale {
    /// A scale whose bands start at 1, 2 and 5 times a power of ten, and whose last band holds `peak`. No band
    /// starts below the value of a single event among this many `participants`.
    pub fn of(kind: MapKind, peak: f32, participants: usize) -> Self {
        let is_counted = !matches!(kind, MapKind::Presence | MapKind::Thinking);
        let least = if is_counted { 1.0 } else { 0.02 } / participants as f32;
        let round = (-5..6).flat_map(|power| [1.0, 2.0, 5.0].map(|step| step * 10_f64.powi(power)));
        let is_used = |start: &f32| *start > 1.001 * least && *start <= 1.001 * peak;
        let used: Vec<f32> = round.map(|start| start as f32).filter(is_used).collect();
        let highest = &used[used.len().saturating_sub(MOST_BANDS - 1)..];
        Self { kind, starts: [&[0.0], highest].concat(), trace: 0.5 * least.min(peak) }
    }

    fn color(&self, band: usize) -> String {
        let ramp = match self.kind {
            MapKind::Deaths => colorous::RED_PURPLE,
            MapKind::Damage => colorous::YELLOW_ORANGE_RED,
            MapKind::Thinking => colorous::PURPLES,
            MapKind::WrongMoves => colorous::YELLOW_GREEN,
            MapKind::Presence | MapKind::SolutionPaths | MapKind::DeathPaths => {
                colorous::YELLOW_GREEN_BLUE
            }
        };
        let share = (band + 1) as f64 / (self.starts.len() + 1) as f64;
        format!("#{:x}", ramp.eval_continuous(0.05 + 0.95 * share))
    }

    /// A swatch for each band, beside the value at which it starts.
    pub fn keys(&self) -> Vec<Key> {
        let key = |(band, start): (usize, &f32)| {
            let swatch = html! {
                rect x="-9" y="-7" width="18" height="14" fill=(self.color(band)) stroke=(INK) stroke-width="0.5" {}
            };
            let words = match (band, self.starts.get(band + 1)) {
                (0, None) => "any".to_owned(),
                (0, Some(end)) => format!("under {end}"),
                (_, Some(end)) => format!("{start}\u{2013}{end}"),
                (_, None) => format!("{start} or more"),
            };
            Key::new(swatch, words)
        };
        self.starts.iter().enumerate().map(key).collect()
    }
}

fn cross() -> Markup {
    html! {
        @for (stroke, width) in [(PAPER, 3.6), (INK, 1.6)] {
            path d="M-3.5 -3.5l7 7m0 -7l-7 7" stroke=(stroke) stroke-width=(width) stroke-linecap="round" {}
        }
    }
}

pub fn death_key() -> Key {
    Key::new(cross(), "death")
}

/// A cross for each place where someone died. Those that would hide one another are drawn once.
pub fn draw_deaths(level: &Level, runs: &[&Run], view: View) -> Markup {
    let places =
        runs.iter().flat_map(|run| run.deaths()).map(|death| (death.at - level.corner()).point());
    let cell = |at: &Vec2| (*at / (6.0 * view.unit)).round().as_ivec2();
    html! { @for at in places.unique_by(cell) { (view.place(at, cross())) } }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_start_at_round_numbers_up_to_the_peak() {
        let starts = |kind, peak, participants| Scale::of(kind, peak, participants).starts;
        assert_eq!(starts(MapKind::Deaths, 0.1, 10), [0.0]);
        assert_eq!(starts(MapKind::Deaths, 1.0, 10), [0.0, 0.2, 0.5, 1.0]);
        assert_eq!(starts(MapKind::Presence, 31.0, 10), [0.0, 2.0, 5.0, 10.0, 20.0]);
    }
}
