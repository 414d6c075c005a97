//! Writes the JavaScript that binds the game's module. `wasm-bindgen-cli` does the same, and takes
//! several times as long to build.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<String>>()[..] else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Ok(Bindgen::new()
        .input_path(module)
        .out_name("game")
        .web(true)?
        .typescript(true)
        .generate(folder)?)
}
