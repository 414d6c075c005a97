use std::io::Write;

use base64::Engine;
use itertools::Itertools;

use super::*;
use crate::generate::{Layout, LayoutRequest, generate, generate_layout};
use crate::level::{Hint, Pixel, check};

fn reread(text: &str) -> Result<Level, String> {
    let mut warnings = Vec::new();
    let level = read(text, "map.tmx".as_ref(), &mut warnings).map_err(|fault| fault.to_string())?;
    assert_eq!(warnings, [""; 0]);
    Ok(level)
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
        ("</map>", &"<group>".repeat(101), "limit of 100"),
        ("</map>", &"<a/>".repeat(200_000), "limit of 200000 elements"),
        ("terrain\" width=\"", "terrain\" width=\"999", "\"terrain\" cannot be unpacked"),
        ("firstgid=\"1\"", "source=\"gone.tsx\"", "gone.tsx, which is missing"),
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

/// A room with a start and an exit, changed by replacing `from` with `to`. Its `props` tileset has a
/// person, a red button and a tile with no type, and a template of a heart lies beside it.
fn edited(from: &str, to: &str) -> (Level, String) {
    let map = r#"<map orientation="orthogonal" width="12" height="2" tilewidth="8" tileheight="8">
        <tileset firstgid="1" tilewidth="8" tileheight="8"><tile id="0" type="rock"/></tileset>
        <tileset firstgid="5" source="props.tsx"/>
        <layer name="walls" width="12" height="2"><data encoding="csv">0,0,0,0,0,0,0,0,0,0,0,0,1,1,1,1,1,1,1,1,1,1,1,1</data></layer>
        <objectgroup name="things"><object id="1" type="start" x="8" y="0"/></objectgroup></map>"#;
    let props = r#"<tileset tilewidth="8" tileheight="10"><tile id="0" type="person"/>
        <tile id="1" class="Button"><properties><property name="color" value="red"/></properties><image width="32" height="8"/></tile></tileset>"#;
    let heart = r#"<template><object type="heart" width="16" height="16"/></template>"#;
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("map.tmx", map), ("props.tsx", props), ("heart.tx", heart)] {
        std::fs::write(folder.path().join(name), text.replace(from, to)).unwrap();
    }
    let mut warnings = String::new();
    (
        Level::load_with(folder.path().join("map.tmx"), |warning| warnings += warning).unwrap(),
        warnings,
    )
}

#[test]
fn an_object_is_where_tiled_draws_it_or_a_warning_names_it() {
    for (object, expected, warning) in [
        (r#"gid="5"/>"#, "person 40 6", ""),
        (r#"gid="2147483654"/>"#, "button 40 8", ""),
        (r#"template="heart.tx"/>"#, "heart 40 16", ""),
        (r#"class="Fuel Pad"/>"#, "fuel pad 40 16", ""),
        (r#"type="heart"><polygon points="0,0 -16,0 0,-16"/></object>"#, "heart 24 0", ""),
        (
            r#"type="platform" width="32" height="8"/>"#,
            "platform 40 16",
            "(platform) is drawn 32 x 8",
        ),
        (r#"type="heart" width="16" height="16" rotation="180"/>"#, "heart 24 0", "is rotated"),
        (r#"type="heart" visible="0"/>"#, "heart 40 16", "object 2 (heart) is hidden"),
        (
            r#"type="heart"><properties><property name="hp"/></properties></object>"#,
            "heart 40 16",
            "\"hp\"",
        ),
        (r#"name="person"/>"#, "", "named \"person\", in the layer \"things\" has no type"),
        (r#"type="start"/>"#, "", "object 2 (start) is left out"),
        (r#"type="hint"/>"#, "", "no \"text\""),
    ] {
        let (level, warnings) = edited(
            "</objectgroup>",
            &format!(r#"<object id="2" x="40" y="16" {object}</objectgroup>"#),
        );
        let found =
            level.objects.iter().map(|o| format!("{} {} {}", o.kind.name(), o.at.x, o.at.y));
        assert_eq!(
            (found.collect::<String>(), warnings.is_empty()),
            (expected.to_owned(), warning.is_empty()),
            "{warnings}"
        );
        assert!(warnings.contains(warning), "{warnings}");
    }
    let tileset = r#"<tileset firstgid="20" tilewidth="8" tileheight="10" objectalignment="top"><tileoffset x="1" y="-2"/></tileset>"#;
    let person =
        r#"<objectgroup offsetx="3"><object type="person" gid="20" x="40" y="4"/></objectgroup>"#;
    let (level, _) = edited("</map>", &format!("{tileset}{person}</map>"));
    assert_eq!(level.objects[0].at, Pixel::new(40, 2));
}

#[test]
fn a_layer_or_a_property_is_read_as_tiled_shows_it_or_a_warning_names_it() {
    let layer = |more: &str, number: u32| {
        format!(
            r#"<layer name="new" width="1" height="1" {more}><data encoding="csv">{number}</data></layer></map>"#
        )
    };
    let property = |name: &str, value: &str| {
        format!(r#"<properties><property name="{name}" value="{value}"/></properties></map>"#)
    };
    for (to, rock, warning) in [
        (layer("offsetx=\"16\"", 1), Some(2), ""),
        (layer("offsetx=\"15\"", 1), Some(2), "\"new\" is drawn off the 8 px grid"),
        (layer("visible=\"0\"", 1), Some(0), "\"new\" is hidden"),
        (
            format!("<group opacity=\"0\">{}", layer("", 1).replace("</map>", "</group></map>")),
            Some(0),
            "\"new\" is hidden",
        ),
        (layer("parallaxx=\"2\"", 1), Some(0), "parallax"),
        (layer("offsety=\"3\"", 7), None, "\"new\" has no tile with a type"),
        (layer("", 0), None, ""),
        ("<layer><data encoding=\"csv\"/></layer></map>".to_owned(), None, ""),
        ("<imagelayer name=\"sky\"/></map>".to_owned(), None, "\"sky\" is an image"),
        (property("theme", "lava"), None, "\"theme\" cannot be \"lava\""),
        (property("music", "on"), None, "\"music\", which is ignored"),
    ] {
        let (level, warnings) = edited("</map>", &to);
        let first_rock =
            level.terrain.0.rows().next().unwrap().iter().position(|&tile| tile == Tile::Rock);
        assert_eq!(
            (first_rock, warnings.is_empty()),
            (rock, warning.is_empty()),
            "{to} {warnings}"
        );
        assert!(warnings.contains(warning), "{warnings}");
    }
    assert!(edited("0,1,1", "7,1,1").1.contains(
        "\"walls\" has tiles with no type, which are left out; the first is at column 11"
    ));
    let offset = edited("type=\"rock\"/>", "type=\"rock\"/><tileoffset x=\"16\" y=\"0\"/>").1;
    assert!(offset.contains("\"walls\" has tiles that their tileset draws 16 px"), "{offset}");
    assert_eq!(edited("</map>", &property("Theme", " Ember")).0.theme, Theme::Ember);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, r#"{"version": "1.8", "tilesets": []}"#).unwrap();
    assert!(Level::load(&file).unwrap_err().to_string().contains("save the map as .tmx"));
}
