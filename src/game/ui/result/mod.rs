//! The screen after a rescue: the reward, the flight on the map, and what to do next.

pub mod medals;
mod reward;

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, vec2};
use rescue_levels::generate::Request;
use rescue_levels::level::puzzle_graph::{PlanId, PuzzleGraph};
use rescue_study::Attempt;

use self::medals::Prize;
use self::reward::Reward;
use crate::game::host::HostRequest;
use crate::game::profile::{Progress, Settings};
use crate::game::session::{Attempts, GhostPath, Hints, Order, PlanEdit, Summary};
use crate::game::states::{Phase, showing};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, HINT, INK, TEXT, clock};
use crate::game::ui::map::{Chart, Ground, Light};
use crate::game::ui::menu::{Menu, Panel, Place, Row, Split};
use crate::game::ui::play::Play;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ModeResult>()
        .configure_sets(Update, DescribingResult.run_if(showing(Phase::Completed)))
        .add_systems(OnEnter(Phase::Completed), |mut result: ResMut<ModeResult>| {
            *result = default()
        })
        .add_screen(Phase::Completed, show);
}

/// What the level's mode adds to the screen.
#[derive(Resource, Default)]
pub struct ModeResult {
    pub prize: Option<Prize>,
    /// A score that covers more than this flight. It stands in place of the flight's time.
    pub score: Vec<Row>,
    pub facts: Vec<Row>,
    /// The first buttons.
    pub onward: Vec<Row>,
}

/// Where a mode fills in the [`ModeResult`].
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct DescribingResult;

/// Everything that the result screen shows.
#[derive(SystemParam)]
struct Achieved<'w> {
    attempts: Res<'w, Attempts>,
    progress: Res<'w, Progress>,
    ghost: Res<'w, GhostPath>,
    hints: Res<'w, Hints>,
    mode: Res<'w, ModeResult>,
    settings: Res<'w, Settings>,
}

/// What the screen keeps while it is open.
#[derive(Default)]
struct Shown {
    drawn: Drawn,
    opened: Duration,
}

const WIDTH: f32 = 170.0;
/// A map with less room than this could not be read, so it is left out.
const LEAST_MAP_HEIGHT: f32 = 70.0;

/// What the map shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Drawn {
    #[default]
    Flight,
    /// All the plans that the player has found.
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
    mut ground: ResMut<Ground>,
    play: Play,
    achieved: Achieved,
    mut edits: MessageWriter<PlanEdit>,
    mut shown: Local<Shown>,
    time: Res<Time<Real>>,
) -> Result {
    let Achieved { attempts, progress, ghost, hints, mode, settings } = achieved;
    let session = &*play.session;
    let Some(summary) = &attempts.summary else { return Ok(()) };
    let pen = panel.pens.screen()?;
    pen.painter.rect_filled(pen.screen(), 0.0, INK.gamma_multiply(0.88));
    let screen = pen.screen().shrink2(vec2(8.0, 8.0));
    let Split { picture: room, menu: mut place } = Place::beside(screen, WIDTH);
    let record = progress.records.get(&summary.attempt.level);
    if panel.is_new() {
        *shown = Shown { drawn: Drawn::Flight, opened: time.elapsed() };
    }
    let Shown { drawn, opened } = &mut *shown;
    let reward = Reward {
        pen: &pen,
        play: &play,
        summary,
        record,
        mode: &mode,
        seconds: (time.elapsed() - *opened).as_secs_f32(),
    };
    let room = room.with_min_y(reward.draw(room) + 4.0);
    let is_found = |plan: &PlanId| {
        (summary.plan == Some(*plan) && !summary.was_shown_answer)
            || record.is_some_and(|record| record.plans.contains(plan))
    };
    let found: Vec<PlanId> =
        session.graph().into_iter().flat_map(PuzzleGraph::first_few).filter(is_found).collect();
    let allowed = session.mission.allowed();
    let costly = summary.first_costly(session.graph()).filter(|_| allowed.scores);
    let has_map = room.height() >= LEAST_MAP_HEIGHT;
    let has_plans = !found.is_empty() && allowed.scores && has_map;
    if has_map {
        let map = Chart::new(&pen, room, default(), &play);
        map.pen.painter.rect_filled(map.room(), 3.0, Ground::darkness(session.level().theme()));
        ground.draw(&map, &play.sim(), Light::everywhere(session.level()));
        if *drawn == Drawn::Flight {
            for attempt in attempts.crashed.iter().chain([&summary.attempt]) {
                map.draw_flight(attempt);
            }
        }
        let is_drawn = |plan: &&PlanId| [Drawn::Plans, Drawn::Plan(**plan)].contains(drawn);
        for &plan in found.iter().filter(is_drawn) {
            map.draw_plan(plan);
        }
        map.draw_doors(play.sim().switches, play.sim().switches);
        if let Some(index) = costly {
            let at = map.place_of(summary.way[index].object);
            pen.number_moves([(index + 1, at)].into_iter(), DANGER, Vec::new());
            pen.deed(summary.way[index].deed, at, Color32::WHITE);
        }
    } else if place.pivot == Align2::CENTER_TOP {
        place.at.y = room.top();
    }

    panel.show(place, |menu| {
        menu.note(&session.mission.title(), GOLD);
        if mode.score.is_empty() {
            times(menu, &play, summary);
        }
        menu.add(&mode.score);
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
        if summary.was_shown_answer {
            let prize = session.mission.prize_for_thinking();
            menu.note(&format!("You were shown the answer, so this earns no {prize}."), FAINT);
        } else if hints.used > 0 {
            menu.fact("Hints used", &hints.used.to_string(), TEXT);
        }
        if let Some(index) = costly {
            menu.note(
                &format!("Move {} was the first that cost you: {}.", index + 1, summary.way[index]),
                DANGER,
            );
        }
        if let Some(idea) = play.facts.idea.as_ref().filter(|_| allowed.scores) {
            menu.note(&format!("The idea: {idea}"), HINT);
        }
        menu.add(&mode.facts);
        menu.gap();
        menu.add(&mode.onward);
        if let Some(next) = session.mission.next().filter(|next| {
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
        if let Some(request) = request.filter(|_| allowed.sharing && menu.is_in_browser()) {
            if menu.has_links && menu.button("Copy a link to this level") {
                menu.ask_host(HostRequest::CopyLink(request));
            }
            if !menu.has_links && menu.button("Copy the code") {
                menu.ask_host(HostRequest::Copy(request.to_string()));
            }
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
    let pilot = attempt.pilot;
    menu.fact("Time", &clock(attempt.elapsed()), TEXT);
    let help = if pilot.autopilot.is_some() {
        Some("autopilot".to_owned())
    } else {
        pilot.speed.map(|speed| format!("{speed}% speed"))
    };
    if !play.session.mission.allowed().scores {
        return;
    }
    if let Some(help) = help {
        return menu.fact("Flown with help", &help, FAINT);
    }
    if pilot.assist {
        menu.fact("Flown with help", "assist mode", FAINT);
    }
    match *old_best {
        Some(best) if best <= attempt.elapsed() => menu.fact("Your best", &clock(best), TEXT),
        Some(best) => menu.fact("New best! It was", &clock(best), GOLD),
        None => {}
    }
}
