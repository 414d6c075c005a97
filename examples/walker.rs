//! A small top-down walking game on generated levels, with its own look and its own rules of movement.
//! Walk with the arrows. Step on a switch to open its doors, gather every gem, and leave by the blue door.

use bevy::math::bounding::{Aabb2d, IntersectsVolume};
use bevy::prelude::*;
use rescue_elite::generate::Request;
use rescue_elite::graph::{Color as Key, PuzzleTarget};
use rescue_elite::level::{Danger, ObjectKind, PlayerBox};
use rescue_elite::plugin::{
    Bounds, Breakable, Gate, GenerationCommand, GenerationPlugin, GenerationUpdate, LevelObject,
    LevelRoot, PlayerStart, Rock,
};

/// In pixels, and in pixels a second.
const WALKER: u32 = 14;
const SPEED: f32 = 150.0;
const FLOOR: Color = Color::srgb(0.87, 0.82, 0.68);
const HEDGE: Color = Color::srgb(0.16, 0.27, 0.2);

#[derive(Component)]
struct Walker;

#[derive(Component)]
struct Solid;

/// What walking onto a thing does.
#[derive(Component, Clone, Copy, PartialEq)]
enum Touch {
    Switch(Key),
    Gem,
    Bramble,
    Exit,
}

#[derive(Resource, Default)]
struct Quest {
    seed: u64,
    is_asked: bool,
    active: Option<Key>,
}

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, GenerationPlugin))
        .insert_resource(ClearColor(HEDGE))
        .init_resource::<Quest>()
        .add_systems(Startup, spawn_camera)
        .add_systems(
            Update,
            (
                ask.run_if(|quest: Res<Quest>| !quest.is_asked),
                receive,
                dress,
                swing_doors,
                walk,
                touch,
                follow,
            )
                .chain(),
        )
        .run()
}

fn spawn_camera(mut commands: Commands) {
    let projection = OrthographicProjection { scale: 0.6, ..OrthographicProjection::default_2d() };
    commands.spawn((Camera2d, Projection::from(projection), Msaa::Off));
}

fn ask(mut quest: ResMut<Quest>, mut requests: MessageWriter<GenerationCommand>) -> Result {
    *quest = Quest { seed: quest.seed + 1, is_asked: true, active: None };
    let mut request = Request::new(quest.seed, 6, 3)?.with_puzzle(PuzzleTarget::STANDARD)?;
    request.danger = Danger::None;
    requests
        .write(GenerationCommand::Generate(request.with_player(PlayerBox::new(WALKER, WALKER)?)));
    Ok(())
}

fn receive(mut updates: MessageReader<GenerationUpdate>, mut commands: Commands) {
    for update in updates.read() {
        if let GenerationUpdate::Ready { level, .. } = update {
            let size = Vec2::new(level.terrain().width() as f32, level.terrain().height() as f32)
                * rescue_elite::level::TILE as f32;
            commands.spawn((
                LevelRoot::new(level.clone()),
                Sprite::from_color(FLOOR, size),
                bevy::sprite::Anchor::TOP_LEFT,
            ));
        }
    }
}

fn tint(key: Key) -> Color {
    match key {
        Key::Blue => Color::srgb(0.15, 0.4, 0.9),
        Key::Red => Color::srgb(0.85, 0.2, 0.2),
        Key::Green => Color::srgb(0.2, 0.7, 0.3),
        Key::Yellow => Color::srgb(0.95, 0.7, 0.05),
    }
}

