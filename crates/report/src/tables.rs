//! The report's CSV files. `codebook.txt` explains their columns.

use itertools::Itertools;
use rescue_levels::graph::RoomId;
use rescue_levels::level::ObjectId;
use rescue_levels::level::puzzle_graph::PlanId;
use rescue_study::protocol::{Figure, Measure};
use rescue_study::run::{Cohort, Game, Run};
use rescue_study::{Cause, EventKind, LevelId, Outcome, Platform, QuitReason, Skill, Tick};
use serde::Serialize;

use super::measures::value_of;
use super::survey::condition_of;
use super::{Analysis, Section};
use crate::metrics::{Route, Tally};
use crate::table::{Cell, Text, csv};

pub(super) const WHO: &str = "participant,level,cohort";
const THINKING: &str = "thinking_seconds,moves_tried,hints_used";
const SUMS: &str = "seconds,deaths,restarts,damage,kills,rescues,frustration,performance";

#[derive(Serialize)]
pub(super) struct Who<'a> {
    participant: Text<'a>,
    level: Text<'a>,
    cohort: Cohort,
}

#[derive(Serialize)]
struct Sums {
    seconds: f64,
    deaths: u32,
    restarts: u32,
    damage: u32,
    kills: u32,
    rescues: u32,
    frustration: i64,
    performance: i64,
}

pub(super) fn rounded(value: impl Into<f64>) -> f64 {
    (value.into() * 1000.0).round() / 1000.0
}

impl From<Tally> for Sums {
    fn from(tally: Tally) -> Self {
        let Tally { seconds, deaths, restarts, damage, kills, rescues, .. } = tally;
        Self {
            seconds: rounded(seconds),
            deaths,
            restarts,
            damage,
            kills,
            rescues,
            frustration: tally.frustration(),
            performance: tally.performance(),
        }
    }
}

#[derive(Serialize)]
struct AttemptRow<'a> {
    attempt: usize,
    who: Who<'a>,
    level_id: Option<LevelId>,
    simulated: bool,
    autopilot: Option<Skill>,
    hints: bool,
    assist: bool,
    started: Option<u64>,
    outcome: Option<Outcome>,
    completed: Option<bool>,
    sums: Sums,
    solution: Option<String>,
    file: Text<'a>,
    game: Game,
    presses: u32,
    fewest_presses: Option<u32>,
    plan: Option<usize>,
    from_checkpoint: bool,
    platform: Option<Platform>,
    devices: String,
    condition: Option<Text<'a>>,
    position: Option<usize>,
    practice: bool,
    quit_reason: Option<QuitReason>,
    moves: Option<u32>,
    fewest_moves: Option<u32>,
    thinking: ThinkingCells,
    own_plan: bool,
    collapse_seconds: Option<f64>,
    expedition_cave: Option<u32>,
    hit_points: Option<u8>,
    speed: u8,
    looking_seconds: Option<f64>,
    plan_complete: Option<bool>,
}

#[derive(Serialize)]
struct ThinkingCells {
    seconds: Option<f64>,
    moves_tried: Option<u32>,
    hints_used: Option<u32>,
}

impl From<Tally> for ThinkingCells {
    fn from(Tally { thinking, .. }: Tally) -> Self {
        Self {
            seconds: thinking.map(|sums| rounded(sums.seconds)),
            moves_tried: thinking.map(|sums| sums.moves_tried),
            hints_used: thinking.map(|sums| sums.hints_used),
        }
    }
}

#[derive(Serialize)]
struct ThoughtRow {
    attempt: usize,
    tick: Tick,
    seconds: f64,
    kind: Option<String>,
    object: Option<u64>,
}

#[derive(Serialize)]
struct LevelRow<'a> {
    level: Text<'a>,
    level_id: Option<LevelId>,
    figures: [Option<String>; Figure::ALL.len()],
}

#[derive(Serialize)]
struct EventRow<'a> {
    attempt: usize,
    who: Who<'a>,
    tick: Tick,
    seconds: f64,
    kind: &'static str,
    x: i32,
    y: i32,
    details: Details,
    game: Game,
}

#[derive(Default, Serialize)]
struct Details {
    cause: Option<Cause>,
    object: Option<ObjectId>,
    color: Option<String>,
    room: Option<RoomId>,
}

#[derive(Serialize)]
struct PathRow {
    attempt: usize,
    tick: u32,
    x: i32,
    y: i32,
}

