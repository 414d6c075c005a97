//! The top of the result screen: the people rescued, the medals, and the moves against par.

use bevy_egui::egui::{self, Align2, Color32, pos2, vec2};
use rescue_levels::level::ObjectKind;
use rescue_levels::level::picture::art::Sheet;
use rescue_levels::level::puzzle_graph::PlanId;

use super::ModeResult;
use super::medals::{Award, Prize};
use crate::game::profile::Record;
use crate::game::session::Summary;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, DANGER, FAINT, GOLD, HEADING, TEXT, counted};
use crate::game::ui::play::Play;

/// The width of a move's icon.
const ICON: f32 = 26.0;
/// With less height than this, the medals are small.
const ROOMY: f32 = 300.0;
/// Medals arrive one after another, this many seconds apart.
const BEAT: f32 = 0.25;

pub struct Reward<'a, 'w, 's> {
    pub pen: &'a Pen,
    pub play: &'a Play<'w, 's>,
    pub summary: &'a Summary,
    pub record: Option<&'a Record>,
    pub mode: &'a ModeResult,
    /// The seconds since the screen opened.
    pub seconds: f32,
}

impl Reward<'_, '_, '_> {
    /// Draws it at the top of `room`, and returns where it ends.
    pub fn draw(&self, room: egui::Rect) -> f32 {
        let pen = self.pen;
        let session = &self.play.session;
        let heading = pen.write(
            room.left_top() + vec2(4.0, 2.0),
            Align2::LEFT_TOP,
            "All rescued!",
            HEADING,
            GOLD,
            f32::INFINITY,
        );
        let people = session.level().all(ObjectKind::Person).count();
        let pitch = ((room.right() - heading.right() - 24.0) / people as f32).min(22.0);
        for place in 0..people {
            let hop = (7.0 * self.seconds + place as f32).sin().max(0.0);
            let at = heading.right_center() + vec2(20.0 + pitch * place as f32, 1.0 - 4.0 * hop);
            pen.stamp(Sheet::Person.cel(4 + usize::from(hop > 0.0)), at, 2.0, 0.0, Color32::WHITE);
        }
        let Some(graph) = session.graph().filter(|_| session.mission.allowed().scores) else {
            return heading.bottom();
        };
        let prizes = self.prizes(graph.par(), graph.plan_count());
        let scale = if room.height() < ROOMY { 1.0 } else { 2.0 };
        let medal_height = scale * Award::Gold.medal().rect().size.height as f32;
        let width = room.width() / prizes.len() as f32;
        let mut bottom = heading.bottom();
        for (place, Prize { award, name, needs }) in prizes.iter().enumerate() {
            let top =
                pos2(room.left() + width * (place as f32 + 0.5), heading.bottom() + 2.0 * scale);
            let arrival = (self.seconds / BEAT - place as f32).clamp(0.0, 1.0);
            let middle = top + vec2(0.0, medal_height / 2.0);
            let tint = Color32::WHITE.gamma_multiply(arrival);
            pen.stamp(award.medal(), middle, scale + 1.0 - arrival, 0.0, tint);
            let shade = if *award == Award::NotWon { FAINT } else { TEXT };
            let under = top + vec2(0.0, medal_height + 1.0);
            let mut words = pen.write(under, Align2::CENTER_TOP, name, BODY, shade, width);
            if let Some(needs) = needs {
                words =
                    pen.write(words.center_bottom(), Align2::CENTER_TOP, needs, BODY, FAINT, width);
            }
            bottom = bottom.max(words.bottom());
        }
        self.draw_moves(room.with_min_y(bottom + 3.0 * scale), graph.par())
    }

    fn prizes(&self, depth: u32, plans: u32) -> Vec<Prize> {
        let mut prizes = Vec::from_iter(self.mode.prize.clone());
        let listed = plans.min(PlanId::LISTED as u32);
        let words = [
            ("Fewest moves", format!("finish in {depth}")),
            (
                if listed < plans { "Five plans" } else { "Every plan" },
                format!("find {}", counted(listed, "plan")),
            ),
        ];
        for (award, (name, needs)) in
            Award::for_puzzle(self.record, depth, plans).into_iter().zip(words)
        {
            prizes.push(Prize {
                award,
                name: name.to_owned(),
                needs: (award == Award::NotWon).then_some(needs),
            });
        }
        prizes
    }

    /// A gold line runs under each move that was on a shortest way, and a red one under each that cost something.
    fn draw_moves(&self, room: egui::Rect, par: u32) -> f32 {
        let pen = self.pen;
        let Summary { moves, way, .. } = self.summary;
        let whose = if self.mode.score.is_empty() { "" } else { "This flight: " };
        let words = format!("{whose}{} (par {par})", counted(*moves, "move"));
        let line = pen.text(
            room.center_top(),
            Align2::CENTER_TOP,
            &words,
            if *moves <= par { GOLD } else { TEXT },
        );
        let fitting = (room.width() / ICON) as usize;
        let places = way.len().min(fitting);
        for (index, step) in way.iter().enumerate().take(places) {
            let at = line.center_bottom()
                + vec2(ICON * (index as f32 + 0.5 - places as f32 / 2.0), 14.0);
            if index + 1 == places && places < way.len() {
                pen.text(at, Align2::CENTER_CENTER, &format!("+{}", way.len() - index), TEXT);
            } else {
                pen.deed(step.deed, at, Color32::WHITE);
            }
            let bar = egui::Rect::from_center_size(at + vec2(0.0, 13.5), vec2(ICON - 2.0, 2.0));
            let is_best = self.play.session.graph().is_some_and(|graph| graph.is_best(*step));
            pen.painter.rect_filled(bar, 0.0, if is_best { GOLD } else { DANGER });
        }
        line.bottom() + 30.0
    }
}
