//! Asking for puzzles at the command line.

use rescue_elite::generate::generate;
use rescue_elite::graph::RoomGraph;
use rescue_elite::level::check;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::program::run;
use crate::report::folder;

#[test]
fn each_flag_reaches_the_code_and_the_finished_level_in_both_formats() {
    let dir = tempdir().unwrap();
    for (flags, code, least) in [
        ("--generator 2", "RE2-8-3-1", [5, 2, 2]),
        ("--generator 2 --depth 6", "RE2-8-3-1-D6", [6, 2, 2]),
        ("--generator 2 --rooms 10 --plans 3 --forks 1", "RE2-10-3-1-W3-F1", [6, 3, 1]),
    ] {
        let made = run(&dir, &format!("generate {flags} --out .")).succeeds();
        assert!(made.out.trim().ends_with(&format!("{code}.json")), "{made:?}");
        run(&dir, &format!("convert {code} --format classic --out classic.json --force"))
            .succeeds();
        let verdicts =
            run(&dir, &format!("check {code}.json classic.json --json")).succeeds().json();
        for (key, least) in ["depth", "plans", "forks"].into_iter().zip(least) {
            assert!(
                verdicts[0][key].as_u64() >= Some(least) && verdicts[0][key] == verdicts[1][key],
                "{verdicts:?}"
            );
        }
    }
    assert!(run(&dir, "check RE1-3-1-1").out.contains("depth 1, plans 1, forks 0"));
    let steered = run(&dir, "generate --generator 2 --plans 3 --difficulty 20 --out .").succeeds();
    assert!(
        run(&dir, &format!("check {} --json", steered.out.trim())).json()[0]["plans"].as_u64()
            >= Some(3)
    );
}

#[test]
fn graphs_meet_their_figures_with_any_search_and_depth_keeps_its_classic_meaning() {
    for more in ["--search mcts", "--search annealing", "--policy learned", "--unique"] {
        let lines =
            run(".", &format!("graphs --generator 2 --depth 6 --count 5 {more}")).succeeds().json();
        assert_eq!(lines.len(), 5);
        for line in lines {
            let graph: RoomGraph = serde_json::from_value(line.clone()).unwrap();
            let depth = graph.measures(&[]).unwrap().depth;
            assert!(graph.assess().is_good() && depth >= 6 && line["depth"] == depth, "{line}");
        }
    }
    let classic =
        |flags: &str| run(".", &format!("graphs --rooms 3 --search mcts-classic --count 4{flags}"));
    assert_eq!(classic(" --depth 1").succeeds().out, classic(" --rollout-depth 1").out);
    assert_ne!(classic(" --depth 1").out, classic("").out);
    classic(" --generator 2").fails(2, &["knows nothing of puzzles"]);
}

#[test]
fn a_target_out_of_reach_is_refused_or_names_the_figure_that_fell_short() {
    let dir = tempdir().unwrap();
    for command in ["graphs --generator 2", "generate --generator 2 --out ."] {
        run(&dir, &format!("{command} --rooms 8 --colors 1 --plans 2"))
            .fails(2, &["one color allows"]);
        run(&dir, &format!("{command} --rooms 8 --depth 9"))
            .fails(2, &["depth 9 cannot be made with 8 rooms"]);
        run(&dir, &format!("{command} --rooms 3 --colors 2 --plans 3"))
            .fails(1, &["plans reached 1 of 3"]);
        run(&dir, &format!("{command} --rooms 4 --colors 3 --depth 4"))
            .fails(1, &["depth reached 3 of 4"]);
    }
    run(&dir, "check RE2-8-3-1-W6").fails(1, &["RE2-8-3-1-W6", "at most 5 solutions"]);
}

#[test]
fn the_tree_experiment_gives_a_tree_only_for_the_searches_that_grow_one() {
    let rows = run(".", "experiment tree --rooms 8 --colors 3 --runs 6 --budget 3000 --json")
        .succeeds()
        .json();
    for name in ["mcts", "rollouts restarted", "rollouts chained", "annealing"] {
        let row = rows.iter().find(|row| row["search"] == name).unwrap();
        assert!(row["solved_percent"].as_f64() > Some(50.0), "{row}");
        assert_eq!(row["mean_nodes"].as_f64() > Some(3.0), name == "mcts", "{row}");
    }
}

