//! Opens the game on the canvas of a web page.

use bevy::prelude::*;
use wasm_bindgen::prelude::*;

use super::{Opening, add_game, engine};
use crate::game::profile::Notice;
use crate::generate::Request;
use crate::storage;

/// What the page calls, once, with the level code in its address if it has one.
#[wasm_bindgen]
pub fn play(code: Option<String>) {
    let window = Window {
        canvas: Some("#game".to_owned()),
        // The page sizes the canvas, and at low resolution makes it small.
        resize_constraints: WindowResizeConstraints {
            min_width: 1.0,
            min_height: 1.0,
            ..default()
        },
        ..default()
    };
    let request = code.map(|code| code.parse::<Request>());
    let mut app = App::new();
    app.add_plugins(engine(window));
    let opening = request.and_then(Result::ok).map_or(Opening::Title, Opening::Request);
    add_game(&mut app, storage::data_folder(), opening);
    if let Some(Err(error)) = request {
        app.world_mut()
            .write_message(Notice::Trouble(format!("This link's level cannot be made: {error}")));
    }
    app.run();
}
