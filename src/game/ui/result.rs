//! The screen after a rescue: the reward, the flight on the map, and what to do next.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Color32, vec2};

use super::daily::{copy_row, score_rows};
use super::layers::AddScreen;
use super::map::{MapTexture, MapView};
use super::menu::{Menu, Panel, Place, Split};
use super::play::Play;
use super::reward::Reward;
use super::theme::{DANGER, FAINT, GOLD, INK, TEXT, clock};
use crate::game::host::HostRequest;
use crate::game::profile::{Dailies, Expeditions, Progress, Settings};
use crate::game::session::{
    Attempts, Enrolment, GhostPath, Hints, Mission, Order, PlanEdit, Summary,
};
use crate::game::sim::MAX_HEALTH;
use crate::game::states::{Phase, Submenu};
use crate::generate::Request;
use crate::level::puzzle_graph::{PlanId, PuzzleGraph};
use crate::study::Attempt;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Phase::Completed, show);
}

const WIDTH: f32 = 170.0;

/// What the map shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Drawn {
    #[default]
    Flight,
    /// All that have been found.
    Plans,
    Plan(PlanId),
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
    (progress, dailies, expeditions): (Res<Progress>, Res<Dailies>, Res<Expeditions>),
    (attempts, ghost, hints, mut edits): (
        Res<Attempts>,
        Res<GhostPath>,
        Res<Hints>,
        MessageWriter<PlanEdit>,
    ),
    (mut enrolment, settings): (Enrolment, Res<Settings>),
    (mut drawn, mut opened, time): (Local<Drawn>, Local<Duration>, Res<Time<Real>>),
) -> Result {
    let session = &*play.session;
    let Some(summary) = &attempts.summary else { return Ok(()) };
    let pen = panel.pens.screen()?;
    pen.painter.rect_filled(pen.screen(), 0.0, INK.gamma_multiply(0.88));
    let screen = pen.screen().shrink2(vec2(8.0, 8.0));
    let Split { picture: room, menu: place } = Place::beside(screen, WIDTH);
    let record = progress.records.get(&summary.attempt.level);
    if panel.is_new() {
        (*drawn, *opened) = (Drawn::Flight, time.elapsed());
    }
    let reward = Reward {
        pen: &pen,
        play: &play,
        summary,
        record,
        seconds: (time.elapsed() - *opened).as_secs_f32(),
    };
    let room = room.with_min_y(reward.draw(room) + 4.0);
    let map = MapView::draw(&pen, room, default(), &play, &mut texture, false);
    let is_found = |plan: &PlanId| {
        summary.plan == Some(*plan) || record.is_some_and(|record| record.plans.contains(plan))
    };
    let found: Vec<PlanId> =
        session.graph().into_iter().flat_map(PuzzleGraph::first_few).filter(is_found).collect();
    let allowed = session.mission.allowed();
    let has_plans = !found.is_empty() && allowed.scores;
    if *drawn == Drawn::Flight {
        for attempt in attempts.crashed.iter().chain([&summary.attempt]) {
            map.route(attempt);
        }
    }
    for &plan in found.iter().filter(|&&plan| [Drawn::Plans, Drawn::Plan(plan)].contains(&drawn)) {
        map.plan(plan);
    }
    map.doors(&play.sim(), play.sim().switches);
    let costly = summary.first_costly(session.graph()).filter(|_| allowed.scores);
    if let Some(index) = costly {
        pen.number_moves(
            [(index + 1, map.place_of(summary.way[index].object))].into_iter(),
            DANGER,
            Vec::new(),
        );
        pen.deed(summary.way[index].deed, map.place_of(summary.way[index].object), Color32::WHITE);
    }

    panel.show(place, |menu| {
        menu.note(&session.mission.title(), GOLD);
        let score =
            if let Mission::Daily(day) = session.mission { dailies.score(day) } else { None };
        match score {
            Some(score) => score_rows(menu, score, summary, attempts.sets_the_score),
            None => times(menu, &play, summary),
        }
        if allowed.scores {
            let hits: usize =
                attempts.crashed.iter().chain([&summary.attempt]).map(Attempt::damage).sum();
            menu.fact("Hits taken", &hits.to_string(), TEXT);
        }
        let other = record.and_then(|record| record.best_for(!summary.attempt.pilot.assist));
        if let Some(time) = other.filter(|_| allowed.scores) {
            let kind = if summary.attempt.pilot.assist { "without" } else { "with" };
            menu.fact(&format!("Best {kind} assist"), &clock(time), FAINT);
        }
        if let Some(plans) =
            session.graph().filter(|graph| allowed.scores && graph.plan_count() > 1)
        {
            let count = plans.first_few().count();
            menu.fact("Plans found", &format!("{} of {count}", found.len()), TEXT);
        }
        if hints.used > 0 {
            menu.fact("Hints used", &hints.used.to_string(), TEXT);
        }
        if let Some(index) = costly {
            menu.note(
                &format!("Move {} was the first that cost you: {}.", index + 1, summary.way[index]),
                DANGER,
            );
        }
        if let Some(expedition) = session.mission.expedition(&expeditions) {
            menu.fact("Rescued so far", &expedition.score().to_string(), GOLD);
            menu.fact("Hit points", &format!("{} of {MAX_HEALTH}", expedition.hit_points), TEXT);
            if expedition.hit_points < MAX_HEALTH && costly.is_some() {
                menu.note("A finish in par would have repaired one.", FAINT);
            }
        }
        menu.gap();
        match session.mission {
            Mission::Expedition { .. } => menu.link("Choose the next cave", Submenu::Expedition),
            Mission::Campaign(level) if level.is_finale() => menu.link("Fly home", Submenu::Ending),
            Mission::Daily(day) => copy_row(menu, &dailies, day),
            _ => {}
        }
        // A level of a study has its own page first: in a browser, and where there are instructions to read.
        let has_page = |next: &Mission| {
            menu.is_in_browser()
                || matches!(next, Mission::Study { trial, .. } if trial.instructions.is_some())
        };
        let in_study = enrolment.next_level().filter(|next| !has_page(next));
        if let Some(next) = session.mission.next().or(in_study).filter(|next| {
            menu.entry(
                "Next level",
                &next.aim().map(|aim| format!("difficulty {}", aim.target)).unwrap_or_default(),
                FAINT,
            )
        }) {
            menu.order(Order::Fly(next));
        }
        if let Some(index) = costly.filter(|index| {
            allowed.restarts && menu.button(&format!("Plan again from move {}", index + 1))
        }) {
            let right_moves = summary.way[..index].iter().map(|step| step.object).collect();
            edits.write(PlanEdit::BeginWith(right_moves));
            menu.order(Order::PlanAgain);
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
                [Drawn::Flight, Drawn::Plans].into_iter().chain(alone),
                Drawn::name,
            );
        }
        if menu.escape(session.mission.way_out()) {
            menu.order(Order::Leave);
        }
    })
}

fn times(menu: &mut Menu, play: &Play, Summary { attempt, old_best, .. }: &Summary) {
    menu.fact(
        if attempt.pilot.assist { "Time, with assist" } else { "Time" },
        &clock(attempt.elapsed()),
        TEXT,
    );
    if !play.session.mission.allowed().scores {
        return;
    }
    match *old_best {
        _ if attempt.pilot.own_plan => menu.fact("Your plan, by autopilot", "no best time", FAINT),
        _ if attempt.pilot.autopilot.is_some() => menu.fact("Autopilot used", "no record", FAINT),
        _ if let Some(speed) = attempt.pilot.speed => {
            menu.fact(&format!("At {speed}% speed"), "no best time", FAINT)
        }
        Some(best) if best <= attempt.elapsed() => menu.fact("Your best", &clock(best), TEXT),
        Some(best) => menu.fact("New best! It was", &clock(best), GOLD),
        None => {}
    }
}
