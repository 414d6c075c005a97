//! The cave as one stage left it.

use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Pos2, TextureHandle, TextureOptions, pos2, vec2,
};
use rescue_levels::generate::Stage;
use rescue_levels::generate::trace::{Mark, Snapshot};
use rescue_levels::level::picture::art::Tint;

use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, TEXT, color, door_color};

pub(super) fn show(
    pen: &Pen,
    room: egui::Rect,
    snapshot: &Snapshot,
    texture: &mut Option<TextureHandle>,
) {
    let frame = snapshot.tiles.frame();
    let shade = |&mark: &Mark| match mark {
        Mark::Rock => color(Tint::hex(0x1f1c29)),
        Mark::Air => color(Tint::hex(0x485884)),
        Mark::Room(room) => {
            egui::ecolor::Hsva::new((f32::from(room.0) * 0.618).fract(), 0.55, 0.2, 1.0).into()
        }
        Mark::Door(door) => door_color(Some(door)),
        Mark::Thing => TEXT,
    };
    let picture = || {
        ColorImage::new(
            [frame.width as usize, frame.height as usize],
            snapshot.tiles.rows().flatten().map(shade).collect(),
        )
    };
    let texture = texture.get_or_insert_with(|| {
        pen.painter.ctx().load_texture("lab", picture(), TextureOptions::NEAREST)
    });
    let size =
        texture.size_vec2() * ((room.size() - vec2(0.0, 16.0)) / texture.size_vec2()).min_elem();
    let whole = egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
    pen.painter.image(
        texture.id(),
        egui::Rect::from_center_size(room.center() + vec2(0.0, 8.0), size),
        whole,
        Color32::WHITE,
    );
    let caption = match snapshot.stage {
        Stage::Embedding => "The graph is laid out with no crossings.",
        Stage::Rooms => "A cellular automaton grows each room.",
        Stage::Doors => "Walls go up, with an opening for each door.",
        Stage::Exit => "A tunnel leads out of the start room.",
        Stage::Features => "Rooms get ledges, pillars and islands.",
        Stage::Objects => "Buttons, pads, people and enemies are placed.",
        _ => "Lanes are cut, and the rock is roughened and smoothed.",
    };
    pen.write(room.center_top(), Align2::CENTER_TOP, caption, BODY, TEXT, room.width());
}
