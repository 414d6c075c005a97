use itertools::Itertools;

use super::*;
use crate::graph::{Color, PuzzleTarget};
use crate::level::{Format, Level, ObjectKind, PlayerBox, check};

fn made(text: &str, seed: u64) -> Level {
    generate_layout(&LayoutRequest::new(Layout::parse(text).unwrap(), seed)).unwrap()
}

fn doors(layout: &Layout) -> String {
    let door = |pin: &DoorPin| {
        let color = pin
            .door
            .color
            .map_or(if pin.is_pinned { "none" } else { "" }.to_owned(), |color| color.to_string());
        format!("{}-{}{color}", layout.names[pin.door.a.index()], layout.names[pin.door.b.index()])
    };
    layout.pins.doors.iter().map(door).join(" ")
}

fn graph(edges: impl Iterator<Item = (usize, usize)>) -> String {
    format!("graph {{ {} }}", edges.map(|(a, b)| format!("{a} -- {b}")).join("\n"))
}

#[test]
fn dot_is_read_as_graphviz_reads_it() {
    for (text, expected) in [
        ("digraph { a -> b; b -> a; a -> b; a -> a }", "a-b"),
        (
            "digraph { a -> b [color=Red]; b -> a; b -> c [color=none]; c -> b [color=\"blue\"] }",
            "a-bred b-cnone b-cblue",
        ),
        ("Strict Graph G { a -- {b c}; {b; c} -- SubGraph s { d } }", "a-b a-c b-d c-d"),
        (
            "graph { a -- b; subgraph { edge [color=green] b -- c } c -- d:p:ne }",
            "a-b b-cgreen c-d",
        ),
        (
            "graph { 洞窟 -- 007 -- edge_room -- node1 -- -1.5 }",
            "洞窟-007 007-edge_room edge_room-node1 node1--1.5",
        ),
        (
            "# 1\r\ngraph { /* { */ \"a \\\"b\\\"\" -- \"c\" +\n \"d\" // }\n cd -- <<b>e</b>> }",
            "a \"b\"-cd cd-<b>e</b>",
        ),
        ("graph { a -- b -- c; b [label=\"e,\ns\"] }", "b-a b-c"),
        ("graph { a -- b -- c; b [label=s]; c [start=true] }", "c-b a-b"),
        ("graph { {a b} -- c }", "a-c b-c"),
        ("graph { a -- b, c; d, e -- b [color=red] }", "a-b a-c b-dred b-ered"),
        ("strict graph { edge [color=none] a -- b -- c; c -- b [color=red] }", "a-bnone b-cred"),
        ("strict graph { a -- b [color=red]; edge [color=blue] a -- b }", "a-bred"),
        ("graph { a -- b [key=k color=red]; a -- b [key=k color=blue] }", "a-bblue"),
        ("graph { subgraph s { edge [color=red] } a -- b subgraph s { b -- c } }", "a-b b-cred"),
        ("graph { subgraph s { a } subgraph s { b } -- c }", "a-c b-c"),
        ("graph { \"x\" + // y\n \"z\" -- b; xz -- c }", "xz-b xz-c"),
    ] {
        assert_eq!(doors(&Layout::parse(text).unwrap()), expected, "{text}");
    }
}

#[test]
fn what_cannot_be_honoured_gets_one_warning() {
    assert_eq!(Layout::parse("graph { a [label=s] a -- b [label=\"\"] }").unwrap().warning(), None);
    let layout = Layout::parse(
        "graph { node [shape=box] a [enemies=1] b [people=lots] a -- b [color=pink] }",
    )
    .unwrap();
    let expected =
        "edge color=pink (1), enemies in the start room (1), node people=lots (1), node shape (2)";
    assert!(layout.warning().unwrap().ends_with(expected), "{layout:?}");
}

