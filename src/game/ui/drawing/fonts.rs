//! Looks among the system's fonts when egui draws a character that ours lack.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use super::typefaces::Typefaces;
use crate::background::{BackgroundTask, Pool};

/// Notes each character beyond ASCII that is drawn, whether it came from a file or a keyboard.
#[derive(Default)]
struct DrawnCharacters {
    all: BTreeSet<char>,
    /// The characters that have not yet been looked up.
    new: BTreeSet<char>,
}

impl egui::Plugin for DrawnCharacters {
    fn debug_name(&self) -> &'static str {
        "drawn characters"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        for clipped in &output.shapes {
            let egui::Shape::Text(shape) = &clipped.shape else { continue };
            for letter in shape.galley.text().chars() {
                if !letter.is_ascii() && self.all.insert(letter) {
                    self.new.insert(letter);
                }
            }
        }
    }
}

pub fn borrow(
    mut contexts: EguiContexts,
    mut fonts: ResMut<Typefaces>,
    mut search: Local<Option<BackgroundTask<Typefaces>>>,
) -> Result {
    let context = contexts.ctx_mut()?;
    if let Some(found) = search.as_mut().and_then(BackgroundTask::poll) {
        *fonts = found;
        *search = None;
    }
    if search.is_none() {
        let new = std::mem::take(&mut context.plugin_or_default::<DrawnCharacters>().lock().new);
        if !new.is_empty() && !fonts.missing(&new).is_empty() {
            let mut more = fonts.clone();
            *search = Some(BackgroundTask::spawn(Pool::Io, move || {
                more.borrow_for(&new);
                more
            }));
        }
    }
    Ok(())
}
