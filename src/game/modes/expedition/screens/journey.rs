//! An expedition that is over, cave by cave.

use super::start::show_best;
use super::state::{TRAIL_HEIGHT, draw_trail};
use super::{Step, View};
use crate::game::modes::expedition::rules::{CaveRecord, Expedition, Reward};
use crate::game::modes::expedition::{ExpeditionId, Expeditions};
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT, counted};
use crate::game::ui::menu::{Menu, TableRow};

fn cave_row(number: usize, record: &CaveRecord) -> TableRow {
    let kind = match record.cave.reward {
        None => "",
        Some(Reward::Double) => " double",
        Some(Reward::Repair) => " repair",
        Some(Reward::SpareHelicopter) => " spare",
        Some(Reward::Home) => " last",
    };
    let moves = match record.moves {
        Some(_) if record.was_shown_answer => "seen".to_owned(),
        Some(moves) => format!("{moves}/{}", record.par),
        None => "-".to_owned(),
    };
    let shade = if record.earns_par_bonus() {
        GOLD
    } else if record.is_finished() {
        TEXT
    } else {
        DANGER
    };
    let cells = vec![
        format!("{number}{kind}"),
        record.rescued().to_string(),
        moves,
        record.crashes.to_string(),
        record.points().to_string(),
    ];
    TableRow { cells, shade }
}

fn outcome(expedition: &Expedition) -> String {
    let cave = expedition.caves.len().max(1);
    if expedition.is_home() {
        "You got home".to_owned()
    } else if expedition.helicopters() == 0 {
        format!("Lost in cave {cave}")
    } else {
        "Given up".to_owned()
    }
}

pub(super) fn show(menu: &mut Menu, id: ExpeditionId, expeditions: &Expeditions) -> Option<Step> {
    let expedition = &expeditions.all[&id];
    let ranked = expeditions.best(expedition.rank);
    menu.heading(&outcome(expedition), if expedition.is_home() { GOLD } else { TEXT });
    menu.picture(TRAIL_HEIGHT, |pen, line| draw_trail(pen, line, expedition));
    let help = if expedition.was_eased { ", flown with help" } else { "" };
    let news = if ranked.len() > 1 && ranked[0] == id { " A new best!" } else { "" };
    let total =
        format!("Score {}, with {} rescued{help}.", expedition.score(), expedition.rescued());
    menu.note(&format!("{total}{news}"), GOLD);
    // The buttons come first, so that the page opens at its top.
    let begins_anew = menu.button("Another expedition");
    menu.gap();

    let rows: Vec<TableRow> =
        (1..).zip(&expedition.caves).map(|(number, record)| cave_row(number, record)).collect();
    menu.table("caves", &["Cave", "People", "Moves", "Lost", "Score"], &rows);
    if expedition.is_home() {
        let label = format!("Home, with {}", counted(expedition.helicopters(), "helicopter"));
        menu.fact(&label, &expedition.points_for_home().to_string(), GOLD);
    }
    menu.note("5/3 means 5 moves where par was 3. Lost counts helicopters.", FAINT);
    if ranked.len() > 1 {
        show_best(menu, expeditions, expedition.rank, Some(id));
    }
    begins_anew.then_some(Step::Show(View::Start))
}
