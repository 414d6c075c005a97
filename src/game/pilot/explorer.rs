//! Chooses the next goal from what has been seen alone.

use super::belief::{Belief, Judgement};
use super::guide::{Goal, Guide};
use super::navigator::is_done;
use super::sight::Sight;
use crate::game::sim::{Course, Snapshot};
use crate::random::Random;
use crate::study::Tick;

const RETHINK_TICKS: u32 = 40;
pub struct Explorer {
    judgement: Judgement,
    sight: Sight,
    pub guide: Option<Guide>,
    rethink: Tick,
}

impl Explorer {
    pub fn new(course: &Course, judgement: Judgement) -> Self {
        Self { judgement, sight: Sight::new(course.level.frame()), guide: None, rethink: Tick(0) }
    }

    /// Forgets the plan and keeps the memory.
    pub fn start_again(&mut self) {
        (self.guide, self.rethink) = (None, Tick(0));
    }

    pub fn update(&mut self, sim: &Snapshot, random: &mut Random) {
        self.sight.look_from(sim.hull.at);
        let current =
            self.guide.as_ref().filter(|guide| guide.active == sim.active).map(|guide| guide.goal);
        let unfinished =
            current.filter(|&goal| !matches!(goal, Goal::Object(id) if is_done(sim, id)));
        if sim.tick >= self.rethink || (self.guide.is_some() && unfinished.is_none()) {
            self.guide = Belief::new(sim, &self.sight)
                .and_then(|belief| belief.choose(self.judgement, unfinished, random));
            self.rethink = Tick(sim.tick.0 + RETHINK_TICKS);
        }
    }
}
