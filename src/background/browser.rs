//! Background work in a browser. A static host cannot send the headers that threads need, so the
//! generator's work goes as JSON to a web worker that runs this same module. See `web/site/workers.js`.

use std::sync::Mutex;

use js_sys::Function;
use rescue_levels::generate::Report;
use rescue_platform::json;
use rescue_platform::threads::Cancel;
use wasm_bindgen::prelude::*;

use super::{Pool, Work};

#[wasm_bindgen(raw_module = "./workers.js")]
extern "C" {
    fn start(name: &str, input: &str) -> u32;
    #[wasm_bindgen(js_name = isOver)]
    fn is_over(id: u32) -> bool;
    /// `None` if the worker failed.
    fn output(id: u32) -> Option<String>;
    #[wasm_bindgen(js_name = takeReports)]
    fn take_reports(id: u32) -> Vec<String>;
    /// Stops the worker if it is not done.
    fn end(id: u32);
}

#[wasm_bindgen(raw_module = "./news.js")]
extern "C" {
    #[wasm_bindgen(js_name = onNews)]
    fn on_news(wake: JsValue);
}

pub(super) fn listen() {
    on_news(Closure::<dyn Fn()>::new(super::wake).into_js_value());
}

/// Does work that has come as JSON, in a worker. `None` if it cannot be read.
pub fn answer<W: Work>(input: &str, report: &Function) -> Option<String> {
    let mut tell = |news: Report| _ = report.call1(&JsValue::NULL, &json::to_text(&news, 0).into());
    let output = json::from_text::<W>(input).ok()?.run(&Cancel::default(), &mut tell);
    Some(json::to_text(&output, 0))
}

/// A worker's job. Dropping it stops the worker.
struct Job(u32);

impl Drop for Job {
    fn drop(&mut self) {
        end(self.0);
    }
}

/// Makes the result from the worker's output, if there is any.
type Finish<T> = Box<dyn FnOnce(Option<String>) -> T + Send>;

pub(super) struct Running<T> {
    job: Option<Job>,
    /// Makes the result, and is `None` once it has done so. The lock is there only to make the type `Sync`.
    finish: Option<Mutex<Finish<T>>>,
}

impl<T: Send + 'static> Running<T> {
    pub fn spawn(_: Pool, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let result = work();
        super::wake();
        Self { job: None, finish: Some(Mutex::new(Box::new(|_| result))) }
    }

    pub fn generate<W: Work>(
        _: Pool,
        work: W,
        cancel: Cancel,
        finish: impl FnOnce(W::Output) -> T + Send + 'static,
    ) -> Self {
        let job = Job(start(W::NAME, &json::to_text(&work, 0)));
        // If the worker failed, the work is done here. That stalls a frame, which is better than having no
        // level.
        let finish = move |output: Option<String>| {
            let read = output.and_then(|text| {
                json::from_text(&text).inspect_err(|error| bevy::log::error!("{error}")).ok()
            });
            finish(read.unwrap_or_else(|| work.run(&cancel, &mut |_| {})))
        };
        Self { job: Some(job), finish: Some(Mutex::new(Box::new(finish))) }
    }

    pub fn poll(&mut self) -> Option<T> {
        if self.job.as_ref().is_some_and(|job| !is_over(job.0)) {
            return None;
        }
        self.wait()
    }

    pub fn wait(&mut self) -> Option<T> {
        let finish = self.finish.take()?.into_inner().ok()?;
        Some(finish(self.job.as_ref().and_then(|job| output(job.0))))
    }

    pub fn reports(&mut self) -> Vec<Report> {
        let texts = self.job.iter().flat_map(|job| take_reports(job.0));
        texts.filter_map(|text| json::from_text(&text).ok()).collect()
    }
}
