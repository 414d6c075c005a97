//! The start of an expedition: its rules, the three ranks, and the best scores of each.

use super::{Step, View};
use crate::game::modes::expedition::rules::{Expedition, Rank};
use crate::game::modes::expedition::{ExpeditionId, Expeditions};
use crate::game::profile::Progress;
use crate::game::ui::drawing::theme::{FAINT, GOLD, TEXT};
use crate::game::ui::menu::{Menu, TableRow};

const RULES: &str = "Fly through ten caves and get home, with three helicopters. Damage carries over. \
You score for each person, for each cave in par, and for getting home.";
const MOST_BEST: usize = 5;

/// Shows the start page. If the page `is_new`, the `suggested` rank is selected.
pub(super) fn show(
    menu: &mut Menu,
    expeditions: &Expeditions,
    progress: &Progress,
    suggested: Option<Rank>,
    is_new: bool,
) -> Option<Step> {
    let mut step: Option<Step> = None;
    menu.heading("Expedition", TEXT);
    menu.note(RULES, TEXT);
    if let Some(rank) = suggested.filter(|_| is_new) {
        menu.scroll_to(rank as usize);
    }
    let mut listed = suggested.unwrap_or(Rank::Cadet);
    for rank in Rank::ALL {
        let remark = if suggested == Some(rank) { "suits you" } else { caves_of(rank) };
        let shade = if suggested == Some(rank) { GOLD } else { FAINT };
        if menu.entry(&format!("Begin as {}", rank.name()), remark, shade) {
            step = Some(Step::Begin(rank));
        }
        if menu.is_on_last() {
            listed = rank;
        }
    }
    menu.gap();
    for rank in Rank::ALL {
        if let Some(best) = expeditions.best_score(rank) {
            let shade = if rank == listed { GOLD } else { TEXT };
            menu.fact(&format!("Your best as {}", rank.name()), &best, shade);
        }
    }
    show_best(menu, expeditions, None, None);
    if progress.longest_endless > 0 {
        let levels = progress.longest_endless.to_string();
        menu.fact("Most levels in the old Endless mode", &levels, TEXT);
    }
    let last = expeditions.latest().filter(|id| expeditions.all[id].is_over());
    if let Some(id) = last.filter(|id| menu.entry("Your last journey", &id.day(), FAINT)) {
        step = Some(Step::Show(View::Journey(id)));
    }
    step
}

fn caves_of(rank: Rank) -> &'static str {
    match rank {
        Rank::Cadet => "small caves",
        Rank::Captain => "larger caves",
        Rank::Ace => "the hardest caves",
    }
}

/// Lists the best expeditions of `rank`, if there are any. The expedition `own` is shown in gold.
pub(super) fn show_best(
    menu: &mut Menu,
    expeditions: &Expeditions,
    rank: Option<Rank>,
    own: Option<ExpeditionId>,
) {
    let row = |id: ExpeditionId| {
        let expedition: &Expedition = &expeditions.all[&id];
        let merit = if rank.is_some() { expedition.score() } else { expedition.rescued() };
        let reached = match expedition.is_home() {
            true => "home".to_owned(),
            false => format!("cave {}", expedition.caves.len().max(1)),
        };
        let help = if expedition.was_eased { "with help" } else { "" };
        let cells = vec![merit.to_string(), reached, id.day(), help.to_owned()];
        TableRow { cells, shade: if own == Some(id) { GOLD } else { TEXT } }
    };
    let rows: Vec<TableRow> = expeditions.best(rank).into_iter().take(MOST_BEST).map(row).collect();
    if rows.is_empty() {
        return;
    }
    let title = match rank {
        Some(rank) => format!("Your best as {}", rank.name()),
        None => "Your best expeditions without a rank".to_owned(),
    };
    menu.gap();
    menu.note(&title, GOLD);
    menu.table(
        "best",
        &[if rank.is_some() { "Score" } else { "Rescued" }, "Reached", "Day"],
        &rows,
    );
}
