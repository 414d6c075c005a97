//! Levels with no play on them, as `render` draws them in SVG.

use itertools::Itertools;
use maud::html;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{Level, PictureOptions, check};

use super::cave::Rock;
use super::labels::Labels;
use super::sheet::{Key, Legend, PANEL, Panel, Sheet};
use super::view::View;
use super::{pieces, puzzle};

const FINDING_RADIUS: f32 = 26.0;

pub struct LevelFigure {
    panel: Panel,
    keys: Vec<Key>,
}

impl LevelFigure {
    pub fn of(level: &Level, name: &str, options: PictureOptions) -> Self {
        let view = View::of(level, PANEL);
        let mut labels = Labels::new(view, &pieces::places(level, view));
        let graph = options.graph.then(|| Puzzle::of(level)).flatten();
        let findings = if options.findings { check(level).findings } else { Vec::new() };
        let layers = html! {
            (Rock::of(level).draw(view))
            @if let Some(graph) = &graph { (puzzle::draw_rooms(graph, view)) }
            (pieces::draw(level, view))
            @for (number, finding) in (1..).zip(&findings) {
                (labels.add_ring(finding.at.point(), FINDING_RADIUS, &number.to_string()))
            }
        };
        Self {
            panel: Panel { title: Some(name.to_owned()), view, layers },
            keys: pieces::keys(level),
        }
    }
}

/// All on one sheet, over one legend.
pub fn levels_to_svg(figures: Vec<LevelFigure>) -> String {
    let keys = figures.iter().flat_map(|figure| &figure.keys).unique_by(|key| &key.words);
    let legends = [Legend { title: None, keys: keys.cloned().collect() }];
    let panels: Vec<Panel> = figures.into_iter().map(|figure| figure.panel).collect();
    Sheet { title: None, panels: &panels, legends: &legends, caption: "" }.to_svg()
}
