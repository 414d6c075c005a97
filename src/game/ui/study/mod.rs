//! A participant's screens. [`form`] says what is due, and the desktop or the web page draws it.

mod browser;
mod desktop;
mod form;
mod survey;

pub(super) use self::browser::show;
pub(super) use self::desktop::home;
pub(super) use self::survey::survey;
