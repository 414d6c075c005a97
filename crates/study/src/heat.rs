//! The kinds of map of play, and each as a clear picture that the game lays over its level.

use glam::Vec2;
use image::{Rgba, RgbaImage, imageops};
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::picture::schematic::Scale;
use rescue_levels::level::{Grid, Level, Pixel, TilePos, TileRect};

use super::run::Run;
use super::{Cause, Event, EventKind, Thinking, Tick};

const DAMAGE: Tint = Tint::hex(0xffe000);
const CRASH: Tint = Tint::hex(0xf01818);
const COLLAPSE: Tint = Tint::hex(0x30d8ff);
/// A step of this many pixels in one tick is a jump across a wrapping map's edge. No hull flies so fast.
pub const JUMP: f32 = 6.0;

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

    /// Whether this map draws `run`. A finished flight is not drawn as a failed route, though its hits are
    /// ringed.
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

    /// What `run` adds to a map of heat. A map of paths has none.
    pub fn samples(self, run: &Run) -> Vec<Sample> {
        let one = |event: &Event| Sample { at: event.at, weight: 1.0 };
        let stay = |&at: &Pixel| Sample { at, weight: Tick(run.path.step).seconds() };
        match self {
            Self::SolutionPaths | Self::DeathPaths => Vec::new(),
            Self::Presence => run.path.points.iter().map(stay).collect(),
            Self::Damage => run.damage().map(one).collect(),
            Self::Deaths => run.deaths().map(one).collect(),
            Self::Thinking => thinking(run).collect(),
            Self::WrongMoves => wrong_moves(run).collect(),
        }
    }

    /// The color that lies `share` of the way along the legend.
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

impl MapKind {
    /// Draws the map. A route is drawn `tiles` tiles wide, and at least 2 pixels.
    pub fn picture(self, level: &Level, runs: &[&Run], tiles: f32) -> RgbaImage {
        let scale = Scale::of(level);
        let line_width = ((tiles * scale.0 as f32) as u32).max(2);
        let mut painter =
            Painter { kind: self, level, line_width, scale, image: scale.blank(level) };
        let samples = runs.iter().flat_map(|run| self.samples(run));
        match self {
            Self::SolutionPaths | Self::DeathPaths => {
                runs.iter().filter(|run| self.draws(run)).for_each(|run| painter.path(run));
            }
            Self::Presence => painter.density(samples, 2, f32::sqrt),
            Self::Thinking => painter.density(samples, 4, f32::sqrt),
            Self::WrongMoves => painter.density(samples, 6, |share| share),
            Self::Damage | Self::Deaths => painter.density(samples, 4, |share| share),
        }
        if self == Self::DeathPaths {
            let events = || runs.iter().flat_map(|run| &run.events);
            for event in runs.iter().flat_map(|run| run.damage()) {
                painter.ring(event.at);
            }
            for event in events() {
                match event.kind {
                    EventKind::Restart => painter.cross(event.at, Tint::WHITE),
                    EventKind::Death { cause: Cause::Collapse } => {
                        painter.cross(event.at, COLLAPSE)
                    }
                    EventKind::Death { .. } => painter.cross(event.at, CRASH),
                    _ => {}
                }
            }
        }
        painter.image
    }
}

/// One event, or some seconds, at one place.
pub struct Sample {
    pub at: Pixel,
    pub weight: f32,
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

/// Paints a square of `side` pixels. A vector library would be too slow for thousands of paths.
fn dab(image: &mut RgbaImage, at: Vec2, side: u32, tint: Tint) {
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

fn ring(image: &mut RgbaImage, at: Vec2) {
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

fn cross(image: &mut RgbaImage, at: Vec2, tint: Tint) {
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
                let from = self.place(pair[0]);
                let to = self.place(pair[1]);
                let tint = self.kind.ramp(index as f32 / (points.len() - 2).max(1) as f32);
                let steps = from.distance(to).ceil().max(1.0);
                for step in 0..=steps as u32 {
                    dab(&mut self.image, from.lerp(to, step as f32 / steps), self.line_width, tint);
                }
            }
        }
    }

    /// A sample counts in full on its own tile, and less and less out to `radius` tiles.
    fn density(
        &mut self,
        samples: impl Iterator<Item = Sample>,
        radius: i32,
        curve: fn(f32) -> f32,
    ) {
        let frame = self.level.frame();
        let add = |grid: &mut Grid<f32>, tile: TilePos, weight: f32| {
            grid.set(tile, grid.get(tile).unwrap_or(0.0) + weight)
        };
        let mut counts = Grid::new(frame, 0.0);
        let mut smooth = Grid::new(frame, 0.0);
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
            let has_mark = kind.picture(level, &[run], 0.0).pixels().any(|pixel| pixel[3] > 0);
            let is_only_rings = kind == MapKind::DeathPaths && !run.has_failed();
            assert_eq!(kind.draws(run), has_mark && !is_only_rings, "{kind:?}");
            verdicts.insert(has_mark);
        }
        assert_eq!(verdicts.len(), 2);
    }
}
