//! Draws a cave's layers, for its page and for its figures alike.

use itertools::Itertools;
use maud::{Markup, html};
use rescue_levels::level::Level;
use rescue_levels::level::puzzle::Puzzle;
use rescue_study::heat::MapKind;
use rescue_study::run::Run;

use super::layers::Layer;
use super::{Cave, participants};
use crate::analysis::Analysis;
use crate::choices::{Choices, Taken};
use crate::figure::cave::Rock;
use crate::figure::heat::{self, Field, Scale};
use crate::figure::labels::Labels;
use crate::figure::paths::{self, MOST_PATHS};
use crate::figure::shapes::{INK, line_data};
use crate::figure::sheet::{Legend, PANEL, Panel, Sheet};
use crate::figure::view::View;
use crate::figure::{pieces, puzzle};
use crate::markup::{counted, quoted};
use crate::trouble::RADIUS;

/// The attempts that one map shows: those of one condition, or all.
pub(super) struct Group<'a> {
    /// The group's title. `None` unless several conditions share the cave.
    pub title: Option<String>,
    runs: Vec<&'a Run>,
    plans: Vec<Taken>,
    forks: Vec<Vec<Taken>>,
}

/// One kind of heat, on one scale for every group.
struct Heat {
    kind: MapKind,
    scale: Scale,
    /// The bands of heat of each group.
    bands: Vec<Markup>,
}

pub(super) struct Drawing<'a> {
    pub cave: &'a Cave<'a>,
    pub level: &'a Level,
    pub groups: Vec<Group<'a>>,
    pub rock: Rock,
    /// Such as "Simulated pilots: novice".
    pilots: &'a str,
    puzzle: Option<&'a Puzzle>,
    heats: Vec<Heat>,
}

fn groups<'a>(cave: &Cave<'a>, level: &Level, analysis: &Analysis) -> Vec<Group<'a>> {
    let conditions =
        analysis.colors.in_order(cave.runs.iter().map(|run| run.visit.condition.as_deref()));
    let group = |&condition: &Option<&str>| {
        let is_own = |run: &&Run| run.visit.condition.as_deref() == condition;
        let runs: Vec<&Run> = cave.runs.iter().copied().filter(is_own).collect();
        let name = condition.map_or("No condition".to_owned(), quoted);
        let graph = analysis.plans[cave.id.0].as_ref();
        let choices = graph.map(|graph| Choices::of(level, graph, &runs));
        Group {
            title: (conditions.len() > 1).then(|| format!("{name}, n = {}", participants(&runs))),
            plans: choices.iter().flat_map(Choices::plans).collect(),
            forks: choices.iter().flat_map(Choices::forks).collect(),
            runs,
        }
    };
    conditions.iter().map(group).collect()
}

impl Heat {
    fn of(kind: MapKind, level: &Level, groups: &[Group]) -> Self {
        let field = |group: &Group| Field::of(kind, level, &group.runs, participants(&group.runs));
        let fields: Vec<Field> = groups.iter().map(field).collect();
        let peak = fields.iter().map(Field::peak).fold(0.0, f32::max);
        let most = groups.iter().map(|group| participants(&group.runs)).max().unwrap_or(1);
        let scale = Scale::of(kind, peak, most);
        Self { kind, bands: fields.iter().map(|field| field.draw(&scale)).collect(), scale }
    }
}

impl<'a> Drawing<'a> {
    pub fn of(cave: &'a Cave, level: &'a Level, analysis: &'a Analysis, pilots: &'a str) -> Self {
        let groups = groups(cave, level, analysis);
        let heats = cave.layers.iter().filter_map(|&layer| match layer {
            Layer::Play(kind) if layer.is_heat() => Some(Heat::of(kind, level, &groups)),
            _ => None,
        });
        Self {
            cave,
            level,
            heats: heats.collect(),
            groups,
            rock: Rock::of(level),
            pilots,
            puzzle: analysis.puzzles[cave.id.0].as_ref(),
        }
    }

    /// The cave's layers, and one for each fork.
    pub fn layers(&self) -> Vec<Layer> {
        let forks = (0..self.groups[0].forks.len()).map(Layer::Fork);
        self.cave.layers.iter().copied().chain(forks).collect()
    }

    fn heat(&self, kind: MapKind) -> Option<&Heat> {
        self.heats.iter().find(|heat| heat.kind == kind)
    }

    fn labels(&self, view: View) -> Labels {
        Labels::new(view, &pieces::places(self.level, view))
    }

    /// One layer of the map of the group at `place`.
    pub fn draw(&self, layer: Layer, place: usize, view: View) -> Markup {
        let group = &self.groups[place];
        match layer {
            Layer::Play(kind) if let Some(heat) = self.heat(kind) => heat.bands[place].clone(),
            Layer::Play(kind) => {
                let runs = group.runs.iter().copied().filter(|run| kind.draws(run)).collect_vec();
                paths::draw(self.level, &runs, view)
            }
            Layer::Plans => self.draw_ways(&group.plans, view),
            Layer::Fork(index) => self.draw_ways(&group.forks[index], view),
            Layer::Rooms => {
                html! { @if let Some(graph) = self.puzzle { (puzzle::draw_rooms(graph, view)) } }
            }
        }
    }

    fn draw_ways(&self, ways: &[Taken], view: View) -> Markup {
        let mut labels = self.labels(view);
        html! {
            @for taken in ways { (taken.way.draw(view)) }
            @for label in ways.iter().flat_map(|taken| &taken.label) {
                (labels.add(label.at, 9.0 * view.unit, &label.words))
            }
        }
    }

    pub fn draw_deaths(&self, place: usize, view: View) -> Markup {
        heat::draw_deaths(self.level, &self.groups[place].runs, view)
    }

