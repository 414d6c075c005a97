//! `render`: draws levels to a PNG or an SVG file.

use std::path::PathBuf;

use rescue_levels::level::short_name;
use rescue_levels::level::{Level, Picture, PictureOptions};
use rescue_platform::{storage, threads};
use rescue_report::figure::{LevelFigure, levels_to_svg};

use super::failure::Failure;
use super::input;
use super::output::Overwrite;

/// A sheet of this many is 10,000 pixels wide.
const MOST_LEVELS: usize = 192;

#[derive(clap::Args)]
pub(super) struct Render {
    /// Level files (native, classic or Tiled), folders of them, or level codes. Several make a contact sheet
    #[arg(value_name = "LEVEL", required = true)]
    levels: Vec<PathBuf>,
    /// The picture to write. A .png has the game's own art, and a .svg is a figure with real text
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Draw the room graph over the cave
    #[arg(long)]
    graph: bool,
    /// Ring each finding, numbered as `check` lists them
    #[arg(long)]
    findings: bool,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Render {
    pub fn run(mut self) -> Result<(), Failure> {
        self.levels = input::levels(&self.levels);
        if self.levels.len() > MOST_LEVELS {
            return Err(Failure::Usage(format!(
                "a contact sheet holds up to {MOST_LEVELS} levels, not {}",
                self.levels.len()
            )));
        }
        let options = PictureOptions { graph: self.graph, findings: self.findings };
        let bytes = if storage::has_extension(&self.out, "svg") {
            let figures =
                draw_each(&self.levels, |level, name| LevelFigure::of(level, name, options))?;
            levels_to_svg(figures).into_bytes()
        } else if let [only] = &self.levels[..] {
            Picture::of(&input::level(only)?, options).to_png()
        } else {
            let thumbnail = |level: &Level, name: &str| Picture::of(level, options).thumbnail(name);
            Picture::contact_sheet(self.levels.len(), |row| {
                draw_each(&self.levels[row], thumbnail)
            })?
        };
        self.overwrite.write(&self.out, &bytes)
    }
}

/// `draw` takes a level and its name.
fn draw_each<T: Send>(
    paths: &[PathBuf],
    draw: impl Fn(&Level, &str) -> T + Sync,
) -> Result<Vec<T>, Failure> {
    let work = |path: &PathBuf| -> Result<T, Failure> {
        let name = short_name(path).file_stem().unwrap_or_default().to_string_lossy();
        Ok(draw(&input::level(path)?, &name))
    };
    let mut drawn: Vec<T> = Vec::new();
    threads::in_order(paths, None, work, |done| done.map(|one| drawn.push(one)))?;
    Ok(drawn)
}
