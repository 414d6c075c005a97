//! The generator's long jobs, as data that can be sent to a web worker.

use std::time::Duration;

#[cfg(feature = "game")]
mod in_game;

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

#[cfg(feature = "game")]
pub use self::in_game::{GenerateTraced, Steer, Traced};

/// A new kind must be listed in `game::launch::browser::work` too.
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
        let (mut current, mut since) = (Stage::Graph, Instant::now());
        let mut begin = |stage: Stage| {
            timings[current as usize].time += since.elapsed();
            (current, since) = (stage, Instant::now());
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

#[cfg(all(test, feature = "game"))]
mod tests {
    use rescue_levels::difficulty::{Aim, Model, Score};
    use rescue_levels::generate::{Layout, generate_layout};
    use rescue_levels::graph::{PuzzleTarget, Search};
    use rescue_levels::remix::Method;

    use super::*;
    use crate::game::remixing::Remix;

    fn sent<T: Serialize + DeserializeOwned>(value: &T) -> T {
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
    }

    fn by_post<W: Work>(work: W) -> W::Output {
        sent(&sent(&work).run(&Cancel::default(), &mut |report| _ = sent(&report)))
    }

    #[test]
    fn work_and_its_results_come_through_json_unchanged() {
        for search in [Search::Mcts, Search::Genetic] {
            let request = Request {
                search,
                ..Request::standard_with(u64::MAX, 6, rescue_levels::graph::Mechanics::NONE)
            };
            let level = rescue_levels::generate::generate(request).unwrap();
            assert_eq!(by_post(Generate(request)).unwrap().level, level);
            let traced = by_post(GenerateTraced(request));
            assert!(traced.result == Ok(level.clone()) && traced.trace.snapshots.len() == 7);
            let remix =
                || Remix { level: level.clone(), method: Method::Trp(Default::default()), seed: 1 };
            assert_eq!(by_post(remix()), remix().run(&Cancel::default(), &mut |_| {}));
        }
        let (aim, model) = (Aim::new(1, Score::new(30.0)), Model::built_in().clone());
        assert_eq!(aim.steer(&model).unwrap().level, by_post(Steer { aim, model }).unwrap().level);
        let request = LayoutRequest::new(Layout::parse("graph { a -- b -- c }").unwrap(), 1);
        assert_eq!(generate_layout(&request), by_post(FromLayout(request)));
        let impossible = Request {
            puzzle: Some(PuzzleTarget::STANDARD.depth(9)),
            ..Request::standard_with(1, 4, rescue_levels::graph::Mechanics::NONE)
        };
        assert!(matches!(by_post(Generate(impossible)), Err(GenerateError::Impossible { .. })));
    }
}
