use super::*;
use crate::level::{Extent, Pixel, Rect, sketch};

fn cave() -> Level {
    sketch::level(&["##########", "#..#...1.#", "#S.%.b.1p#", "##########"])
}

#[test]
fn every_sheet_divides_into_its_frames() {
    for &sheet in Sheet::ALL {
        assert_eq!(sheet.image().width() as usize % sheet.frames(), 0, "{sheet:?}");
        let rect = sheet.cel(sheet.frames() - 1).rect();
        assert_eq!(rect.end().x + 1, sheet.image().width() as i32, "{sheet:?}");
        assert!(
            (0..sheet.image().height())
                .all(|y| sheet.image().get_pixel(rect.at.x as u32 - 1, y).0[3] == 0)
        );
    }
}

#[test]
fn rock_painted_in_pieces_has_no_seams() {
    let painter = RockPainter::new(&cave());
    let whole = painter.paint(Rect { at: Pixel::new(-16, -16), size: Extent::new(340, 160) });
    for (x, y) in [(0, 0), (37, 45), (128, 64), (200, 101)] {
        let piece =
            painter.paint(Rect { at: Pixel::new(x - 16, y - 16), size: Extent::new(64, 48) });
        assert!(piece == whole.view(x as u32, y as u32, 64, 48).to_image(), "{x}, {y}");
    }
}

#[test]
fn the_middle_of_each_tile_shows_what_collides() {
    let level = cave();
    let painter = RockPainter::new(&level);
    let image = painter.paint(level.frame().bounds().pixels());
    let near_growth = |tile: crate::level::TilePos| painter.growth(tile).is_some();
    for tile in level.frame().bounds().tiles().filter(|&tile| !near_growth(tile)) {
        let drawn = image.get_pixel(tile.centre().x as u32, tile.centre().y as u32).0[3] > 0;
        assert_eq!(drawn, level.terrain.tile(tile) == Tile::Rock, "{tile:?}");
    }
}

#[test]
fn findings_are_marked_only_on_request_and_a_sheet_of_24_is_six_by_four() {
    let marked = |findings| Picture::of(&cave(), PictureOptions { findings, graph: true });
    let has_ring =
        |picture: Picture| picture.0.0.pixels().any(|&pixel| pixel == Tint::hex(0xff4fd8).opaque());
    assert!(has_ring(marked(true)) && !has_ring(marked(false)));
    let thumbnail = marked(false).thumbnail("é?");
    let thumbnails: Vec<Picture> =
        (0..24).map(|_| Picture(Canvas(thumbnail.0.0.clone()))).collect();
    let sheet =
        Picture::contact_sheet(thumbnails.len(), |row| Ok::<_, ()>(thumbnails[row].to_vec()));
    assert_eq!(image::load_from_memory(&sheet.unwrap()).unwrap().dimensions(), (3600, 1760));
}