#[derive(Serialize)]
struct ScoreRow<'a> {
    who: Who<'a>,
    attempts: u32,
    completed: bool,
    sums: Sums,
    game: Game,
    condition: Option<Text<'a>>,
    position: usize,
    autopilot: Option<Skill>,
    net_performance: i64,
    wasted_presses: Option<u32>,
    censored: bool,
    wasted_moves: Option<u32>,
    thinking: ThinkingCells,
    best_move_share: Option<f64>,
    first_wrong_move: Option<u32>,
    first_move_seconds: Option<f64>,
    plan_complete: Option<bool>,
    looking_seconds: Option<f64>,
    total_seconds: f64,
    counted_seconds: f64,
    counted_total_seconds: f64,
}

#[derive(Serialize)]
struct AnswerRow<'a> {
    participant: Text<'a>,
    study: Text<'a>,
    question: Text<'a>,
    answer: Cell<'a>,
    choice: Option<usize>,
    asked: &'static str,
    condition: Option<Text<'a>>,
    position: Option<usize>,
}

impl From<EventKind> for Details {
    fn from(kind: EventKind) -> Self {
        use EventKind::*;
        match kind {
            Damage { cause } | Death { cause } => Self { cause: Some(cause), ..Self::default() },
            Press { object, color } | Take { object, color } | Put { object, color } => {
                Self { object: Some(object), color: Some(color.to_string()), ..Self::default() }
            }
            Rescue { object }
            | Kill { object }
            | Heart { object }
            | Refuel { object }
            | Draft { object } => Self { object: Some(object), ..Self::default() },
            EnterRoom { room } => Self { room: Some(room), ..Self::default() },
            Restart | EarlyExit { .. } | Complete | Collapse { .. } => Self::default(),
        }
    }
}

