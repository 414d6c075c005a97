//! Words and arrows that stand in the cave: a level's own texts, the hint, and who is still waiting.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, vec2};
use rescue_levels::graph::Lock;
use rescue_levels::level::measures::HELICOPTER;
use rescue_levels::level::picture::art::Sheet;
use rescue_levels::level::puzzle_graph::Deed;
use rescue_levels::level::{ObjectId, ObjectKind};
use rescue_study::Device;

use crate::game::input::{Action, KeyLabels, LastDevice};
use crate::game::pilot::Goal;
use crate::game::session::{Hint, Hints};
use crate::game::sim::{Hull, Snapshot};
use crate::game::states::Page;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::{Pen, Pens, inside};
use crate::game::ui::drawing::theme::{BODY, GOLD, TEXT, color};
use crate::game::ui::play::Play;
use crate::game::view::{DrawnAt, FollowCamera};

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Signs, show);
}

/// A level's text is fully visible within the first distance of the hull, and has faded away at the second.
const READING: std::ops::Range<f32> = 120.0..170.0;

pub fn show(
    mut pens: Pens,
    play: Play,
    page: Res<State<Page>>,
    camera: Single<&FollowCamera>,
    hull: Single<&DrawnAt, With<Hull>>,
    keys: KeyLabels,
    device: Res<LastDevice>,
    hints: Res<Hints>,
) -> Result {
    if !matches!(**page, Page::FLYING | Page::Replay) {
        return Ok(());
    }
    let pen = pens.screen()?;
    let sim = &play.sim();
    let session = &play.session;
    let locate = |point: Vec2| pen.locate(&camera, point + camera.nearest_shift(point));
    let hull = hull.0;
    for hint in session.level().hints() {
        let strength = (READING.end - sim.frame().distance(hull, hint.at.point()))
            / (READING.end - READING.start);
        if strength > 0.0 {
            let text =
                spelled_out(&hint.text, |action| keys.on(device.kind(), action), device.kind());
            let size = pen.painter.layout_no_wrap(text.clone(), BODY, TEXT).size();
            let helicopter = egui::Rect::from_two_pos(
                locate(hull - HELICOPTER.vector() * 0.75),
                locate(hull + HELICOPTER.vector() * 0.75),
            );
            pen.write(
                clear_of(helicopter, Align2::CENTER_TOP.anchor_size(locate(hint.at.point()), size))
                    .center_top(),
                Align2::CENTER_TOP,
                &text,
                BODY,
                TEXT.gamma_multiply(strength.min(1.0)),
                f32::INFINITY,
            );
        }
    }
    if sim.outcome.is_some() {
        return Ok(());
    }

    for at in session.level().exit_signs().into_iter().map(locate) {
        pen.text(
            at,
            Align2::CENTER_CENTER,
            "EXIT",
            if sim.people.is_empty() { GOLD } else { TEXT },
        );
    }
    let caption = |text: &str, color: Color32| {
        let at = pen.screen().center_bottom() - vec2(0.0, 22.0);
        pen.message(at, Align2::CENTER_BOTTOM, text, color);
    };
    let is_at_exit =
        sim.touching.iter().any(|&id| session.level().object(id).kind == ObjectKind::Exit);
    if play.has_left_early() {
        for person in &sim.people {
            point_from_edge(&pen, locate(hull), locate(person.at));
        }
    }
    if is_at_exit {
        caption(&still_waiting(sim), GOLD);
    } else if hints.shown == Hint::Move && hints.navigator.goal().is_some() {
        let ids = hints.navigator.next_stops(sim);
        let stops: Vec<ObjectKind> =
            ids.iter().map(|&id| session.level().object(id).kind).collect();
        let again = match device.kind() {
            Device::Keyboard | Device::Gamepad => keys.on(device.kind(), Action::Hint),
            Device::Touch => "Hint".to_owned(),
        };
        let deed = stops.last().and_then(|&kind| Deed::of(kind, sim.switches.cell()));
        let place =
            ids.last().filter(|_| deed.is_some()).map(|&id| play.facts.place_of(id, sim.course));
        caption(
            &format!(
                "{}{}. {again} again shows the way.",
                next_move(&stops, deed),
                place.unwrap_or_default()
            ),
            shade_of(deed),
        );
    } else if let (Some(Goal::Object(id)), Some(ahead)) =
        (hints.navigator.goal(), hints.navigator.pointer(sim))
    {
        let way = sim.frame().delta(hull, ahead).normalize_or(Vec2::Y);
        let color = shade_of(Deed::of(session.level().object(id).kind, sim.switches.cell()));
        pen.stamp(Sheet::Arrow.cel(0), locate(hull + way * 30.0), 1.5, way.to_angle(), color);
        caption(&advice(sim, id), color);
    } else if sim.people.is_empty() {
        let key = sim
            .course
            .knowledge()
            .exit_color
            .filter(|&color| !sim.switches.opens(Lock::OpenedBy(color)));
        caption(
            &key.map_or("Everyone is aboard. Fly to the exit!".to_owned(), |color| {
                format!("Everyone is aboard. The exit needs {color}.")
            }),
            GOLD,
        );
    }
    Ok(())
}

