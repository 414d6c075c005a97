use bevy::ecs::component::Mutable;
use bevy::ecs::message::MessageCursor;
use rescue_levels::graph::Color;
use rescue_levels::level::measures::FUEL_SECONDS;
use rescue_levels::level::{Format, Level, Tile, TileRect, sketch};
use rescue_study::play::{Cause, EventKind, Outcome};

use super::hull::TOP_SPEED;
use super::*;
use crate::game::Flight;

/// A flight, and all that has happened in it.
struct Trial {
    flight: Flight,
    events: Vec<EventKind>,
    cues: Vec<CueKind>,
    cursor: MessageCursor<Cue>,
}

impl Trial {
    fn of(level: Level) -> Self {
        Self {
            flight: Flight::new(&level),
            events: Vec::new(),
            cues: Vec::new(),
            cursor: default(),
        }
    }

    /// The component of the one entity that has it.
    fn the<C: Component<Mutability = Mutable>>(&mut self) -> &mut C {
        let world = &mut self.flight.world;
        world.query::<&mut C>().single_mut(world).unwrap().into_inner()
    }

    fn count<C: Component>(&mut self) -> usize {
        let world = &mut self.flight.world;
        world.query::<&C>().iter(world).count()
    }

    fn active(&self) -> Option<Color> {
        self.flight.world.resource::<CurrentSwitches>().0.active()
    }

    fn state(&self) -> &FlightState {
        self.flight.world.resource()
    }

    fn new(rows: &[&str]) -> Self {
        Self::of(sketch::level(rows))
    }

    fn hold(&mut self, ticks: u32, right: f32, down: f32, fire: bool) -> &mut Self {
        for _ in 0..ticks {
            let events = self.flight.step(Intent::new(right, down, fire));
            self.events.extend(events.iter().map(|event| event.kind));
            self.cues.extend(self.cursor.read(self.flight.world.resource()).map(|cue| cue.kind));
        }
        self
    }

    fn fly(&mut self, ticks: u32, right: f32, down: f32) -> &mut Self {
        self.hold(ticks, right, down, false)
    }

    fn at(&self) -> Vec2 {
        let mut hulls = self.flight.world.try_query_filtered::<&Position, With<Hull>>().unwrap();
        hulls.single(&self.flight.world).unwrap().current
    }

    fn damage(&self) -> Vec<Cause> {
        self.events
            .iter()
            .filter_map(
                |event| if let EventKind::Damage { cause } = event { Some(*cause) } else { None },
            )
            .collect()
    }
}

const HALL: &[&str] = &[
    "####################",
    "#..................#",
    "#..................#",
    "#..................#",
    "#..................#",
    "#.S................#",
    "####################",
];

#[test]
fn it_gathers_speed_coasts_and_comes_to_a_steady_hover() {
    let mut trial = Trial::new(HALL);
    trial.fly(30, 0.0, -1.0).fly(6, 1.0, 0.0);
    assert!(trial.the::<Hull>().velocity.x < TOP_SPEED.x / 2.0);
    let released = trial.fly(90, 1.0, 0.0).at();
    assert!((trial.the::<Hull>().velocity.x - TOP_SPEED.x).abs() < 1.0);
    let rested = trial.fly(120, 0.0, 0.0).at();
    assert!((20.0..30.0).contains(&(rested.x - released.x)), "{released} {rested}");
    assert!(trial.fly(600, 0.0, 0.0).at().distance(rested) < 0.1);
}

#[test]
fn a_hard_impact_hurts_once_and_a_gentle_one_or_a_landing_does_not() {
    assert_eq!(Trial::new(HALL).fly(20, 0.0, -1.0).fly(290, 1.0, 0.0).damage(), [Cause::Impact]);
    assert_eq!(Trial::new(HALL).fly(20, 0.0, -1.0).fly(600, 0.6, 0.0).damage(), []);
    let mut landing = Trial::new(HALL);
    assert_eq!(landing.fly(70, 0.0, -1.0).fly(200, 0.0, 1.0).damage(), []);
    assert!(
        landing.the::<Hull>().landed && (landing.at().y - (192.0 - 7.0)).abs() < 0.2,
        "{}",
        landing.at()
    );
}

#[test]
fn it_slides_along_a_floor_and_a_ceiling_at_full_speed_and_flies_away() {
    for down in [1.0, -1.0] {
        let mut trial = Trial::new(HALL);
        trial.fly(200, 0.0, down * 0.6).fly(90, 1.0, down);
        for _ in 0..100 {
            assert!(
                trial.fly(1, 1.0, down).the::<Hull>().velocity.x > TOP_SPEED.x - 1.0,
                "snagged at {}",
                trial.at()
            );
        }
        let y = trial.at().y;
        assert!((trial.fly(30, 0.0, -down).at().y - y).abs() > 20.0 && trial.damage().is_empty());
    }
}