#[test]
fn each_kind_of_bad_layout_names_its_cause() {
    let ask = |text: &str, depth: Option<u8>| {
        let puzzle = PuzzleTarget { depth, ..PuzzleTarget::STANDARD };
        let made = Layout::parse(text).and_then(|layout| {
            generate_layout(&LayoutRequest { puzzle, ..LayoutRequest::new(layout, 1) })
        });
        made.unwrap_err().to_string()
    };
    for (text, words) in [
        ("graph {\n a -- b\n b -- ; \n}", "syntax error at line 3"),
        ("graph {\n a -- \"b\n}", "at line 2: a string"),
        ("graph {\n a -- b\n", "ends before its graph does"),
        ("", "is empty"),
        (&format!("graph {}", "{".repeat(999)), "nested too deep"),
        ("{\"rooms\": 3}", "neither DOT nor"),
        ("graph { a }", "has 1 rooms"),
        ("graph LR\n a --> b", "is Mermaid"),
        ("graph [\n node [ id 1 ] ]", "gml2gv"),
        ("<?xml?><graphml>", "graphml2gv"),
        ("<gexf>", "is GEXF"),
        ("<mxfile>", "draw.io"),
        (&format!("graph {{ {} }}", "a -- b;".repeat(20_001)), "limit of 20000 edges"),
        (
            &format!("graph {{ a [{}] }}", (0..201).map(|key| format!("k{key}=1 ")).join("")),
            "limit of 200 diff",
        ),
        (&" ".repeat(2 << 20), "limit of 1 MB"),
        (
            "graph { edge [color=red] a -- b -- c }",
            "`color` is a lock, and these doors have one: \"a\" -- \"b\" (red)",
        ),
        (&graph((0..80).map(|room| (room, room + 1))), "has 81 rooms"),
        ("graph { a -- b; c -- d }", "not connected to the start, \"a\": \"c\", \"d\""),
        (
            "graph { a -- b [color=blue]; a [button=none] }",
            "no blue button can open the door between \"a\" and \"b\"",
        ),
        ("graph { a -- b; b -- c [color=red]; c [button=green] }", "with green active in \"c\""),
    ] {
        assert!(ask(text, None).contains(words), "{}", ask(text, None));
    }
    assert!(ask("graph { a -- b -- c }", Some(5)).contains("depth reached 1 of 5"));
}

#[test]
fn removing_the_doors_that_are_named_mends_a_layout_that_is_not_planar() {
    for (rooms, fewest) in [(5, 1), (7, 6)] {
        let edges = || (0..rooms).tuple_combinations();
        let Err(LayoutError::NotPlanar { doors }) = Layout::parse(&graph(edges())) else {
            panic!()
        };
        assert_eq!(doors.len(), fewest);
        Layout::parse(&graph(
            edges().filter(|(a, b)| !doors.contains(&format!("\"{a}\" -- \"{b}\""))),
        ))
        .unwrap();
    }
}

#[test]
fn any_shape_gives_a_fair_level_with_exactly_its_rooms_and_doors() {
    for text in [
        graph([(0, 1)].into_iter()),
        graph((0..9).map(|room| (room, room + 1))),
        graph((1..14).map(|room| (0, room))),
        graph((1..=9).flat_map(|room| [(room, 0), (room, room % 9 + 1)])),
        graph((1..12).flat_map(|room| (1..=room.min(3)).map(move |back| (room - back, room)))),
        graph(
            (0..72).flat_map(|room| [(room, room + 8), (room, room + usize::from(room % 8 < 7))]),
        ),
        "graph { a -- b [color=red]; a -- b [color=blue]; a -- b [color=none]; b -- c }".to_owned(),
    ] {
        let (layout, level) = (Layout::parse(&text).unwrap(), made(&text, 1));
        let plan = level.plan().unwrap();
        assert!(check(&level).is_fair(), "{text}");
        assert_eq!(plan.room_names, layout.names);
        assert!(
            plan.graph.doors().iter().map(|door| (door.a, door.b)).eq(layout
                .pins
                .doors
                .iter()
                .map(|pin| (pin.door.a, pin.door.b)))
        );
        assert_eq!(Level::from_json(&level.to_json(Format::Native)).unwrap(), level);
    }
}

