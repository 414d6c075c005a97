//! What lies over the cave in flight, in a pause and in a replay.

mod countdown;
pub mod hud;
mod messages;
mod pause;
pub mod plan_row;
mod replay;
pub mod signs;
mod touch;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((
        signs::plugin,
        hud::plugin,
        messages::plugin,
        countdown::plugin,
        plan_row::plugin,
        pause::plugin,
        replay::plugin,
        touch::plugin,
    ));
}
