//! Proves that no hazard is a door: each has a way round, or a pause that is long enough to cross it.

use super::finding::{Finding, FindingKind};
use super::space::{FlightSpace, footprint};
use crate::level::bits::BitGrid;
use crate::level::hazards::{CALM_TICKS, Hazard};
use crate::level::measures::{
    DRAFT_GLIDE, FAIR_MARGIN, PERSON_LEASH, PLANNING_SPEED, TICKS_PER_SECOND, TILE,
};
use crate::level::{Level, Object, ObjectKind, Rect, Tile, TilePos, TileRect};

/// Seconds for a pilot to see that a pause has begun, and to get up to speed.
const GETTING_GOING: f32 = 0.7;
/// The tiles that can be flown in the rest of the pause. The warning is not counted.
const CROSSING_TILES: i32 =
    ((CALM_TICKS as f32 / TICKS_PER_SECOND as f32 - GETTING_GOING) * PLANNING_SPEED) as i32 / TILE;

pub fn findings(level: &Level, space: &FlightSpace) -> Vec<Finding> {
    if level.hazards().next().is_none() {
        return Vec::new();
    }
    let breakable = level.terrain.0.mask(|tile| tile == Tile::Breakable);
    let mut unsafe_spots = BitGrid::new(space.frame);
    for hazard in level.hazards() {
        unsafe_spots.fill(space.over(danger_zone(hazard)));
    }
    let fault = |hazard: Hazard| {
        let can_pass =
            |steady: &BitGrid| can_pass(space.over(danger_zone(hazard)), steady, &unsafe_spots);
        let kind = match crowded(level, hazard, &breakable) {
            Some(what) => FindingKind::HazardTooNear { what },
            None if !space.steady.values().all(can_pass) => FindingKind::HazardBlocks,
            None => return None,
        };
        Some(Finding::on(&hazard.object, kind))
    };
    level.hazards().filter_map(fault).collect()
}

/// A hull that is clear of these tiles is safe, with the fair margin to each side. Above and below a
/// hazard there is usually rock, and a margin would reach through it.
fn danger_zone(hazard: Hazard) -> TileRect {
    let area = hazard.object.rect().tiles();
    area.grown((FAIR_MARGIN + TILE - 1) / TILE, 0)
}

/// Something that would keep the hull at the hazard, or leave it no safe place to wait.
pub fn crowded(level: &Level, hazard: Hazard, breakable: &BitGrid) -> Option<&'static str> {
    // With this much room, the hull can hover between the two.
    let (mut near, hull) = (BitGrid::new(level.frame()), footprint(level.player().size, 0));
    near.fill(danger_zone(hazard).grown(hull.width, 0));
    let is_near = |area: Rect| near.any_in(area.tiles());
    let is_in_the_way = |object: &&Object| match object.kind {
        ObjectKind::Draft { .. } => is_near(object.rect().grown(DRAFT_GLIDE)),
        ObjectKind::Person => is_near(object.rect().grown(PERSON_LEASH)),
        ObjectKind::FuelPad | ObjectKind::Exit => is_near(object.rect()),
        kind => kind.is_control() && is_near(object.rect()),
    };
    let is_beside = |other: &Hazard| {
        other.id != hazard.id && near.any_in(danger_zone(*other).grown(0, hull.height))
    };
    (level.objects.iter().find(is_in_the_way).map(|object| object.kind.name()))
        .or(level.hazards().find(is_beside).map(|other| other.spec.name))
        .or(is_near(level.player()).then_some("start"))
        .or(near.intersects(breakable).then_some("breakable rock"))
}

/// Whether the safe places that `zone` joins are still joined for a hull that spends no more than one pause
/// in it at a time.
fn can_pass(zone: TileRect, steady: &BitGrid, unsafe_spots: &BitGrid) -> bool {
    let (mut inside, mut safe) = (BitGrid::new(steady.frame()), steady.clone());
    inside.fill(zone);
    inside &= steady;
    safe -= unsafe_spots;
    inside.parts().all(|mut part| {
        let mut shore: Vec<TilePos> =
            part.tiles().flat_map(TilePos::neighbors).filter(|&spot| safe.contains(spot)).collect();
        shore.iter().for_each(|&spot| part.insert(spot));
        let mut landings: Vec<TilePos> = Vec::from_iter(shore.first().copied());
        while let Some(landing) = landings.pop() {
            let place = safe.flood(landing);
            let reached: Vec<TilePos> =
                shore.extract_if(.., |spot| place.contains(*spot)).collect();
            if shore.is_empty() {
                break;
            }
            let mut wave = part.wave_from(&reached);
            (0..CROSSING_TILES).for_each(|_| wave.advance());
            landings.extend(shore.iter().filter(|&&spot| !wave.unvisited().contains(spot)));
        }
        shore.is_empty()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::{HazardHeight, Pixel, check, sketch};

    fn faults(level: &Level) -> Vec<FindingKind> {
        check(level)
            .findings
            .iter()
            .map(|finding| finding.kind)
            .filter(|kind| kind.is_error())
            .collect()
    }

    #[test]
    fn a_hazard_across_a_corridor_changes_no_measure_and_one_beside_a_stop_is_refused() {
        let level = |middle: &str| sketch::level(&["###############", middle, "###############"]);
        let plain = check(&level("#S.a.......0.X#"));
        for middle in ["#S.a...I...0.X#", "#S.a...V...0.X#", "#S.a...R...0.X#"] {
            let report = check(&level(middle));
            assert!(report.passes(), "{report:?}");
            assert_eq!((report.measures, report.explorer), (plain.measures, plain.explorer));
        }
        for (middle, what) in [
            ("#S..aV.....0.X#", "button"),
            ("#SV....a...0.X#", "start"),
            ("#S.a...Vp..0.X#", "person"),
            ("#S.a...V>.a0.X#", "draft"),
        ] {
            assert_eq!(faults(&level(middle)), [FindingKind::HazardTooNear { what }]);
        }
        assert_eq!(faults(&level("#S.a...VV..0.X#")).len(), 2);
    }

    #[test]
    fn a_hazard_that_fills_a_long_shaft_needs_a_way_round() {
        let shaft = |row: &str, rows: usize| {
            let mut level = sketch::level(
                &[&["#########", "#S......#"], &vec![row; rows][..], &["#X......#", "#########"]]
                    .concat(),
            );
            let height = HazardHeight::nearest(32 * rows as i32);
            level.objects.push(Object::new(ObjectKind::Vent { height }, Pixel::new(232, 64)));
            faults(&level)
        };
        assert_eq!(shaft("#######.#", 3), []);
        assert_eq!(shaft("#######.#", 6), [FindingKind::HazardBlocks]);
        assert_eq!(shaft("###.###.#", 6), []);
    }
}