#[test]
fn danger_runs_from_no_enemy_up_and_keeps_the_puzzle() {
    let enemies = [0, 1, 2, 3, 4].map(|danger| {
        let count = |seed| {
            let level = generate(format!("RE2-8-3-{seed}-E{danger}").parse().unwrap()).unwrap();
            let report = check(&level);
            assert!(report.is_fair() && report.measures.unwrap().plans >= 2);
            level.objects().iter().filter(|object| object.kind.is_enemy()).count()
        };
        (0..12).map(count).sum::<usize>()
    });
    assert!(enemies[0] == 0 && enemies.is_sorted_by(|a, b| a < b), "{enemies:?}");
}

#[test]
fn mechanics_and_resistance_reach_the_code_the_graph_and_the_checkers_figures() {
    let dir = tempdir().unwrap();
    for (flags, code, resistance, parts) in [
        ("--with drafts,cell", "RE3-8-3-1", 4.0, [true, true]),
        ("--with cell --rooms 6", "RE3-6-3-1-K2", 2.5, [false, true]),
        ("--with drafts --resistance 2", "RE3-8-3-1-K1-R20", 2.0, [true, false]),
        ("--with none --rooms 6", "RE3-6-3-1-K0", 1.4, [false, false]),
        ("--resistance 5.5", "RE3-8-3-1-R55", 5.5, [true, true]),
    ] {
        let made = run(&dir, &format!("generate {flags} --out .")).succeeds();
        assert!(made.out.trim().ends_with(&format!("{code}.json")), "{made:?}");
        let verdict = &run(&dir, &format!("check {code}.json --json --fair")).succeeds().json()[0];
        let line = &run(&dir, &format!("graphs {flags}")).succeeds().json()[0];
        for figures in [verdict, line] {
            assert!(
                (resistance..2.0 * resistance).contains(&figures["resistance"].as_f64().unwrap()),
                "{figures}"
            );
            assert!(figures["luck"].as_f64() <= Some(0.6), "{figures}");
        }
        let level: serde_json::Value = serde_json::from_slice(
            &std::fs::read(dir.path().join(format!("{code}.json"))).unwrap(),
        )
        .unwrap();
        for graph in [&level["graph"], line] {
            assert_eq!([graph["drafts"].is_array(), graph["cell"].is_u64()], parts, "{graph}");
            assert!(graph["people"].is_array() && level["version"] == 4);
        }
    }
    let steered = run(&dir, "generate --with cell --difficulty 60 --out steered").succeeds();
    assert!(steered.out.contains("-K2") && steered.err.is_empty(), "{steered:?}");
}

#[test]
fn what_cannot_have_mechanics_says_why() {
    let dir = tempdir().unwrap();
    for command in ["graphs", "generate --out ."] {
        run(&dir, &format!("{command} --with drafts,cell --rooms 3"))
            .fails(2, &["needs 4 to 16 rooms"]);
        run(&dir, &format!("{command} --with cell --colors 1")).fails(2, &["at least 2 colors"]);
        run(&dir, &format!("{command} --with arches")).fails(2, &["drafts,cell"]);
        run(&dir, &format!("{command} --resistance 0.5")).fails(2, &["from 1 to 25"]);
    }
    run(&dir, "graphs --with drafts --rooms 4 --resistance 9 --budget 3000")
        .fails(1, &["resistance reached", "of 9"]);
    run(&dir, "convert RE3-4-3-1 --format classic --out old.json")
        .fails(1, &["old.json", "no drafts, sockets or hazards"]);
    assert_eq!(std::fs::read_dir(&dir).unwrap().count(), 0);
}

#[cfg(feature = "game")]
#[test]
fn every_pilot_finishes_with_drafts_and_the_cell_and_the_report_counts_its_moves() {
    let dir = tempdir().unwrap();
    for skill in ["expert", "average", "novice", "puzzled"] {
        let command = format!("playtest RE3-5-3-1 --skill {skill} --checkpoints --json --out logs");
        let flown = &run(&dir, &command).succeeds().json()[0];
        let [presses, moves, fewest, wasted] = ["presses", "moves", "fewest_moves", "wasted_moves"]
            .map(|key| flown[key].as_u64().unwrap());
        assert!(presses + 2 <= moves && moves <= fewest + wasted, "{flown}");
    }
    for log in std::fs::read_dir(dir.path().join("logs")).unwrap() {
        run(&dir, &format!("replay logs/{} --verify", log.unwrap().file_name().display()))
            .succeeds();
    }
    run(&dir, "report logs --out report").succeeds();
    let read = |name: &str| std::fs::read_to_string(dir.path().join("report").join(name)).unwrap();
    assert!(
        read("attempts.csv").lines().next().unwrap().contains("quit_reason,moves,fewest_moves")
    );
    assert!(
        crate::report::table(&dir.path().join("report/scores.csv"), "wasted_moves")
            .iter()
            .all(|moves| moves.parse::<u32>().is_ok())
    );
    assert!([",take,", ",put,", ",draft,"].iter().all(|kind| read("events.csv").contains(kind)));
    let files = read("report-files.txt");
    let mut pages = files.lines().filter(|name| name.ends_with(".html"));
    assert!(pages.any(|name| read(name).contains("take the cell from")));
}

