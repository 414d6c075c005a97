//! Sprites, rock, light, particles and sound. It reads the sim, and never writes it.

mod audio;
mod camera;
mod cave;
mod cell;
mod clock;
mod drafts;
mod enemies;
mod fixtures;
mod gates;
mod hazards;
mod helicopter;
mod lamp;
mod light;
mod music;
mod particles;
mod people;
mod rock;
mod rotor;
mod scenery;
mod seam;
mod sheets;
mod shots;
mod sprites;
mod tremor;

use bevy::prelude::*;

pub use self::audio::Sound;
pub use self::camera::FollowCamera;
pub use self::clock::Clock;
pub use self::sheets::Sheets;
pub use self::sprites::DrawnAt;
#[cfg(test)]
pub use self::sprites::{Look, PartOf};
pub use self::tremor::LAST_SECONDS;
use crate::game::session::Session;

pub fn plugin(app: &mut App) {
    use ViewSystems::*;
    app.configure_sets(
        Update,
        (Dress, Time, Move, Camera, Animate, Light, Place).chain().in_set(Drawing),
    )
    .configure_sets(Update, Drawing.run_if(resource_exists::<Session>))
    .add_plugins((sheets::plugin, sprites::plugin, seam::plugin, clock::plugin, camera::plugin))
    .add_plugins((scenery::plugin, cave::plugin, rock::plugin, light::plugin))
    .add_plugins((gates::plugin, fixtures::plugin, people::plugin, enemies::plugin))
    .add_plugins((cell::plugin, drafts::plugin, hazards::plugin, music::plugin, tremor::plugin))
    .add_plugins((shots::plugin, helicopter::plugin, particles::plugin, audio::plugin));
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Drawing;

/// The parts of [`Drawing`], in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum ViewSystems {
    /// Gives sprites to the sim's new entities.
    Dress,
    Time,
    /// Blends positions between the last two ticks.
    Move,
    Camera,
    Animate,
    Light,
    /// Sets each sprite's transform, on whole pixels of the screen.
    Place,
}
