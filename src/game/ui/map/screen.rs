//! The screen that has the map, the plan and the overlays on it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2};
use rescue_levels::level::ObjectId;

use super::buttons::Command;
use super::callouts::Callouts;
use super::chart::Chart;
use super::ground::Ground;
use super::legend;
use super::panel::Parts;
use super::planning::Planning;
use super::status::Line;
use super::zoom::Zoom;
use crate::game::session::{LevelFacts, Order, cost_of_answer};
use crate::game::states::{Phase, Submenu};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::legend::draw_legend;
use crate::game::ui::drawing::pen::{Pen, Pens};
use crate::game::ui::drawing::theme::TEXT;
use crate::game::ui::notices::Board;
use crate::game::ui::overlays::Overlays;
use crate::game::ui::overlays::heat::Heat;
use crate::game::ui::overlays::sketch;
use crate::game::ui::play::Play;
use crate::game::ui::tips::Tips;

pub fn plugin(app: &mut App) {
    app.init_resource::<Viewpoint>()
        .add_systems(Update, show_whole_cave.run_if(resource_exists_and_changed::<LevelFacts>))
        .add_screen(Submenu::Map, show);
}

/// How the player looks at the map.
#[derive(Resource, Default)]
struct Viewpoint {
    zoom: Zoom,
    /// The object that the view has last moved to.
    followed: Option<ObjectId>,
    has_legend: bool,
}

fn show_whole_cave(mut viewpoint: ResMut<Viewpoint>) {
    viewpoint.zoom = Zoom::default();
}

/// What the map shows besides the cave and the plan.
#[derive(SystemParam)]
struct Extras<'w> {
    overlays: Res<'w, Overlays>,
    heat: Res<'w, Heat>,
    tips: Tips<'w>,
    notices: Res<'w, Board>,
}

fn show(
    mut pens: Pens,
    mut ground: ResMut<Ground>,
    mut viewpoint: ResMut<Viewpoint>,
    mut planning: Planning,
    mut extras: Extras,
    mut orders: MessageWriter<Order>,
    play: Play,
) -> Result {
    let pen = pens.screen()?;
    let sim = &play.sim();
    pen.painter.rect_filled(pen.screen(), 0.0, Ground::darkness(play.session.level().theme()));
    if !play.session.allowance.has_map_time() {
        return Ok(());
    }
    let parts = Parts::of(&pen);
    let room = extras.draw_legends(&pen, parts.map, &play, viewpoint.has_legend);
    let mut chart = Chart::new(&pen, room, viewpoint.zoom, &play);
    chart.is_whole = extras.overlays.shows_plan() || extras.heat.is_on();
    planning.work(&chart, sim);
    viewpoint.steer(&chart, &mut planning);

    ground.draw(&chart, sim, planning.light());
    extras.heat.paint(&chart.pen, &play.session, &|point| chart.locate(point), None);
    chart.draw_scenery(sim, planning.hints.on_map.as_ref().map_or("", |hint| &hint.text));
    chart.draw_pieces(sim, planning.planned());
    let taken = planning.draw_moves(&chart, chart.areas_of_pieces(sim));
    // The overlay is drawn after the pieces, so that none of them covers a room's name.
    let locate = |point: Vec2| chart.locate(point);
    extras.overlays.draw_plan(&chart.pen, sim, &play.facts, &locate, taken.clone());
    let mut callouts = Callouts::new(&chart, taken);
    planning.label_moves(&chart, &mut callouts);
    let mut messages: Vec<Line> =
        extras.notices.0.iter().map(|notice| Line::new(&notice.text, notice.color)).collect();
    messages.extend(planning.hint(cost_of_answer(&play.session, extras.tips.notebook())));
    messages.extend(extras.teach(&chart, &planning, &mut callouts));

    let by_key = planning.view_keys.toggles_legend.then_some(Command::Legend);
    match planning.show_panel(&pen, &parts, &play, messages).or(by_key) {
        Some(Command::Legend) => viewpoint.has_legend ^= true,
        Some(Command::FlyPlan) => _ = orders.write(Order::FlyPlan),
        Some(Command::Edit(edit)) => _ = planning.edits.write(edit),
        Some(Command::Hint) => _ = orders.write(Order::MapHint),
        Some(Command::Close) if play.session.mission.allowed().steering => planning.pages.back(),
        Some(Command::Close) => planning.pages.open(Phase::Paused),
        None => {}
    }
    Ok(())
}

impl Viewpoint {
    /// The view follows a new hint, and the ring that the keys choose.
    fn steer(&mut self, chart: &Chart, planning: &mut Planning) {
        let hint = planning.hints.on_map.as_ref();
        let new_hint = hint.filter(|hint| hint.basis == planning.planner.basis);
        let hinted = new_hint.and_then(|hint| hint.marks.first().copied());
        let focus = hinted.or(planning.cursor.chosen);
        let place = focus.map_or(chart.room().center(), |object| chart.place_of(object));
        let has_changed = std::mem::replace(&mut self.followed, focus) != focus;
        if has_changed && (hinted.is_some() || !planning.is_by_touch()) {
            self.zoom.bring_in(place, chart.room());
            // Space then makes the move, if it is open.
            planning.cursor.chosen = focus;
        }
        let fitted = chart.cave.size() / self.zoom.factor;
        self.zoom.steer(chart.pen.painter.ctx(), chart.room(), fitted, place, &planning.view_keys);
    }
}

impl Extras<'_> {
    /// Stacks the legends at the foot of `room`, and returns the space that is left.
    fn draw_legends(
        &self,
        pen: &Pen,
        mut room: egui::Rect,
        play: &Play,
        has_own: bool,
    ) -> egui::Rect {
        if has_own {
            room.max.y = draw_legend(pen, room.shrink(2.0), &legend::keys(play.session.level()));
        }
        if self.heat.is_on() {
            room.max.y =
                self.heat.draw_legend(pen, &play.session, room.shrink(2.0), Align2::CENTER_BOTTOM);
        }
        if let Some(puzzle) = play.session.puzzle().filter(|_| self.overlays.graph) {
            room.max.y = draw_legend(pen, room.shrink(2.0), sketch::keys(&puzzle.plan));
        }
        room
    }

    /// Shows the next tip beside its thing. Returns it if there is no room for it there.
    fn teach(
        &mut self,
        chart: &Chart,
        planning: &Planning,
        callouts: &mut Callouts,
    ) -> Option<Line> {
        let tip = self.tips.on_map(&planning.session, &planning.planner.basis)?;
        let example = planning.example_of(tip.topic, chart);
        let is_shown = example.is_some_and(|id| callouts.add(chart.place_of(id), &tip.text, TEXT));
        (!is_shown).then(|| Line::new(tip.text, TEXT))
    }
}
