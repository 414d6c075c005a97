//! Proves that no hazard is a door: each has a way round, or a pause that is long enough to cross it.

use super::Rulebook;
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

pub fn findings(level: &Level, space: &FlightSpace, rules: Rulebook) -> Vec<Finding> {
    if level.hazards().next().is_none() {
        return Vec::new();
    }
    let breakable = level.terrain.0.mask(|tile| tile == Tile::Breakable);
    let open = (rules == Rulebook::Current).then(|| level.solid().complement());
    let mut unsafe_spots = BitGrid::new(space.frame);
    for hazard in level.hazards() {
        unsafe_spots.fill(space.over(danger_zone(hazard)));
    }
    let mut always = BitGrid::new(space.frame).complement();
    space.steady.values().for_each(|steady| always &= steady);
    let fault = |hazard: Hazard| {
        let zone = space.over(danger_zone(hazard));
        // Most hazards can be passed with every door shut and every control in the way.
        let passes_always = space.steady.values().all(|steady| {
            let near = zone.grown(1, 1);
            steady.count_in(near) == always.count_in(near)
        }) && can_pass(zone, &always, &unsafe_spots);
        let can_pass = |steady: &BitGrid| passes_always || can_pass(zone, steady, &unsafe_spots);
        let kind = match crowded(level, hazard, &breakable, open.as_ref()) {
            Some(what) => FindingKind::HazardTooNear { what },
            None if !space.steady.values().all(can_pass) => FindingKind::HazardBlocks,
            None => return None,
        };
        Some(Finding::on(&hazard.object, kind))
    };
    level.hazards().filter_map(fault).collect()
}

/// The tiles that a hull must stay out of to be safe. They include the fair margin to the left and right. There
/// is none above and below, where it would usually reach through rock.
fn danger_zone(hazard: Hazard) -> TileRect {
    let area = hazard.object.rect().tiles();
    area.grown((FAIR_MARGIN + TILE - 1) / TILE, 0)
}

/// The tiles of `open` that can be got to from `hazard` without going far from it.
fn surroundings(hazard: Hazard, open: &BitGrid, tiles: i32) -> BitGrid {
    let mut around = BitGrid::new(open.frame());
    let area = hazard.object.rect().tiles();
    around.fill(area.grown(tiles, tiles));
    around &= open;
    let mut wave = around.wave_from(&area.tiles().collect::<Vec<TilePos>>());
    while !wave.is_spent() {
        wave.advance();
    }
    around -= wave.unvisited();
    around
}

/// The name of something that is too near the hazard. It would keep the hull in danger, or leave it no safe
/// place to wait.
///
/// `open` is all that is not solid. With it, nothing behind rock counts, and what is straight above or below the
/// hazard does. Generator 3 was released without it.
pub fn crowded(
    level: &Level,
    hazard: Hazard,
    breakable: &BitGrid,
    open: Option<&BitGrid>,
) -> Option<&'static str> {
    // A gap as wide as the hull lets it hover between the hazard and the other thing.
    let mut near = BitGrid::new(level.frame());
    let hull = footprint(level.player().size, 0);
    let zone = danger_zone(hazard);
    let margin = (FAIR_MARGIN + TILE - 1) / TILE;
    near.fill(zone.grown(hull.width, 0));
    if let Some(open) = open {
        for (end, down) in [(zone.y, -1), (zone.bottom() - 1, 1)] {
            let rows = (1..=hull.height + margin).map(|tiles| end + down * tiles);
            for y in rows.take_while(|&y| open.contains(TilePos::new(zone.middle().x, y))) {
                near.fill(TileRect::new(zone.x, y, zone.width, 1));
            }
        }
    }
    let furthest = hull.width.max(hull.height) + 2 * margin + DRAFT_GLIDE / TILE;
    let around = open.map(|open| surroundings(hazard, open, furthest));
    let is_joined = |area: Rect| around.as_ref().is_none_or(|around| around.any_in(area.tiles()));
    let is_near =
        |area: Rect, leeway: i32| near.any_in(area.grown(leeway).tiles()) && is_joined(area);
    let is_in_the_way = |object: &&Object| match object.kind {
        ObjectKind::Draft { .. } => is_near(object.rect(), DRAFT_GLIDE),
        ObjectKind::Person => is_near(object.rect(), PERSON_LEASH),
        ObjectKind::FuelPad | ObjectKind::Exit => is_near(object.rect(), 0),
        kind => kind.is_control() && is_near(object.rect(), 0),
    };
    let is_beside = |other: &Hazard| {
        other.id != hazard.id
            && near.any_in(danger_zone(*other).grown(0, hull.height))
            && is_joined(other.object.rect())
    };
    let mut rock = near.clone();
    rock &= breakable;
    (level.objects.iter().find(is_in_the_way).map(|object| object.kind.name()))
        .or(level.hazards().find(is_beside).map(|other| other.spec.name))
        .or(is_near(level.player(), 0).then_some("start"))
        .or(rock.intersects(around.as_ref().unwrap_or(&near)).then_some("breakable rock"))
}

/// Whether a hull can cross `zone` between all the safe places around it, while it stays in the zone for at
/// most one pause at a time.
fn can_pass(zone: TileRect, steady: &BitGrid, unsafe_spots: &BitGrid) -> bool {
    let mut inside = BitGrid::new(steady.frame());
    let mut safe = steady.clone();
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
    fn a_hazard_needs_room_above_and_below_and_none_behind_rock() {
        let vent = |x: i32, y: i32| {
            Object::new(ObjectKind::Vent { height: HazardHeight::nearest(32) }, Pixel::new(x, y))
        };
        let with = |row: &str, vents: &[Object]| {
            let air = ["#............#"; 5];
            let mut level =
                sketch::level(&[&["##############"], &air[..], &[row, "##############"]].concat());
            level.objects.extend(vents);
            faults(&level)
        };
        let too_near = |what| FindingKind::HazardTooNear { what };
        assert_eq!(
            with("#S..........X#", &[vent(200, 64), vent(200, 112)]),
            [too_near("flame vent"); 2]
        );
        assert_eq!(with("#S..........X#", &[vent(200, 64), vent(200, 144)]), []);
        assert_eq!(with("#S....a.....X#", &[vent(200, 184)]), [too_near("button")]);
        let mut sealed = sketch::level(&["#########", "#S.....X#", "###.#.###", "#########"]);
        sealed
            .objects
            .extend([vent(104, 64), Object::new(ObjectKind::FuelPad, Pixel::new(160, 80))]);
        sealed.terrain.0.fill(TileRect::new(12, 7, 4, 1), Tile::Rock);
        assert_eq!(faults(&sealed), []);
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
