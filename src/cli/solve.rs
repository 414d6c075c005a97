//! `solve`: prints a shortest way through levels, or their puzzle graphs.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rescue_levels::level::short_name;
use rescue_levels::level::{Level, NodeId, PuzzleGraph, Reason};
use rescue_platform::json;
use rescue_platform::threads;

use super::failure::Failure;
use super::{input, output};

#[derive(clap::Args)]
pub(super) struct Solve {
    /// Level files (native, classic or Tiled), folders of them, or level codes
    #[arg(value_name = "LEVEL", required = true)]
    levels: Vec<PathBuf>,
    /// Print each level's puzzle graph as one JSON object, which networkx opens
    #[arg(long)]
    json: bool,
}

struct Solved {
    text: String,
    can_be_finished: bool,
}

fn in_words(graph: &PuzzleGraph, level: &Level, name: &str) -> String {
    let Some(way) = graph.shortest_way(NodeId::START) else {
        return format!("{name}: cannot be finished with everyone aboard; `check` says why");
    };
    let list = way.iter().map(|step| step.object.0).join(",");
    let mut lines = vec![match way.len() {
        0 => format!("{name}: needs no move"),
        1 => format!("{name}: 1 move (--moves {list})"),
        count => format!("{name}: {count} moves (--moves {list})"),
    }];
    let rescue = |before: usize, node: NodeId| match graph.aboard(node).len() - before {
        0 => None,
        1 => Some("      pick up 1 person".to_owned()),
        count => Some(format!("      pick up {count} people")),
    };
    lines.extend(rescue(0, NodeId::START));
    for (number, step) in (1..).zip(way) {
        let at = level.object(step.object).at + level.corner();
        let reason = graph.reason(NodeId::START, step.into());
        let mark = if reason.is_some() { ", a key step" } else { "" };
        lines.push(format!(
            "  {number:2}. {step}: object {} at ({}, {}){mark}",
            step.object.0, at.x, at.y
        ));
        lines.extend(reason.map(|reason| format!("      without it, {}", consequence(&reason))));
        lines.extend(rescue(graph.aboard(step.source).len(), step.target));
    }
    lines.push("      fly to the exit".to_owned());
    for idea in graph.ideas() {
        let objects = idea.objects.iter().map(|object| object.0).join(", ");
        lines.push(format!("  idea: {idea} (objects: {objects})"));
    }
    lines.join("\n")
}

fn consequence(reason: &Reason) -> String {
    let people = reason.cuts_off.iter().map(|person| person.0).join(", ");
    match reason.cuts_off.len() {
        0 => "there is no way out with everyone".to_owned(),
        1 => format!("person {people} cannot be reached"),
        _ => format!("people {people} cannot be reached"),
    }
}

impl Solve {
    pub fn run(self) -> Result<(), Failure> {
        let levels = input::levels(&self.levels);
        let mut all_well = true;
        let mut names = levels.iter();
        threads::in_order(
            &levels,
            None,
            |path| self.solve(path),
            |solved| {
                let name = names
                    .next()
                    .map(|path| short_name(path).display().to_string())
                    .unwrap_or_default();
                all_well &= solved.as_ref().is_ok_and(|solved| solved.can_be_finished);
                match solved {
                    Ok(solved) => output::line(solved.text.trim_end()),
                    Err(failure) => output::unreadable(name, failure, self.json),
                }
            },
        )?;
        Failure::unless(all_well)
    }

    fn solve(&self, path: &Path) -> Result<Solved, Failure> {
        let level = input::level(path)?;
        let name = short_name(path).display().to_string();
        let graph =
            PuzzleGraph::of(&level).map_err(|error| Failure::Error(format!("{name}: {error}")))?;
        let text = match self.json {
            true => json::to_text(&graph.node_link(&level, &name), 0),
            false => in_words(&graph, &level, &name),
        };
        Ok(Solved { text, can_be_finished: graph.moves_left(NodeId::START).is_some() })
    }
}
