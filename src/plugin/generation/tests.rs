use rescue_levels::generate::{Stage, generate};

use super::*;

fn app(commands: &[GenerationCommand]) -> App {
    let mut app = App::new();
    app.add_plugins((TaskPoolPlugin::default(), GenerationPlugin));
    app.world_mut().write_message_batch(commands.iter().copied());
    app
}

fn frame(app: &mut App) -> Vec<GenerationUpdate> {
    app.update();
    app.world_mut().resource_mut::<Messages<GenerationUpdate>>().drain().collect()
}

fn until_idle(app: &mut App) -> Vec<GenerationUpdate> {
    let mut updates = frame(app);
    while app.world().resource::<GenerationQueue>().running.is_some() {
        std::thread::yield_now();
        updates.extend(frame(app));
    }
    updates
}

fn request(seed: u64) -> Request {
    Request::new(seed, 5, 2).unwrap()
}

#[test]
fn a_request_gets_progress_through_every_stage_and_then_its_level() {
    let mut app = app(&[GenerationCommand::Generate(request(1))]);
    assert!(frame(&mut app).is_empty(), "the frame that asks does none of the work");
    let mut updates = until_idle(&mut app);
    let Some(GenerationUpdate::Ready { level, timings, .. }) = updates.pop() else {
        panic!("{updates:?}")
    };
    assert_eq!(*level, generate(request(1)).unwrap());
    assert_eq!(timings.len(), Stage::ALL.len());
    for &stage in Stage::ALL {
        assert!(updates.iter().any(
            |u| matches!(u, GenerationUpdate::Progress { progress, .. } if progress.stage == stage)
        ));
    }
}

#[test]
fn a_prefetched_level_is_kept_quietly_and_comes_in_the_frame_that_asks() {
    let mut app = app(&[GenerationCommand::Prefetch(request(2))]);
    assert!(until_idle(&mut app).is_empty());
    app.world_mut().write_message(GenerationCommand::Generate(request(2)));
    assert!(
        matches!(frame(&mut app)[..], [GenerationUpdate::Ready { request: made, .. }] if made == request(2))
    );
    assert!(app.world().resource::<GenerationQueue>().running.is_none());
}

#[test]
fn a_wanted_level_stops_a_prefetch_and_cancelling_stops_the_work() {
    let large = Request::new(3, 24, 4).unwrap();
    let mut app = app(&[GenerationCommand::Prefetch(large)]);
    let flag = |app: &App| {
        app.world().resource::<GenerationQueue>().running.as_ref().unwrap().task.cancel.clone()
    };
    frame(&mut app);
    let prefetch = flag(&app);
    app.world_mut().write_message(GenerationCommand::Generate(large.later(1)));
    frame(&mut app);
    let wanted = flag(&app);
    assert!(prefetch.is_cancelled() && !wanted.is_cancelled());
    app.world_mut().write_message(GenerationCommand::Cancel);
    assert!(matches!(
        until_idle(&mut app)[..],
        [GenerationUpdate::Failed { error: GenerateError::Cancelled, .. }]
    ));
    assert!(wanted.is_cancelled());
}