fn dress(parts: Query<EntityRef, Added<Bounds>>, mut commands: Commands) {
    for part in &parts {
        let Some(&bounds) = part.get::<Bounds>() else { continue };
        let mut entity = commands.entity(part.id());
        let at = Transform::from_translation(bounds.translation().extend(1.0));
        let block = |color: Color| (Sprite::from_color(color, bounds.size()), at);
        let token = |color: Color, side: f32| Sprite::from_color(color, Vec2::splat(side));
        if part.contains::<Rock>() {
            entity.insert((block(HEDGE), Solid));
        } else if part.contains::<Breakable>() {
            entity.insert((block(Color::srgb(0.5, 0.55, 0.25)), Touch::Bramble));
        } else if let Some(&Gate(key)) = part.get() {
            entity.insert(block(tint(key)));
        } else if part.contains::<PlayerStart>() {
            entity.insert((
                token(Color::BLACK, WALKER as f32),
                at.with_translation(at.translation + Vec3::Z),
                Walker,
            ));
        }
        // Platforms and fuel mean nothing on foot.
        match part.get::<LevelObject>().map(|object| object.kind) {
            Some(ObjectKind::Button { color }) => {
                entity.insert((token(tint(color), 20.0), at, Touch::Switch(color)))
            }
            Some(ObjectKind::Person) => entity.insert((
                token(Color::srgb(0.7, 0.2, 0.8), 10.0),
                at.with_rotation(Quat::from_rotation_z(std::f32::consts::FRAC_PI_4)),
                Touch::Gem,
            )),
            Some(ObjectKind::Exit) => entity.insert((block(Color::WHITE), Touch::Exit)),
            _ => continue,
        };
    }
}

fn swing_doors(
    quest: Res<Quest>,
    mut gates: Query<(Entity, &Gate, &mut Sprite)>,
    mut commands: Commands,
) {
    for (entity, gate, mut sprite) in &mut gates {
        let is_open = quest.active == Some(gate.0);
        sprite.color.set_alpha(if is_open { 0.2 } else { 1.0 });
        if is_open {
            commands.entity(entity).remove::<Solid>();
        } else {
            commands.entity(entity).insert(Solid);
        }
    }
}

fn meets(walker: Vec3, bounds: &Bounds) -> bool {
    // A little less than its box, so that it slides along a wall that it touches.
    let body = Aabb2d::new(walker.truncate(), Vec2::splat(WALKER as f32 / 2.0 - 0.1));
    body.intersects(&Aabb2d::new(bounds.translation(), bounds.size() / 2.0))
}

fn walk(
    mut walker: Single<&mut Transform, With<Walker>>,
    solids: Query<&Bounds, With<Solid>>,
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
) {
    let axis = |less: KeyCode, more: KeyCode| {
        f32::from(keys.pressed(more)) - f32::from(keys.pressed(less))
    };
    let way = Vec3::new(
        axis(KeyCode::ArrowLeft, KeyCode::ArrowRight),
        axis(KeyCode::ArrowDown, KeyCode::ArrowUp),
        0.0,
    );
    let step = way.normalize_or_zero() * SPEED * time.delta_secs().min(0.1);
    for along in [Vec3::X, Vec3::Y] {
        let next = walker.translation + step * along;
        if !solids.iter().any(|solid| meets(next, solid)) {
            walker.translation = next;
        }
    }
}

fn touch(
    walker: Single<(&Transform, &ChildOf), With<Walker>>,
    things: Query<(Entity, &Bounds, &Touch)>,
    mut quest: ResMut<Quest>,
    mut window: Single<&mut Window>,
    mut commands: Commands,
) {
    let (at, level) = *walker;
    let gems = things.iter().filter(|(.., touch)| **touch == Touch::Gem).count();
    window.title = format!("Garden {}: {gems} gems left", quest.seed);
    for (entity, _, &touch) in things.iter().filter(|(_, bounds, _)| meets(at.translation, bounds))
    {
        match touch {
            Touch::Switch(key) => quest.active = Some(key),
            Touch::Gem | Touch::Bramble => commands.entity(entity).despawn(),
            Touch::Exit if gems == 0 => {
                commands.entity(level.parent()).despawn();
                quest.is_asked = false;
            }
            Touch::Exit => {}
        }
    }
}

fn follow(
    walker: Single<&Transform, With<Walker>>,
    mut camera: Single<&mut Transform, (With<Camera2d>, Without<Walker>)>,
) {
    camera.translation = walker.translation;
}
