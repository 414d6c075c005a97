//! The autopilot: it reads the sim, and acts on it through intents alone.

use std::collections::VecDeque;

use glam::Vec2;
use rand::RngExt;
use rescue_levels::level::ObjectId;
use rescue_levels::random::{Random, stream};
use rescue_study::{Intent, Skill};

use super::belief::{Judgement, Limits};
use super::dodging::safest;
use super::explorer::Explorer;
use super::guide::Goal;
use super::navigator::Navigator;
use super::steering::{keep_off, steer};
use crate::game::sim::hull::{TURNING_THRUST, tiles_under};
use crate::game::sim::{Course, Mood, Motion, Snapshot};

/// It gives up after this many ticks with no idea where to go.
const LOST_TICKS: u32 = 180;
/// The pilot stops to fight for at most this many ticks.
const FIGHT_TICKS: u32 = 100;
/// After a fight, the pilot flies on for this many ticks.
const TRUCE_TICKS: u32 = 60;
/// A lapse, in which it neither shoots nor dodges, lasts this many ticks.
const LAPSE_TICKS: u32 = 45;

/// A pilot that stays within this many pixels of one place is stuck.
const RUT: f32 = 56.0;
/// After being stuck for this long, it attacks any enemy in range.
const IRRITATED_TICKS: u32 = 120;
/// After being stuck for this long, it stops dodging and pushes through.
const DESPERATE_TICKS: u32 = 360;

struct PilotTraits {
    /// Ticks from deciding to doing.
    delay: u32,
    /// How far its hand drifts, as a share of full thrust.
    wobble: f32,
    /// The share of top speed at which it cruises.
    pace: f32,
    /// The share of its time spent in lapses.
    lapses: f64,
}

/// The slight wobble makes a second attempt differ from the first.
const EXPERT_HANDS: PilotTraits = PilotTraits { delay: 0, wobble: 0.03, pace: 1.0, lapses: 0.0 };
const AVERAGE_HANDS: PilotTraits = PilotTraits { delay: 12, wobble: 0.2, pace: 0.9, lapses: 0.3 };

enum Mind {
    /// A pilot who knows the level. It has the moves to make from the start of each attempt, unless it is to
    /// choose them itself.
    Knowing(Navigator, Option<Vec<ObjectId>>),
    Exploring(Explorer),
}

pub struct Autopilot {
    traits: PilotTraits,
    mind: Mind,
    random: Random,
    /// Intents that have been decided, and are waiting for the pilot's reaction time to pass.
    queue: VecDeque<Intent>,
    drift: Vec2,
    is_alert: bool,
    fighting: u32,
    lost: u32,
    rut: Vec2,
    held_up: u32,
}

impl Autopilot {
    pub fn new(course: &Course, skill: Skill, seed: u64) -> Self {
        let explorer = |reserve: f32, guessing: f64, limits: Option<Limits>| {
            Mind::Exploring(Explorer::new(course, Judgement { reserve, guessing, limits }))
        };
        let (traits, mind) = match skill {
            Skill::Expert => (EXPERT_HANDS, Mind::Knowing(Navigator::default(), None)),
            Skill::Average => (AVERAGE_HANDS, explorer(18.0, 0.1, None)),
            Skill::Puzzled => (
                AVERAGE_HANDS,
                explorer(18.0, 0.25, Some(Limits { horizon: 2, forgetting: 1.0 / 3.0 })),
            ),
            Skill::Novice => (
                PilotTraits { delay: 20, wobble: 0.35, pace: 0.85, lapses: 0.6 },
                explorer(9.0, 0.35, None),
            ),
        };
        let random = stream(seed, "autopilot", 0);
        Self {
            traits,
            mind,
            random,
            queue: VecDeque::new(),
            drift: Vec2::ZERO,
            is_alert: true,
            fighting: 0,
            lost: 0,
            rut: Vec2::ZERO,
            held_up: 0,
        }
    }

    /// The same pilot with the expert's steady flying. It still chooses its own moves.
    pub fn with_expert_hands(self) -> Self {
        Self { traits: EXPERT_HANDS, ..self }
    }

    /// The same pilot, flying as before, but making `moves` in place of its own.
    pub fn making(self, moves: &[ObjectId]) -> Self {
        Self { mind: Mind::Knowing(Navigator::along(moves), Some(moves.to_vec())), ..self }
    }

    /// Lets the pilot know the whole level from now on. It flies no better than before.
    #[cfg(not(target_family = "wasm"))]
    pub fn tell_the_way(&mut self) {
        if let Mind::Exploring(_) = self.mind {
            self.mind = Mind::Knowing(Navigator::default(), None);
        }
    }

    /// Readies the pilot for a new attempt. It remembers what it has seen.
    pub fn start_again(&mut self) {
        self.queue.clear();
        match &mut self.mind {
            Mind::Knowing(navigator, moves) => {
                *navigator = moves.as_deref().map(Navigator::along).unwrap_or_default()
            }
            Mind::Exploring(explorer) => explorer.start_again(),
        }
    }

