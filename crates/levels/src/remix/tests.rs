use super::*;
use crate::generate::{Request, generate};
use crate::level::check::FlightMap;
use crate::level::check::space::OpenTiles;
use crate::level::{Format, ObjectKind, sketch};

fn example(seed: u64) -> Example {
    let classic = generate(Request::new(seed, 5, 2).unwrap()).unwrap().to_json(Format::Classic);
    Example::new(Level::from_json(&classic).unwrap())
}

fn markov(along: Along) -> Method {
    Method::Markov(Markov { along, ..Markov::default() })
}

#[test]
fn every_method_gives_a_new_playable_puzzle_and_the_same_one_for_the_same_seed() {
    let source = example(1);
    let end = source.level.frame().bounds().pixels().end();
    let drawn = vec![
        Pixel::new(90, 90),
        Pixel::new(end.x - 90, 140),
        Pixel::new(end.x - 120, end.y - 90),
        Pixel::new(150, end.y - 120),
    ];
    for method in [
        Method::Trp(Trp::default()),
        markov(Along::Graph),
        markov(Along::Recorded),
        markov(Along::Drawn(drawn)),
    ] {
        let remixer = Remixer::new(vec![source.clone(), example(2)], method.clone()).unwrap();
        let levels = [0, 2, 4].map(|seed| {
            remixer.remix(seed).unwrap_or_else(|error| panic!("{method:?}: {error}")).level
        });
        for level in &levels {
            let report = check(level);
            assert!(
                report.passes() && report.clearance >= check(&source.level).clearance,
                "{method:?}: {report:?}"
            );
            assert!(
                FlightMap::new(level, &OpenTiles::of(level), 0).reach.exit_color(level).is_some(),
                "{method:?}"
            );
            assert!(
                level.terrain != source.level.terrain && level.all(ObjectKind::Person).count() > 0
            );
        }
        assert!(levels[0] != levels[1] && levels[0] == remixer.remix(0).unwrap().level);
    }
}

#[test]
fn more_playthroughs_open_the_cave_and_a_larger_share_keeps_more_threats() {
    let source = Example::new(generate(Request::new(3, 8, 3).unwrap()).unwrap());
    let [little, much] = [(1, 0.0), (8, 1.0)].map(|(t, e)| {
        let method =
            Method::Trp(Trp { playthroughs: Some(t), segment: Some(12), threats: Some(e) });
        let level = Remixer::new(vec![source.clone()], method).unwrap().remix(1).unwrap().level;
        (level.solid().complement().count(), level.ids(ObjectKind::is_enemy).count())
    });
    assert!(little.0 < much.0 && little.1 == 0 && much.1 > 0, "{little:?} {much:?}");
}

#[test]
fn one_layer_without_repair_is_not_playable_and_says_so() {
    let method = Method::Markov(Markov { is_layered: false, repairs: false, ..Markov::default() });
    let remix = Remixer::new(vec![example(1)], method).unwrap().remix(1).unwrap();
    assert!(!remix.is_playable && remix.repairs == 0);
}

#[test]
fn a_source_that_cannot_be_finished_and_a_path_too_short_are_refused_with_the_reason() {
    let sealed =
        Example::new(sketch::level(&["###########", "#..#......#", "#p.#.S...X#", "###########"]));
    let error = Remixer::new(vec![example(1), sealed], markov(Along::Graph)).err().unwrap();
    assert!(
        matches!(error, RemixError::Unfinishable { index: 1, .. })
            && error.to_string().contains("a person cannot be reached at (48, 91)"),
        "{error}"
    );
    let stub = markov(Along::Drawn(vec![Pixel::new(200, 200), Pixel::new(230, 200)]));
    assert_eq!(
        Remixer::new(vec![example(1)], stub).unwrap().remix(1).err(),
        Some(RemixError::DrawnPath)
    );
}

#[test]
fn both_methods_keep_drafts_sockets_and_hazards_where_they_are() {
    let mut levels = (1..20).map(|seed| {
        crate::generate::generate(format!("RE3-6-3-{seed}-L2").parse().unwrap()).unwrap()
    });
    let level = levels
        .find(|level| level.winds().count() * level.sockets().count() * level.hazards().count() > 0)
        .unwrap();
    let kept = |level: &Level| {
        let is_kept =
            |kind: crate::level::ObjectKind| kind.move_kind().is_some() || kind.hazard().is_some();
        Vec::from_iter(level.objects().iter().filter(|object| is_kept(object.kind)).copied())
    };
    for method in [Method::Trp(Default::default()), Method::Markov(Default::default())] {
        let remix = Remixer::new(vec![Example::new(level.clone())], method)
            .unwrap()
            .remix(1)
            .unwrap()
            .level;
        assert!(check(&remix).passes() && remix.terrain != level.terrain);
        assert_eq!(kept(&remix), kept(&level));
    }
}

#[test]
fn a_remix_keeps_its_examples_signs_in_the_open() {
    use crate::level::{Hint, Pixel, Tile};
    let mut level = crate::generate::generate("RE1-3-1-5".parse().unwrap()).unwrap();
    level.hints = vec![Hint { at: Pixel::default(), text: "Mind the tank".to_owned() }];
    for method in [Method::Trp(Trp::default()), Method::Markov(Markov::default())] {
        let remixer = Remixer::new(vec![Example::new(level.clone())], method).unwrap();
        let remix = remixer.remix(1).unwrap().level;
        let [sign] = &remix.hints[..] else { panic!() };
        assert_eq!(
            (&sign.text[..], remix.terrain.tile(sign.at.tile())),
            ("Mind the tank", Tile::Air)
        );
    }
}
