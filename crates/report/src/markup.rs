//! Small pieces of HTML that several parts of the report use.

use base64::prelude::*;
use maud::{Markup, PreEscaped, html};

use super::Figure;
use crate::survival::{self, Timed};

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn quoted(name: &str) -> String {
    format!("\u{201c}{name}\u{201d}")
}

pub(super) fn figures(class: &str, figures: &[Figure]) -> Markup {
    html! {
        div class={ "figures " (class) } {
            @for Figure { title, file, bytes } in figures {
                @let kind = if file.ends_with("svg") { "svg+xml" } else { "png" };
                figure {
                    img alt=(title) src={ "data:image/" (kind) ";base64," (PreEscaped(BASE64_STANDARD.encode(bytes))) };
                    figcaption { a href=(file) { (title) } }
                }
            }
        }
    }
}

/// The files that [`figures`] has linked to, in a page of this release or an earlier one.
pub(super) fn pictures_in(page: &str) -> impl Iterator<Item = &str> {
    let is_report = page.contains("<title>Rescue Elite");
    let links = page.split("<figcaption><a href=\"").skip(1).filter(move |_| is_report);
    links.filter_map(|rest| rest.split('"').next()).filter(|name| {
        (name.ends_with(".png") || name.ends_with(".svg")) && !name.contains(['/', '\\', ':'])
    })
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
