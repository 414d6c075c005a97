//! Maps of play as clear pictures, to lay over a level in a report or in the game.

use glam::Vec2;
use image::{Rgba, RgbaImage, imageops};
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::picture::schematic::Scale;
use rescue_levels::level::{Grid, Level, Pixel, TilePos, TileRect};

use super::run::Run;
use super::{Cause, Event, EventKind, Thinking, Tick};

pub(crate) const DAMAGE: Tint = Tint::hex(0xffe000);
pub const CRASH: Tint = Tint::hex(0xf01818);
pub const COLLAPSE: Tint = Tint::hex(0x30d8ff);
/// No hull moves this many pixels in a tick, so such a step is a jump across a seam.
const JUMP: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapKind {
    SolutionPaths,
    DeathPaths,
    Presence,
    Damage,
    Deaths,
    Thinking,
    WrongMoves,
}

impl MapKind {
    pub const ALL: [Self; 7] = [
        Self::SolutionPaths,
        Self::DeathPaths,
        Self::Presence,
        Self::Damage,
        Self::Deaths,
        Self::Thinking,
        Self::WrongMoves,
    ];

    pub fn title(self) -> &'static str {
        ["Solution paths", "Death paths", "Presence", "Damage", "Deaths", "Thinking", "Wrong moves"]
            [self as usize]
    }

    /// What it shows, in a player's words.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::SolutionPaths => "Routes that reached the exit",
            Self::DeathPaths => "Failed routes, and all hits",
            Self::Presence => "Where pilots spent their time",
            Self::Damage => "Where pilots were hit",
            Self::Deaths => "Where pilots crashed",
            Self::Thinking => "Where pilots stopped to think",
            Self::WrongMoves => "Moves on no shortest way",
        }
    }

    pub fn has_paths(self) -> bool {
        matches!(self, Self::SolutionPaths | Self::DeathPaths)
    }

    /// Whether `run` is counted as drawn. A finished flight is no failed route, though its hits are ringed.
    pub fn draws(self, run: &Run) -> bool {
        match self {
            Self::SolutionPaths => run.is_completed(),
            Self::DeathPaths => run.has_failed(),
            Self::Presence => !run.path.points.is_empty(),
            Self::Damage => run.damage().next().is_some(),
            Self::Deaths => run.deaths().next().is_some(),
            Self::Thinking => thinking(run).any(|sample| sample.weight > 0.0),
            Self::WrongMoves => wrong_moves(run).next().is_some(),
        }
    }

    /// The color at `share` of the way along the legend.
    pub fn ramp(self, share: f32) -> Tint {
        Tint(
            match self {
                Self::SolutionPaths | Self::DeathPaths => {
                    colorous::VIRIDIS.eval_continuous(share.into())
                }
                _ => colorous::YELLOW_ORANGE_RED.eval_continuous(f64::from(0.15 + 0.85 * share)),
            }
            .as_array(),
        )
    }
}

pub struct Heatmap {
    pub kind: MapKind,
    pub image: RgbaImage,
    /// What the two ends of the ramp stand for.
    pub low: String,
    pub high: String,
}

impl Heatmap {
    pub fn draw(kind: MapKind, level: &Level, runs: &[&Run]) -> Self {
        Self::with_lines(kind, level, runs, 0.0)
    }

