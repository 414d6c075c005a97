//! Background work that only our own game asks for.

use rescue_levels::difficulty::{Aim, Model, Steered};
use rescue_levels::generate::trace::Trace;
use rescue_levels::generate::{GenerateError, Report, Request, generate_traced};
use rescue_levels::level::Level;
use rescue_levels::remix::{Example, Method, RemixError, Remixer};
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::telemetry::flown_example;
use crate::background::work::Work;

#[derive(Serialize, Deserialize)]
pub struct Steer {
    pub aim: Aim,
    pub model: Model,
}

impl Work for Steer {
    const NAME: &str = "steer";
    type Output = Result<Steered, GenerateError>;

    fn run(self, cancel: &Cancel, report: &mut dyn FnMut(Report)) -> Self::Output {
        self.aim.steer_with(&self.model, cancel, report)
    }
}

#[derive(Serialize, Deserialize)]
pub struct GenerateTraced(pub Request);

#[derive(Serialize, Deserialize)]
pub struct Traced {
    pub trace: Trace,
    pub result: Result<Level, GenerateError>,
}

impl Work for GenerateTraced {
    const NAME: &str = "trace";
    type Output = Traced;

    fn run(self, cancel: &Cancel, _: &mut dyn FnMut(Report)) -> Traced {
        let mut trace = Trace::default();
        let result = generate_traced(self.0, cancel, &mut trace);
        Traced { trace, result }
    }
}

/// The job of remixing a level. It is in the game because one method needs the sim to fly the level first.
#[derive(Serialize, Deserialize)]
pub struct Remix {
    pub level: Level,
    pub method: Method,
    pub seed: u64,
}

impl Work for Remix {
    const NAME: &str = "remix";
    type Output = Result<Level, RemixError>;

    fn run(self, cancel: &Cancel, _: &mut dyn FnMut(Report)) -> Self::Output {
        let example = match self.method {
            Method::Markov(_) => flown_example(self.level),
            Method::Trp(_) => Example::new(self.level),
        };
        Ok(Remixer::new(vec![example], self.method)?.remix_with(self.seed, cancel)?.level)
    }
}

#[cfg(test)]
mod tests {
    use rescue_levels::difficulty::Score;
    use rescue_levels::generate::LayoutRequest;
    use rescue_levels::generate::{Layout, generate_layout};
    use rescue_levels::graph::{Mechanics, PuzzleTarget, Search};
    use serde::de::DeserializeOwned;

    use super::*;
    use crate::background::work::{FromLayout, Generate};

    fn sent<T: Serialize + DeserializeOwned>(value: &T) -> T {
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
    }

    fn by_post<W: Work>(work: W) -> W::Output {
        sent(&sent(&work).run(&Cancel::default(), &mut |report| _ = sent(&report)))
    }

    #[test]
    fn work_and_its_results_come_through_json_unchanged() {
        for search in [Search::Mcts, Search::Genetic] {
            let mut request = Request::standard_with(u64::MAX, 6, Mechanics::NONE);
            request.search = search;
            let level = rescue_levels::generate::generate(request).unwrap();
            assert_eq!(by_post(Generate(request)).unwrap().level, level);
            let traced = by_post(GenerateTraced(request));
            assert!(traced.result == Ok(level.clone()) && traced.trace.snapshots.len() == 7);
            let remix =
                || Remix { level: level.clone(), method: Method::Trp(Default::default()), seed: 1 };
            assert_eq!(by_post(remix()), remix().run(&Cancel::default(), &mut |_| {}));
        }
        let aim = Aim::new(1, Score::new(30.0));
        let model = Model::built_in().clone();
        assert_eq!(aim.steer(&model).unwrap().level, by_post(Steer { aim, model }).unwrap().level);
        let request = LayoutRequest::new(Layout::parse("graph { a -- b -- c }").unwrap(), 1);
        assert_eq!(generate_layout(&request), by_post(FromLayout(request)));
        let mut impossible = Request::standard_with(1, 4, Mechanics::NONE);
        impossible.puzzle = Some(PuzzleTarget::STANDARD.depth(9));
        assert!(matches!(by_post(Generate(impossible)), Err(GenerateError::Impossible { .. })));
    }
}
