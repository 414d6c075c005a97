//! Words on a map, each in a box that keeps clear of the pieces and of the other boxes.

use std::f32::consts::TAU;

use glam::Vec2;
use itertools::iproduct;
use maud::{Markup, html};

use super::shapes::{INK, PAPER, centred_text, line_data, short, text_width};
use super::view::View;

const TEXT_SIZE: f32 = 13.0;
/// The distances to try between a thing and its label, in units of the picture.
const GAPS: [f32; 4] = [2.0, 14.0, 30.0, 50.0];
const DIRECTIONS: u8 = 12;

#[derive(Clone, Copy)]
struct Area {
    centre: Vec2,
    half: Vec2,
}

impl Area {
    fn overlaps(self, other: Self) -> bool {
        (self.centre - other.centre).abs().cmplt(self.half + other.half).all()
    }
}

#[derive(Clone)]
pub struct Labels {
    view: View,
    taken: Vec<Area>,
}

impl Labels {
    /// `pieces` are the middles of the symbols that must stay clear.
    pub fn new(view: View, pieces: &[Vec2]) -> Self {
        let half = Vec2::splat(10.0 * view.unit);
        Self { view, taken: pieces.iter().map(|&centre| Area { centre, half }).collect() }
    }

    /// A label for the circle around `at`. Its `radius` is in the level's pixels.
    pub fn add(&mut self, at: Vec2, radius: f32, words: &str) -> Markup {
        let view = self.view;
        let size = Vec2::new(1.14 * text_width(words, TEXT_SIZE) + 8.0, TEXT_SIZE + 5.0);
        let half = size * view.unit / 2.0;
        let places = iproduct!(GAPS, 0..DIRECTIONS).map(|(gap, direction)| {
            let way = Vec2::from_angle(TAU * (f32::from(direction) / f32::from(DIRECTIONS) - 0.25));
            let centre =
                at + way * (radius + gap * view.unit) + way / way.abs().max_element() * half;
            Area {
                centre: centre.min(view.corner + view.size - half).max(view.corner + half),
                half,
            }
        });
        let clashes = |area: &Area| {
            let covers_its_thing =
                area.overlaps(Area { centre: at, half: Vec2::splat(radius / 2.0) });
            self.taken.iter().filter(|other| other.overlaps(*area)).count()
                + usize::from(covers_its_thing)
        };
        let area = places.min_by_key(clashes).expect("there are places to try");
        self.taken.push(area);
        let rim = at + (area.centre - at).normalize_or_zero() * radius;
        let tag = html! {
            rect x=(short(-size.x / 2.0)) y=(-size.y / 2.0) width=(short(size.x)) height=(size.y) rx="3" fill=(INK) {}
            (centred_text(Vec2::ZERO, TEXT_SIZE, PAPER, words))
        };
        html! {
            path d=(line_data([rim, area.centre])) stroke=(INK) stroke-width=(view.width(1.2)) {}
            (view.place(area.centre, tag))
        }
    }

    /// A dashed ring with a label.
    pub fn add_ring(&mut self, at: Vec2, radius: f32, words: &str) -> Markup {
        html! {
            circle cx=(at.x.round()) cy=(at.y.round()) r=(radius) fill="none" stroke=(INK)
                stroke-width=(self.view.width(1.3)) stroke-dasharray=(self.view.width(4.0)) {}
            (self.add(at, radius, words))
        }
    }
}
