//! A small top-down walking game on generated levels, with its own look and its own rules of movement.
//! Walk with the arrows, gather every gem, and leave by the blue door. H marks the next move. The plugin keeps the
//! rules of the puzzle: this game only reports what is touched, and draws which gates are open.

use bevy::math::bounding::{Aabb2d, IntersectsVolume};
use bevy::prelude::*;
use rescue_elite::generate::Request;
use rescue_elite::graph::Color as Key;
use rescue_elite::level::{Danger, NodeId, ObjectId, ObjectKind, Pixel, PlayerBox, PuzzleGraph};
use rescue_elite::plugin::{
    Bounds, Breakable, Draft, Gate, GenerationCommand, GenerationPlugin, GenerationUpdate,
    HoldsCell, LevelObject, LevelRoot, LevelSwitches, Open, PlayerStart, Rock, Socket, Touched,
};

/// The walker's size in pixels.
const WALKER: u32 = 14;
/// The walker's speed in pixels a second.
const SPEED: f32 = 150.0;
const FLOOR: Color = Color::srgb(0.87, 0.82, 0.68);
const HEDGE: Color = Color::srgb(0.16, 0.27, 0.2);

#[derive(Component, Default)]
struct Walker {
    touching: Vec<Entity>,
}

#[derive(Component)]
struct Gem;

#[derive(Component)]
struct Puzzle(PuzzleGraph);

/// It marks the object that a hint names.
#[derive(Component)]
struct Marker;

type Solid = (Or<(With<Rock>, With<Gate>)>, Without<Open>);

#[derive(Resource, Default)]
struct Quest {
    seed: u64,
    is_asked: bool,
    hint: String,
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
                show_switches,
                walk,
                touch,
                hint,
                follow,
            )
                .chain(),
        )
        .run()
}

fn spawn_camera(mut commands: Commands) {
    let projection = OrthographicProjection { scale: 0.8, ..OrthographicProjection::default_2d() };
    commands.spawn((Camera2d, Projection::from(projection), Msaa::Off));
    commands.spawn((
        Marker,
        Sprite::from_color(Color::srgb(1.0, 0.5, 0.0), Vec2::splat(44.0)),
        Visibility::Hidden,
    ));
}

fn ask(mut quest: ResMut<Quest>, mut requests: MessageWriter<GenerationCommand>) -> Result {
    *quest = Quest { seed: quest.seed + 1, is_asked: true, hint: String::new() };
    let mut request = Request::standard(quest.seed, 4)?;
    request.danger = Danger::None;
    requests
        .write(GenerationCommand::Generate(request.with_player(PlayerBox::new(WALKER, WALKER)?)));
    Ok(())
}

fn receive(mut updates: MessageReader<GenerationUpdate>, mut commands: Commands) -> Result {
    for update in updates.read() {
        if let GenerationUpdate::Ready { level, .. } = update {
            let size = Vec2::new(level.terrain().width() as f32, level.terrain().height() as f32)
                * rescue_elite::level::TILE as f32;
            commands.spawn((
                LevelRoot::new(level.clone()),
                Puzzle(PuzzleGraph::of(level)?),
                Sprite::from_color(FLOOR, size),
                bevy::sprite::Anchor::TOP_LEFT,
            ));
        }
    }
    Ok(())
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
            entity.insert(block(HEDGE));
        } else if part.contains::<Breakable>() {
            entity.insert(block(Color::srgb(0.5, 0.55, 0.25)));
        } else if let Some(&Gate(key)) = part.get() {
            entity.insert(block(tint(key)));
        } else if part.contains::<PlayerStart>() {
            entity.insert((
                token(Color::BLACK, WALKER as f32),
                at.with_translation(at.translation + Vec3::Z),
                Walker::default(),
            ));
        }
        // Platforms and fuel mean nothing on foot.
        match part.get::<LevelObject>().map(|object| object.kind) {
            Some(ObjectKind::Button { color }) => entity.insert((token(tint(color), 20.0), at)),
            Some(ObjectKind::Socket { color, .. }) => entity.insert((
                token(tint(color), 24.0),
                at,
                children![(token(FLOOR, 14.0), Transform::from_xyz(0.0, 0.0, 0.1))],
            )),
            Some(ObjectKind::Draft { towards, .. }) => {
                // A white dot lies at the end that it blows out of.
                let end = towards.vector() * Vec2::new(0.4, -0.4) * bounds.size();
                let dot = (token(Color::WHITE, 8.0), Transform::from_translation(end.extend(0.1)));
                entity.insert((block(Color::srgb(0.55, 0.8, 0.9)), children![dot]))
            }
            Some(ObjectKind::Person) => entity.insert((
                token(Color::srgb(0.7, 0.2, 0.8), 10.0),
                at.with_rotation(Quat::from_rotation_z(std::f32::consts::FRAC_PI_4)),
                Gem,
            )),
            Some(ObjectKind::Exit) => entity.insert(block(Color::WHITE)),
            _ => continue,
        };
    }
}

