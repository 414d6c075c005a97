//! The screen after a rescue: the time, the moves, the plans found and the medals.

use bevy::prelude::*;
use bevy_egui::egui::vec2;

use super::layers::AddScreen;
use super::map::{MapTexture, MapView};
use super::menu::{Menu, Panel, Place, Split};
use super::play::Play;
use super::theme::{FAINT, GOLD, TEXT, clock, color, medal_color};
use crate::game::host::HostRequest;
use crate::game::profile::{Progress, Record, Settings};
use crate::game::session::{Attempts, Enrolment, GhostPath, Medal, Mission, Order, Summary};
use crate::game::states::Phase;
use crate::generate::Request;
use crate::graph::Measures;
use crate::level::plans::{PlanId, Plans};
use crate::random::fresh_seed;
use crate::remix::Method;
use crate::study::Attempt;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Phase::Completed, show);
}

const WIDTH: f32 = 170.0;

/// What the map shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Drawn {
    /// All that have been found.
    #[default]
    Plans,
    Plan(PlanId),
    Flight,
}

impl Drawn {
    fn name(self) -> String {
        match self {
            Self::Plans => "Your plans".to_owned(),
            Self::Plan(plan) => format!("Plan {}", plan.number()),
            Self::Flight => "This flight".to_owned(),
        }
    }
}

fn show(
    mut panel: Panel,
    mut texture: ResMut<MapTexture>,
    play: Play,
    progress: Res<Progress>,
    (attempts, ghost): (Res<Attempts>, Res<GhostPath>),
    (mut enrolment, settings): (Enrolment, Res<Settings>),
    mut drawn: Local<Drawn>,
) -> Result {
    let session = &*play.session;
    let Some(summary) = &attempts.summary else { return Ok(()) };
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let screen = pen.screen().shrink2(vec2(12.0, 0.08 * pen.screen().size().min_elem()));
    let Split { picture: room, menu: place } = Place::beside(screen, WIDTH);
    let map = MapView::draw(&pen, room, &play, &mut texture, false);
    let record = progress.records.get(&summary.attempt.level);
    let is_found = |plan: &PlanId| {
        summary.plan == Some(*plan) || record.is_some_and(|record| record.plans.contains(plan))
    };
    let found: Vec<PlanId> =
        play.facts.plans.iter().flat_map(Plans::first_few).filter(is_found).collect();
    let allowed = session.mission.allowed();
    let has_plans = !found.is_empty() && allowed.scores;
    if panel.is_new() {
        *drawn = if has_plans { Drawn::Plans } else { Drawn::Flight };
    }
    if *drawn == Drawn::Flight {
        for attempt in attempts.crashed.iter().chain([&summary.attempt]) {
            map.route(attempt);
        }
    }
    for &plan in found.iter().filter(|&&plan| [Drawn::Plans, Drawn::Plan(plan)].contains(&drawn)) {
        map.plan(plan);
    }
    map.marks(&play.sim(), None);

    panel.show(place, |menu| {
        menu.heading("All rescued!", GOLD);
        menu.note(&session.mission.title(), TEXT);
        facts(menu, &play, &attempts, summary);
        if let Some(plans) = play.facts.plans.as_ref().filter(|_| allowed.scores) {
            puzzle_facts(menu, plans, summary, &found, record);
        }
        menu.gap();
        // A browser shows each level of a study its own page first.
        let in_study = enrolment.next_level().filter(|_| !menu.is_in_browser());
        if let Some(next) = session.next(&attempts, &play.facts).or(in_study).filter(|next| {
            menu.entry(
                "Next level",
                &next.aim().map(|aim| format!("difficulty {}", aim.target)).unwrap_or_default(),
                FAINT,
            )
        }) {
            menu.order(Order::Fly(next));
        }
        let again =
            if ghost.is_empty() || !settings.ghost { "Fly again" } else { "Race your best run" };
        if allowed.replays && menu.button(again) {
            menu.order(Order::Restart);
        }
        if allowed.replays && menu.button("Watch the replay") {
            menu.order(Order::WatchReplay);
        }
        let request = session.level().origin().and_then(Request::of);
        if let Some(request) = request.filter(|_| allowed.sharing)
            && menu.is_in_browser()
            && menu.button("Copy a link to this level")
        {
            menu.ask_host(HostRequest::CopyLink(request));
        }
        if has_plans {
            let alone = found.iter().filter(|_| found.len() > 1).map(|&plan| Drawn::Plan(plan));
            menu.choice(
                "On the map",
                &mut *drawn,
                [Drawn::Plans, Drawn::Flight].into_iter().chain(alone),
                Drawn::name,
            );
        }
        let methods =
            [("Remix: TRP", Method::Trp(default())), ("Remix: Markov", Method::Markov(default()))];
        for (label, method) in
            methods.into_iter().filter(|_| allowed.remixing && !session.level().has_new_objects())
        {
            if menu.button(label) {
                menu.order(Order::Fly(Mission::Remix {
                    source: session.level().clone().into(),
                    method,
                    seed: fresh_seed(),
                }));
            }
        }
        if menu.escape(session.mission.way_out()) {
            menu.order(Order::Leave);
        }
    })
}

