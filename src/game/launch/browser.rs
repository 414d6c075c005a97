//! Opens the game on the canvas of a web page.

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::Level;
use rescue_platform::json;
use rescue_study::LevelId;
use rescue_study::protocol::link::{Parameters, recruiters_id};
use rescue_study::protocol::{Draw, Study, level_files};
use wasm_bindgen::prelude::*;

use super::{Opening, add_game, engine};
use crate::background::answer;
use crate::background::work::{FromLayout, Generate, Work};
use crate::game::jobs::Remix;
use crate::game::jobs::{GenerateTraced, Steer};
use crate::game::modes::study::RunningStudy;
use crate::game::profile::Notice;
use crate::game::session::{Mission, Session};
use crate::game::states::Page;

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    #[wasm_bindgen(js_name = forgetLevel)]
    fn forget_level();
}

/// What the page calls, once, with the level code or the cave's text in its address if it has one.
#[wasm_bindgen]
pub fn play(code: Option<String>) {
    match code.as_deref().and_then(Level::from_cave_text) {
        Some(Ok(level)) => return run(Opening::Shared(level.into()), None),
        Some(Err(error)) => return run(Opening::Title, Some(error.to_string())),
        None => {}
    }
    match code.map(|code| code.parse::<Request>()) {
        None => run(Opening::Title, None),
        Some(Ok(request)) => run(Opening::Request(request), None),
        Some(Err(error)) => {
            run(Opening::Title, Some(format!("This link's level cannot be made: {error}")))
        }
    }
}

/// What a web worker calls. `None` for work that it does not know.
#[wasm_bindgen]
pub fn work(name: &str, input: &str, report: &js_sys::Function) -> Option<String> {
    match name {
        Generate::NAME => answer::<Generate>(input, report),
        Steer::NAME => answer::<Steer>(input, report),
        GenerateTraced::NAME => answer::<GenerateTraced>(input, report),
        FromLayout::NAME => answer::<FromLayout>(input, report),
        Draw::NAME => answer::<Draw>(input, report),
        Remix::NAME => answer::<Remix>(input, report),
        _ => None,
    }
}

/// The level files that the study at `path` names, relative to it.
#[wasm_bindgen(js_name = studyFiles)]
pub fn study_files(path: &str) -> Vec<String> {
    level_files(path.as_ref())
}

/// A study that the page is about to run.
#[wasm_bindgen]
pub struct LoadedStudy(Study);

#[wasm_bindgen]
impl LoadedStudy {
    /// Reads a study from its own file, with its levels' files beside it.
    pub fn read(path: &str) -> Result<Self, String> {
        Study::load(path.as_ref(), |_| {}).map(Self).map_err(|error| error.to_string())
    }

    /// Reads a study from the text that `serve` sends.
    pub fn receive(text: &str) -> Result<Self, String> {
        json::from_text(text).map(Self).map_err(|error| error.to_string())
    }

    pub fn parameters(&self) -> Vec<String> {
        self.0.parameters.clone()
    }

    /// `link` is the link's parameters, as JSON.
    #[wasm_bindgen(js_name = recruitersId)]
    pub fn recruiters_id(&self, link: &str) -> Option<String> {
        let link: Parameters = json::from_text(link).ok()?;
        recruiters_id(&self.0.parameters, &link).map(str::to_owned)
    }

    /// What the page calls in place of [`play`].
    pub fn play(self, link: &str) {
        let running = RunningStudy::new(self.0, &json::from_text(link).unwrap_or_default());
        run(Opening::Study { running: running.into(), fonts: default() }, None);
    }
}

fn run(opening: Opening, trouble: Option<String>) {
    let window = Window {
        canvas: Some("#game".to_owned()),
        // The page sizes the canvas, and at low resolution makes it small.
        resize_constraints: WindowResizeConstraints {
            min_width: 1.0,
            min_height: 1.0,
            ..default()
        },
        ..default()
    };
    let mut app = App::new();
    app.add_plugins(engine(window, default()));
    let linked = if let Opening::Request(request) = opening { Some(request) } else { None };
    let shared =
        if let Opening::Shared(level) = &opening { Some(LevelId::of(level)) } else { None };
    let has_left = move |page: Res<State<Page>>, session: Option<Res<Session>>| {
        let is_linked = |session: Res<Session>| match session.mission {
            Mission::Custom(request) => Some(request) == linked,
            _ => Some(session.course.id) == shared,
        };
        page.is_changed() && **page != Page::Loading && !session.is_some_and(is_linked)
    };
    app.add_systems(Last, (|| forget_level()).run_if(has_left));
    add_game(&mut app, "/".into(), opening);
    app.world_mut().write_message_batch(trouble.map(Notice::Trouble));
    app.run();
}