fn show_switches(
    mut gates: Query<(&mut Sprite, Has<Open>), With<Gate>>,
    sockets: Query<(&Children, Has<HoldsCell>), With<Socket>>,
    mut hollows: Query<&mut Sprite, Without<Gate>>,
) -> Result {
    for (mut sprite, is_open) in &mut gates {
        sprite.color.set_alpha(if is_open { 0.2 } else { 1.0 });
    }
    for (hollow, has_cell) in &sockets {
        hollows.get_mut(hollow[0])?.color =
            if has_cell { Color::srgb(1.0, 1.0, 0.2) } else { FLOOR };
    }
    Ok(())
}

fn meets(walker: Vec3, bounds: &Bounds) -> bool {
    // A little less than its box, so that it slides along a wall that it touches.
    let body = Aabb2d::new(walker.truncate(), Vec2::splat(WALKER as f32 / 2.0 - 0.1));
    body.intersects(&Aabb2d::new(bounds.translation(), bounds.size() / 2.0))
}

fn walk(
    mut walker: Single<&mut Transform, With<Walker>>,
    solids: Query<&Bounds, Solid>,
    drafts: Query<(&Bounds, &Draft)>,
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
    let draft = drafts.iter().find(|(bounds, _)| meets(walker.translation, bounds));
    let way =
        draft.map_or(way, |(_, draft)| (draft.towards.vector() * Vec2::new(1.0, -1.0)).extend(0.0));
    let step = way.normalize_or_zero() * SPEED * time.delta_secs().min(0.04);
    for along in [Vec3::X, Vec3::Y] {
        let next = walker.translation + step * along;
        if !solids.iter().any(|solid| meets(next, solid)) {
            walker.translation = next;
        }
    }
}

type Touchable = AnyOf<(&'static LevelObject, &'static Breakable)>;

fn touch(
    walker: Single<(&mut Walker, &Transform, &ChildOf)>,
    things: Query<(Entity, &Bounds, Touchable)>,
    gems: Query<(), With<Gem>>,
    mut quest: ResMut<Quest>,
    mut window: Single<&mut Window>,
    mut commands: Commands,
) {
    let (mut walker, at, level) = walker.into_inner();
    window.title = format!("Garden {}: {} gems left. {}", quest.seed, gems.count(), quest.hint);
    let before = std::mem::take(&mut walker.touching);
    for (entity, _, (object, _)) in
        things.iter().filter(|(_, bounds, _)| meets(at.translation, bounds))
    {
        walker.touching.push(entity);
        match object.map(|object| object.kind) {
            None | Some(ObjectKind::Person) => commands.entity(entity).despawn(),
            Some(ObjectKind::Exit) if gems.is_empty() => {
                commands.entity(level.parent()).despawn();
                quest.is_asked = false;
                return;
            }
            Some(_) if !before.contains(&entity) => commands.trigger(Touched { entity }),
            Some(_) => {}
        }
    }
}

fn hint(
    keys: Res<ButtonInput<KeyCode>>,
    level: Single<(&Puzzle, &LevelSwitches)>,
    walker: Single<&Transform, (With<Walker>, Without<Marker>)>,
    objects: Query<(&LevelObject, &Bounds, Has<Gem>)>,
    marker: Single<(&mut Transform, &mut Visibility), With<Marker>>,
    mut quest: ResMut<Quest>,
) {
    let (Puzzle(graph), switches) = *level;
    let (mut place, mut visibility) = marker.into_inner();
    if !keys.just_pressed(KeyCode::KeyH) {
        return;
    }
    let waiting: Vec<ObjectId> =
        objects.iter().filter(|(.., is_gem)| *is_gem).map(|(object, ..)| object.id).collect();
    let at = Pixel::new(walker.translation.x as i32, -walker.translation.y as i32);
    let Ok(rest) = graph.from_here(at, switches.0, &waiting) else { return };
    let gem = rest.aboard(NodeId::START).into_iter().find(|id| waiting.contains(id));
    let next = rest.shortest_way(NodeId::START).and_then(|way| way.first().copied());
    quest.hint = match (gem, next) {
        (Some(_), _) => "Hint: a gem is in reach".to_owned(),
        (None, Some(step)) => format!("Hint: {step}"),
        (None, None) => "Hint: leave".to_owned(),
    };
    let marked =
        objects.iter().find(|(object, ..)| Some(object.id) == gem.or(next.map(|step| step.object)));
    *visibility = if marked.is_some() { Visibility::Visible } else { Visibility::Hidden };
    place.translation =
        marked.map_or(Vec2::ZERO, |(_, bounds, _)| bounds.translation()).extend(0.5);
}

fn follow(
    walker: Single<&Transform, With<Walker>>,
    mut camera: Single<&mut Transform, (With<Camera2d>, Without<Walker>)>,
) {
    camera.translation = walker.translation;
}