/// `text`, moved up or down until it is off the helicopter. It slides aside as the helicopter comes near.
fn clear_of(helicopter: egui::Rect, text: egui::Rect) -> egui::Rect {
    const APPROACH: f32 = 24.0;
    let gap = (helicopter.center() - text.center()).abs() - (helicopter.size() + text.size()) / 2.0;
    let away = if text.center().y <= helicopter.center().y { -1.0 } else { 1.0 };
    text.translate(vec2(0.0, away * (-gap.y).max(0.0) * (1.0 - gap.x / APPROACH).clamp(0.0, 1.0)))
}

/// A level's text with the player's own keys in it.
fn spelled_out(text: &str, key_for: impl Fn(Action) -> String, device: Device) -> String {
    let keys = [Action::Up, Action::Left, Action::Down, Action::Right].map(&key_for).join(" ");
    let keys = if keys == "Up Left Down Right" { "the arrow keys" } else { &keys };
    let (movement, fire) = match device {
        Device::Keyboard => (keys, key_for(Action::Fire)),
        Device::Gamepad => ("the left stick", key_for(Action::Fire)),
        Device::Touch => ("a finger dragged anywhere", "Fire".to_owned()),
    };
    let text = text
        .replace("MOVEMENT_CONTROLLS", &format!("Fly with {movement}"))
        .replace("SHOOT_BUTTON", &fire);
    text.replace('|', "\n").replace('➜', ">")
}

fn shade_of(deed: Option<Deed>) -> Color32 {
    deed.map_or(TEXT, |deed| color(deed.tint()))
}

fn next_move(stops: &[ObjectKind], deed: Option<Deed>) -> String {
    match deed {
        Some(deed) if stops.contains(&ObjectKind::Person) => {
            format!("Hint: rescue who is in reach, then {deed}")
        }
        Some(deed) => format!("Hint: next, {deed}"),
        None => "Hint: no more moves are needed".to_owned(),
    }
}

fn advice(sim: &Snapshot, id: ObjectId) -> String {
    match sim.course.level.object(id).kind {
        ObjectKind::Button { color } => format!("Hint: press a {color} button"),
        kind if let Some(deed) = Deed::of(kind, sim.switches.cell()) => format!("Hint: {deed}"),
        ObjectKind::Person => "Hint: someone is waiting this way".to_owned(),
        ObjectKind::FuelPad => "Hint: fill up at the pad".to_owned(),
        _ => "Hint: fly to the exit".to_owned(),
    }
}

fn still_waiting(sim: &Snapshot) -> String {
    const POINTS: [&str; 8] = [
        "right",
        "below right",
        "below",
        "below left",
        "left",
        "above left",
        "above",
        "above right",
    ];
    let point = |at: Vec2| {
        let eighths = sim.frame().delta(sim.hull.at, at).to_angle() / std::f32::consts::FRAC_PI_4;
        POINTS[(eighths.round() as i32).rem_euclid(8) as usize]
    };
    let mut ways: Vec<&str> = sim.people.iter().map(|person| point(person.at)).collect();
    ways.sort_unstable();
    ways.dedup();
    let who = if sim.people.len() == 1 {
        "1 person is".to_owned()
    } else {
        format!("{} people are", sim.people.len())
    };
    format!("{who} still waiting: {}.\nFollow the arrows, or look at the map.", ways.join(", "))
}

/// Marks a person who is off the screen, at its edge.
fn point_from_edge(pen: &Pen, from: Pos2, to: Pos2) {
    if !pen.screen().contains(to) {
        let at = inside(pen.screen(), vec2(24.0, 50.0), to);
        let way = (to - from).normalized();
        pen.sprite(Sheet::Person.cel(4), at);
        pen.stamp(Sheet::Arrow.cel(0), at + way * 13.0, 1.0, way.angle(), GOLD);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Flight;
    use crate::game::input::{Changes, KeyName};

    #[test]
    fn a_levels_text_names_the_players_own_keys() {
        let mut bindings = Changes::default();
        let spelled = |bindings: &Changes<KeyName>| {
            let text = "MOVEMENT_CONTROLLS|SHOOT_BUTTON shoots";
            spelled_out(text, |action| bindings.first_key(action, &default()), Device::Keyboard)
        };
        assert_eq!(spelled(&bindings), "Fly with the arrow keys\nSpace shoots");
        bindings.bind(Action::Up, (&KeyCode::KeyI).into()).unwrap();
        bindings.bind(Action::Fire, (&KeyCode::KeyK).into()).unwrap();
        assert_eq!(spelled(&bindings), "Fly with I Left Down Right\nK shoots");
    }

    #[test]
    fn an_early_exit_says_how_many_wait_and_where() {
        let level =
            rescue_levels::level::sketch::level(&["...p...", ".......", "p..S...", "#######"]);
        let text = Flight::new(&level).inspect(still_waiting);
        assert!(text.starts_with("2 people are still waiting: above, left."), "{text}");
    }
}
