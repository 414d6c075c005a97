//! The tools under one entry of the title, and the page that exports play logs.

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::level::Level;
use rescue_levels::remix::Method;
use rescue_platform::entropy::fresh_seed;

use crate::game::host::HostRequest;
use crate::game::modes::campaign::Campaign;
use crate::game::profile::{Settings, Store};
use crate::game::session::{Mission, Order, Session};
use crate::game::states::{Dialog, Phase, Submenu};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::theme::{FAINT, TEXT};
use crate::game::ui::menu::Panel;
use crate::game::ui::{EditorSource, OpenEditor, WantsBackup};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ToRemix>()
        .add_systems(OnEnter(Phase::Completed), keep_for_remixing)
        .add_screen(Submenu::Workshop, tools)
        .add_screen(Submenu::PlayData, play_data);
}

/// The last level that was finished.
#[derive(Resource, Default)]
struct ToRemix(Option<Arc<Level>>);

fn keep_for_remixing(mut kept: ResMut<ToRemix>, session: If<Res<Session>>) {
    kept.0 = Some(session.level().clone().into());
}

fn tools(mut panel: Panel, mut editor: MessageWriter<OpenEditor>, kept: Res<ToRemix>) -> Result {
    panel.dialog(250.0, |menu| {
        menu.heading("Workshop", TEXT);
        if menu.entry("Level editor", "draw your own cave", FAINT) {
            editor.write(OpenEditor(EditorSource::Last));
        }
        if menu.entry("Open a file", "a level, a layout or a replay", FAINT) {
            menu.open(Dialog::Files);
        }
        if menu.entry("Generator lab", "watch a level being made", FAINT) {
            menu.open(Submenu::Lab);
        }
        for (label, method) in [("Remix by pieces", Method::Trp(default())), ("Remix by pattern", Method::Markov(default()))] {
            let built_in = || Level::from_json(Campaign::First.levels().nth(3)?.file()?).ok().map(Arc::new);
            if menu.button(label) && let Some(source) = kept.0.clone().or_else(built_in) {
                menu.order(Order::Fly(Mission::Remix { source, method, seed: fresh_seed() }));
            }
        }
        if menu.entry("Earlier campaigns", "with your records", FAINT) {
            menu.open(Submenu::EarlierCampaigns);
        }
        menu.gap();
        menu.note("A remix is a new cave for the last puzzle that you finished, or else for a built-in one.", FAINT);
        menu.back();
    })
}

fn play_data(
    mut commands: Commands,
    mut panel: Panel,
    mut settings: ResMut<Settings>,
    mut store: ResMut<Store>,
) -> Result {
    panel.dialog(270.0, |menu| {
        menu.heading("Your play data", TEXT);
        menu.note("The game keeps a log of each flight: your path, hits, crashes and moves. Nothing is sent anywhere. Export the logs as one file, for heatmaps and reports.", TEXT);
        if menu.button(&format!("{} the play logs", menu.export_verb())) {
            let folder = store.log_folder();
            store.export(folder, "logs");
        }
        menu.switch("Record play logs", &mut settings.recording);
        if !menu.is_in_browser() {
            menu.gap();
            menu.note(&format!("Logs are in {}", store.log_folder().display()), FAINT);
            menu.note(&format!("Exports go to {}", store.export_folder().display()), FAINT);
        }
        if menu.is_in_browser() && menu.entry("Download a backup", "of all your data", FAINT) {
            store.back_up();
        }
        if menu.is_in_browser() && menu.button("Restore a backup") {
            commands.insert_resource(WantsBackup);
            menu.ask_host(HostRequest::PickFiles);
        }
        menu.back();
    })
}
