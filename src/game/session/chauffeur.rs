//! "Fly my plan": the autopilot makes the player's own moves.

use bevy::prelude::*;
use rescue_study::Skill;

use super::planner::Following;
use super::{Basis, Driver, Order, Planner, Session};
use crate::game::pilot::Autopilot;
use crate::game::profile::Notice;
use crate::game::sim::SimState;
use crate::game::states::{Page, Pages, Submenu};

/// The highest speed. Each press of the key doubles the speed, and after this it goes back to 1.
const FASTEST: u8 = 4;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        direct.in_set(Chauffeuring).after(Following).run_if(resource_exists::<Session>),
    );
}

/// Starts and ends each [`PlanFlight`].
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Chauffeuring;

/// The autopilot's task of flying the plan. It lasts through crashes, until the player takes over.
pub struct PlanFlight {
    /// How many times as fast as usual the autopilot flies.
    pub speed: u8,
    /// What the plan was worked out from when the autopilot was last told it.
    briefed: Option<Basis>,
}

impl Default for PlanFlight {
    fn default() -> Self {
        Self { speed: 1, briefed: None }
    }
}

/// Tells the autopilot the plan, and opens the map when that has run out.
fn direct(
    mut orders: MessageReader<Order>,
    mut session: ResMut<Session>,
    planner: Res<Planner>,
    mut pages: Pages,
    mut notices: MessageWriter<Notice>,
    sim: SimState,
    mut briefings: Local<u64>,
) {
    let is_allowed =
        session.mission.allowed().plan_flights() && !matches!(session.driver, Driver::Replay(_));
    let Session { plan_flight, driver, course, .. } = &mut *session;
    for _ in orders.read().filter(|order| is_allowed && matches!(order, Order::FlyPlan)) {
        match plan_flight {
            Some(PlanFlight { speed, .. }) if pages.top() == Page::FLYING => {
                *speed = if *speed < FASTEST { 2 * *speed } else { 1 }
            }
            _ => *plan_flight = Some(PlanFlight::default()),
        }
        if pages.top() != Page::FLYING {
            pages.open(Page::FLYING);
        }
    }
    let Some(flight) = plan_flight else { return };
    let sim = sim.snapshot();
    let Some(chain) =
        planner.chain.as_ref().filter(|_| pages.top() == Page::FLYING && sim.outcome.is_none())
    else {
        return;
    };
    if !chain.finishes() && chain.steps.is_empty() && chain.errands_left(&sim.waiting()).is_empty()
    {
        session.hand_over_to_player();
        notices.write(Notice::News("Your plan ends here.".to_owned()));
        pages.open(Submenu::Map);
    } else if flight.briefed.as_ref() != Some(&planner.basis) {
        flight.briefed = Some(planner.basis.clone());
        // Another seed each time, so that it does not crash in the same way twice.
        *briefings += 1;
        *driver = Driver::Autopilot(Box::new(
            Autopilot::new(course, Skill::Expert, *briefings).making(&chain.objects()),
        ));
    }
}
