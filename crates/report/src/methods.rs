//! A paragraph of methods for each study, as a paper would have it.

use itertools::Itertools;
use maud::{Markup, html};
use rescue_study::protocol::{Figure, FlightRules, Limits, Order};
use rescue_study::run::Cohort;

use super::comparisons::{Arm, Experiment};
use super::exclusions::Excluded;
use super::findings::UNFINISHED;
use super::markup::{counted, quoted};
use super::shared_caves::Caves;
use super::statistics::{Method, deviation, mean};
use super::{Analysis, Section};
use crate::confounds::{ConditionCaves, clear_differences};

/// Such as: "a" had 16 caves (depth 4; people 2.3, SD 0.5).
fn caves_of(analysis: &Analysis, arm: &Arm) -> String {
    if arm.levels.is_empty() {
        return format!("\u{201c}{}\u{201d} has not been flown yet", arm.name);
    }
    let spread = |figure: Figure| {
        let values = arm.levels.iter().filter_map(|level| analysis.figures[level.0].0.get(&figure));
        let values: Vec<f64> = values.copied().collect();
        let mean = mean(&values)?;
        Some(match deviation(&values).filter(|&deviation| deviation > 0.0) {
            Some(deviation) => {
                format!("{figure} {}, SD {}", figure.rounded(mean), figure.rounded(deviation))
            }
            None => format!("{figure} {}", values[0]),
        })
    };
    format!(
        "\u{201c}{}\u{201d} had {} ({})",
        arm.name,
        counted(arm.levels.len(), "cave"),
        Figure::ALL.into_iter().filter_map(spread).join("; ")
    )
}

/// Such as: an autopilot flew each plan, and each level allowed 60 s of flight.
fn rules_in_words(rules: FlightRules, cohort: Cohort) -> String {
    let Limits { seconds, attempts, map_seconds } = rules.limits;
    let limits = [
        seconds.map(|seconds| format!("{seconds} s of flight")),
        map_seconds.map(|seconds| format!("{seconds} s on the map")),
        attempts.map(|attempts| counted(attempts as usize, "attempt")),
    ];
    let limits = limits.iter().flatten().join(" and ");
    let are_people = !matches!(cohort, Cohort::Simulated(_));
    let mut parts: Vec<String> = Vec::new();
    let mut say = |applies: bool, words: &str| parts.extend(applies.then(|| words.to_owned()));
    say(
        rules.autopilot && are_people,
        "participants only planned, and an autopilot flew each plan",
    );
    say(!rules.autopilot && are_people, "participants flew by hand");
    say(rules.assist, "assist mode was on");
    say(rules.hints, "hints were allowed");
    say(rules.hides_map, "the map showed only what had been seen");
    say(rules.forbids_trials, "no move could be tried on the map");
    say(rules.checkpoints, "a crash went back to the last fuel pad");
    say(!rules.checkpoints, "a crash restarted the level");
    say(limits.is_empty(), "there was no limit on time or attempts");
    say(!limits.is_empty(), &format!("each level allowed {limits}"));
    parts.join("; ")
}

/// The rules of play, once for all conditions if they are the same.
fn rules(experiment: &Experiment, cohort: Cohort) -> String {
    let of_arm = |arm: &Arm| experiment.standing?.rules_in(Some(arm.name));
    let Some(all) = experiment.conditions.iter().map(of_arm).collect::<Option<Vec<FlightRules>>>()
    else {
        let autopilot =
            if experiment.has_flown_plans { "An autopilot flew participants' plans. " } else { "" };
        return format!("{autopilot}These logs do not record the study's limits. ");
    };
    if let Ok(&same) = all.iter().all_equal_value() {
        return format!("In every condition, {}. ", rules_in_words(same, cohort));
    }
    let each = experiment.conditions.iter().zip(all);
    each.map(|(arm, own)| format!("With {}, {}. ", quoted(arm.name), rules_in_words(own, cohort)))
        .join("")
}

/// How the caves were shared, and what the intervals do about it.
fn sharing(experiment: &Experiment) -> String {
    let flown: usize = experiment.conditions.iter().map(|arm| arm.times.len()).sum();
    if experiment.conditions.iter().flat_map(|arm| &arm.levels).unique().count() == flown {
        return "No two flew the same cave, so the intervals generalise over caves as well as over people. ".to_owned();
    }
    let pairs = experiment.measures.iter().flat_map(|measure| &measure.comparisons);
    let words = pairs.map(|pair| match pair.caves {
        Caves::FreshOrTheSame => "",
        Caves::Differ(_) => {
            "Where conditions had different caves, the interval includes the variation between caves, by \
             Clark's min F\u{2032}. "
        }
        Caves::OneEach => "Where each condition had one cave, a difference is about those two caves only. ",
    });
    format!("Participants shared caves. {}", words.unique().join(""))
}

pub(super) fn render(
    analysis: &Analysis,
    section: &Section,
    experiment: &Experiment,
    excluded: &[Excluded],
) -> Markup {
    let who = if matches!(section.cohort, Cohort::Simulated(_)) {
        "simulated pilot"
    } else {
        "participant"
    };
    let order = experiment.standing.and_then(|standing| standing.order).map(|order| match order {
        Order::Fixed => "in a fixed order",
        Order::Random => "in a random order",
        Order::LatinSquare => "in an order balanced by a Williams Latin square",
    });
    let [for_means, for_shares] =
        [false, true].map(|is_share| Method::of(experiment.is_paired, is_share));
    let arms = experiment.conditions.iter().map(|arm| ConditionCaves {
        name: arm.name,
        caves: arm.levels.iter().map(|level| &analysis.figures[level.0]).collect(),
    });
    let differences = clear_differences(&arms.collect_vec(), Figure::ALL);
    let left_out = excluded
        .iter()
        .map(|rule| format!("{} ({})", rule.reason.to_lowercase(), rule.participants.len()));
    html! {
        p.text {
            "In \u{201c}" (experiment.title) "\u{201d}, " (counted(experiment.participants, who)) " flew levels of Rescue Elite, a helicopter game with lock-and-key puzzles. "
            "There were " (counted(experiment.conditions.len(), "condition")) ", and each " (who)
            @if experiment.is_paired { " had every one (a within-subjects design)" } @else { " had one (a between-subjects design)" }
            @if let Some(order) = order { ", with the levels " (order) } ". "
            (rules(experiment, section.cohort))
            (sharing(experiment))
            "Condition " (experiment.conditions.iter().map(|arm| caves_of(analysis, arm)).join(", and ")) ". "
            @if !differences.is_empty() { "The conditions' caves differed clearly in " (differences.join("; in ")) ". " }
            @if excluded.is_empty() { "Nobody was excluded. " } @else { "We excluded those who met a rule: " (left_out.format("; ").to_string()) ". " }
            @if let Some(main) = experiment.main_measure() { "The main measure was \u{201c}" (main.title().to_lowercase()) "\u{201d}. " }
            "The unit of analysis was a participant's mean over their levels, without practice. Differences have 95% " (for_means.name())
            " intervals with " (for_means.effect_name()) ", and shares of levels have " (for_shares.name()) " interval with " (for_shares.effect_name())
            ". Intervals were not corrected for their number. " (UNFINISHED)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simulated_pilots_are_not_said_to_fly_by_hand() {
        let words = rules_in_words(FlightRules::default(), Cohort::Simulated(None));
        assert!(words.starts_with("a crash restarted the level"), "{words}");
    }
}
