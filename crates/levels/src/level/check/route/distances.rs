//! Measures how far it is from a place to the objects around it.
//!
//! A level with 8 sockets has 45 settings of the switches, and each has its own regions. Near any one object
//! most of those regions look the same, so a measurement is used again wherever it still holds.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::level::bits::BitGrid;
use crate::level::check::space::FlightSpace;
use crate::level::{Level, ObjectId, TilePos, TileRect};

/// A length of flight, in horizontal and vertical steps of one tile.
pub type Steps = u32;

/// An object, and the length of the shortest flight to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sighting {
    pub object: ObjectId,
    pub steps: Steps,
}

/// Receives the objects at each distance, nearest first, and stops the search when it has seen enough.
pub trait Observer {
    fn see(&mut self, at_one_distance: &[Sighting]) -> ControlFlow<()>;
}

/// The objects that a route can stop at, and the spots that count as reaching each.
pub struct Landmarks {
    /// For each object of the level, its spots.
    spots: Vec<Vec<TilePos>>,
    objects_at: FxHashMap<TilePos, Vec<ObjectId>>,
    all_spots: BitGrid,
}

/// One search outwards from an object, as far as its observer wanted it to go.
struct Survey<'a> {
    region: &'a BitGrid,
    /// The search looked at no spot outside this box.
    extent: TileRect,
    sightings: Vec<Sighting>,
    /// Whether it went on until nothing was left of the region.
    is_whole: bool,
}

/// Keeps every search, and uses it again for another region that is the same wherever the search looked.
pub struct Surveyor<'a> {
    landmarks: &'a Landmarks,
    earlier: FxHashMap<ObjectId, Vec<Survey<'a>>>,
}

impl Landmarks {
    /// `objects` are people, pads, exits, controls and drafts.
    pub fn new(
        level: &Level,
        space: &FlightSpace,
        objects: impl Iterator<Item = ObjectId>,
    ) -> Self {
        let mut landmarks = Self {
            spots: vec![Vec::new(); level.objects.len()],
            objects_at: FxHashMap::default(),
            all_spots: BitGrid::new(space.frame),
        };
        for id in objects {
            let mut spots = space.spots_using(level, id);
            // A region leaves out its controls and drafts, so a flight gets no further than beside them.
            if level.object(id).kind.move_kind().is_some() {
                spots = spots.into_iter().flat_map(TilePos::neighbors).collect();
            }
            spots = spots.into_iter().filter_map(|spot| space.frame.locate(spot)).collect();
            spots.sort_unstable();
            spots.dedup();
            for &spot in &spots {
                landmarks.all_spots.insert(spot);
                landmarks.objects_at.entry(spot).or_default().push(id);
            }
            landmarks.spots[id.0] = spots;
        }
        landmarks
    }

    pub fn spots_of(&self, object: ObjectId) -> &[TilePos] {
        &self.spots[object.0]
    }

    /// Shows `observer` the objects that can be flown to from `sources` within `region`.
    pub fn look_from(&self, sources: &[TilePos], region: &BitGrid, observer: &mut impl Observer) {
        self.survey(sources, region, observer);
    }

    fn survey<'a>(
        &self,
        sources: &[TilePos],
        region: &'a BitGrid,
        observer: &mut impl Observer,
    ) -> Survey<'a> {
        let mut sightings: Vec<Sighting> = Vec::new();
        let mut is_sighted = vec![false; self.spots.len()];
        let mut wave = region.wave_from(sources);
        let mut steps = 0;
        while !wave.is_spent() {
            let known = sightings.len();
            wave.each_in(&self.all_spots, |spot| {
                for &object in &self.objects_at[&spot] {
                    if !is_sighted[object.0] {
                        is_sighted[object.0] = true;
                        sightings.push(Sighting { object, steps });
                    }
                }
            });
            if sightings.len() > known && observer.see(&sightings[known..]).is_break() {
                break;
            }
            wave.advance();
            steps += 1;
        }
        let mut passed = region.clone();
        passed -= wave.unvisited();
        for &source in sources {
            passed.insert(source);
        }
        let extent = passed.bounds().unwrap_or(region.frame().bounds()).grown(1, 1);
        Survey { region, extent, sightings, is_whole: wave.is_spent() }
    }
}

impl Survey<'_> {
    /// Shows `observer` what this search found. Returns false if the search stopped too early for that
    /// observer.
    fn satisfies(&self, observer: &mut impl Observer) -> bool {
        let mut by_distance = self.sightings.chunk_by(|a, b| a.steps == b.steps);
        by_distance.any(|sightings| observer.see(sightings).is_break()) || self.is_whole
    }
}

impl<'a> Surveyor<'a> {
    pub fn new(landmarks: &'a Landmarks) -> Self {
        Self { landmarks, earlier: FxHashMap::default() }
    }

    /// Like [`Landmarks::look_from`], and returns `observer` as the search left it. The `sources` of an `object`
    /// must be the same in every call.
    pub fn look_from<O: Observer + Clone>(
        &mut self,
        object: ObjectId,
        sources: &[TilePos],
        region: &'a BitGrid,
        mut observer: O,
    ) -> O {
        let earlier = self.earlier.entry(object).or_default();
        for survey in earlier.iter().rev() {
            if survey.region.is_same_in(survey.extent, region) {
                let mut replayed = observer.clone();
                if survey.satisfies(&mut replayed) {
                    return replayed;
                }
            }
        }
        earlier.push(self.landmarks.survey(sources, region, &mut observer));
        observer
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::generate::generate;
    use crate::level::check::space::OpenTiles;
    use crate::level::check::{FlightMap, reach::is_destination};

    #[derive(Clone)]
    struct Nearest(usize, Vec<(Steps, ObjectId)>);

    impl Observer for Nearest {
        fn see(&mut self, sightings: &[Sighting]) -> ControlFlow<()> {
            self.1.extend(sightings.iter().map(|seen| (seen.steps, seen.object)));
            self.1.sort();
            if self.1.len() < self.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        }
    }

    #[test]
    fn a_search_that_is_used_again_gives_what_a_new_one_would() {
        let random = &mut crate::random::stream(0, "surveys", 0);
        let mut asked = 0;
        let mut searched = 0;
        for code in ["RE3-8-3-1", "RE3-6-3-2", "RE2-8-3-3"] {
            let level = generate(code.parse().unwrap()).unwrap();
            let FlightMap { space, reach } = FlightMap::new(&level, &OpenTiles::of(&level), 0);
            let ids = || level.ids(|kind| is_destination(kind) || kind.move_kind().is_some());
            let landmarks = Landmarks::new(&level, &space, ids());
            let mut surveyor = Surveyor::new(&landmarks);
            for region in reach.0.node_weights() {
                for id in ids() {
                    let sources = landmarks.spots_of(id);
                    let mut fresh = Nearest(random.random_range(1..12), Vec::new());
                    let kept = surveyor.look_from(id, sources, &region.spots, fresh.clone());
                    landmarks.look_from(sources, &region.spots, &mut fresh);
                    assert_eq!(kept.1, fresh.1, "{code}");
                    asked += usize::from(!fresh.1.is_empty());
                }
            }
            let surveys = surveyor.earlier.values().flatten();
            searched += surveys.filter(|survey| !survey.sightings.is_empty()).count();
        }
        assert!(searched < asked, "{searched} of {asked}");
    }
}