#[test]
fn a_clipped_corner_deflects_it_unhurt() {
    let mut level = sketch::level(HALL);
    level.terrain.0.fill(TileRect::new(40, 23, 8, 1), Tile::Rock);
    level.start.y -= 6;
    let mut trial = Trial::of(level);
    assert!(trial.fly(200, 1.0, 0.0).at().x > 400.0 && trial.damage().is_empty(), "{}", trial.at());
}

#[test]
fn fuel_burns_in_flight_only_refills_on_a_pad_and_running_dry_is_a_crash() {
    let mut trial = Trial::new(&["########", "#......#", "#......#", "#.S..f.#", "########"]);
    assert_eq!(trial.fly(120, 0.0, 0.0).the::<Fuel>().0, FUEL_SECONDS);
    assert!(
        (trial.fly(10, 0.0, -1.0).fly(590, 0.0, 0.0).the::<Fuel>().0 - (FUEL_SECONDS - 10.0)).abs()
            < 0.1
    );
    assert_eq!(trial.fly(45, 1.0, 0.0).fly(120, 0.0, 1.0).the::<Fuel>().0, FUEL_SECONDS);
    trial.fly(40, -1.0, -1.0).fly(80 * 60, 0.0, 0.0);
    assert!(
        matches!(
            trial.events[..],
            [EventKind::Refuel { .. }, EventKind::Death { cause: Cause::Fuel }]
        ),
        "{:?}",
        trial.events
    );
    assert_eq!(trial.state().outcome, Some(Outcome::Died));
}

#[test]
fn only_the_active_colors_doors_are_open() {
    let mut trial = Trial::new(&["################", "#..1.S.b.c..1..#", "################"]);
    assert!(trial.fly(200, -0.5, 0.0).at().x > 128.0);
    let open = |trial: &mut Trial| {
        trial.flight.inspect(|sim| sim.open_gates.iter().filter(|&&is_open| is_open).count())
    };
    trial.fly(110, 0.5, 0.0);
    assert_eq!((trial.active(), open(&mut trial)), (Some(Color::Red), 2));
    assert!(trial.fly(400, 0.5, 0.0).at().x < 384.0);
    assert_eq!((trial.active(), open(&mut trial)), (Some(Color::Green), 0));
}

#[test]
fn a_door_waits_for_the_hull_to_leave_before_it_closes() {
    let mut trial = Trial::new(&["##########", "#.S.b.1c.#", "##########"]);
    while trial.active() != Some(Color::Green) && trial.state().tick.0 < 900 {
        trial.fly(1, 0.25, 0.0);
    }
    assert!(trial.fly(120, 0.0, 0.0).the::<Gate>().is_open && trial.at().x - 13.0 < 224.0);
    assert!(!trial.fly(60, 0.5, 0.0).the::<Gate>().is_open);
    assert!(trial.fly(200, -0.5, 0.0).at().x > 236.0 && trial.damage().is_empty());
}

#[test]
fn the_exit_waits_for_everyone() {
    let mut trial = Trial::new(&["############", "#p...S...X.#", "############"]);
    trial.fly(300, 0.5, 0.0);
    assert_eq!(
        (&trial.events[..], trial.state().outcome),
        (&[EventKind::EarlyExit { waiting: 1 }][..], None)
    );
    trial.fly(400, -0.5, 0.0).fly(400, 0.5, 0.0);
    assert!(
        matches!(trial.events[..], [.., EventKind::Rescue { .. }, EventKind::Complete]),
        "{:?}",
        trial.events
    );
}

#[test]
fn a_heart_is_taken_only_when_hurt() {
    for (health, left) in [(MAX_HEALTH, 1), (1, 0)] {
        let mut trial = Trial::new(&["#######", "#S.h..#", "#######"]);
        trial.the::<Health>().points = health;
        trial.fly(120, 0.5, 0.0);
        assert_eq!(
            (trial.count::<Heart>(), trial.the::<Health>().points),
            (left, (health + 1).min(MAX_HEALTH))
        );
    }
}

#[test]
fn the_gun_digs_through_breakable_rock_ahead_and_below() {
    let mut trial = Trial::new(&["########", "#S..%..#", "########"]);
    assert!(
        trial.fly(200, 0.5, 0.0).at().x < 128.0 && trial.hold(200, 0.5, 0.0, true).at().x > 200.0
    );
    let mut trial = Trial::new(&["#####", "#.S.#", "#%%%#", "#...#", "#####"]);
    assert!(trial.hold(300, 0.0, 0.5, true).at().y > 110.0);
}

#[test]
fn a_shot_hits_the_smallest_enemy_at_top_closing_speed_from_any_phase() {
    for delay in 0..12 {
        let mut trial = Trial::new(&[
            "##################",
            "#................#",
            "#S..........o....#",
            "##################",
        ]);
        *trial.the::<Mood>() = Mood::Chasing;
        trial.fly(110 + delay, 1.0, 0.0).hold(1, 1.0, 0.0, true).fly(25, 1.0, 0.0);
        assert!(
            matches!(trial.events[..], [EventKind::Kill { .. }]),
            "{delay}: {:?}",
            trial.events
        );
    }
}

