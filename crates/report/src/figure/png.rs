//! A figure's PNG copy.

use std::sync::{Arc, LazyLock};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};

/// Pixels for each unit of the SVG.
const SCALE: f32 = 1.25;
/// The font families that [`FONTS`](super::shapes::FONTS) names.
const FAMILIES: [&str; 4] = ["Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"];

/// The machine's fonts. The game's own font is used for "sans-serif", so that the text is drawn even on a
/// machine with no fonts.
static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut system = fontdb::Database::new();
    system.load_system_fonts();
    let mut fonts = fontdb::Database::new();
    // A font on the disk is opened again for each letter, so those that figures ask for are kept in memory.
    let is_asked_for = |face: &&fontdb::FaceInfo| {
        let has_family = |family: &str| face.families.iter().any(|own| own.0 == family);
        face.style == fontdb::Style::Normal && FAMILIES.into_iter().any(has_family)
    };
    for face in system.faces().filter(is_asked_for) {
        system.with_face_data(face.id, |data, _| fonts.load_font_data(data.to_vec()));
    }
    for face in system.faces() {
        fonts.push_face_info(face.clone());
    }
    fonts.load_font_data(include_bytes!("../../../../assets/font.ttf").to_vec());
    fonts.set_sans_serif_family("Rescue Elite");
    Arc::new(fonts)
});

pub fn to_png(svg: &str) -> Vec<u8> {
    let options = Options { fontdb: FONTS.clone(), ..Options::default() };
    let tree = Tree::from_str(svg, &options).expect("a sheet is well-formed");
    let size = tree.size().to_int_size().scale_by(SCALE).expect("a sheet is never empty");
    let mut picture = Pixmap::new(size.width(), size.height()).expect("a sheet is never empty");
    picture.fill(Color::WHITE);
    resvg::render(&tree, Transform::from_scale(SCALE, SCALE), &mut picture.as_mut());
    let mut bytes: Vec<u8> = Vec::new();
    PngEncoder::new_with_quality(&mut bytes, CompressionType::Fast, FilterType::Sub)
        .write_image(picture.data(), size.width(), size.height(), ExtendedColorType::Rgba8)
        .expect("a Vec takes every write");
    bytes
}
