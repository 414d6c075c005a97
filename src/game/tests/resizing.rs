use bevy::ecs::system::RunSystemOnce;
use bevy::window::WindowResized;
use bevy_egui::EguiContext;

use super::*;
use crate::game::ui::{EditorSource, OpenEditor};

/// Each step is sudden, and a minimised window has no size at all.
fn resize_every_way(rig: &mut Rig) {
    let (window, page) = (rig.window(), rig.page());
    for [width, height] in [[3840, 2160], [480, 270], [2000, 30], [30, 2000], [0, 0], [1280, 720]] {
        let world = rig.app.world_mut();
        world.get_mut::<Window>(window).unwrap().resolution.set_physical_resolution(width, height);
        world.write_message(WindowResized { window, width: width as f32, height: height as f32 });
        rig.frames(3);
        let world = rig.app.world_mut();
        let mut context = world.query::<&mut EguiContext>().single_mut(world).unwrap();
        let laid_out =
            context.get_mut().content_rect().width() * context.get_mut().pixels_per_point();
        assert!(width == 0 || (laid_out - width as f32).abs() < 1.0, "{page:?}: {laid_out}");
    }
    assert_eq!(rig.page(), page);
}

fn visit(rig: &mut Rig, pages: &[Page]) {
    resize_every_way(rig);
    for &page in pages {
        rig.app.world_mut().run_system_once(move |mut pages: Pages| pages.open(page)).unwrap();
        rig.until(page);
        resize_every_way(rig);
        rig.app.world_mut().run_system_once(|mut pages: Pages| pages.back()).unwrap();
        rig.frame();
    }
}

#[test]
fn the_pages_follow_the_window_to_any_size() {
    let (mut rig, _folder) = flying(60.0);
    rig.tap(&[KeyCode::F1, KeyCode::F2, KeyCode::F3, KeyCode::F4, KeyCode::F6, KeyCode::KeyH]);
    visit(&mut rig, &[Phase::Paused.into(), Dialog::Folders.into(), Dialog::Keys.into()]);
    visit(&mut rig, &[Submenu::Map, Submenu::Settings].map(Page::from));
    visit(&mut rig, &[Dialog::Overlays.into()]);
    fly_like_the_expert(&mut rig);
    visit(&mut rig, &[]);
    rig.order(Order::WatchReplay);
    rig.until(Page::Replay);
    visit(&mut rig, &[]);
    rig.order(Order::Leave);
    rig.until(Page::Title);
    visit(
        &mut rig,
        &[
            Submenu::Campaign.into(),
            Submenu::EarlierCampaigns.into(),
            Submenu::Ending.into(),
            Submenu::Daily.into(),
            Submenu::PlayData.into(),
            Submenu::Workshop.into(),
            Submenu::Custom.into(),
            Submenu::Lab.into(),
            Dialog::Files.into(),
        ],
    );
    rig.app.world_mut().write_message(OpenEditor(EditorSource::Last));
    rig.until(Page::Editor);
    rig.tap(&[KeyCode::Tab]);
    visit(&mut rig, &[Submenu::EditorFile.into(), Dialog::Unsaved.into()]);
}