    /// Each is ringed, numbered and named, with a line to the enemy that is blamed.
    pub fn draw_spots(&self, view: View) -> Markup {
        let mut labels = self.labels(view);
        html! {
            @for (number, spot) in (1..).zip(&self.cave.spots) {
                @if let Some(culprit) = spot.cause.culprit.filter(|at| at.distance(spot.at) > RADIUS + 9.0 * view.unit) {
                    @let way = (culprit - spot.at).normalize();
                    @let ends = [spot.at + way * RADIUS, culprit - way * 9.0 * view.unit];
                    path d=(line_data(ends)) stroke=(INK) stroke-width=(view.width(1.3)) stroke-dasharray=(view.width(4.0)) {}
                }
                (labels.add_ring(spot.at, RADIUS, &format!("{number} {}", spot.cause.name)))
            }
        }
    }

    pub fn legend(&self, layer: Layer) -> Option<Legend> {
        let keys =
            |ways: &[Taken]| ways.iter().map(|taken| taken.way.key(taken.words.clone())).collect();
        Some(match layer {
            Layer::Play(kind) if let Some(heat) = self.heat(kind) => {
                let mut unit = heat::unit(kind);
                unit[..1].make_ascii_uppercase();
                Legend { title: Some(unit), keys: heat.scale.keys() }
            }
            Layer::Play(_) => Legend { title: None, keys: paths::keys() },
            Layer::Plans if self.groups.len() > 1 => {
                let key =
                    |(number, taken): (usize, &Taken)| taken.way.key(format!("plan {number}"));
                Legend { title: None, keys: (1..).zip(&self.groups[0].plans).map(key).collect() }
            }
            Layer::Plans => Legend { title: None, keys: keys(&self.groups[0].plans) },
            Layer::Fork(index) => Legend { title: None, keys: keys(&self.groups[0].forks[index]) },
            Layer::Rooms => return None,
        })
    }

    /// The symbols of the doors and objects. With `has_deaths`, it includes the cross for a death.
    pub fn symbols(&self, has_deaths: bool) -> Legend {
        let has_any = self.cave.layers.contains(&Layer::Play(MapKind::Deaths));
        let mut keys = Vec::from_iter((has_deaths && has_any).then(heat::death_key));
        keys.extend(pieces::keys(self.level));
        Legend { title: None, keys }
    }

    /// Such as "People, n = 12, in 31 attempts."
    pub fn sample(&self) -> String {
        let runs = &self.cave.runs;
        format!(
            "{}, n = {}, in {}.",
            self.pilots,
            participants(runs),
            counted(runs.len(), "attempt")
        )
    }

    /// What a layer shows, with its count.
    pub fn explanation(&self, layer: Layer) -> String {
        let runs = &self.cave.runs;
        let count = |kind: MapKind| runs.iter().map(|run| kind.samples(run).len()).sum::<usize>();
        let paths = |kind: MapKind, ending: &str| {
            let count = runs.iter().filter(|run| kind.draws(run)).count();
            let drawn = if count > MOST_PATHS {
                format!(" A map draws up to {MOST_PATHS}.")
            } else {
                String::new()
            };
            format!("{} {ending}.{drawn}", counted(count, "attempt"))
        };
        match layer {
            Layer::Play(kind @ MapKind::Damage) => {
                format!("{} in all.", counted(count(kind), "hit"))
            }
            Layer::Play(kind @ MapKind::Deaths) => {
                format!("{} in all.", counted(count(kind), "death"))
            }
            Layer::Play(kind @ MapKind::WrongMoves) => {
                format!("{} on no shortest way.", counted(count(kind), "flown move"))
            }
            Layer::Play(MapKind::Presence) => "Time in flight.".to_owned(),
            Layer::Play(MapKind::Thinking) => {
                "Time on the map, where the helicopter was.".to_owned()
            }
            Layer::Play(kind @ MapKind::SolutionPaths) => paths(kind, "reached the exit"),
            Layer::Play(kind @ MapKind::DeathPaths) => paths(kind, "ended in a death or a restart"),
            Layer::Plans => "A plan is as wide as its share of the finishes.".to_owned(),
            Layer::Rooms => {
                "A line joins two rooms through a door, and a dashed line through a draft."
                    .to_owned()
            }
            Layer::Fork(_) => {
                "Each participant's move the first time that they came here.".to_owned()
            }
        }
    }

    /// One layer as an SVG file.
    pub fn figure(&self, layer: Layer) -> String {
        let view = View::of(self.level, PANEL);
        let has_trouble = layer.shows_trouble();
        let panel = |(place, group): (usize, &Group)| {
            let layers = html! {
                @if layer.is_heat() { (self.draw(layer, place, view)) }
                (self.rock.draw(view))
                @if !layer.is_heat() { (self.draw(layer, place, view)) }
                @if has_trouble { (self.draw_deaths(place, view)) }
                (pieces::draw(self.level, view))
                @if has_trouble { (self.draw_spots(view)) }
            };
            Panel { title: group.title.clone(), view, layers }
        };
        let panels = self.groups.iter().enumerate().map(panel).collect_vec();
        let legends =
            self.legend(layer).into_iter().chain([self.symbols(has_trouble)]).collect_vec();
        let mut caption = format!("{} {}", self.sample(), self.explanation(layer));
        if has_trouble && !self.cave.spots.is_empty() {
            caption += " Each ring is a trouble spot, with its rank and its likely cause.";
        }
        let title = format!("{} in {}", layer.title(), self.cave.name);
        Sheet { title: Some(&title), panels: &panels, legends: &legends, caption: &caption }
            .to_svg()
    }
}
