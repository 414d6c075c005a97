//! Work that only our own game asks for.

use rescue_levels::difficulty::{Aim, Model, Steered};
use rescue_levels::generate::trace::Trace;
use rescue_levels::generate::{GenerateError, Report, Request, generate_traced};
use rescue_levels::level::Level;
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::Work;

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
