//! Small pieces of HTML that several parts of the report use.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::survival::{self, Timed};

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn quoted(name: &str) -> String {
    format!("\u{201c}{name}\u{201d}")
}

/// A chart, which the page shows from a file beside it.
pub(crate) struct Figure {
    pub title: String,
    pub file: String,
    pub svg: String,
}

pub(super) fn chart_grid(figures: &[Figure]) -> Markup {
    html! {
        div.charts {
            @for Figure { title, file, .. } in figures {
                figure { img alt=(title) src=(file); figcaption { a href=(file) { (title) } } }
            }
        }
    }
}

/// A whole page. It has no scripts and loads only files of the report, and the template escapes all text.
pub(super) fn document(name: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width";
                title { "Rescue Elite: " (name) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { (body) }
        }
    };
    page.into_string()
}

pub(super) fn median(times: Vec<Timed>) -> String {
    survival::median(times).map_or("not reached".to_owned(), |seconds| format!("{seconds:.1}"))
}

pub(super) fn head(texts: &[&str], numbers: &[&str]) -> Markup {
    html! { tr { @for text in texts { th.text { (text) } } @for number in numbers { th { (number) } } } }
}

pub(super) fn share(label: &str, count: usize, total: usize) -> Markup {
    let share = count as f32 / total.max(1) as f32;
    html! { tr { td.text { (label) } td { (count) } td { (format!("{:.0}%", 100.0 * share)) } td { meter value=(share) {} } } }
}