#[cfg(feature = "game")]
#[test]
fn an_agent_goes_from_solve_through_playtest_to_a_report() {
    let dir = tempdir().unwrap();
    let solved = run(&dir, "solve RE3-4-3-1 --json").succeeds().json().remove(0);
    let (nodes, best) = (solved["nodes"].as_array().unwrap(), solved["best"].as_array().unwrap());
    assert!(
        nodes[0]["moves_left"] == best.len()
            && nodes[0]["rooms"][0] == 0
            && nodes[0]["color"].is_null()
    );
    assert!(nodes.iter().any(|node| node["cell"] == "carried") && nodes[0]["cell"].is_u64());
    let list = itertools::join(best, ",");
    assert!(run(&dir, "solve RE3-4-3-1").succeeds().out.contains(&format!("--moves {list}")));
    let flown =
        run(&dir, &format!("playtest RE3-4-3-1 --moves {list} --name my-agent --out logs --json"));
    assert_eq!(flown.succeeds().json()[0]["wasted_moves"], 0);
    run(&dir, "report logs --out out").succeeds();
    assert_eq!(
        crate::report::table(
            &dir.path().join("out/attempts.csv"),
            "participant simulated completed"
        ),
        ["my-agent true true"]
    );
    let open = format!("{} (", best[1]);
    run(&dir, &format!("playtest RE3-4-3-1 --moves {},999", best[0]))
        .fails(1, &["RE3-4-3-1", "move 2, on object 999", &open]);
    assert!(run(&dir, "solve gone.json --json").json()[0]["error"].is_string());
}

#[test]
fn the_thesis_figures_are_null_where_its_model_does_not_apply() {
    let dir = tempdir().unwrap();
    let checked = run(&dir, "check RE3-5-3-1 RE3-8-3-1-K0 RE2-5-3-1 --json").succeeds().json();
    let variables = &checked[0]["variables"];
    assert!(
        ["solutions", "dead_states", "shortest_solution"]
            .iter()
            .all(|name| variables.get(name).unwrap().is_null())
    );
    assert!(variables["rooms"] == 5 && checked[2]["variables"]["solutions"].as_u64() > Some(0));
    let moves = checked[1]["variables"]["shortest_solution"].as_u64();
    assert!(moves.is_none_or(|moves| moves > checked[1]["depth"].as_u64().unwrap()));
    let line = run(&dir, "graphs --with cell --rooms 5 --colors 3").succeeds().json().remove(0);
    assert!(line["grade"].is_null() && line["good"].is_null() && line["depth"].is_u64());
}

#[cfg(feature = "game")]
#[test]
fn no_way_of_leaving_takes_back_a_wasted_move_or_makes_one() {
    use rescue_elite::level::{NodeId, PuzzleGraph};
    use rescue_elite::study::{Outcome, QuitReason, Skill};
    let level = rescue_elite::generate::generate("RE3-5-3-1".parse().unwrap()).unwrap();
    let (graph, pilot) =
        (PuzzleGraph::of(&level).unwrap(), rescue_elite::game::Playtest::new(Skill::Expert, 1));
    let best = graph.shortest_way(NodeId::START).unwrap();
    let wrong = graph.moves(best[1].target).find(|&step| !graph.is_best(step)).unwrap();
    let cost =
        graph.moves_left(wrong.target).unwrap() + 1 - graph.moves_left(wrong.source).unwrap();
    let ends = [
        (Outcome::Restarted, None, true),
        (Outcome::Died, None, true),
        (Outcome::Quit, Some(QuitReason::Left), true),
        (Outcome::Quit, Some(QuitReason::Interrupted), true),
        (Outcome::Quit, Some(QuitReason::TimeUp), false),
    ];
    for (last, wasted) in [(best[2], 0), (wrong, cost)] {
        let moves = [best[0], best[1], last].map(|step| step.object);
        for (outcome, quit_reason, finishes_later) in ends {
            let mut log = pilot.run_moves(&level, "cave", &moves).unwrap();
            log.attempts[0].outcome = outcome;
            log.attempts[0].quit_reason = quit_reason;
            if finishes_later {
                log.attempts.extend(pilot.run(&level, "cave").attempts);
            }
            let dir = tempdir().unwrap();
            std::fs::write(dir.path().join("log.json"), log.to_json()).unwrap();
            run(&dir, "report log.json --out out").succeeds();
            assert_eq!(
                crate::report::table(&dir.path().join("out/scores.csv"), "wasted_moves"),
                [wasted.to_string()]
            );
        }
    }
}

