//! A figure as a file: a title, one or more maps, their legend and a caption.

use glam::Vec2;
use maud::{Markup, html};

use super::shapes::{FONTS, INK, PAPER, for_xml, short, text, text_width};
use super::view::View;

/// The space that each map has. If a map is printed 85 mm wide, as in a journal's column, its text is 6.5
/// points high.
pub const PANEL: Vec2 = Vec2::new(600.0, 640.0);
const TEXT_SIZE: f32 = 17.0;
const LINE: f32 = 22.0;
const MARGIN: f32 = 10.0;
/// The width of a symbol in the legend.
const SYMBOL_WIDTH: f32 = 27.0;

/// One entry of a legend.
#[derive(Clone)]
pub struct Key {
    /// Drawn around the origin.
    pub symbol: Markup,
    pub words: String,
}

impl Key {
    pub fn new(symbol: Markup, words: impl Into<String>) -> Self {
        Self { symbol, words: words.into() }
    }
}

/// Keys that belong together.
#[derive(Clone)]
pub struct Legend {
    pub title: Option<String>,
    pub keys: Vec<Key>,
}

/// One map.
pub struct Panel {
    /// Such as its condition.
    pub title: Option<String>,
    pub view: View,
    pub layers: Markup,
}

pub struct Sheet<'a> {
    pub title: Option<&'a str>,
    pub panels: &'a [Panel],
    pub legends: &'a [Legend],
    pub caption: &'a str,
}

/// Lays things out from the top down.
struct Column {
    width: f32,
    bottom: f32,
    parts: Vec<Markup>,
}

/// `words` in lines of at most `width`. A word that is longer than a line is cut.
fn wrapped(words: &str, width: f32) -> Vec<String> {
    let fits = |line: &str| text_width(line, TEXT_SIZE) <= width;
    let mut lines: Vec<String> = Vec::new();
    let mut line = String::new();
    for word in words.split_whitespace() {
        if !line.is_empty() {
            if fits(&format!("{line} {word}")) {
                line.push(' ');
            } else {
                lines.push(std::mem::take(&mut line));
            }
        }
        for letter in word.chars() {
            if !fits(&format!("{line}{letter}")) {
                lines.push(std::mem::take(&mut line));
            }
            line.push(letter);
        }
    }
    lines.push(line);
    lines
}

impl Column {
    fn next_line(&mut self) -> Vec2 {
        self.bottom += LINE;
        Vec2::new(MARGIN, self.bottom - LINE / 2.0)
    }

    fn write(&mut self, words: &str, weight: &str) {
        let width = if weight == "bold" { 0.87 * self.width } else { self.width };
        for line in wrapped(words, width) {
            let left = self.next_line();
            self.parts.push(html! { g font-weight=(weight) { (text(left, TEXT_SIZE, &line)) } });
        }
    }

    fn add_row(&mut self, panels: &[Panel]) {
        let left_of = |place: usize| MARGIN + place as f32 * (PANEL.x + MARGIN);
        let top = self.bottom;
        for (place, panel) in panels.iter().enumerate() {
            let mut own = Self { width: PANEL.x, bottom: top, parts: Vec::new() };
            panel.title.iter().for_each(|title| own.write(title, "normal"));
            let size = panel.view.drawn_size();
            self.parts.push(html! {
                g transform={ "translate(" (left_of(place) - MARGIN) " 0)" } {
                    @for part in &own.parts { (part) }
                    svg x=(short(MARGIN + (PANEL.x - size.x) / 2.0)) y=(short(own.bottom + 2.0))
                        width=(short(size.x)) height=(short(size.y)) viewBox=(panel.view.view_box()) overflow="visible" { (panel.layers) }
                }
            });
            self.bottom = self.bottom.max(own.bottom + size.y + 8.0);
        }
    }

    fn add_legend(&mut self, legend: &Legend) {
        legend.title.iter().for_each(|title| self.write(title, "normal"));
        let mut at = Vec2::INFINITY;
        for Key { symbol, words } in &legend.keys {
            let width = SYMBOL_WIDTH + text_width(words, TEXT_SIZE);
            if at.x + width > MARGIN + self.width {
                at = self.next_line();
            }
            self.parts.push(html! {
                g transform={ "translate(" (short(at.x + 11.0)) " " (short(at.y)) ")" } { (symbol) }
                (text(at + Vec2::X * SYMBOL_WIDTH, TEXT_SIZE, words))
            });
            at.x += width + 9.0;
        }
        self.bottom += 4.0;
    }
}

impl Sheet<'_> {
    pub fn to_svg(&self) -> String {
        let columns = (self.panels.len() as f32).sqrt().ceil().max(1.0);
        let width = columns * (PANEL.x + MARGIN) - MARGIN;
        let mut column = Column { width, bottom: MARGIN / 2.0, parts: Vec::new() };
        self.title.iter().for_each(|title| column.write(title, "bold"));
        self.panels.chunks(columns as usize).for_each(|row| column.add_row(row));
        self.legends.iter().for_each(|legend| column.add_legend(legend));
        column.write(self.caption, "normal");
        let size = Vec2::new(width + 2.0 * MARGIN, column.bottom + MARGIN).ceil();
        let svg = html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(size.x) height=(size.y)
                viewBox={ "0 0 " (size.x) " " (size.y) } font-family=(FONTS) fill=(INK) {
                @if let Some(words) = self.title { title { (words) } }
                rect width=(size.x) height=(size.y) fill=(PAPER) {}
                @for part in &column.parts { (part) }
            }
        };
        for_xml(&svg.into_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_word_is_cut_only_at_the_end_of_a_line() {
        let code = "RE3-6-3-16045690984503098046-K1-D6-W2-E1";
        let width = text_width(code, TEXT_SIZE);
        assert_eq!(wrapped(&format!("Cave {code} of"), width), ["Cave", code, "of"]);
        let cut = wrapped(code, 0.6 * width);
        assert_eq!((cut.len(), cut.concat().as_str()), (2, code));
    }
}
