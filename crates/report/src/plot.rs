//! Charts, as SVG text.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const FONT: &str = "sans-serif";
const INK: RGBColor = RGBColor(0x22, 0x22, 0x2e);

pub type Drawn = Result<(), Box<dyn Error>>;
pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(crate) type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub fn svg(width: u32, height: u32, draw: impl FnOnce(&Area) -> Drawn) -> String {
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, (width, height)).into_drawing_area();
        let drawn: Drawn = area.fill(&WHITE).map_err(Box::from).and_then(|()| draw(&area));
        drawn.and_then(|()| Ok(area.present()?)).expect("a string takes every write");
    }
    crate::figure::shapes::for_xml(&text)
}

pub fn color(color: colorous::Color) -> RGBColor {
    RGBColor(color.r, color.g, color.b)
}

/// The color of the series numbered `index`. The first eight are from Okabe and Ito, "Color Universal Design",
/// and stay apart in each common kind of color blindness.
pub fn series_color(index: usize) -> RGBColor {
    const COLORS: [u32; 10] = [
        0x0072b2, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000, 0x009e73, 0xd55e00, 0xf0e442, 0x999999,
        0x882255,
    ];
    let [_, red, green, blue] = COLORS[index % COLORS.len()].to_be_bytes();
    RGBColor(red, green, blue)
}

/// A range that holds 0 and all of `values`, with a little to spare.
pub fn span(values: impl IntoIterator<Item = f64>) -> Range<f64> {
    let range = values
        .into_iter()
        .fold(0.0..1.0, |range: Range<f64>, value| range.start.min(value)..range.end.max(value));
    let spare = 0.05 * (range.end - range.start);
    range.start - spare..range.end + spare
}

pub struct Axis<'a> {
    pub title: &'a str,
    pub range: Range<f64>,
    /// The names along the axis. If there are any, they stand at 0, 1, 2 and so on, in place of numbers.
    pub names: &'a [String],
}

impl<'a> Axis<'a> {
    pub fn numbers(title: &'a str, range: Range<f64>) -> Self {
        Self { title, range, names: &[] }
    }

    pub fn names(title: &'a str, names: &'a [String]) -> Self {
        Self { title, range: -0.5..names.len().max(1) as f64 - 0.5, names }
    }
}

fn shortened(name: &str) -> String {
    const LONGEST: usize = 22;
    name.chars().take(LONGEST).chain(name.chars().nth(LONGEST).map(|_| '…')).collect()
}

pub(crate) fn write(chart: &mut Chart, text: &str, x: f64, y: f64, color: RGBColor) -> Drawn {
    let style = (FONT, 14).into_font().color(&color).pos(Pos::new(HPos::Center, VPos::Center));
    chart.draw_series([Text::new(text.to_owned(), (x, y), style)])?;
    Ok(())
}

fn widest(names: &[String]) -> u32 {
    names.iter().map(|name| 7 * shortened(name).chars().count() as u32).max().unwrap_or(0)
}

/// The height that `names` need under a chart, if they are turned on end.
pub(crate) fn room_for(names: &[String]) -> u32 {
    (widest(names) + 30).max(44)
}

/// Draws a title and axes, and returns the space between them.
pub fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    x: Axis,
    y: Axis,
) -> Result<Chart<'a, 'b>, Box<dyn Error>> {
    let is_crowded = (widest(x.names) + 4) * x.names.len() as u32 + 90 > area.dim_in_pixel().0;
    let mut chart = ChartBuilder::on(area)
        .caption(title, (FONT, 19))
        .margin(10)
        .x_label_area_size(if is_crowded { room_for(x.names) } else { 44 })
        .y_label_area_size(widest(y.names).max(30) + 26)
        .build_cartesian_2d(x.range.clone(), y.range.clone())?;
    let number = |value: &f64| format!("{}", (value * 100.0).round() / 100.0 + 0.0);
    let mut mesh = chart.configure_mesh();
    mesh.disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(INK.mix(0.1))
        .label_style((FONT, 14))
        .axis_desc_style((FONT, 15));
    mesh.x_labels(if x.names.is_empty() { 6 } else { 0 }).y_labels(if y.names.is_empty() {
        7
    } else {
        0
    });
    mesh.x_label_formatter(&number)
        .y_label_formatter(&number)
        .x_desc(x.title)
        .y_desc(y.title)
        .draw()?;
    let font = (FONT, 14).into_font();
    let corner = area.get_base_pixel();
    let label = |name: &str, at: (i32, i32), style: TextStyle| {
        area.draw_text(&shortened(name), &style, (at.0 - corner.0, at.1 - corner.1))
    };
    for (index, name) in x.names.iter().enumerate() {
        let (left, top) = chart.backend_coord(&(index as f64, y.range.start));
        let style = match is_crowded {
            true => font
                .transform(FontTransform::Rotate270)
                .color(&INK)
                .pos(Pos::new(HPos::Right, VPos::Center)),
            false => font.color(&INK).pos(Pos::new(HPos::Center, VPos::Top)),
        };
        label(name, (left, top + 8), style)?;
    }
    for (index, name) in y.names.iter().enumerate() {
        let (left, top) = chart.backend_coord(&(x.range.start, index as f64));
        label(name, (left - 6, top), font.color(&INK).pos(Pos::new(HPos::Right, VPos::Center)))?;
    }
    Ok(chart)
}

