//! Asking for puzzles at the command line.

use rescue_elite::generate::generate;
use rescue_elite::graph::RoomGraph;
use rescue_elite::level::check;

use crate::program::run;

#[test]
fn each_flag_reaches_the_code_and_the_finished_level_in_both_formats() {
    let dir = tempfile::tempdir().unwrap();
    for (flags, code, least) in [
        ("--puzzle", "RE2-8-3-1", [5, 2, 2]),
        ("--depth 6", "RE2-8-3-1-D6", [6, 2, 2]),
        ("--rooms 10 --plans 3 --forks 1", "RE2-10-3-1-W3-F1", [6, 3, 1]),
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
    let steered = run(&dir, "generate --plans 3 --difficulty 20 --out .").succeeds();
    assert!(
        run(&dir, &format!("check {} --json", steered.out.trim())).json()[0]["plans"].as_u64()
            >= Some(3)
    );
}

#[test]
fn graphs_meet_their_figures_with_any_search_and_depth_keeps_its_classic_meaning() {
    for more in ["--search mcts", "--search annealing", "--policy learned", "--unique"] {
        let lines = run(".", &format!("graphs --depth 6 --count 5 {more}")).succeeds().json();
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
    classic(" --puzzle").fails(2, &["knows nothing of puzzles"]);
}

#[test]
fn a_target_out_of_reach_is_refused_or_names_the_figure_that_fell_short() {
    let dir = tempfile::tempdir().unwrap();
    for command in ["graphs", "generate --out ."] {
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