impl Analysis<'_> {
    pub(super) fn who<'a>(&'a self, run: &'a Run) -> Who<'a> {
        Who {
            participant: Text(&run.participant.0),
            level: Text(&self.dataset.logged_level(run.logged_level).name),
            cohort: run.cohort(),
        }
    }

    pub(super) fn attempts(&self) -> Vec<u8> {
        let rows = (1..).zip(&self.dataset.runs).map(|(attempt, run)| AttemptRow {
            attempt,
            who: self.who(run),
            level_id: self
                .dataset
                .logged_level(run.logged_level)
                .known
                .as_ref()
                .map(|known| known.id),
            simulated: run.pilot.simulated,
            autopilot: run.pilot.autopilot,
            hints: run.pilot.hints,
            assist: run.pilot.assist,
            started: run.started,
            outcome: run.outcome,
            completed: run.outcome.map(|_| run.is_completed()),
            sums: Tally::of([run]).into(),
            solution: self.route(run).map(|route| match route {
                Route::Solution(index) => (index + 1).to_string(),
                Route::Unmatched => "unmatched".to_owned(),
            }),
            file: Text(run.source.to_str().unwrap_or_default()),
            game: run.game,
            presses: self.approach(run).presses,
            fewest_presses: self.plans[run.logged_level.0]
                .as_ref()
                .and_then(|plans| plans.fewest_presses()),
            plan: self.approach(run).plan.map(PlanId::number),
            from_checkpoint: run.earlier.is_some(),
            platform: run.platform,
            devices: run.devices.iter().join(" "),
            condition: run.visit.condition.as_deref().map(Text),
            position: Some(run.visit.position).filter(|_| !run.visit.practice),
            practice: run.visit.practice,
            quit_reason: run.quit_reason,
            moves: self.approach(run).moves,
            fewest_moves: self.plans[run.logged_level.0].as_ref().map(|plans| plans.par()),
            thinking: Tally::of([run]).into(),
            own_plan: run.pilot.own_plan,
            collapse_seconds: run.events.iter().find_map(|event| match event.kind {
                EventKind::Collapse { allowed } => Some(rounded(allowed.seconds())),
                _ => None,
            }),
            expedition_cave: run.stakes.expedition_cave,
            hit_points: run.stakes.hit_points,
            speed: run.pilot.speed.unwrap_or(100),
            looking_seconds: run
                .thinking
                .as_ref()
                .map(|thinking| rounded(thinking.looking_seconds(run.ticks))),
            plan_complete: run.had_whole_plan,
        });
        csv(
            &format!(
                "attempt,{WHO},level_id,simulated,autopilot,hints,assist,started,outcome,completed,{SUMS},solution,file,game,presses,fewest_presses,plan,from_checkpoint,platform,devices,condition,position,practice,quit_reason,moves,fewest_moves,{THINKING},own_plan,collapse_seconds,expedition_cave,hit_points,speed,looking_seconds,plan_complete"
            ),
            rows,
        )
    }

    pub(super) fn events(&self) -> Vec<u8> {
        let rows = (1..).zip(&self.dataset.runs).flat_map(|(attempt, run)| {
            run.events.iter().map(move |event| EventRow {
                attempt,
                who: self.who(run),
                tick: event.tick,
                seconds: rounded(event.tick.seconds()),
                kind: event.kind.name(),
                x: event.at.x,
                y: event.at.y,
                details: event.kind.into(),
                game: run.game,
            })
        });
        csv(&format!("attempt,{WHO},tick,seconds,kind,x,y,cause,object,color,room,game"), rows)
    }

    pub(super) fn thoughts(&self) -> Vec<u8> {
        let rows = (1..).zip(&self.dataset.runs).flat_map(|(attempt, run)| {
            run.thinking.iter().flat_map(|thinking| &thinking.events).map(move |thought| {
                let fields = serde_json::json!(thought.kind);
                ThoughtRow {
                    attempt,
                    tick: thought.tick,
                    seconds: f64::from(thought.milliseconds) / 1000.0,
                    kind: fields["kind"].as_str().map(str::to_owned),
                    object: fields["object"].as_u64(),
                }
            })
        });
        csv("attempt,tick,seconds,kind,object", rows)
    }

    pub(super) fn levels(&self) -> Vec<u8> {
        let rows = self.dataset.logged_levels.iter().zip(&self.figures).map(|(logged, figures)| {
            LevelRow {
                level: Text(&logged.name),
                level_id: logged.known.as_ref().map(|known| known.id),
                figures: Figure::ALL.map(|figure| figures.0.get(&figure).map(f64::to_string)),
            }
        });
        csv("level,level_id,depth,plans,forks,people,enemies,resistance,luck,route_length", rows)
    }

    pub(super) fn paths(&self) -> Vec<u8> {
        let rows = (1..).zip(&self.dataset.runs).flat_map(|(attempt, run)| {
            (0..).zip(&run.path.points).map(move |(index, at)| PathRow {
                attempt,
                tick: (index * run.path.step).min(run.ticks.0),
                x: at.x,
                y: at.y,
            })
        });
        csv("attempt,tick,x,y", rows)
    }

    pub(super) fn scores(&self, sections: &[Section]) -> Vec<u8> {
        let rows = sections.iter().flat_map(|section| {
            section.scores.iter().map(move |score| {
                let graph = self.plans[score.logged_level.0].as_ref();
                let count =
                    |measure: Measure| value_of(measure, score, graph).map(|value| value as u32);
                ScoreRow {
                    who: Who {
                        participant: Text(&score.participant.0),
                        level: Text(&self.dataset.logged_level(score.logged_level).name),
                        cohort: section.cohort,
                    },
                    attempts: score.tally.attempts,
                    completed: score.tally.completions > 0,
                    sums: score.tally.into(),
                    game: section.cohort.game(),
                    condition: score.visit.condition.as_deref().map(Text),
                    position: score.visit.position,
                    autopilot: section.cohort.skill(),
                    net_performance: score.net_performance(),
                    wasted_presses: count(Measure::WastedPresses),
                    censored: !score.is_finished,
                    wasted_moves: count(Measure::WastedMoves),
                    thinking: score.tally.into(),
                    best_move_share: score.best_move_share().map(rounded),
                    first_wrong_move: count(Measure::FirstWrongMove),
                    first_move_seconds: score
                        .counted
                        .first_move
                        .map(|first| rounded(first.seconds())),
                    plan_complete: score.plan_complete(),
                    looking_seconds: score.tally.thinking.map(|sums| rounded(sums.looking_seconds)),
                    total_seconds: rounded(score.spent.total),
                    counted_seconds: rounded(score.counted.flight),
                    counted_total_seconds: rounded(score.counted.total),
                }
            })
        });
        csv(
            &format!(
                "{WHO},attempts,completed,{SUMS},game,condition,position,autopilot,net_performance,wasted_presses,censored,wasted_moves,{THINKING},best_move_share,first_wrong_move,first_move_seconds,plan_complete,looking_seconds,total_seconds,counted_seconds,counted_total_seconds"
            ),
            rows,
        )
    }

    pub(super) fn answers(&self) -> Vec<u8> {
        let rows = self.dataset.studies.iter().flat_map(|(participant, study)| {
            study.answers.iter().map(move |answer| AnswerRow {
                participant: Text(&participant.0),
                study: Text(&study.title),
                question: Text(&answer.question),
                answer: Cell::of(&answer.answer),
                choice: answer.choice_index().map(|index| index + 1),
                asked: answer.asked.name(),
                condition: condition_of(answer, study).map(Text),
                position: answer.asked.visit().map(|visit| visit.position),
            })
        });
        csv("participant,study,question,answer,choice,asked,condition,position", rows)
    }
}
