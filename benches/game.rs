//! The speed of the headless sim, and the main thread's time and memory over 100 large levels.

use std::error::Error;
use std::time::{Duration, Instant};

use rescue_elite::game::rig::Rig;
use rescue_elite::game::{playtest, replay};
use rescue_elite::generate::{Request, generate};
use rescue_elite::study::Skill;

#[path = "support/figures.rs"]
mod figures;

const LEVELS: u64 = 100;
/// How many frames after a level appears are timed as spawning.
const SPAWNING_FRAMES: u32 = 20;
/// How many frames after those are timed as flight.
const FLYING_FRAMES: u32 = 600;

fn main() -> Result<(), Box<dyn Error>> {
    sim()?;
    frames()
}

fn sim() -> Result<(), Box<dyn Error>> {
    let (mut flown, mut piloted, mut replayed) = (0.0, Duration::ZERO, Duration::ZERO);
    for seed in 1..=20 {
        let level = generate(Request::new(seed, 8, 3)?)?;
        let start = Instant::now();
        let log = playtest(&level, "bench", Skill::Expert, 1);
        piloted += start.elapsed();
        let start = Instant::now();
        flown += log.attempts.iter().map(|attempt| replay(&level, attempt).seconds()).sum::<f32>();
        replayed += start.elapsed();
    }
    let speed = |time: Duration| flown / time.as_secs_f32();
    println!(
        "8 rooms: the sim runs {:.0} times faster than real time, and {:.0} with the expert",
        speed(replayed),
        speed(piloted)
    );
    Ok(())
}

/// The whole game runs, menus and sprites too, without the renderer. The expert flies.
fn frames() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let mut rig = Rig::new(folder.path(), 60.0);
    let frame = |rig: &mut Rig| {
        let start = Instant::now();
        rig.frame();
        start.elapsed()
    };
    // The first frames set Bevy up, before any level is asked for.
    (0..FLYING_FRAMES).for_each(|_| rig.frame());
    let (mut changing, mut flying): (Vec<Duration>, Vec<Duration>) = (Vec::new(), Vec::new());
    for number in 1..=LEVELS {
        let request = Request::new(number, 24, 4)?;
        rig.ask_for(request);
        while !rig.is_flying(request) {
            rig.take_off();
            changing.push(frame(&mut rig));
        }
        changing.extend((0..SPAWNING_FRAMES).map(|_| frame(&mut rig)));
        rig.toggle_autopilot();
        flying.extend((0..FLYING_FRAMES).map(|_| frame(&mut rig)));
        if number % 10 == 0 {
            println!("memory after level {number}: {}", figures::memory("VmRSS"));
        }
    }
    for (name, times) in [("flight", flying), ("loading and spawning", changing)] {
        let [median, high, worst] =
            [0.5, 0.99, 1.0].map(|share| figures::percentile(&times, share));
        let over = times.iter().filter(|&&time| time > Duration::from_millis(8)).count();
        println!(
            "24 rooms, {} frames of {name}: median {median:.2} ms, p99 {high:.2} ms, worst {worst:.2} ms, {over} over 8 ms",
            times.len()
        );
    }
    Ok(())
}