fn facts(
    menu: &mut Menu,
    play: &Play,
    attempts: &Attempts,
    Summary { attempt, old_best, .. }: &Summary,
) {
    let session = &play.session;
    menu.fact("Time", &clock(attempt.elapsed()), TEXT);
    if !session.mission.allowed().scores {
        return;
    }
    let is_own = attempt.pilot.autopilot.is_none();
    match *old_best {
        _ if !is_own => menu.fact("Autopilot used", "no record", FAINT),
        Some(best) if best <= attempt.elapsed() => menu.fact("Your best", &clock(best), TEXT),
        Some(best) => menu.fact("New best! It was", &clock(best), GOLD),
        None => {}
    }
    if let (true, Mission::Campaign(listed)) = (is_own, &session.mission) {
        let (medal, listing) = (listed.medal(attempt.elapsed()), listed.listing());
        menu.fact("Time medal", &format!("{medal:?}"), medal_color(medal));
        let limit = |seconds: u32| format!("{}:{:02}", seconds / 60, seconds % 60);
        match medal {
            Medal::Bronze => menu.fact("Silver needs", &limit(listing.silver), TEXT),
            Medal::Silver => menu.fact("Gold needs", &limit(listing.gold), TEXT),
            Medal::Gold => {}
        }
    }
    menu.fact(
        "Hits taken",
        &attempts.crashed.iter().chain([attempt]).map(Attempt::damage).sum::<usize>().to_string(),
        TEXT,
    );

    if let Some(rating) = play.facts.rating {
        menu.fact("Difficulty", &rating.overall.to_string(), TEXT);
    }
}

fn puzzle_facts(
    menu: &mut Menu,
    plans: &Plans,
    summary: &Summary,
    found: &[PlanId],
    record: Option<&Record>,
) {
    let Measures { depth, plans: count, .. } = plans.measures;
    menu.gap();
    let shade = if summary.moves <= depth { GOLD } else { TEXT };
    menu.fact("Moves", &format!("{} (par {depth})", summary.moves), shade);
    for plan in plans.first_few() {
        let moves = plans.moves_of(plan).len();
        let label = format!(
            "Plan {}: {moves} {}",
            plan.number(),
            if moves == 1 { "move" } else { "moves" }
        );
        match found.contains(&plan) {
            true if summary.plan == Some(plan) => {
                menu.fact(&label, "this flight", color(plan.tint()))
            }
            true => menu.fact(&label, "found", color(plan.tint())),
            false => menu.fact(&label, "not yet", FAINT),
        }
    }
    for (label, is_won) in [
        ("Medal: fewest moves", record.is_some_and(|record| record.has_fewest_moves(depth))),
        (
            if count as usize > PlanId::LISTED { "Medal: five plans" } else { "Medal: every plan" },
            record.is_some_and(|record| record.has_every_plan(count)),
        ),
    ] {
        menu.fact(label, if is_won { "won" } else { "not yet" }, if is_won { GOLD } else { FAINT });
    }
}
