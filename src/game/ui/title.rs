//! The title, the list of campaign levels, and the wait for a level.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, pos2, vec2};

use super::layers::AddScreen;
use super::menu::{Menu, PADDING, Panel, Place};
use super::theme::{ACCENT, EDGE, FAINT, TEXT, clock, medal_color};
use super::{EditorSource, OpenEditor};
use crate::game::profile::{Progress, Record, Settings};
use crate::game::session::{Campaign, CampaignLevel, Loader, Mission, Order};
use crate::game::states::{Dialog, Page, Submenu};
use crate::generate::{Report, SEARCHES};
use crate::level::picture::art::Sheet;
use crate::random::fresh_seed;
use crate::study::Device;

/// Most levels arrive sooner than this, and then nothing is shown.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Page::Title, title)
        .add_screen(Submenu::Campaign, campaign)
        .add_screen(Submenu::FirstCampaign, campaign)
        .add_screen(Page::Loading, loading);
    app.add_systems(OnEnter(Page::Loading), start_waiting);
}

/// When the wait for a level began.
#[derive(Component)]
pub(super) struct WaitingSince(Duration);

fn start_waiting(mut commands: Commands, time: Res<Time<Real>>) {
    commands.spawn((WaitingSince(time.elapsed()), DespawnOnExit(Page::Loading)));
}

fn is_done(progress: &Progress, listed: CampaignLevel) -> bool {
    progress.records.contains_key(&listed.listing().id)
}

fn mission(
    menu: &mut Menu,
    label: &str,
    remark: &str,
    color: Color32,
    mission: impl FnOnce() -> Mission,
) {
    if menu.entry(label, remark, color) {
        menu.order(Order::Fly(mission()));
    }
}

fn title(
    mut panel: Panel,
    mut exit: MessageWriter<AppExit>,
    mut editor: MessageWriter<OpenEditor>,
    progress: Res<Progress>,
    settings: Res<Settings>,
) -> Result {
    const WIDTH: f32 = 150.0;
    let pen = panel.pens.screen()?;
    let screen = pen.screen();
    let share = if screen.height() > screen.width() { 0.5 } else { 0.2 };
    let middle = (share * screen.width()).max(WIDTH / 2.0 + 3.0 * PADDING).round();
    let half_height = if panel.device() == Device::Touch { 172.0 } else { 128.0 };
    let top = (screen.center().y - half_height).max(-8.0).round();
    pen.sprite(Sheet::Logo.cel(0), pos2(middle, top + 30.0));
    let help = match panel.device() {
        Device::Keyboard => Some("Arrows: choose    Enter: select    Esc: back"),
        Device::Gamepad => Some("Stick: choose    A: select    B: back"),
        Device::Touch => None,
    };
    if let Some(help) = help {
        pen.caption(screen.right_bottom() - vec2(8.0, 6.0), Align2::RIGHT_BOTTOM, help, FAINT);
    }

    let is_new = progress.records.is_empty();
    let place = Place {
        first_focus: Some(usize::from(!is_new)),
        ..Place::new(pos2(middle, top + 68.0), Align2::CENTER_TOP, WIDTH)
    };
    panel.show(place, |menu| {
        mission(menu, "Tutorial", if is_new { "start here" } else { "" }, FAINT, || {
            Mission::Campaign(CampaignLevel::TUTORIAL)
        });
        if menu.entry("Campaign", &share_done(&progress, Campaign::Second), FAINT) {
            menu.open(Submenu::Campaign);
        }
        let longest = if progress.longest_endless > 0 {
            format!("best {}", progress.longest_endless)
        } else {
            String::new()
        };
        mission(menu, "Endless", &longest, FAINT, || Mission::Endless {
            seed: fresh_seed(),
            cleared: 0,
            adapter: settings.adaptive.then(default),
        });
        menu.link("Daily level", Submenu::Daily);
        menu.link("Custom level", Submenu::Custom);
        menu.link("Open a level file", Dialog::Files);
        if menu.button("Level editor") {
            editor.write(OpenEditor(EditorSource::Last));
        }
        menu.link("Generator lab", Submenu::Lab);
        menu.link("Settings", Submenu::Settings);
        if !menu.is_in_browser() && menu.button("Quit") {
            exit.write(AppExit::Success);
        }
    })
}

fn campaign(mut panel: Panel, progress: Res<Progress>) -> Result {
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let is_first = panel.pages.top() == Submenu::FirstCampaign.into();
    let campaign = if is_first { Campaign::First } else { Campaign::Second };
    let first_focus = campaign.levels().position(|listed| !is_done(&progress, listed)).or(Some(0));
    panel.show(Place { first_focus, ..Place::centred(&pen, 330.0) }, |menu| {
        menu.heading(if is_first { "The first campaign" } else { "Campaign" }, TEXT);
        for listed in campaign.levels() {
            let record = progress.records.get(&listed.listing().id);
            let remark = record.map_or("-".to_owned(), |record| medals(listed, record));
            let color = record.map_or(EDGE, |record| medal_color(listed.medal(record.best)));
            mission(menu, &listed.title(), &remark, color, || Mission::Campaign(listed));
        }
        menu.gap();
        if is_first {
            if menu.escape("Back") {
                menu.open(Submenu::Campaign);
            }
        } else {
            if menu.entry("The first campaign", &share_done(&progress, Campaign::First), FAINT) {
                menu.open(Submenu::FirstCampaign);
            }
            menu.back();
        }
    })
}

fn medals(listed: CampaignLevel, record: &Record) -> String {
    let listing = listed.listing();
    let fewest = if record.has_fewest_moves(listing.depth) { "Fewest moves, " } else { "" };
    let every = if record.has_every_plan(listing.plans) { "Every plan, " } else { "" };
    format!("{fewest}{every}{:?}   {}", listed.medal(record.best), clock(record.best))
}

fn share_done(progress: &Progress, campaign: Campaign) -> String {
    let done = campaign.levels().filter(|&listed| is_done(progress, listed)).count();
    format!("{done} / {}", campaign.levels().count())
}

fn loading(
    mut panel: Panel,
    since: Single<&WaitingSince>,
    loader: Res<Loader>,
    time: Res<Time<Real>>,
) -> Result {
    if time.elapsed() < since.0 + PATIENCE {
        return Ok(());
    }
    panel.dialog(200.0, |menu| {
        menu.heading("Digging the cave", TEXT);
        let (text, done) = match loader.progress {
            None => ("Getting ready".to_owned(), 0.0),
            Some(Report::Stage(progress)) => {
                (format!("Stage: {}", progress.stage), progress.fraction())
            }
            Some(Report::Search { progress, failed }) => (
                format!("Search {} of {SEARCHES}: {} graphs", failed + 1, progress.evaluations),
                progress.fraction(),
            ),
        };
        menu.note(&text, FAINT);
        let (bar, _) =
            menu.ui.allocate_exact_size(vec2(menu.ui.available_width(), 6.0), egui::Sense::hover());
        menu.ui.painter().rect_filled(bar, 0.0, EDGE);
        menu.ui.painter().rect_filled(
            bar.split_left_right_at_fraction(done.max(0.04)).0,
            0.0,
            ACCENT,
        );
        menu.gap();
        if menu.escape("Cancel") {
            menu.order(Order::CancelLoading);
        }
    })
}