    /// The intent for the next tick, or `None` once it sees no way to finish.
    pub fn fly(&mut self, sim: &Snapshot) -> Option<Intent> {
        if sim.tick.0.is_multiple_of(LAPSE_TICKS) {
            self.is_alert = !self.random.random_bool(self.traits.lapses);
        }
        self.held_up += 1;
        if self.rut.distance(sim.hull.at) > RUT {
            self.rut = sim.hull.at;
            self.held_up = 0;
        }
        let decision = self.decide(sim);
        self.lost = if decision.is_some() { 0 } else { self.lost + 1 };
        self.queue.push_back(decision.unwrap_or_default());
        let due = (self.queue.len() > self.traits.delay as usize)
            .then(|| self.queue.pop_front())
            .flatten()
            .unwrap_or_default();
        let jolt =
            Vec2::new(self.random.random_range(-1.0..1.0), self.random.random_range(-1.0..1.0));
        self.drift = self.drift * 0.95 + jolt * 0.5 * self.traits.wobble;
        let thrust = due.thrust() + self.drift;
        (self.lost < LOST_TICKS).then(|| Intent::new(thrust.x, thrust.y, due.fires()))
    }

    /// What it is flying to.
    pub fn goal(&self) -> Option<Goal> {
        match &self.mind {
            Mind::Knowing(navigator, _) => navigator.goal(),
            Mind::Exploring(explorer) => explorer.guide.as_ref().map(|guide| guide.goal),
        }
    }

    /// Where it expects to be when what it decides now takes effect.
    fn expected(&self, sim: &Snapshot) -> Motion {
        self.queue.iter().fold(sim.hull.motion(), |motion, intent| {
            let next = motion.after(intent.thrust());
            if sim.obstacles.blocked.any_in(tiles_under(next.at, -1.0)) {
                Motion { at: motion.at, ..Motion::default() }
            } else {
                next
            }
        })
    }

    fn decide(&mut self, sim: &Snapshot) -> Option<Intent> {
        if sim.is_blown {
            return Some(Intent::new(
                0.0,
                0.0,
                self.is_alert && sim.target(sim.hull.facing).is_some(),
            ));
        }
        let motion = self.expected(sim);
        let fight = self.is_alert.then(|| self.fight(sim)).flatten();
        let guide = match &mut self.mind {
            Mind::Knowing(navigator, _) => {
                navigator.update(sim);
                navigator.guide.as_ref()?
            }
            Mind::Exploring(explorer) => {
                explorer.update(sim, &mut self.random);
                explorer.guide.as_ref()?
            }
        };
        let keep_off = keep_off(sim, guide.goal);
        let steering = steer(sim, guide, &keep_off, motion, self.traits.pace)?;
        let mut thrust = fight.unwrap_or(steering.thrust);
        if self.is_alert && self.held_up < DESPERATE_TICKS {
            thrust = safest(sim, &keep_off, motion, thrust, self.traits.delay);
        }
        let fires = steering.digs || (self.is_alert && sim.target(sim.hull.facing).is_some());
        Some(Intent::new(thrust.x, thrust.y, fires))
    }

    /// The thrust that holds it facing an enemy, if there is one worth stopping for.
    fn fight(&mut self, sim: &Snapshot) -> Option<Vec2> {
        let is_menace = |facing: f32| {
            sim.target(facing).is_some_and(|enemy| {
                enemy.mood != Mood::Calm
                    || self.held_up > IRRITATED_TICKS
                    || (!enemy.spec.bursts && facing == sim.hull.facing)
            })
        };
        let side =
            [sim.hull.facing, -sim.hull.facing].into_iter().find(|&facing| is_menace(facing));
        self.fighting = if side.is_some() || self.fighting > FIGHT_TICKS {
            (self.fighting + 1) % (FIGHT_TICKS + TRUCE_TICKS)
        } else {
            0
        };
        let turn =
            |side: f32| if side == sim.hull.facing { 0.0 } else { side * 2.0 * TURNING_THRUST };
        side.filter(|_| self.fighting <= FIGHT_TICKS)
            .map(|side| Vec2::X * turn(side))
            .or_else(|| self.sidestep(sim))
    }

    /// Moves aside from an enemy that is straight above or below, since the gun cannot aim there.
    fn sidestep(&self, sim: &Snapshot) -> Option<Vec2> {
        let ways = sim
            .enemies
            .iter()
            .filter(|_| (IRRITATED_TICKS..DESPERATE_TICKS).contains(&self.held_up));
        let mut ways = ways.map(|enemy| sim.frame().delta(enemy.position.current, sim.hull.at));
        ways.find(|away| away.length() < RUT + 20.0).map(|away| Vec2::X * 0.5 * away.x.signum())
    }
}
