//! `play`: opens the game.

use std::path::PathBuf;

use super::failure::Failure;

#[derive(clap::Args)]
pub(super) struct Play {
    /// A native file, a classic file or a level code to fly at once
    #[arg(conflicts_with_all = ["seed", "rooms", "colors"])]
    level: Option<PathBuf>,
    /// Fly the level with this seed at once
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Rooms, from 2 to 24 [default: 6]
    #[arg(long, value_name = "N")]
    rooms: Option<u8>,
    /// Door colors, from 1 to 4, and fewer than rooms [default: to suit the rooms]
    #[arg(long, value_name = "N")]
    colors: Option<u8>,
    /// Where settings, progress and play logs are kept [default: the platform's data folder]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}

#[cfg(not(feature = "game"))]
impl Play {
    pub fn run(self) -> Result<(), Failure> {
        Err(Failure::needs_game("play"))
    }
}

#[cfg(feature = "game")]
impl Play {
    pub fn run(self) -> Result<(), Failure> {
        use super::input;
        use crate::game::{Launch, Opening};
        use crate::generate::Request;
        use crate::graph::Size;
        use crate::level::Level;

        let opening = match &self.level {
            Some(level) => match input::code(level) {
                Some(request) => Opening::Request(request?),
                None => Opening::File { level: Box::new(Level::load(level)?), path: level.clone() },
            },
            None if self.seed.is_none() && self.rooms.is_none() && self.colors.is_none() => {
                Opening::Title
            }
            None => {
                let rooms = self.rooms.unwrap_or(6);
                let colors = self.colors.unwrap_or(Size::usual_colors(rooms));
                Opening::Request(Request::new(
                    self.seed.unwrap_or_else(crate::random::fresh_seed),
                    rooms,
                    colors,
                )?)
            }
        };
        Launch { opening, data_dir: self.data_dir }
            .run()
            .map_err(|error| Failure::Error(error.to_string()))
    }
}
