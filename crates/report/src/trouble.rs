//! Trouble spots: where damage and deaths cluster, and the likely cause of each.

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec2;
use itertools::Itertools;
use rescue_levels::level::hazards;
use rescue_levels::level::{Finding, FindingKind, Level, Object, ObjectKind, Pixel, check};
use rescue_study::run::Run;
use rescue_study::{Cause, EventKind, Participant};

/// A spot takes in what happened within this many pixels.
pub(crate) const RADIUS: f32 = 48.0;
/// Centres of spots are tried on a grid of this many pixels.
const PITCH: i32 = 16;
const MOST_SPOTS: usize = 5;
/// The fewest hits and deaths that make a trouble spot.
const LEAST_MISHAPS: usize = 2;

#[derive(Debug, PartialEq)]
pub(crate) struct Spot {
    /// The spot's position, measured from the terrain's corner.
    pub at: Vec2,
    pub damage: usize,
    pub deaths: usize,
    pub participants: usize,
    pub cause: Blame,
}

/// The likely cause of a spot.
#[derive(Debug, PartialEq)]
pub(crate) struct Blame {
    /// Such as "tank", for a label on the map.
    pub name: &'static str,
    /// Such as "the tank at (96, 40), which guards a doorway".
    pub words: String,
    /// Where the enemy or the hazard is, from the terrain's corner.
    pub culprit: Option<Vec2>,
}

struct Mishap<'a> {
    at: Vec2,
    cause: Cause,
    is_death: bool,
    participant: &'a Participant,
}

/// The trouble spots, worst first. It takes the densest place, sets that place's hits and deaths aside, and
/// repeats.
pub(crate) fn spots(level: &Level, runs: &[&Run]) -> Vec<Spot> {
    let mut rest: Vec<Mishap> = Vec::new();
    for run in runs {
        for event in &run.events {
            if let EventKind::Damage { cause } | EventKind::Death { cause } = event.kind {
                let is_death = matches!(event.kind, EventKind::Death { .. });
                rest.push(Mishap {
                    at: (event.at - level.corner()).point(),
                    cause,
                    is_death,
                    participant: &run.participant,
                });
            }
        }
    }
    let findings = if rest.len() < LEAST_MISHAPS { Vec::new() } else { check::findings(level) };
    let mut spots: Vec<Spot> = Vec::new();
    while let Some(centre) = densest(&rest).filter(|_| spots.len() < MOST_SPOTS) {
        let own: Vec<Mishap> =
            rest.extract_if(.., |mishap| mishap.at.distance(centre) <= RADIUS).collect();
        if own.len() < LEAST_MISHAPS {
            break;
        }
        let at = own.iter().map(|mishap| mishap.at).sum::<Vec2>() / own.len() as f32;
        let deaths = own.iter().filter(|mishap| mishap.is_death).count();
        spots.push(Spot {
            at,
            damage: own.len() - deaths,
            deaths,
            participants: own
                .iter()
                .map(|mishap| mishap.participant)
                .collect::<BTreeSet<_>>()
                .len(),
            cause: explain(level, &findings, at, &own),
        });
    }
    spots
}

fn densest(mishaps: &[Mishap]) -> Option<Vec2> {
    let reach = RADIUS as i32 / PITCH;
    let mut counts: BTreeMap<Pixel, u32> = BTreeMap::new();
    for mishap in mishaps {
        let near = Pixel::nearest(mishap.at / PITCH as f32);
        let nodes = (-reach..=reach).flat_map(|y| {
            (-reach..=reach).map(move |x| Pixel::new((near.x + x) * PITCH, (near.y + y) * PITCH))
        });
        for node in nodes.filter(|node| node.point().distance(mishap.at) <= RADIUS) {
            *counts.entry(node).or_default() += 1;
        }
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(node, _)| node.point())
}

/// The commonest recorded cause. Where the log has none, an enemy that can hit the spot is blamed,
/// or else the rock. The checker's findings add what is wrong with the place.
fn explain(level: &Level, findings: &[Finding], at: Vec2, mishaps: &[Mishap]) -> Blame {
    let count = |cause: Cause| mishaps.iter().filter(|mishap| mishap.cause == cause).count();
    // The last wins a tie.
    let enemies = ObjectKind::ENEMIES.iter().filter_map(|kind| kind.enemy());
    let enemies = enemies.sorted_by_key(|enemy| enemy.name).map(|enemy| enemy.cause);
    let causes = [Cause::Unknown, Cause::Fuel, Cause::Collapse, Cause::Impact]
        .into_iter()
        .chain(hazards::SPECS.map(|hazard| hazard.cause))
        .chain(enemies);
    let recorded = causes.max_by_key(|&cause| count(cause));
    let distance = |object: &Object| level.frame().distance(object.centre(), at);
    let solid = level.solid();
    let is_suspect = |object: &&Object| match (recorded, object.kind) {
        (Some(Cause::Unknown), kind) => {
            kind.is_enemy()
                && distance(object) <= kind.attack_range()
                && level.frame().sees(object.centre(), at, |tile| solid.contains(tile))
        }
        (cause, kind) => cause.is_some() && kind.cause() == cause,
    };
    let enemy = level
        .objects()
        .iter()
        .filter(is_suspect)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let narrow = findings.iter().find_map(|finding| match finding.kind {
        FindingKind::NarrowPassage { clearance }
            if finding.at.point().distance(at) <= 1.5 * RADIUS =>
        {
            Some(format!("a narrow passage ({clearance} px of clearance)"))
        }
        _ => None,
    });
    let culprit = |enemy: &Object| {
        let place = Pixel::nearest(enemy.centre());
        let role =
            findings.iter().filter(|finding| finding.at == place).find_map(|finding| match finding
                .kind
            {
                FindingKind::TankAtDoor => Some(", which guards a doorway"),
                FindingKind::EnemyInStartRoom { .. } | FindingKind::StartUnderFire { .. } => {
                    Some(", which ambushes the start")
                }
                _ => None,
            });
        let Pixel { x, y } = place + level.corner();
        format!("the {} at ({x}, {y}){}", enemy.kind.name(), role.unwrap_or_default())
    };
    let plain =
        |name: &'static str, words: &str| Blame { name, words: words.to_owned(), culprit: None };
    match (recorded, enemy, narrow) {
        (Some(Cause::Fuel), ..) => plain("no fuel", "running out of fuel"),
        (Some(Cause::Collapse), ..) => plain("collapse", "running out of time in the collapse"),
        (_, Some(enemy), narrow) => Blame {
            name: enemy.kind.name(),
            words: culprit(enemy) + &narrow.map_or(String::new(), |place| format!(", at {place}")),
            culprit: Some(enemy.centre()),
        },
        (_, None, Some(narrow)) => plain("narrow", &narrow),
        (_, None, None) => plain("rock", "hitting the rock"),
    }
}
