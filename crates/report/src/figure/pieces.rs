//! Doors, controls, people, enemies and hazards. They are drawn over everything else.

use glam::Vec2;
use itertools::Itertools;
use maud::{Markup, html};
use rescue_levels::graph::{Color, Lock};
use rescue_levels::level::{Heading, Level, ObjectKind};

use super::shapes::{INK, PAPER, centred_text, line_data};
use super::sheet::Key;
use super::view::View;

/// A door's color in a figure. The colors are from Okabe and Ito, "Color Universal Design", except for a red
/// that cannot be mistaken for the heat's orange.
pub fn paint(color: Color) -> &'static str {
    ["#0072b2", "#c8102e", "#007f5f", "#f0d020"][color.index()]
}

fn letter(color: Color) -> Markup {
    let fill = if color == Color::Yellow { INK } else { PAPER };
    centred_text(Vec2::ZERO, 11.0, fill, ["B", "R", "G", "Y"][color.index()])
}

fn shape(data: &str, fill: &str, stroke: &str) -> Markup {
    html! { path d=(data) fill=(fill) stroke=(stroke) stroke-width="1.2" stroke-linejoin="round" {} }
}

fn button(color: Color) -> Markup {
    html! { circle r="7.5" fill=(paint(color)) stroke=(PAPER) stroke-width="1.2" {} (letter(color)) }
}

/// A cup, with a spot over it if it begins with the cell.
fn socket(color: Color, has_cell: bool) -> Markup {
    html! {
        (shape("M-10 -11h3.5v4h13v-4h3.5v18h-20z", paint(color), PAPER))
        (letter(color))
        @if has_cell { circle cy="-11" r="3.5" fill=(PAPER) stroke=(INK) stroke-width="1.5" {} }
    }
}

fn door(color: Color, size: Vec2) -> Markup {
    let least = if size.x > size.y { Vec2::new(24.0, 11.0) } else { Vec2::new(11.0, 24.0) };
    let half = size.max(least).round() / 2.0;
    html! {
        rect x=(-half.x) y=(-half.y) width=(2.0 * half.x) height=(2.0 * half.y) fill=(paint(color)) stroke=(INK) {}
        (letter(color))
    }
}

fn draft(towards: Heading) -> Markup {
    let turn = format!("rotate({:.0})", towards.vector().to_angle().to_degrees());
    html! { g transform=(turn) { (shape("M-10 -3h9v-5l11 8l-11 8v-5h-9z", "#bfe6f7", INK)) } }
}

fn person() -> Markup {
    html! {
        (shape("M-5 7v-4a5 5 0 0 1 10 0v4z", PAPER, INK))
        circle cy="-5" r="3.2" fill=(PAPER) stroke=(INK) stroke-width="1.2" {}
    }
}

/// The mark of a kind of object. Threats are black.
fn symbol(kind: ObjectKind) -> Option<Markup> {
    let threat = |data: &str| shape(data, INK, PAPER);
    Some(match kind {
        ObjectKind::Button { color } => button(color),
        ObjectKind::Socket { color, cell } => socket(color, cell),
        ObjectKind::Draft { towards, .. } => draft(towards),
        ObjectKind::Person => person(),
        ObjectKind::FuelPad => shape("M0 -9q8 9 4 13a6 6 0 0 1 -8 0q-4 -4 4 -13z", PAPER, INK),
        ObjectKind::Tank => threat("M-9 6v-6h4v-5h7l7 -4l1 3l-5 3v3h4v6z"),
        ObjectKind::Drone => threat("M0 -8l8 8l-8 8l-8 -8z"),
        ObjectKind::Gunship => {
            threat("M-10 -7h20v3h-8v2q6 1 6 5q0 4 -8 4q-6 0 -7 -4h-4v-4h9v-3h-8z")
        }
        ObjectKind::Icicle { .. } => threat("M-6 -6h12l-6 15z"),
        ObjectKind::Vent { .. } => threat("M-7 6l2 -11l3 4l2 -9l2 9l3 -4l2 11z"),
        ObjectKind::Beam { .. } => threat("M1 -10l-8 12h6l-2 9l10 -13h-6l3 -8z"),
        _ => return None,
    })
}

fn sign(words: &str) -> Markup {
    html! {
        rect x="-20" y="-8" width="40" height="16" rx="3" fill=(PAPER) stroke=(INK) {}
        (centred_text(Vec2::ZERO, 12.0, INK, words))
    }
}

/// The label over the pad that a flight starts from.
fn start_sign(level: &Level, view: View) -> Vec2 {
    level.start().centre() - Vec2::Y * 19.0 * view.unit
}

/// The middle of each thing that [`draw`] marks.
pub fn places(level: &Level, view: View) -> Vec<Vec2> {
    let marked = level.objects().iter().filter(|object| symbol(object.kind).is_some());
    let doors = Lock::all().flat_map(|lock| level.terrain.doors(lock).parts());
    let doors = doors.filter_map(|door| Some(door.bounds()?.pixels().centre()));
    let signs = level.exit_signs().into_iter().chain([start_sign(level, view)]);
    marked.map(|object| object.centre()).chain(doors).chain(signs).collect()
}

pub fn draw(level: &Level, view: View) -> Markup {
    html! {
        @for lock in Lock::all() {
            @for area in level.terrain.doors(lock).parts().filter_map(|door| door.bounds()) {
                @let area = area.pixels();
                (view.place(area.centre(), door(lock.color(), area.size.vector() / view.unit)))
            }
        }
        @for hazard in level.hazards() {
            @let area = hazard.object.rect();
            @let ends = [area.at.y, area.end().y].map(|y| Vec2::new(area.centre().x, y as f32));
            path d=(line_data(ends)) stroke=(INK) stroke-width=(view.width(1.5)) stroke-dasharray=(view.width(3.0)) {}
        }
        (view.place(start_sign(level, view), sign("Start")))
        @for at in level.exit_signs() { (view.place(at, sign("Exit"))) }
        @for object in level.objects() {
            @if let Some(mark) = symbol(object.kind) { (view.place(object.centre(), mark)) }
        }
    }
}

/// An entry for each kind of thing that the level has, with the threats first.
pub fn keys(level: &Level) -> Vec<Key> {
    let is_threat = |kind: &ObjectKind| kind.is_enemy() || kind.hazard().is_some();
    let kinds = level.objects().iter().map(|object| object.kind).unique_by(|kind| kind.name());
    let mut keys: Vec<Key> = kinds
        .sorted_by_key(|kind| (!is_threat(kind), kind.name()))
        .filter_map(|kind| Some(Key::new(symbol(kind)?, kind.name())))
        .collect();
    if let Some(lock) = Lock::all().find(|&lock| level.terrain.doors(lock).count() > 0) {
        keys.push(Key::new(door(lock.color(), Vec2::X), "door"));
    }
    keys
}
