//! A study whose autopilot flies each plan. The participant is on the map whenever it is not flying.

use bevy::prelude::*;

use super::limits::Budget;
use crate::game::session::{AttemptBegins, Chauffeuring, PlanFlight, Session};
use crate::game::states::{Page, Pages, Submenu, showing};
use crate::game::telemetry::Recording;

pub(super) fn plugin(app: &mut App) {
    let is_in_flight = resource_exists::<Session>.and_then(showing(Page::FLYING));
    app.init_resource::<IsOnLastPlan>()
        .add_observer(begin_level)
        .add_systems(Update, keep_hands_off.after(Chauffeuring).run_if(is_in_flight));
}

/// Whether the autopilot has set off since the time on the map ran out.
#[derive(Resource, Default)]
struct IsOnLastPlan(bool);

fn begin_level(begins: On<AttemptBegins>, mut is_on_last_plan: ResMut<IsOnLastPlan>) {
    if begins.is_first {
        is_on_last_plan.0 = false;
    }
}

/// When the time on the map runs out, the autopilot flies the plan as it stands, and the level ends with that.
fn keep_hands_off(
    mut budget: Budget,
    mut is_on_last_plan: ResMut<IsOnLastPlan>,
    recording: Res<Recording>,
    mut pages: Pages,
) {
    let session = &mut budget.session;
    if session.mission.allowed().steering || session.plan_flight.is_some() || !recording.is_flying()
    {
        return;
    }
    if session.allowance.has_map_time() {
        pages.open(Submenu::Map);
    } else if !is_on_last_plan.0 {
        session.plan_flight = Some(PlanFlight::default());
        is_on_last_plan.0 = true;
    } else {
        budget.spend(|spent| spent.last_plan = true);
    }
}
