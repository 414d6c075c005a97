//! Keys and gamepads, mapped to actions by `leafwing-input-manager`, and the touch screen.

mod bindings;
mod controls;
mod devices;
mod layout;
mod nav;
mod touch;

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

pub use self::bindings::{Action, BindError, Bindable, Bindings, Changes, KeyName, button_name};
pub use self::controls::Controls;
pub use self::devices::LastDevice;
pub use self::layout::{CONTROL_KEYS, KeyLabels, Layout};
pub use self::nav::{Nav, TextFocus, is_menu_button, is_menu_key};
pub use self::touch::TouchPad;

pub fn plugin(app: &mut App) {
    app.add_plugins((controls::plugin, nav::plugin, devices::plugin, layout::plugin))
        // No binding is a chord, so there are no clashes to look for.
        .insert_resource(ClashStrategy::PressAll);
}