#[test]
fn the_plainest_command_gives_the_best_puzzle_that_its_other_flags_allow() {
    let dir = tempdir().unwrap();
    for (flags, code) in [
        ("", "RE3-8-3-1"),
        ("--depth 8", "RE3-8-3-1-D8"),
        ("--rooms 2", "RE2-2-1-1"),
        ("--rooms 3", "RE3-3-2-1-K1"),
        ("--rooms 5 --theme ember", "RE3-5-3-1-L2"),
        ("--rooms 17", "RE2-17-4-1"),
        ("--format classic", "RE3-8-3-1-K0-L0"),
        ("--generator 1", "RE1-6-2-1"),
        ("--rooms 5 --policy random", "RE2-5-2-1-P0"),
    ] {
        let made = run(&dir, format!("generate --out . {flags}").trim()).succeeds();
        assert!(
            made.out.trim().ends_with(&format!("{code}.json")) && made.err.is_empty(),
            "{flags}: {made:?}"
        );
        run(&dir, &format!("check --fair {code}.json")).succeeds();
    }
    for (flags, words) in [
        ("--puzzle", "--generator 2"),
        ("--generator 1 --depth 5", "--generator 2"),
        ("--generator 2 --with cell", "generator 3"),
        ("--generator 3 --rooms 17", "16 rooms"),
        ("--rooms 20 --theme fort", "generator 3"),
    ] {
        run(&dir, &format!("generate --out . {flags}")).fails(2, &[words]);
    }
    assert_eq!(run(&dir, "graphs").succeeds().out, run(&dir, "graphs --generator 1").out);
    let [short, long] = ["-h", "--help"].map(|flag| run(&dir, &format!("graphs {flag}")).out);
    assert!(
        ["--policy", "--epsilon"].iter().all(|flag| long.contains(flag) && !short.contains(flag))
    );
}

#[test]
fn a_difficulty_from_10_to_90_is_met_with_no_other_flag() {
    let dir = tempdir().unwrap();
    for target in [10.0, 35.0, 90.0] {
        let made = run(&dir, &format!("generate --difficulty {target} --out .")).succeeds().out;
        let verdict = run(&dir, &format!("check {} --json", made.trim())).json().remove(0);
        assert!(
            made.contains("RE3-")
                && (verdict["difficulty"].as_f64().unwrap() - target).abs() <= 5.5,
            "{verdict}"
        );
    }
}

/// A hall under a row of towers. Each has a person behind a red door, a green button and a green door.
fn towers(count: usize) -> Value {
    let row = |tower: &str| format!("####{}####", tower.repeat(count));
    let rock = row(&"#".repeat(24));
    let room = row("....................####");
    let gap = |tile: &str| row(&format!("######{}##########", tile.repeat(8)));
    let hall = row(&".".repeat(24));
    let bands = [
        (&rock, 4),
        (&room, 12),
        (&gap("2"), 2),
        (&room, 16),
        (&gap("1"), 2),
        (&hall, 16),
        (&rock, 4),
    ];
    let terrain: Vec<_> =
        bands.iter().flat_map(|(row, rows)| vec![row.to_string(); *rows]).collect();
    let mut objects = vec![
        json!({"kind": "button", "x": 192, "y": 408, "color": 1}),
        json!({"kind": "exit", "x": 32, "y": 320}),
    ];
    for x in (0..count).map(|tower| 32 + 192 * tower) {
        objects.push(json!({"kind": "button", "x": x, "y": 264, "color": 1}));
        objects.push(json!({"kind": "button", "x": x + 128, "y": 264, "color": 2}));
        objects.push(json!({"kind": "person", "x": x + 16, "y": 118}));
    }
    json!({"format": "rescue-elite-level", "version": 1, "start": {"x": 120, "y": 380}, "terrain": terrain, "objects": objects})
}

#[test]
fn a_puzzle_with_too_many_ways_to_count_is_not_rated_easy() {
    let dir = folder(&[("towers.json", towers(16))]);
    let found: Value = serde_json::from_str(&run(&dir, "check towers.json --json").out).unwrap();
    assert!(found["puzzle_difficulty"].as_f64().unwrap() > 50.0, "{found}");
}