    /// A route is `tiles` wide, and at least 2 pixels.
    pub fn with_lines(kind: MapKind, level: &Level, runs: &[&Run], tiles: f32) -> Self {
        let line_width = ((tiles * Scale::of(level).0 as f32) as u32).max(2);
        let mut painter = Painter {
            kind,
            level,
            line_width,
            scale: Scale::of(level),
            image: Scale::of(level).blank(level),
        };
        let all = || runs.iter().copied();
        let one = |event: &Event| Sample { at: event.at, weight: 1.0 };
        let (low, high) = match kind {
            MapKind::SolutionPaths => {
                for run in all().filter(|run| run.is_completed()) {
                    painter.path(run);
                }
                ("start", "exit".to_owned())
            }
            MapKind::DeathPaths => {
                for run in all().filter(|run| run.has_failed()) {
                    painter.path(run);
                }
                for event in all().flat_map(Run::damage) {
                    painter.ring(event.at);
                }
                for event in all()
                    .flat_map(|run| &run.events)
                    .filter(|event| event.kind == EventKind::Restart)
                {
                    painter.cross(event.at, Tint::WHITE);
                }
                for event in all().flat_map(Run::deaths) {
                    let is_buried = event.kind == EventKind::Death { cause: Cause::Collapse };
                    painter.cross(event.at, if is_buried { COLLAPSE } else { CRASH });
                }
                ("start", "end".to_owned())
            }
            MapKind::Presence => {
                let samples = all().flat_map(|run| {
                    run.path
                        .points
                        .iter()
                        .map(|&at| Sample { at, weight: Tick(run.path.step).seconds() })
                });
                (
                    "0",
                    format!(
                        "{:.1} s nearby (square-root scale)",
                        painter.density(samples, 2, f32::sqrt)
                    ),
                )
            }
            MapKind::Thinking => (
                "0",
                format!(
                    "{:.1} s on the map nearby (square-root scale)",
                    painter.density(all().flat_map(thinking), 4, f32::sqrt)
                ),
            ),
            MapKind::WrongMoves => {
                let peak = painter.density(all().flat_map(wrong_moves), 6, |share| share);
                ("0", format!("{peak:.1} flown moves on no shortest way"))
            }
            MapKind::Damage => (
                "0",
                format!(
                    "{:.1} hits nearby",
                    painter.density(all().flat_map(Run::damage).map(one), 4, |share| share)
                ),
            ),
            MapKind::Deaths => (
                "0",
                format!(
                    "{:.1} deaths nearby",
                    painter.density(all().flat_map(Run::deaths).map(one), 4, |share| share)
                ),
            ),
        };
        Self { kind, image: painter.image, low: low.to_owned(), high }
    }
}

struct Sample {
    at: Pixel,
    weight: f32,
}

/// The seconds of each look at the map, where the helicopter was.
fn thinking(run: &Run) -> impl Iterator<Item = Sample> {
    run.thinking.iter().flat_map(Thinking::stops).filter_map(|stop| {
        let nearest = run.path.points.get((stop.tick.0 / run.path.step) as usize);
        Some(Sample { at: *nearest?, weight: stop.seconds })
    })
}

fn wrong_moves(run: &Run) -> impl Iterator<Item = Sample> {
    run.moves
        .iter()
        .filter(|made| !made.is_best)
        .filter_map(|made| Some(Sample { at: made.at?, weight: 1.0 }))
}

struct Painter<'a> {
    kind: MapKind,
    level: &'a Level,
    scale: Scale,
    line_width: u32,
    image: RgbaImage,
}

/// A square of `side` pixels. Thousands of paths are too many for a vector library.
pub fn dab(image: &mut RgbaImage, at: Vec2, side: u32, tint: Tint) {
    let corner = Pixel::nearest(at - side as f32 / 2.0);
    for (right, down) in (0..side).flat_map(|down| (0..side).map(move |right| (right, down))) {
        if let Some(pixel) = image.get_pixel_mut_checked(
            (corner.x as u32).wrapping_add(right),
            (corner.y as u32).wrapping_add(down),
        ) {
            *pixel = tint.opaque();
        }
    }
}

pub fn ring(image: &mut RgbaImage, at: Vec2) {
    for (side, tint) in [(4, Tint::INK), (2, DAMAGE)] {
        for step in 0..40 {
            dab(
                image,
                at + Vec2::from_angle(step as f32 * std::f32::consts::TAU / 40.0) * 6.0,
                side,
                tint,
            );
        }
    }
}

pub fn cross(image: &mut RgbaImage, at: Vec2, tint: Tint) {
    for (side, tint) in [(5, Tint::INK), (3, tint)] {
        let arms = (-6..=6)
            .flat_map(|step| [Vec2::ONE, Vec2::new(1.0, -1.0)].map(|way| way * step as f32));
        for offset in arms {
            dab(image, at + offset, side, tint);
        }
    }
}

