//! The expedition's page. It shows the start, the choice of the next cave, the ending or the journey.

mod choice;
mod ending;
mod in_flight;
mod journey;
mod offer;
mod start;
mod state;

use bevy::prelude::*;
use rescue_platform::entropy::fresh_seed;

use self::choice::Choosing;
use super::offers::Offers;
use super::rules::{Expedition, Rank, Ratings};
use super::{Chosen, ExpeditionId, Expeditions};
use crate::game::modes::campaign::Campaign;
use crate::game::profile::{Progress, Settings};
use crate::game::session::Order;
use crate::game::states::Submenu;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::theme::FAINT;
use crate::game::ui::menu::{Menu, Panel};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Expedition, show).add_plugins(in_flight::plugin);
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum View {
    #[default]
    Start,
    Choice(ExpeditionId),
    Ending(ExpeditionId),
    Journey(ExpeditionId),
}

/// What the player asks of the page.
enum Step {
    Show(View),
    Begin(Rank),
    GiveUp(ExpeditionId),
}

/// What the page keeps while it is open.
#[derive(Default)]
struct Shown {
    /// `None` as the page opens.
    view: Option<View>,
    choosing: Choosing,
}

impl View {
    /// The view that the page opens with. If the chosen expedition is over, it has only just ended, so its
    /// ending is shown.
    fn first(expeditions: &Expeditions, chosen: Chosen) -> Self {
        match chosen.0.or(expeditions.under_way().next()) {
            Some(id) => Self::Choice(id),
            None => Self::Start,
        }
    }

    /// Updates the view if its expedition has ended, which can happen in another window too.
    fn up_to_date(self, expeditions: &Expeditions) -> Self {
        match self {
            Self::Choice(id) if expeditions.all[&id].is_home() => Self::Ending(id),
            Self::Choice(id) if expeditions.all[&id].is_over() => Self::Journey(id),
            other => other,
        }
    }
}

#[derive(bevy::ecs::system::SystemParam)]
struct Player<'w> {
    progress: Res<'w, Progress>,
    settings: Res<'w, Settings>,
}

impl Player<'_> {
    /// The player's ratings. Before any expedition, they come from the campaign.
    fn ratings(&self, expeditions: &Expeditions) -> Ratings {
        let levels = || Campaign::Current.levels();
        let done = levels().filter(|level| level.record(&self.progress).is_some()).count();
        let share = done as f32 / levels().count() as f32;
        expeditions.ratings().unwrap_or(Ratings::from_campaign(share))
    }
}

fn show(
    mut panel: Panel,
    mut expeditions: ResMut<Expeditions>,
    mut chosen: ResMut<Chosen>,
    mut shown: Local<Shown>,
    offers: Res<Offers>,
    player: Player,
    time: Res<Time<Real>>,
) -> Result {
    if !panel.has_been_open() {
        *shown = Shown::default();
    }
    let view = shown.view.unwrap_or(View::first(&expeditions, *chosen)).up_to_date(&expeditions);
    let is_new = panel.is_new();
    let mut step: Option<Step> = None;
    match view {
        View::Start => panel.dialog(250.0, |menu| {
            let suggested =
                player.settings.adaptive.then(|| Rank::suggested(player.ratings(&expeditions)));
            step = start::show(menu, &expeditions, &player.progress, suggested, is_new);
            step = step.take().or(show_ways_out(menu, &expeditions, view));
        }),
        View::Choice(id) => panel.dialog(380.0, |menu| {
            step = shown.choosing.show(menu, id, &expeditions.all[&id], &offers);
            step = step.take().or(show_ways_out(menu, &expeditions, view));
        }),
        View::Ending(id) => {
            let seconds = time.elapsed_secs_wrapped();
            let goes_on = ending::show(&mut panel, &expeditions.all[&id], seconds)?;
            step = goes_on.then_some(Step::Show(View::Journey(id)));
            Ok(())
        }
        View::Journey(id) => panel.dialog(300.0, |menu| {
            step = journey::show(menu, id, &expeditions);
            step = step.take().or(show_ways_out(menu, &expeditions, view));
        }),
    }?;

    let next = match step {
        None => view,
        Some(Step::Show(next)) => next,
        Some(Step::Begin(rank)) => {
            let expedition = Expedition::new(fresh_seed(), player.ratings(&expeditions), rank);
            View::Choice(expeditions.begin(expedition))
        }
        Some(Step::GiveUp(id)) => {
            expeditions.all.entry(id).and_modify(Expedition::give_up);
            View::Journey(id)
        }
    };
    if next != view {
        panel.reset_focus();
        shown.choosing = Choosing::default();
    }
    shown.view = Some(next);
    chosen.0 = if let View::Choice(id) = next { Some(id) } else { None };
    Ok(())
}

/// Adds the buttons that lead to any other expedition that is under way, and to the title.
fn show_ways_out(menu: &mut Menu, expeditions: &Expeditions, view: View) -> Option<Step> {
    let mut step: Option<Step> = None;
    for other in expeditions.under_way().filter(|&other| view != View::Choice(other)) {
        let label = format!("Go on with your expedition of {}", other.day());
        if menu.entry(&label, &format!("{} rescued", expeditions.all[&other].rescued()), FAINT) {
            step = Some(Step::Show(View::Choice(other)));
        }
    }
    let remark = if matches!(view, View::Choice(_)) { "go on later" } else { "" };
    if menu.entry("Main menu", remark, FAINT) || menu.goes_back() {
        menu.order(Order::Leave);
    }
    step
}