#[test]
fn each_enemy_warns_then_hurts_and_none_attacks_through_rock() {
    for (row, cause) in
        [("#.S..t.#", Cause::Tank), ("#.So...#", Cause::Drone), ("#.S...g#", Cause::Gunship)]
    {
        let mut trial = Trial::new(&["########", "#......#", "#......#", row, "########"]);
        assert_eq!(trial.fly(40, 0.0, 0.0).cues, [CueKind::Warning], "{row}");
        assert_eq!(trial.fly(70, 0.0, 0.0).damage(), [cause], "{row}");
    }
    assert_eq!(Trial::new(&["#######", "#.S#tg#", "#######"]).fly(300, 0.0, 0.0).cues, []);
}

#[test]
fn three_hits_are_a_crash_and_each_is_followed_by_grace() {
    let mut trial = Trial::new(&["#########", "#.......#", "#g.S..gg#", "#########"]);
    assert_eq!(trial.fly(120, 0.0, 0.0).damage().len(), 1);
    assert_eq!(trial.fly(600, 0.0, 0.0).damage().len(), 3);
    assert_eq!(trial.events.last(), Some(&EventKind::Death { cause: Cause::Gunship }));
}

#[test]
fn assist_mode_spares_the_hull_and_the_tank() {
    let mut trial = Trial::new(HALL);
    trial.flight.world.resource_mut::<Rules>().assist = true;
    assert_eq!(trial.fly(20, 0.0, -1.0).fly(580, 1.0, 0.0).damage(), []);
    assert!((trial.the::<Fuel>().0 - (FUEL_SECONDS - 5.0)).abs() < 0.1);
}

#[test]
fn a_level_that_wraps_is_flown_round_and_one_that_does_not_holds_the_hull_in() {
    let flat = sketch::level(&["##########", "..p.#.S...", "##########"]);
    let wrapped = Level::from_json(
        &flat.to_json(Format::Native).replace("\"wraps\":false", "\"wraps\":true"),
    )
    .unwrap();
    let mut trial = Trial::of(wrapped);
    assert!((trial.fly(400, 0.6, 0.0).at().x - (128.0 - 13.0)).abs() < 0.2, "{}", trial.at());
    assert!(trial.count::<Person>() == 0 && trial.damage().is_empty());
    assert!((Trial::of(flat).fly(400, 0.6, 0.0).at().x - 327.0).abs() < 0.2);
}

#[test]
fn wild_flying_never_gets_the_hull_into_rock() {
    use rand::RngExt;
    for seed in 0..6 {
        let mut random = rescue_levels::random::stream(seed, "wild", 0);
        let mut trial = Trial::of(
            rescue_levels::generate::generate(
                rescue_levels::generate::Request::new(seed, 4, 2).unwrap(),
            )
            .unwrap(),
        );
        for _ in 0..120 {
            let [right, down] = [(); 2].map(|()| random.random_range(-1..=1) as f32);
            trial.the::<Health>().points = MAX_HEALTH;
            trial.the::<Fuel>().0 = FUEL_SECONDS;
            for _ in 0..random.random_range(5..60) {
                let core = hull::tiles_under(trial.hold(1, right, down, true).at(), -3.0);
                assert!(
                    !trial.flight.world.resource::<Obstacles>().blocked.any_in(core),
                    "seed {seed} at {}",
                    trial.at()
                );
            }
        }
    }
}

#[test]
fn neither_the_order_of_entities_nor_an_earlier_flight_changes_a_flight() {
    use rescue_study::PlayLog;

    use crate::game::telemetry::{Takeoff, begin_flight};

    #[derive(Component)]
    struct Moved;

    for name in ["generated", "wrapping"] {
        let log = PlayLog::load(format!(
            "{}/tests/fixtures/flights/{name}.json",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        let course = Course::new(log.levels[0].level.clone());
        let mut flight = Flight::new(&course.level);
        for attempt in &log.attempts {
            begin_flight(&mut flight.world, course.clone(), Takeoff::of(attempt));
            for (tick, intent) in attempt.input.intents().enumerate() {
                // Moving an entity to another table changes the order of every query that has it.
                let mut movable = flight.world.query_filtered::<(Entity, Has<Moved>), Or<(With<LevelObject>, With<Shot>, With<Gate>)>>();
                let (entity, is_moved) =
                    movable.iter(&flight.world).take(1 + tick % 17).last().unwrap();
                match is_moved {
                    true => flight.world.entity_mut(entity).remove::<Moved>(),
                    false => flight.world.entity_mut(entity).insert(Moved),
                };
                flight.step(intent);
            }
            assert_eq!(attempt.first_difference(flight.attempt()), None, "{name}");
        }
    }
}
