use bevy::window::WindowResized;
use bevy_egui::EguiContext;

use super::*;
use crate::game::session::Screens;
use crate::game::ui::{EditorSource, OpenEditor};

/// Each step is sudden, and a minimised window has no size at all.
fn resize_every_way(rig: &mut Rig) {
    let (window, screen) = (rig.window(), rig.screen());
    for [width, height] in [[3840, 2160], [480, 270], [2000, 30], [30, 2000], [0, 0], [1280, 720]] {
        let world = rig.app.world_mut();
        world.get_mut::<Window>(window).unwrap().resolution.set_physical_resolution(width, height);
        world.write_message(WindowResized { window, width: width as f32, height: height as f32 });
        rig.frames(3);
        let world = rig.app.world_mut();
        let mut context = world.query::<&mut EguiContext>().single_mut(world).unwrap();
        let laid_out =
            context.get_mut().content_rect().width() * context.get_mut().pixels_per_point();
        assert!(width == 0 || (laid_out - width as f32).abs() < 1.0, "{screen:?}: {laid_out}");
    }
    assert_eq!(rig.screen(), screen);
}

fn visit(rig: &mut Rig, screens: &[Screen]) {
    resize_every_way(rig);
    for &screen in screens {
        rig.app.world_mut().resource_mut::<Screens>().open(screen);
        resize_every_way(rig);
        rig.app.world_mut().resource_mut::<Screens>().back();
    }
}

#[test]
fn the_screens_follow_the_window_to_any_size() {
    use Screen::*;
    let (mut rig, _folder) = flying(60.0);
    rig.tap(&[KeyCode::F1, KeyCode::F2, KeyCode::F3, KeyCode::F4, KeyCode::F6, KeyCode::KeyH]);
    visit(&mut rig, &[Pause, Map, Overlays, Folders, Settings, Keys]);
    fly_like_the_expert(&mut rig);
    visit(&mut rig, &[]);
    rig.order(Order::WatchReplay);
    rig.until(Replay);
    visit(&mut rig, &[]);
    rig.order(Order::Leave);
    rig.until(Title);
    visit(&mut rig, &[Campaign, Custom, Files, Lab]);
    rig.app.world_mut().write_message(OpenEditor(EditorSource::Last));
    rig.until(Editor);
    rig.tap(&[KeyCode::Tab]);
    visit(&mut rig, &[EditorFile, Unsaved]);
}