/// A box from the first quartile to the third with a line at the median, whiskers to the last
/// values within one and a half boxes, and a dot for each value beyond.
pub(crate) fn box_plot(chart: &mut Chart, x: f64, values: &[f64], color: RGBColor) -> Drawn {
    if values.is_empty() {
        return Ok(());
    }
    let [low_fence, first, median, third, high_fence] =
        Quartiles::new(values).values().map(f64::from);
    let (within, beyond): (Vec<f64>, Vec<f64>) =
        values.iter().partition(|value| (low_fence..=high_fence).contains(value));
    let low = within.iter().fold(first, |a, &b| a.min(b));
    let high = within.iter().fold(third, |a, &b| a.max(b));
    let level = |y: f64, half: f64| vec![(x - half, y), (x + half, y)];
    chart.draw_series(
        [color.mix(0.55).filled(), INK.stroke_width(1)]
            .map(|style| Rectangle::new([(x - 0.28, first), (x + 0.28, third)], style)),
    )?;
    let whiskers = [
        vec![(x, low), (x, first)],
        vec![(x, third), (x, high)],
        level(low, 0.12),
        level(high, 0.12),
    ];
    chart.draw_series(whiskers.map(|points| PathElement::new(points, INK)))?;
    chart.draw_series([PathElement::new(level(median, 0.28), INK.stroke_width(3))])?;
    chart.draw_series(beyond.into_iter().map(|y| Circle::new((x, y), 3, INK)))?;
    Ok(())
}

/// A square of a grid, shaded by `share` from 0 to 1, with its value written in it.
pub fn cell(
    chart: &mut Chart,
    x: f64,
    y: f64,
    share: f64,
    ramp: colorous::Gradient,
    text: &str,
) -> Drawn {
    let shade = color(ramp.eval_continuous(share));
    chart.draw_series([Rectangle::new(
        [(x - 0.49, y - 0.47), (x + 0.49, y + 0.47)],
        shade.filled(),
    )])?;
    let is_dark = 2 * u32::from(shade.0) + 5 * u32::from(shade.1) + u32::from(shade.2) < 1000;
    write(chart, text, x, y, if is_dark { WHITE } else { INK })
}

pub fn line(chart: &mut Chart, points: Vec<(f64, f64)>, style: ShapeStyle) -> Drawn {
    chart.draw_series(
        points.iter().map(|&point| Circle::new(point, style.stroke_width + 1, style.filled())),
    )?;
    chart.draw_series(LineSeries::new(points, style))?;
    Ok(())
}

/// Names the series along the foot of `area`, where they cover nothing. Returns the space above.
pub fn legend<'a>(area: &Area<'a>, names: &[String]) -> Result<Area<'a>, Box<dyn Error>> {
    colored_legend(area, names, series_color)
}

/// `color_of` takes a series' place among `names`.
pub(crate) fn colored_legend<'a>(
    area: &Area<'a>,
    names: &[String],
    color_of: impl Fn(usize) -> RGBColor,
) -> Result<Area<'a>, Box<dyn Error>> {
    const ROW: i32 = 22;
    const MARGIN: i32 = 20;
    let (width, height) = area.dim_in_pixel();
    let mut x = MARGIN;
    let mut y = height as i32 - ROW / 2 - 2;
    for (index, name) in names.iter().map(|name| shortened(name)).enumerate() {
        let length = 44 + 8 * name.chars().count() as i32;
        if x > MARGIN && x + length > width as i32 {
            x = MARGIN;
            y -= ROW;
        }
        area.draw(&Rectangle::new([(x, y - 5), (x + 18, y + 5)], color_of(index).filled()))?;
        let style = (FONT, 14).into_font().color(&INK).pos(Pos::new(HPos::Left, VPos::Center));
        area.draw_text(&name, &style, (x + 24, y))?;
        x += length;
    }
    Ok(area.split_vertically((y - ROW / 2).max(height as i32 / 2)).0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_brings_a_character_that_xml_forbids() {
        let name = "one\u{b}plan\u{0}\u{ffff}";
        let text = svg(400, 300, |area| {
            chart(area, name, Axis::numbers(name, 0.0..1.0), Axis::names("", &[name.to_owned()]))?;
            Ok(())
        });
        assert_eq!(text.matches("one plan  ").count(), 3);
    }
}
