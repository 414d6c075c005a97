//! An experiment's result: one table, as text, JSON or CSV, and its plots.

use std::fmt;

use plotters::prelude::*;
use rescue_report::plot::{self, Axis};
use rescue_report::table;
use serde_json::{Map, Value};

pub struct Plot {
    /// The file's name, with its extension.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub struct Sheet {
    /// The names of the columns, joined by commas.
    columns: &'static str,
    rows: Vec<Vec<Value>>,
    pub plots: Vec<Plot>,
}

fn text(cell: &Value) -> String {
    match cell {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        number => number.to_string(),
    }
}

/// Rounds to three significant digits, but keeps every digit before the decimal point.
fn tidied(cell: Value) -> Value {
    match cell.as_f64().filter(|_| cell.is_f64()) {
        Some(number) if number.abs() >= 99.95 || number == 0.0 => (number.round() as i64).into(),
        Some(number) => format!("{number:.2e}").parse::<f64>().map_or(Value::Null, Value::from),
        None => cell,
    }
}

impl Sheet {
    pub(super) fn new(columns: &'static str) -> Self {
        Self { columns, rows: Vec::new(), plots: Vec::new() }
    }

    /// `cells` is a JSON list with a value for each column.
    pub(super) fn push(&mut self, cells: Value) {
        self.rows.push(cells.as_array().into_iter().flatten().cloned().map(tidied).collect());
    }

    pub(super) fn add_plot(&mut self, name: &str, svg: String) {
        self.plots.push(Plot { name: format!("{name}.svg"), bytes: svg.into_bytes() });
    }

    /// Adds a bar chart with a group for each row and a bar for each column in `values`. A row's first
    /// `labels` cells name its group.
    pub(super) fn add_bars(&mut self, name: &str, title: &str, labels: usize, values: &[&str]) {
        let names: Vec<String> = self
            .rows
            .iter()
            .map(|row| row[..labels].iter().map(text).collect::<Vec<String>>().join("/"))
            .collect();
        let column = |name: &str| -> Vec<f64> {
            let index = self.columns.split(',').position(|column| column == name);
            self.rows
                .iter()
                .map(|row| index.and_then(|index| row[index].as_f64()).unwrap_or(0.0))
                .collect()
        };
        let range = plot::span(values.iter().flat_map(|name| column(name)));
        let svg = plot::svg((200 + 30 * names.len() as u32).max(700), 480, |area| {
            let series: Vec<String> = values.iter().map(|name| name.replace('_', " ")).collect();
            let area = plot::legend(area, &series)?;
            let mut chart = plot::chart(
                &area,
                title,
                Axis::names("", &names),
                Axis::numbers("", 0.0..range.end),
            )?;
            let width = 0.8 / values.len() as f64;
            for (index, &name) in values.iter().enumerate() {
                let style = plot::series_color(index).filled();
                let offset = width * index as f64 - 0.4;
                let bars = (0..).map(f64::from).zip(column(name)).map(|(x, value)| {
                    Rectangle::new([(x + offset, 0.0), (x + offset + width, value)], style)
                });
                chart.draw_series(bars)?;
            }
            Ok(())
        });
        self.add_plot(name, svg);
    }

    pub fn objects(&self) -> impl Iterator<Item = Map<String, Value>> {
        self.rows.iter().map(|row| {
            self.columns.split(',').map(str::to_owned).zip(row.iter().cloned()).collect()
        })
    }

    pub fn to_csv(&self) -> Vec<u8> {
        table::csv(
            self.columns,
            self.rows.iter().map(|row| row.iter().map(text).collect::<Vec<String>>()),
        )
    }
}

/// A Markdown table, which reads well in a terminal too.
impl fmt::Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<Vec<String>> =
            vec![self.columns.split(',').map(|column| column.replace('_', " ")).collect()];
        lines.extend(self.rows.iter().map(|row| row.iter().map(text).collect()));
        let widths: Vec<usize> = (0..lines[0].len())
            .map(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0))
            .collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        let line = |cells: &Vec<String>| {
            cells
                .iter()
                .zip(&widths)
                .fold("|".to_owned(), |line, (cell, &width)| format!("{line} {cell:>width$} |"))
        };
        f.write_str(&lines.iter().map(line).collect::<Vec<String>>().join("\n"))
    }
}
