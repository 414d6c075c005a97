//! The paths of flights, from dark at their start to light at their end.

use glam::Vec2;
use maud::{Markup, html};
use rescue_levels::level::Level;
use rescue_study::heat::JUMP;
use rescue_study::run::Run;

use super::shapes::add_line;
use super::sheet::Key;
use super::view::View;

/// The most paths on one map, since more would hide one another. They are picked evenly from all the paths.
pub const MOST_PATHS: usize = 60;
/// A path is cut into so many parts, each of one color.
const PARTS: usize = 6;
/// A point is left out if it is within this many pixels of the last.
const LEAST_STEP: f32 = 7.0;

fn color(part: usize) -> String {
    format!("#{:x}", colorous::VIRIDIS.eval_continuous(0.8 * part as f64 / (PARTS - 1) as f64))
}

pub fn keys() -> Vec<Key> {
    let key = |part: usize, words: &str| {
        Key::new(html! { path d="M-10 0h20" stroke=(color(part)) stroke-width="3" {} }, words)
    };
    vec![key(0, "start of a flight"), key(PARTS / 2, "middle"), key(PARTS - 1, "end")]
}

/// Adds each part of the run's path to that part's data.
fn trace(run: &Run, level: &Level, parts: &mut [String; PARTS]) {
    let points: Vec<Vec2> =
        run.path.points.iter().map(|&at| (at - level.corner()).point()).collect();
    let boundary = |part: usize| part * points.len().saturating_sub(1) / PARTS;
    let is_flown = |from: &Vec2, to: &Vec2| from.distance(*to) <= JUMP * run.path.step as f32;
    for (part, data) in parts.iter_mut().enumerate() {
        let own = points.get(boundary(part)..=boundary(part + 1)).unwrap_or_default();
        for stretch in own.chunk_by(is_flown) {
            let mut kept = stretch.to_vec();
            kept.dedup_by(|next, last| next.distance(*last) < LEAST_STEP);
            add_line(data, kept.into_iter().chain(stretch.last().copied()));
        }
    }
}

pub fn draw(level: &Level, runs: &[&Run], view: View) -> Markup {
    let count = runs.len().min(MOST_PATHS);
    let mut parts: [String; PARTS] = Default::default();
    for place in 0..count {
        trace(runs[place * runs.len() / count], level, &mut parts);
    }
    let width = view.width((3.0 / (count as f32).sqrt()).clamp(0.6, 1.8));
    html! {
        g fill="none" stroke-width=(width) stroke-linejoin="round" {
            @for (part, data) in parts.iter().enumerate() {
                @if !data.is_empty() { path d=(data) stroke=(color(part)) {} }
            }
        }
    }
}