#[test]
fn pins_targets_and_the_players_box_are_kept_and_a_levels_dot_gives_its_puzzle_again() {
    let text = "graph { a -- b -- c -- d -- e -- a; c -- f -- g -- d; b -- \"h \\\\ \\\"x\\\"\" [color=yellow];
        g [people=3, enemies=2, button=\"red,green\"]; f [people=0, enemies=0, button=none] }";
    for seed in 0..3 {
        let request = LayoutRequest {
            puzzle: PuzzleTarget::STANDARD.depth(6).plans(2),
            player: PlayerBox::new(12 + 20 * seed, 40).ok(),
            ..LayoutRequest::new(Layout::parse(text).unwrap(), seed.into())
        };
        let level = generate_layout(&request).unwrap();
        let report = check(&level);
        assert!(
            report.is_fair()
                && report.measures.is_ok_and(|found| found.depth >= 6 && found.plans >= 2)
        );
        assert_eq!(
            (level.player().size, &level),
            (request.player.unwrap().size(), &generate_layout(&request).unwrap())
        );
        let dot = level.to_json(Format::Dot);
        for line in [
            "\"g\" [button=\"red,green\", people=3, enemies=2]",
            "\"f\" [button=\"none\", people=0, enemies=0]",
            "x\\\"\" [color=yellow]",
        ] {
            assert!(dot.contains(line), "{dot}");
        }
        assert_eq!(
            (made(&dot, 9).to_json(Format::Dot), Layout::parse(&dot).unwrap().warning()),
            (dot, None)
        );
    }
}

#[test]
fn a_line_of_graphs_output_keeps_its_puzzle() {
    let graph =
        crate::generate::generate("RE2-8-3-1".parse().unwrap()).unwrap().plan.unwrap().graph;
    let level = made(&json::to_text(&graph, 0), 1);
    assert_eq!(level.plan().unwrap().graph, graph);
    assert!(
        level.all(ObjectKind::Person).count() >= 2
            && graph.buttons().iter().any(|button| button.color == Color::EXIT)
    );
}

#[test]
fn whatever_graphviz_would_draw_otherwise_is_named_in_the_warning() {
    for (body, expected, words) in [
        ("a -- “b c”", "a-b c", "'“' (U+201C)"),
        ("a\u{a0}-- b; a -- c", "a-b a-c", "U+00A0"),
        ("a — b", "a-b", "U+2014"),
        ("a -- b，c", "a-b，c", "U+FF0C"),
        ("a -- b [style=invis]", "a-b", "invisible edge is a door like any other: \"a\" -- \"b\""),
        ("a -- b -- b", "a-b", "no door: \"b\" -- \"b\""),
        ("a -- b } graph { c", "a-b", "only its first graph"),
    ] {
        let layout = Layout::parse(&format!("graph {{ {body} }}")).unwrap();
        assert_eq!(doors(&layout), expected);
        assert!(layout.warning().unwrap().contains(words), "{layout:?}");
    }
    let arrows = Layout::parse("digraph { a -> b -> a -> c }").unwrap();
    assert_eq!(arrows.warning(), Some("an arrow is a door that goes both ways: \"a\" -- \"c\""));
}

#[test]
fn a_file_is_read_as_latin_1_only_if_it_says_so() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"graph { charset=\"ISO-8859-1\" caf\xe9 -- b }").unwrap();
    let layout = Layout::load(&file).unwrap();
    assert_eq!((doors(&layout).as_str(), layout.warning()), ("café-b", None));
    std::fs::write(&file, b"graph { caf\xe9 -- b }").unwrap();
    assert!(Layout::load(&file).unwrap_err().to_string().contains("not UTF-8"));
}

