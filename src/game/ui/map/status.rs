//! The text of the map's panel: the state now, the state after the plan, and the most urgent message.

use bevy_egui::egui::Color32;
use rescue_levels::graph::{Cell, Switches};

use super::ghost::GHOST;
use super::planning::Planning;
use crate::game::pilot::Chain;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, HINT, TEXT};
use crate::game::ui::flight::plan_row::slip_line;
use crate::game::ui::play::Play;

/// A time limit turns red in its last seconds.
const LAST_SECONDS: f32 = 10.0;

pub struct Line {
    pub text: String,
    pub shade: Color32,
}

impl Line {
    pub fn new(text: impl Into<String>, shade: Color32) -> Self {
        Self { text: text.into(), shade }
    }
}

/// Such as "blue, and the cell holds red".
fn state_words(switches: Switches) -> String {
    let active = switches.active().map_or("no color".to_owned(), |color| color.to_string());
    match switches.cell() {
        Cell::Absent => active,
        Cell::Carried => format!("{active}, cell carried"),
        Cell::In(socket) => format!("{active}, cell holds {}", socket.color),
    }
}

impl Planning<'_> {
    fn par(&self) -> Option<u32> {
        let graph = self.session.graph().filter(|_| self.session.mission.allowed().scores)?;
        Some(graph.par())
    }

    /// Such as "Flown 0, planned 1, par 1".
    pub fn count(&self) -> String {
        let mut count = format!("Flown {}", self.planner.flown.len());
        if self.session.mission.allowed().trials {
            count += &format!(", planned {}", self.planner.steps());
        }
        if let Some(par) = self.par() {
            count += &format!(", par {par}");
        }
        count
    }

    /// How the switches are now, and how the plan would leave them.
    pub fn state(&self, play: &Play) -> Vec<Line> {
        let now = Line::new(format!("Now: {}", state_words(play.sim().switches)), TEXT);
        let later = self.planned().map(|outlook| {
            Line::new(format!("After your plan: {}", state_words(outlook.switches)), GHOST)
        });
        [now].into_iter().chain(later).collect()
    }

    /// Limits that the player must plan for.
    pub fn warnings(&self, play: &Play) -> Vec<Line> {
        let limit = self.session.allowance.map_seconds.map(|left| {
            let shade = if left < LAST_SECONDS { DANGER } else { TEXT };
            Line::new(format!("{:.0} s left on the map", left.ceil()), shade)
        });
        let collapse = play.collapse_warning().map(|text| Line::new(text, DANGER));
        limit.into_iter().chain(collapse).collect()
    }

    /// The hint, and what the next one would cost.
    pub fn hint(&self, cost_of_answer: Option<String>) -> Vec<Line> {
        let Some(hint) = &self.hints.on_map else { return Vec::new() };
        let cost = self.hints.next_telling().and(cost_of_answer);
        let warning =
            cost.map(|cost| Line::new(format!("More shows the answer, so {cost}."), FAINT));
        [Line::new(&hint.text, HINT)].into_iter().chain(warning).collect()
    }

    /// What the plan achieves. If there is no plan yet, it is the level's lesson, or else how to begin.
    pub fn news(&self, play: &Play) -> Vec<Line> {
        let Some(chain) = &self.planner.chain else { return Vec::new() };
        if !self.session.mission.allowed().trials {
            return vec![Line::new("The lit part is in reach.", FAINT)];
        }
        if let Some(slip) = self.planner.slip() {
            return vec![Line::new(slip_line(slip), TEXT)];
        }
        if chain.finishes() && chain.steps.is_empty() {
            return vec![Line::new(
                "No more moves are needed. Fly to the exit with everyone.",
                GOLD,
            )];
        }
        if chain.finishes() {
            return vec![Line::new("This plan would rescue everyone and reach the exit.", GOLD)];
        }
        if !chain.steps.is_empty() || chain.options().is_empty() {
            return vec![Line::new(self.progress(chain, play), FAINT)];
        }
        if let Some(lesson) = self.session.mission.lesson() {
            return vec![Line::new(lesson, GOLD)];
        }
        let verb = if self.is_by_touch() { "Tap" } else { "Choose" };
        let start = format!("The lit part is in reach. {verb} a ring to try its move.");
        let par =
            self.par().map(|_| Line::new("Par is the fewest moves that finish the cave.", FAINT));
        [Line::new(start, FAINT)].into_iter().chain(par).collect()
    }

    /// Says how far a plan gets, if it does not finish the level.
    fn progress(&self, chain: &Chain, play: &Play) -> String {
        let waiting = play.sim().people.len();
        let reached = self.outlook().map_or(0, |outlook| outlook.rescued.len());
        match chain.loops_to() {
            Some(0) => "This plan leads back to where you are now.".to_owned(),
            Some(steps) => {
                format!("This is back where move {} led.", self.planner.flown.len() + steps)
            }
            None if chain.options().is_empty() => "No further move is known from here.".to_owned(),
            None if reached == waiting => {
                "The plan reaches everyone, but not yet the exit.".to_owned()
            }
            None => format!(
                "The stripes show where you could fly then. People that the plan reaches: {reached} of {waiting}."
            ),
        }
    }
}
