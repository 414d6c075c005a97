//! `render`: draws levels to a PNG file.

use std::path::PathBuf;

use rescue_levels::level::short_name;
use rescue_levels::level::{Picture, PictureOptions};
use rescue_platform::threads;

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
    /// The picture to write
    #[arg(long, value_name = "FILE.png")]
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
        let draw = |path: &PathBuf| -> Result<Picture, Failure> {
            let level = input::level(path)?;
            Ok(Picture::of(&level, options))
        };
        let picture = if let [only] = &self.levels[..] {
            draw(only)?
        } else {
            let thumbnail = |path: &PathBuf| {
                draw(path).map(|full| {
                    full.thumbnail(
                        &short_name(path).file_stem().unwrap_or_default().to_string_lossy(),
                    )
                })
            };
            let mut thumbnails: Vec<Picture> = Vec::new();
            threads::in_order(&self.levels, None, thumbnail, |done| {
                done.map(|small| thumbnails.push(small))
            })?;
            Picture::contact_sheet(&thumbnails)
        };
        self.overwrite.write(&self.out, &picture.to_png())
    }
}
