//! Finds Linux's display, and asks it what the keys print. Bevy panics if it cannot open a window, so the
//! display is tried first.

use std::env;
use std::fs::File;
use std::os::unix::fs::FileExt;

use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_keyboard::{self, WlKeyboard};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::{Connection, Dispatch, QueueHandle, WEnum};
use x11rb::protocol::xproto::ConnectionExt;
use xkbcommon_dl::{xkb_context_flags, xkb_keymap_compile_flags, xkb_keymap_format};
use xkeysym::Keysym;

use crate::game::input::Layout;

const WAYLAND: &str = "WAYLAND_DISPLAY";
const MOST_KEYMAP_BYTES: u32 = 4 << 20;

/// Whether the window will be Wayland's. It holds once [`find_display`] has run.
pub(super) fn is_wayland() -> bool {
    [WAYLAND, "WAYLAND_SOCKET"]
        .iter()
        .any(|variable| env::var(variable).is_ok_and(|name| !name.is_empty()))
}

/// Wayland comes before X11, as it does for the window. The error says why there is neither.
pub(super) fn find_display() -> Result<Layout, String> {
    let named = |variable: &str| env::var(variable).ok().filter(|name| !name.is_empty());
    // Such a socket can be opened only once, and that is for the window.
    if named("WAYLAND_SOCKET").is_some() {
        return Ok(Layout::default());
    }
    let no_wayland = match named(WAYLAND).map(|name| (name, Connection::connect_to_env())) {
        Some((_, Ok(display))) => return Ok(wayland_layout(&display).unwrap_or_default()),
        Some((name, Err(error))) => {
            // SAFETY: the engine has not started, so no C library is reading the environment.
            unsafe { env::remove_var(WAYLAND) };
            format!("{WAYLAND} is {name}: {error}")
        }
        None => format!("{WAYLAND} is not set"),
    };
    let name = named("DISPLAY").ok_or_else(|| format!("{no_wayland}, and DISPLAY is not set"))?;
    let (display, _) = x11rb::connect(None)
        .map_err(|error| format!("{no_wayland}, and DISPLAY is {name}: {error}"))?;
    // It stays open, since a bare X server resets when its last client leaves.
    let display = std::mem::ManuallyDrop::new(display);
    Ok(Layout::of_keys(|key| {
        let map = display.get_keyboard_mapping(key, 1).ok()?.reply().ok()?;
        Keysym::new(*map.keysyms.first()?).key_char()
    }))
}

fn wayland_layout(display: &Connection) -> Option<Layout> {
    let (globals, mut queue) = registry_queue_init::<Keymap>(display).ok()?;
    let _seat: WlSeat = globals.bind(&queue.handle(), 1..=1, ()).ok()?;
    let mut keymap = Keymap::default();
    // The first answer is that the seat has a keyboard, and the second is its keymap.
    for _ in 0..2 {
        queue.roundtrip(&mut keymap).ok()?;
    }
    keymap.layout()
}

/// In XKB's text format.
#[derive(Default)]
struct Keymap(Vec<u8>);

impl Keymap {
    fn layout(&self) -> Option<Layout> {
        let xkb = xkbcommon_dl::xkbcommon_option()?;
        let text = self.0.split(|&byte| byte == 0).next().filter(|text| !text.is_empty())?;
        // SAFETY: each pointer is checked before it is used, and freed once after its last use.
        unsafe {
            let context =
                (xkb.xkb_context_new)(xkb_context_flags::XKB_CONTEXT_NO_FLAGS).as_mut()?;
            let keymap = (xkb.xkb_keymap_new_from_buffer)(
                context,
                text.as_ptr().cast(),
                text.len(),
                xkb_keymap_format::XKB_KEYMAP_FORMAT_TEXT_V1,
                xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS,
            );
            (xkb.xkb_context_unref)(context);
            let layout = (!keymap.is_null()).then(|| {
                Layout::of_keys(|key| {
                    let mut symbols: *const u32 = std::ptr::null();
                    (xkb.xkb_keymap_key_get_syms_by_level)(keymap, key.into(), 0, 0, &mut symbols);
                    Keysym::new(*symbols.as_ref()?).key_char()
                })
            })?;
            (xkb.xkb_keymap_unref)(keymap);
            Some(layout)
        }
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Keymap {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

impl Dispatch<WlSeat, ()> for Keymap {
    fn event(
        _: &mut Self,
        seat: &WlSeat,
        event: wl_seat::Event,
        _: &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        if let wl_seat::Event::Capabilities { capabilities: WEnum::Value(has) } = event
            && has.contains(Capability::Keyboard)
        {
            seat.get_keyboard(queue, ());
        }
    }
}

impl Dispatch<WlKeyboard, ()> for Keymap {
    fn event(
        keymap: &mut Self,
        _: &WlKeyboard,
        event: wl_keyboard::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let wl_keyboard::Event::Keymap { fd, size: size @ ..=MOST_KEYMAP_BYTES, .. } = event {
            let mut text = vec![0; size as usize];
            if File::from(fd).read_exact_at(&mut text, 0).is_ok() {
                keymap.0 = text;
            }
        }
    }
}
