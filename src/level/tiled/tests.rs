use std::io::Write;

use base64::Engine;
use itertools::Itertools;

use super::*;
use crate::generate::{Layout, LayoutRequest, generate, generate_layout};
use crate::level::{Hint, Pixel, check};

fn reread(text: &str) -> Result<Level, String> {
    read(text, "map.tmx".as_ref()).map_err(|fault| fault.to_string())
}

fn generated(code: &str) -> Level {
    generate(code.parse().unwrap()).unwrap()
}

#[test]
fn every_kind_of_level_reads_back_the_same() {
    let named = generate_layout(&LayoutRequest::new(
        Layout::parse("graph { \"<a & b>\" -- 洞 -- c }").unwrap(),
        1,
    ))
    .unwrap();
    let mut classic = Level::from_json(r#"{"chopper": {"x": -30, "y": -50}, "level_loop_x": true, "walls": [{"x": -64, "y": -8}], "persons": [{"x": 1, "y": 2, "id": 7}]}"#).unwrap();
    classic.hints.push(Hint { at: Pixel::new(3, 4), text: "two\nlines \"&\" more".to_owned() });
    for level in [generated("RE1-5-2-1"), generated("RE2-6-3-2-E3-B13X33"), named, classic] {
        assert_eq!(reread(&write(&level)), Ok(level));
    }
}

#[test]
fn each_encoding_of_a_layer_gives_the_same_level() {
    let level = generated("RE1-3-1-1");
    let text = write(&level);
    let (before, rest) = text.split_once("<data encoding=\"csv\">").unwrap();
    let (csv, after) = rest.split_once("</data>").unwrap();
    let gids: Vec<u32> = csv.split(',').map(|gid| gid.trim().parse().unwrap()).collect();
    let bytes: Vec<u8> = gids.iter().flat_map(|gid| gid.to_le_bytes()).collect();
    let (mut gzip, mut zlib) = (
        flate2::write::GzEncoder::new(Vec::new(), Default::default()),
        flate2::write::ZlibEncoder::new(Vec::new(), Default::default()),
    );
    gzip.write_all(&bytes).unwrap();
    zlib.write_all(&bytes).unwrap();
    let zstd =
        ruzstd::encoding::compress_to_vec(&bytes[..], ruzstd::encoding::CompressionLevel::Fastest);
    let packed = |compression: &str, bytes: &[u8]| {
        format!(
            "<data encoding=\"base64\"{compression}>\n {}\n",
            base64::engine::general_purpose::STANDARD.encode(bytes)
        )
    };
    for data in [
        format!(
            "<data>{}",
            gids.iter()
                .map(|&gid| if gid == 0 {
                    "<tile/>".to_owned()
                } else {
                    format!("<tile gid=\"{gid}\"/>")
                })
                .join("\n")
        ),
        packed("", &bytes),
        packed(" compression=\"gzip\"", &gzip.finish().unwrap()),
        packed(" compression=\"zlib\"", &zlib.finish().unwrap()),
        packed(" compression=\"zstd\"", &zstd),
    ] {
        assert_eq!(
            reread(&format!("{before}{data}</data>{after}")).as_ref(),
            Ok(&level),
            "{data:.60}"
        );
    }
}

#[test]
fn an_edited_map_loses_its_code_and_has_its_graph_read_again() {
    let level = generated("RE1-5-2-1");
    let edited = reread(&write(&level).replace("value=\"red\"", "value=\"Yellow\"")).unwrap();
    assert!(edited.origin().is_none() && !check(&edited).passes());
    assert!(
        edited.plan().unwrap().graph.buttons().iter().any(|button| button.color == Color::Yellow)
    );
}

#[test]
fn each_kind_of_wrong_map_gets_its_own_message() {
    let text = write(&generated("RE1-3-1-1"));
    for (from, to, words) in [
        ("type=\"start\"", "type=\"\"", "no object of the type \"start\""),
        ("type=\"person\"", "type=\"dragon\"", "unknown value `dragon`"),
        ("value=\"blue\"", "value=\"teal\"", "a button needs a \"color\""),
        ("type=\"rock\"", "type=\"lava\"", "column 0, row 0"),
        ("tilewidth=\"8\"", "tilewidth=\"4\"", "8 x 8"),
        ("right-down\" width=\"", "right-down\" width=\"99", "each side must be"),
        ("encoding=\"csv\"", "encoding=\"base64\" compression=\"zstd\"", "cannot be unpacked"),
        ("tilecount=\"6", "tilecount=\"2000000000", "over 100000 tiles"),
        ("</map>", "", "is not a Tiled map"),
    ] {
        let error = reread(&text.replace(from, to)).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
    let (before, rest) = text.split_once("<data encoding=\"csv\">").unwrap();
    let short = format!(
        "{before}<data encoding=\"csv\">1,1</data>{}",
        rest.split_once("</data>").unwrap().1
    );
    assert!(reread(&short).unwrap_err().contains("fewer tiles"));
}
