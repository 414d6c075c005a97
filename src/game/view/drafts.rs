//! Drafts: chevrons and streaks that stream through them, and reach out of both ends.

use bevy::prelude::*;
use rescue_levels::level::Wind;
use rescue_levels::level::measures::DRAFT_SPEED;
use rescue_levels::level::picture::art::{Sheet, Tint};
use rescue_levels::random::scramble;

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, PartOf};
use super::{Clock, DrawnAt, FollowCamera, ViewSystems};
use crate::game::sim::{CurrentCourse, LevelObject};

/// Pixels between chevrons, along the wind and across it.
const PITCH: Vec2 = Vec2::new(12.0, 16.0);
/// Chevrons move slowly enough to be read.
const CHEVRON_SPEED: f32 = 24.0;
/// How far the chevrons and the streaks reach out of each end, so that the wind shows before it is met.
const CHEVRON_REACH: f32 = 12.0;
const STREAK_REACH: f32 = 40.0;
/// Pixels of width for each streak.
const STREAK_PITCH: f32 = 3.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (dress.in_set(ViewSystems::Dress), stream.in_set(ViewSystems::Animate)),
    );
}

/// A sprite that runs along the wind again and again.
#[derive(Component)]
#[require(Look)]
struct Streamer {
    wind: Wind,
    /// The streamer's look before it is faded and moved.
    look: Look,
    aside: f32,
    /// The length of its run, and how far along that it is at first.
    run: f32,
    head_start: f32,
    speed: f32,
}

fn dress(
    mut commands: Commands,
    objects: Query<(Entity, &LevelObject), Added<LevelObject>>,
    course: Res<CurrentCourse>,
) {
    for (entity, object) in &objects {
        let Some(&wind) = course.winds.iter().find(|wind| wind.object == object.0) else {
            continue;
        };
        let area = wind.tiles.pixels();
        let ahead = wind.towards.vector();
        let [length, width] = [ahead, ahead.perp()].map(|axis| area.size.vector().dot(axis).abs());
        let mut owner = commands.entity(entity);
        owner.insert((
            DrawnAt(area.centre()),
            Lamp::new(13.0),
            Look::halo(width, tint(Tint::WIND).with_alpha(0.16)),
        ));
        let [rows, lines] = [(length + 2.0 * CHEVRON_REACH) / PITCH.x, width / PITCH.y]
            .map(|count| count.round().max(1.0));
        for (row, line) in itertools::iproduct!(0..rows as u32, 0..lines as u32) {
            owner.with_related::<PartOf>(Streamer {
                wind,
                look: Look::of(Sheet::Chevron.cel(0), Layer::Gate).colored(tint(Tint::WIND)),
                aside: (line as f32 + 0.5 - lines / 2.0) * PITCH.y,
                run: rows * PITCH.x,
                head_start: row as f32 * PITCH.x,
                speed: CHEVRON_SPEED,
            });
        }
        for line in 0..(width / STREAK_PITCH) as i32 {
            let share =
                |salt: u32| scramble(line, object.0.0 as i32, salt) as f32 / u32::MAX as f32;
            let streak = Look::area(Vec2::new(8.0 + 12.0 * share(0), 1.0), Layer::GateTrace);
            owner.with_related::<PartOf>(Streamer {
                wind,
                look: Look {
                    repeats: true,
                    ..streak.colored(Color::WHITE.with_alpha(0.2 + 0.3 * share(1)))
                },
                aside: (line as f32 + 0.5) * STREAK_PITCH - width / 2.0,
                run: length + 2.0 * STREAK_REACH,
                head_start: 500.0 * share(2),
                speed: DRAFT_SPEED * (1.0 + share(3)),
            });
        }
    }
}

fn stream(
    mut streamers: Query<(&Streamer, &mut Look)>,
    camera: Single<&FollowCamera>,
    clock: Res<Clock>,
) {
    for (&Streamer { wind, look, aside, run, head_start, speed }, mut shown) in &mut streamers {
        if camera.copies(wind.tiles.pixels().centre(), run.max(aside.abs())).next().is_none() {
            continue;
        }
        let ahead = wind.towards.vector();
        let along = (head_start + speed * clock.seconds) % run - run / 2.0;
        let fade = ((run / 2.0 - along.abs()) / CHEVRON_REACH).min(1.0);
        let color = look.color.with_alpha(look.color.alpha() * fade);
        shown.set_if_neq(
            look.at(ahead * along + ahead.perp() * aside).turned(ahead.to_angle()).colored(color),
        );
    }
}
