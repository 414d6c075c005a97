//! Draws only while the picture changes. Between changes the game looks at its timers a few times a second, with the
//! camera off, and the window keeps its last picture.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bevy::camera::visibility::RenderLayers;
use bevy::input::InputSystems;
use bevy::prelude::*;
use bevy::time::TimeReceiver;
use bevy::window::{RequestRedraw, WindowEvent};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::egui::epaint::{Mesh, Primitive};
use bevy_egui::{EguiContext, EguiPostUpdateSet, EguiRenderOutput};

use crate::background;
use crate::game::host::{Resting, Waking};
use crate::game::session::Session;
use crate::game::states::{Page, Phase, Submenu};

/// A change can take a frame to reach the state, and another to reach the screen.
const FRAMES_AFTER_A_CHANGE: u8 = 3;
/// A resting game wakes this often, for its timers.
const TIMERS: Duration = Duration::from_millis(250);
/// It wakes this often while a key is held or a gamepad is plugged in, since those send no event.
const BUTTONS: Duration = Duration::from_millis(25);

/// Whether a background task or the web page has had news since the last frame.
static HAS_NEWS: AtomicBool = AtomicBool::new(false);

/// Whether the window has lost its picture since the last frame.
static IS_SPOILED: AtomicBool = AtomicBool::new(false);

/// Asks for another frame. Any thread may call this.
#[cfg(target_os = "linux")]
pub(super) fn draw_again(event_loop: &bevy::winit::EventLoopProxy<WinitUserEvent>) {
    IS_SPOILED.store(true, Ordering::Relaxed);
    _ = event_loop.send_event(WinitUserEvent::WakeUp);
}

pub(super) fn plugin(app: &mut App) {
    // With this resource, Bevy reads the clock when an earlier frame was drawn. A rest would then be counted a
    // frame or two late.
    app.world_mut().remove_resource::<TimeReceiver>();
    app.init_resource::<Watch>()
        .insert_resource(WinitSettings::continuous())
        .add_systems(Startup, listen_for_news)
        .add_systems(PreUpdate, choose_pace.after(InputSystems).ambiguous_with_all())
        .add_systems(Update, hide_the_cave.ambiguous_with_all())
        .add_systems(Last, ignore_requests_to_draw.ambiguous_with_all())
        .add_systems(
            PostUpdate,
            compare
                .after(EguiPostUpdateSet::ProcessOutput)
                .before(EguiPostUpdateSet::PostProcessOutput)
                .ambiguous_with_all(),
        );
}

#[derive(Resource, Default)]
struct Watch {
    frames_to_draw: u8,
    /// How many more frames run without waiting, drawn or not, so that news can take effect.
    frames_to_attend: u8,
    is_hidden: bool,
    /// The last picture: all that the menus drew, and the camera's place.
    meshes: Vec<Mesh>,
    view: Transform,
}

fn listen_for_news(event_loop: If<Res<EventLoopProxyWrapper>>) {
    let event_loop = (***event_loop).clone();
    background::on_news(move || {
        HAS_NEWS.store(true, Ordering::Relaxed);
        _ = event_loop.send_event(WinitUserEvent::WakeUp);
    });
}

fn covers_the_cave(page: Page) -> bool {
    matches!(page, Page::Submenu(Submenu::Map) | Page::Editor | Page::Study)
}

fn hide_the_cave(
    mut commands: Commands,
    camera: Single<Entity, With<Camera>>,
    page: Res<State<Page>>,
) {
    if page.is_changed() {
        let layers =
            if covers_the_cave(**page) { RenderLayers::none() } else { RenderLayers::default() };
        commands.entity(*camera).insert(layers);
    }
}

fn compare(
    mut watch: ResMut<Watch>,
    camera: Single<(&EguiRenderOutput, &Transform)>,
    session: Option<Res<Session>>,
    page: Res<State<Page>>,
    window: Single<&Window>,
) {
    let (output, &view) = *camera;
    let meshes = output.paint_jobs.iter().filter_map(|job| match &job.primitive {
        Primitive::Mesh(mesh) => Some(mesh),
        Primitive::Callback(_) => None,
    });
    let is_same =
        meshes.clone().eq(&watch.meshes) && output.textures_delta.is_empty() && view == watch.view;
    if !is_same {
        watch.meshes = meshes.cloned().collect();
        watch.view = view;
    }
    let cave_moves = session.is_some_and(|session| {
        let is_scenery = session.mission.is_demo()
            || matches!(**page, Page::Flight(Phase::Completed | Phase::Crashed));
        if is_scenery {
            window.focused && !covers_the_cave(**page)
        } else {
            session.runs_on(**page)
        }
    });
    if !is_same || cave_moves || page.is_changed() || **page == Page::Loading {
        watch.frames_to_draw = FRAMES_AFTER_A_CHANGE;
    }
}

/// egui asks for another frame in every frame, both by a message and by waking the event loop. The game ignores both,
/// since `compare` sees what has changed.
fn ignore_requests_to_draw(
    mut requests: If<ResMut<Messages<RequestRedraw>>>,
    new_contexts: Query<&mut EguiContext, Added<EguiContext>>,
) {
    requests.clear();
    for mut context in new_contexts {
        context.get_mut().set_request_repaint_callback(|_| {});
    }
}

/// Decides whether to draw this frame, and how long to wait for the next. It must run before the engine works
/// out what is in view, which it does only for a camera that is on.
fn choose_pace(
    mut watch: ResMut<Watch>,
    mut resting: ResMut<Resting>,
    mut waking: ResMut<Waking>,
    mut events: MessageReader<WindowEvent>,
    keys: Res<ButtonInput<KeyCode>>,
    gamepads: Query<&Gamepad>,
    mut camera: Single<&mut Camera>,
    mut settings: ResMut<WinitSettings>,
) {
    for event in events.read() {
        match event {
            WindowEvent::WindowOccluded(change) => watch.is_hidden = change.occluded,
            // The mouse may be over another window.
            WindowEvent::MouseMotion(_) => continue,
            _ => {}
        }
        watch.frames_to_draw = FRAMES_AFTER_A_CHANGE;
    }
    if IS_SPOILED.swap(false, Ordering::Relaxed) {
        watch.frames_to_draw = FRAMES_AFTER_A_CHANGE;
    }
    if HAS_NEWS.swap(false, Ordering::Relaxed) {
        watch.frames_to_attend = FRAMES_AFTER_A_CHANGE;
    }
    let draws = watch.frames_to_draw > 0 && !watch.is_hidden;
    let polls = watch.frames_to_attend > 0 || !gamepads.is_empty() || keys.get_pressed().len() > 0;
    watch.frames_to_draw = watch.frames_to_draw.saturating_sub(1);
    watch.frames_to_attend = watch.frames_to_attend.saturating_sub(1);
    let rest = UpdateMode::reactive_low_power(if polls { BUTTONS } else { TIMERS });
    let mode = if draws { UpdateMode::Continuous } else { rest };
    settings.focused_mode = mode;
    settings.unfocused_mode = mode;
    camera.is_active = draws;
    waking.0 = resting.0;
    resting.0 = !draws;
}
