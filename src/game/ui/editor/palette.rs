//! The editor's palette: a card for each kind of object.

use bevy_egui::egui::{Align2, Color32, vec2};
use rescue_levels::graph::Color;
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::{DraftSize, Heading, ObjectKind, Theme};

use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{EDGE, TEXT, color};
use crate::game::ui::menu::{Card, Menu};

const CARD: f32 = 24.0;

pub(super) fn kinds() -> Vec<ObjectKind> {
    use ObjectKind::*;
    let color = Color::Blue;
    let size = DraftSize::nearest(Exit.size());
    let peaceful = [
        Person,
        Button { color },
        Socket { color, cell: true },
        Draft { towards: Heading::Right, size },
        FuelPad,
        Platform,
        Heart,
        Exit,
    ];
    let hazards = Theme::ALL.into_iter().filter_map(|theme| ObjectKind::hazard_of(theme, color));
    peaceful.into_iter().chain(ObjectKind::ENEMIES.iter().copied()).chain(hazards).collect()
}

/// Shows the palette, and returns the index in `kinds` of the card that was pressed. `in_use` is the index of
/// the kind that a click on the map would place.
pub(super) fn show(
    menu: &mut Menu,
    kinds: &[ObjectKind],
    in_use: Option<usize>,
    column: &mut usize,
) -> Option<usize> {
    let mut named = in_use;
    let pressed = menu.cards(
        kinds.len(),
        vec2(CARD, CARD),
        column,
        |pen, Card { index, area, is_chosen }| {
            if in_use == Some(index) {
                pen.painter.rect_filled(area, 2.0, EDGE);
            }
            named = is_chosen.then_some(index).or(named);
            draw_icon(pen, kinds[index], area.center());
        },
    );
    menu.fact("Object", named.map_or("choose one above", |index| kinds[index].name()), TEXT);
    pressed
}

fn draw_icon(pen: &Pen, kind: ObjectKind, at: bevy_egui::egui::Pos2) {
    match (kind, kind.cel().or(kind.hazard().map(|hazard| hazard.sheet.cel(0)))) {
        (_, Some(cel)) => {
            let scale = ((CARD - 4.0) / cel.rect().size.vector().max_element()).min(1.0);
            pen.stamp(cel, at, scale, 0.0, Color32::WHITE);
        }
        (ObjectKind::Draft { towards, .. }, None) => {
            pen.chevrons(at, towards, 1.0, color(Tint::WIND))
        }
        (_, None) => _ = pen.text(at, Align2::CENTER_CENTER, "Exit", TEXT),
    }
}