#[test]
fn a_level_with_drafts_and_the_cell_comes_back_from_dot_and_from_its_graph() {
    for seed in 1..4 {
        let level = crate::generate::generate(format!("RE3-6-3-{seed}").parse().unwrap()).unwrap();
        let graph = &level.plan().unwrap().graph;
        for text in [level.to_json(Format::Dot), serde_json::to_string(graph).unwrap()] {
            let layout = Layout::parse(&text).unwrap();
            assert_eq!(layout.warning(), None);
            let again = generate_layout(&LayoutRequest {
                colors: Some(3),
                ..LayoutRequest::new(layout, 5)
            })
            .unwrap();
            assert_eq!(
                (&again.plan().unwrap().graph, check(&again).measures),
                (graph, check(&level).measures)
            );
        }
    }
}

#[test]
fn mechanics_are_pinned_or_asked_for_and_a_tree_cannot_have_drafts() {
    use crate::graph::{Color, Draft, Mechanics, PuzzleTarget, RoomId, Socket};
    let make = |text: &str, puzzle: PuzzleTarget| {
        let level = generate_layout(&LayoutRequest {
            puzzle,
            ..LayoutRequest::new(Layout::parse(text).unwrap(), 1)
        })?;
        assert!(check(&level).is_fair());
        Ok((level.plan().unwrap().graph.clone(), check(&level).explorer.unwrap().resistance()))
    };
    let ring = "a -- b -- c -- d -- e -- f -- a; b -- e; c -- g -- d";
    let (pinned, _) = make(
        &format!("graph {{ {ring}; f -- b [draft=true]; c [socket=red, cell=true] }}"),
        PuzzleTarget::STANDARD,
    )
    .unwrap();
    assert_eq!(pinned.drafts(), [Draft { from: RoomId(5), to: RoomId(1) }]);
    assert_eq!(
        (pinned.sockets(), pinned.cell()),
        (&[Socket { room: RoomId(2), color: Color::Red }][..], Some(0))
    );
    let both = PuzzleTarget::STANDARD.with(Mechanics::BOTH);
    let (asked, resistance) =
        make(&format!("graph {{ {ring} }}"), both.resistance(2.5.try_into().unwrap())).unwrap();
    assert!(
        asked.doors().len() + asked.drafts().len() == 9
            && asked.cell().is_some()
            && resistance >= 2.5
    );
    assert_eq!(make("graph { a -- b -- c -- d }", both), Err(LayoutError::NoRing));
    assert_eq!(
        make("digraph { a -> b [draft=true]; b [people=1] }", PuzzleTarget::STANDARD),
        Err(LayoutError::Trap(
            "drafts leave no way back to the start from \"b\"; join more rooms".to_owned()
        ))
    );
    let stray = Layout::parse("graph { a -- b; a [cell=true]; b [socket=red] }").unwrap();
    assert!(
        ["is ignored here: \"a\"", "in the first: \"b\""]
            .iter()
            .all(|part| stray.warning().unwrap().contains(part))
    );
}

#[test]
fn a_draft_follows_its_arrow_and_one_that_cuts_rooms_off_names_them() {
    for (more, to) in [("", 1), (", dir=forward", 1), (", dir=back", 0)] {
        let layout = Layout::parse(&format!("digraph {{ a -> b [draft=true{more}] }}")).unwrap();
        assert_eq!((layout.pins.doors[0].draft_to, layout.warning()), (Some(RoomId(to)), None));
    }
    for (direction, words) in [("forward", "start from"), ("back", "start to")] {
        let text = format!(
            "graph {{ a -- b; b -- cellar [draft=true, dir={direction}]; cellar -- store }}"
        );
        let error = generate_layout(&LayoutRequest::new(Layout::parse(&text).unwrap(), 1));
        let error = error.unwrap_err().to_string();
        assert!(error.contains(&format!("{words} \"cellar\", \"store\"")), "{error}");
    }
}
