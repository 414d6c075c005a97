//! Chooses the next goal from what has been seen alone.

use rand::RngExt;
use rand::seq::IteratorRandom;
use rescue_levels::graph::RoomId;
use rescue_levels::random::Random;
use rescue_study::Tick;

use super::belief::{Belief, Judgement, Limits, Memory};
use super::guide::{Goal, Guide};
use super::navigator::is_done;
use super::sight::Sight;
use crate::game::sim::{Course, Snapshot, Use};

const RETHINK_TICKS: u32 = 40;
/// Lines of sight are slow to follow, so they are followed only once in this many ticks.
const GLANCE_TICKS: u32 = 8;
pub struct Explorer {
    pub judgement: Judgement,
    sight: Sight,
    pub guide: Option<Guide>,
    rethink: Tick,
    last_use: Option<Use>,
    memory: Memory,
    visited: Vec<RoomId>,
}

impl Explorer {
    pub fn new(course: &Course, judgement: Judgement) -> Self {
        Self {
            judgement,
            sight: Sight::new(course.level.frame()),
            guide: None,
            rethink: Tick(0),
            last_use: None,
            memory: Memory::default(),
            visited: Vec::new(),
        }
    }

    /// Forgets the plan and keeps the memory.
    pub fn start_again(&mut self) {
        self.guide = None;
        self.rethink = Tick(0);
    }

    fn look_and_forget(&mut self, sim: &Snapshot, limits: Limits, random: &mut Random) {
        let used = sim.last_use.filter(|_| self.last_use != sim.last_use);
        self.last_use = sim.last_use;
        if let Some(Use { object, .. }) = used {
            *self.memory.uses.entry(object).or_default() += 1;
            let others = self.visited.iter().copied().filter(|&room| Some(room) != sim.room);
            if let Some(room) = others.choose(random)
                && random.random_bool(limits.forgetting)
            {
                self.sight.0 -= &sim.course.rooms.tiles_of(room);
                self.visited.retain(|&kept| kept != room);
            }
        }
        // The start room, with the exit, is never forgotten.
        if let Some(room) =
            sim.room.filter(|room| *room != RoomId::START && !self.visited.contains(room))
        {
            self.visited.push(room);
        }
        if used.is_some() || sim.tick.0.is_multiple_of(GLANCE_TICKS) {
            self.sight.look_along_lines(sim);
        }
    }

    pub fn update(&mut self, sim: &Snapshot, random: &mut Random) {
        if sim.is_blown {
            return;
        }
        match self.judgement.limits {
            Some(limits) => self.look_and_forget(sim, limits, random),
            None => self.sight.look_from(sim.hull.at),
        }
        let current = self
            .guide
            .as_ref()
            .filter(|guide| guide.switches == sim.switches)
            .map(|guide| guide.goal);
        let made = self.guide.as_ref().map_or(sim.tick, |guide| guide.made);
        let has_backed_off = self.guide.as_ref().is_some_and(|guide| guide.has_backed_off(sim));
        let unfinished =
            current.filter(|&goal| !matches!(goal, Goal::Object(id) if is_done(sim, id, made)));
        if sim.tick >= self.rethink
            || has_backed_off
            || (self.guide.is_some() && unfinished.is_none())
        {
            self.guide = Belief::new(sim, &self.sight, self.judgement)
                .and_then(|belief| belief.choose(&mut self.memory, unfinished, random));
            self.rethink = Tick(sim.tick.0 + RETHINK_TICKS);
        }
    }
}
