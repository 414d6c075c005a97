//! The web page, by way of `web/site/page.js`.

use std::path::PathBuf;
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::names::lower_case;
use rescue_platform::json;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::resolution::{Pace, pixel_size};
use super::{
    FormSent, HasLinks, HostRequest, MusicLoaded, MusicWanted, Opened, Pasted, PixelSize, Resting,
    Screen, Typed, WindowHidden,
};
use crate::game::input::LastDevice;
use crate::game::profile::{Notice, Resolution, Settings, clock};
use crate::game::states::{Page, Pages, Phase};

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    #[wasm_bindgen(js_name = takeNews)]
    fn take_news() -> Option<String>;
    #[wasm_bindgen(js_name = takeMusic)]
    fn take_music() -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = wantMusic)]
    fn want_music(theme: &str);
    fn copy(text: &str);
    #[wasm_bindgen(js_name = copyLink)]
    fn copy_link(code: &str);
    #[wasm_bindgen(js_name = copyCaveLink)]
    fn copy_cave_link(text: &str);
    fn paste();
    #[wasm_bindgen(js_name = isFramed)]
    fn is_framed() -> bool;
    #[wasm_bindgen(js_name = isWorkedByFinger)]
    fn is_worked_by_finger() -> bool;
    #[wasm_bindgen(js_name = pickFiles)]
    fn pick_files();
    #[wasm_bindgen(js_name = askText)]
    fn ask_text(label: &str, text: &str);
    #[wasm_bindgen(js_name = showPage)]
    fn show_page(name: &str);
    #[wasm_bindgen(js_name = setFullScreen)]
    fn set_full_screen(is_on: bool);
    #[wasm_bindgen(js_name = screenSize)]
    fn screen_size() -> Vec<f32>;
    #[wasm_bindgen(js_name = setPixelSize)]
    fn set_pixel_size(size: u32);
}

#[wasm_bindgen(raw_module = "./study.js")]
extern "C" {
    #[wasm_bindgen(js_name = showForm)]
    fn show_form(form: &str);
}

pub(super) fn plugin(app: &mut App) {
    if !is_framed() {
        app.insert_resource(HasLinks);
    }
    if is_worked_by_finger() {
        app.insert_resource(LastDevice::Touch);
    }
    app.add_systems(Update, listen).add_systems(Last, (ask, tell_page, fill_screen, fit_canvas));
}

#[derive(Deserialize)]
#[serde(tag = "kind", content = "text", rename_all = "camelCase")]
enum News {
    Notice(String),
    Trouble(String),
    Opened(PathBuf),
    Pasted(String),
    Typed(String),
    FormSent(String),
    /// Something now covers the game.
    Covered,
    /// The page shows an error in place of the game, which is to save and stop.
    Halted,
    LeftFullScreen,
    /// This variant and the next carry the time, in milliseconds since 1970.
    Hidden(String),
    Shown(String),
}

#[derive(SystemParam)]
struct Listeners<'w> {
    notices: MessageWriter<'w, Notice>,
    opened: MessageWriter<'w, Opened>,
    pasted: MessageWriter<'w, Pasted>,
    typed: MessageWriter<'w, Typed>,
    forms: MessageWriter<'w, FormSent>,
    music: MessageWriter<'w, MusicLoaded>,
    exit: MessageWriter<'w, AppExit>,
    hidden: MessageWriter<'w, WindowHidden>,
}

fn listen(mut to: Listeners, mut pages: Pages, mut settings: ResMut<Settings>) -> Result {
    let since = |at: &str| {
        Duration::from_millis(at.parse().map_or(0, |at: u64| clock::now().saturating_sub(at)))
    };
    while let Some(news) = take_news() {
        match json::from_text(&news)? {
            News::Notice(text) => _ = to.notices.write(Notice::News(text)),
            News::Trouble(text) => _ = to.notices.write(Notice::Trouble(text)),
            News::Opened(path) => _ = to.opened.write(Opened(path)),
            News::Pasted(text) => _ = to.pasted.write(Pasted(text)),
            News::Typed(text) => _ = to.typed.write(Typed(text)),
            News::FormSent(text) => _ = to.forms.write(FormSent(text)),
            News::Covered if pages.top() == Page::FLYING => pages.open(Phase::Paused),
            News::Covered => {}
            News::Hidden(at) => {
                _ = to.hidden.write(WindowHidden { is_hidden: true, ago: since(&at) })
            }
            News::Shown(at) => {
                _ = to.hidden.write(WindowHidden { is_hidden: false, ago: since(&at) })
            }
            News::Halted => _ = to.exit.write(AppExit::Success),
            News::LeftFullScreen => settings.full_screen = false,
        }
    }
    to.music.write_batch(take_music().map(|bytes| MusicLoaded(bytes.into())));
    Ok(())
}

fn ask(mut requests: MessageReader<HostRequest>, mut music: MessageReader<MusicWanted>) {
    music.read().for_each(|wanted| want_music(&lower_case(wanted.0)));
    for request in requests.read() {
        match request {
            HostRequest::Copy(text) => copy(text),
            HostRequest::Paste => paste(),
            HostRequest::CopyLink(request) => copy_link(&request.to_string()),
            HostRequest::CopyCaveLink(text) => copy_cave_link(text),
            HostRequest::PickFiles => pick_files(),
            HostRequest::AskText { label, text } => ask_text(label, text),
            HostRequest::ShowForm(form) => show_form(form),
        }
    }
}

fn tell_page(page: Res<State<Page>>) {
    if page.is_changed() {
        show_page(&format!("{:?}", page.get()));
    }
}

fn fill_screen(settings: Res<Settings>, mut was_on: Local<bool>) {
    if std::mem::replace(&mut *was_on, settings.full_screen) != settings.full_screen {
        set_full_screen(settings.full_screen);
    }
}

fn fit_canvas(
    mut pace: Local<Pace>,
    mut size: ResMut<PixelSize>,
    settings: Res<Settings>,
    page: Res<State<Page>>,
    window: Single<&Window>,
    time: Res<Time<Real>>,
    resting: Res<Resting>,
) {
    pace.see(if resting.0 { Duration::ZERO } else { time.delta() });
    let is_low = match settings.resolution {
        Resolution::Automatic => pace.has_been_slow(),
        Resolution::Full => false,
        Resolution::Low => true,
    };
    if **page != Page::Loading {
        let screen =
            Screen { pixels: Vec2::from_slice(&screen_size()), ratio: window.scale_factor() };
        size.0 = if is_low { pixel_size(screen, settings.ui_size, **page) } else { 1 };
        set_pixel_size(size.0);
    }
}
