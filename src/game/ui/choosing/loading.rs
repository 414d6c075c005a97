//! The wait for a level.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, vec2};
use rescue_levels::generate::{Report, Stage};

use crate::game::session::{Loader, Order};
use crate::game::states::Page;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::theme::{ACCENT, EDGE, FAINT, TEXT};
use crate::game::ui::menu::Panel;

/// Nothing is shown for this long, since most levels arrive sooner.
const PATIENCE: Duration = Duration::from_millis(200);

pub fn plugin(app: &mut App) {
    app.add_screen(Page::Loading, loading).add_systems(OnEnter(Page::Loading), start_waiting);
}

/// When the wait for a level began.
#[derive(Component)]
pub struct WaitingSince(Duration);

fn start_waiting(mut commands: Commands, time: Res<Time<Real>>) {
    commands.spawn((WaitingSince(time.elapsed()), DespawnOnExit(Page::Loading)));
}

fn loading(
    mut panel: Panel,
    since: Single<&WaitingSince>,
    loader: Res<Loader>,
    time: Res<Time<Real>>,
) -> Result {
    const THINKING: &str = "Thinking of a puzzle";
    if time.elapsed() < since.0 + PATIENCE {
        return Ok(());
    }
    panel.dialog(200.0, |menu| {
        menu.heading("Digging the cave", TEXT);
        let (text, done) = match loader.progress {
            None => ("Getting ready".to_owned(), 0.0),
            Some(Report::Stage(progress)) if progress.stage == Stage::Graph => {
                (THINKING.to_owned(), 0.0)
            }
            Some(Report::Stage(progress)) => ("Shaping the rock".to_owned(), progress.fraction()),
            Some(Report::Search { progress, .. }) => {
                (format!("{THINKING}: {} tried", progress.evaluations), progress.fraction())
            }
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
