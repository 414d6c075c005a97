//! The generator's long jobs, as data that can be sent to a web worker.

use std::time::Duration;

use rescue_levels::generate::{
    GenerateError, LayoutError, LayoutRequest, Report, Request, Stage, generate_layout_with,
    generate_reporting,
};
use rescue_levels::level::Level;
use rescue_platform::threads::Cancel;
use rescue_study::protocol::{Draw, DrawError};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use web_time::Instant;

/// A job that can be sent to a web worker. A new kind must be listed in `game::launch::browser::work` too.
pub trait Work: Serialize + DeserializeOwned + Send + 'static {
    #[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
    const NAME: &str;
    type Output: Serialize + DeserializeOwned;

    fn run(self, cancel: &Cancel, report: &mut dyn FnMut(Report)) -> Self::Output;
}

/// The time that one stage took, over all attempts.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct StageTiming {
    pub stage: Stage,
    pub time: Duration,
}

#[derive(Serialize, Deserialize)]
pub struct Generate(pub Request);

#[derive(Serialize, Deserialize)]
pub struct Generated {
    pub level: Level,
    pub timings: Vec<StageTiming>,
}

impl Work for Generate {
    const NAME: &str = "generate";
    type Output = Result<Generated, GenerateError>;

    fn run(self, cancel: &Cancel, report: &mut dyn FnMut(Report)) -> Self::Output {
        let mut timings: Vec<StageTiming> =
            Stage::ALL.iter().map(|&stage| StageTiming { stage, time: Duration::ZERO }).collect();
        let mut current = Stage::Graph;
        let mut since = Instant::now();
        let mut begin = |stage: Stage| {
            timings[current as usize].time += since.elapsed();
            current = stage;
            since = Instant::now();
        };
        let level = generate_reporting(self.0, cancel, |news| {
            if let Report::Stage(progress) = news {
                begin(progress.stage);
            }
            report(news);
        })?;
        begin(Stage::Check);
        Ok(Generated { level, timings })
    }
}

#[derive(Serialize, Deserialize)]
pub struct FromLayout(pub LayoutRequest);

impl Work for FromLayout {
    const NAME: &str = "layout";
    type Output = Result<Level, LayoutError>;

    fn run(self, cancel: &Cancel, report: &mut dyn FnMut(Report)) -> Self::Output {
        generate_layout_with(&self.0, cancel, |progress| report(Report::Stage(progress)))
    }
}

impl Work for Draw {
    const NAME: &str = "draw";
    type Output = Result<Level, DrawError>;

    fn run(self, cancel: &Cancel, report: &mut dyn FnMut(Report)) -> Self::Output {
        self.level(cancel, report)
    }
}