impl Painter<'_> {
    fn place(&self, at: Pixel) -> Vec2 {
        self.scale.place((at - self.level.corner()).point())
    }

    fn ring(&mut self, at: Pixel) {
        let at = self.place(at);
        ring(&mut self.image, at);
    }

    fn cross(&mut self, at: Pixel, tint: Tint) {
        let at = self.place(at);
        cross(&mut self.image, at, tint);
    }

    fn path(&mut self, run: &Run) {
        let points = &run.path.points;
        for (index, pair) in points.windows(2).enumerate() {
            if pair[0].point().distance(pair[1].point()) <= JUMP * run.path.step as f32 {
                let (from, to) = (self.place(pair[0]), self.place(pair[1]));
                let (tint, steps) = (
                    self.kind.ramp(index as f32 / (points.len() - 2).max(1) as f32),
                    from.distance(to).ceil().max(1.0),
                );
                for step in 0..=steps as u32 {
                    dab(&mut self.image, from.lerp(to, step as f32 / steps), self.line_width, tint);
                }
            }
        }
    }

    /// A sample counts in full on its own tile, and less and less out to `radius` tiles. Returns the peak.
    fn density(
        &mut self,
        samples: impl Iterator<Item = Sample>,
        radius: i32,
        curve: fn(f32) -> f32,
    ) -> f32 {
        let frame = self.level.frame();
        let add = |grid: &mut Grid<f32>, tile: TilePos, weight: f32| {
            grid.set(tile, grid.get(tile).unwrap_or(0.0) + weight)
        };
        let (mut counts, mut smooth) = (Grid::new(frame, 0.0), Grid::new(frame, 0.0));
        for Sample { at, weight } in samples {
            add(&mut counts, (at - self.level.corner()).tile(), weight);
        }
        for tile in counts.mask(|count| count > 0.0).tiles() {
            for near in TileRect::spanning(tile, tile).grown(radius, radius).tiles() {
                let falloff = 1.0
                    - ((near.x - tile.x).pow(2) + (near.y - tile.y).pow(2)) as f32
                        / (radius as f32 + 0.5).powi(2);
                add(&mut smooth, near, counts.get(tile).unwrap_or(0.0) * falloff.max(0.0).powi(2));
            }
        }
        let peak = smooth.rows().flatten().fold(0.0, |peak: f32, &value| peak.max(value));
        if peak > 0.0 {
            let tiles = RgbaImage::from_fn(frame.width as u32, frame.height as u32, |x, y| {
                let share =
                    curve(smooth.get(TilePos::new(x as i32, y as i32)).unwrap_or(0.0) / peak);
                let Tint([red, green, blue]) = self.kind.ramp(share);
                Rgba([red, green, blue, (235.0 * (share * 10.0).min(1.0)) as u8])
            });
            self.image = imageops::resize(
                &tiles,
                self.image.width(),
                self.image.height(),
                imageops::Nearest,
            );
        }
        peak
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dataset::{Dataset, MissingLevel};

    #[test]
    fn an_attempt_is_counted_for_a_map_just_if_it_leaves_a_mark() {
        let path =
            concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/flights/generated.json");
        let dataset = Dataset::read(&[path.into()], &|_| Err(MissingLevel::NotGiven), 6);
        let level = &crate::PlayLog::load(path).unwrap().levels[0].level;
        let mut verdicts = std::collections::BTreeSet::new();
        for (kind, run) in itertools::iproduct!(MapKind::ALL, &dataset.runs) {
            let has_mark =
                Heatmap::draw(kind, level, &[run]).image.pixels().any(|pixel| pixel[3] > 0);
            let is_only_rings = kind == MapKind::DeathPaths && !run.has_failed();
            assert_eq!(kind.draws(run), has_mark && !is_only_rings, "{kind:?}");
            verdicts.insert(has_mark);
        }
        assert_eq!(verdicts.len(), 2);
    }
}
