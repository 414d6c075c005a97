//! The sprite sheets, built into the binary. `scripts/art/make.py` draws them, and `scripts/campaign.py` the
//! thumbnails.

use std::sync::OnceLock;

use glam::Vec2;
use image::{GenericImageView, ImageFormat, RgbaImage, SubImage};

use crate::graph::Color;
use crate::level::{Extent, Pixel, Rect, Theme};

macro_rules! sheets {
    ($($name:ident $file:literal $frames:literal,)*) => {
        /// A strip of frames, each with an empty pixel all round.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Sheet { $($name,)* }

        impl Sheet {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn frames(self) -> usize {
                match self { $(Self::$name => $frames,)* }
            }

            fn png(self) -> &'static [u8] {
                match self { $(Self::$name => include_bytes!(concat!("../../../assets/sprites/", $file, ".png")),)* }
            }
        }
    };
}

sheets! {
    Arrow "arrow" 1,
    Barrel "barrel" 1,
    Beam "beam" 2,
    Breakable "breakable" 3,
    Button "button" 8,
    Cell "cell" 1,
    Chevron "chevron" 1,
    Drone "drone" 3,
    Emblem "emblem" 4,
    Explosion "explosion" 7,
    Far "far" 4,
    Flame "flame" 3,
    Fuel "fuel" 1,
    FuelPad "fuel_pad" 2,
    Gate "gate" 4,
    Glow "glow" 1,
    Glyph "glyph" 95,
    Growth "growth" 32,
    Gunship "gunship" 2,
    Heart "heart" 2,
    Helicopter "helicopter" 3,
    Icicle "icicle" 1,
    Jamb "jamb" 4,
    Landmark "landmark" 10,
    Logo "logo" 1,
    Masonry "masonry" 1,
    Medal "medal" 6,
    Near "near" 4,
    Person "person" 6,
    Pin "pin" 6,
    Platform "platform" 1,
    Puff "puff" 4,
    Rock "rock" 1,
    Rotor "rotor" 4,
    Shot "shot" 3,
    Socket "socket" 8,
    Tank "tank" 4,
    Thumbnail "thumbnail" 28,
    Vent "vent" 1,
}

impl Sheet {
    pub fn image(self) -> &'static RgbaImage {
        static DECODED: [OnceLock<RgbaImage>; Sheet::ALL.len()] =
            [const { OnceLock::new() }; Sheet::ALL.len()];
        DECODED[self as usize].get_or_init(|| {
            let image = image::load_from_memory_with_format(self.png(), ImageFormat::Png);
            image.expect("a test decodes every sheet").into_rgba8()
        })
    }

    pub fn cel(self, frame: usize) -> Cel {
        Cel { sheet: self, frame: frame % self.frames() }
    }
}

/// One frame of a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cel {
    pub sheet: Sheet,
    pub frame: usize,
}

impl Cel {
    /// Where a socket has its emblem, from its own middle.
    pub const SOCKET_EMBLEM: Vec2 = Vec2::new(0.0, 13.5);

    pub fn emblem(color: Color) -> Self {
        Sheet::Emblem.cel(color.index())
    }

    pub fn socket(color: Color, has_cell: bool) -> Self {
        Sheet::Socket.cel(2 * color.index() + usize::from(has_cell))
    }

    /// The picture's place in its sheet.
    pub fn rect(self) -> Rect {
        let image = self.sheet.image();
        let pitch = image.width() as i32 / self.sheet.frames() as i32;
        Rect {
            at: Pixel::new(pitch * self.frame as i32, 0),
            size: Extent::new(pitch, image.height() as i32),
        }
        .grown(-1)
    }

    pub fn pixels(self) -> SubImage<&'static RgbaImage> {
        let Rect { at, size } = self.rect();
        self.sheet.image().view(at.x as u32, at.y as u32, size.width as u32, size.height as u32)
    }
}

/// A color in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tint(pub [u8; 3]);

impl Tint {
    pub const WHITE: Self = Self::hex(0xf4f1e8);
    pub const WIND: Self = Self::hex(0xc4f1ff);
    pub const CELL: Self = Self::hex(0xfff3b0);
    pub const INK: Self = Self::hex(0x14101f);

    pub const fn hex(rgb: u32) -> Self {
        Self([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8])
    }

    /// The color of a door, which is white for one that is always open.
    pub fn of_door(color: Option<Color>) -> Self {
        color.map_or(Self::WHITE, |color| {
            Self::hex([0x3d8bff, 0xff4a5c, 0x3fd673, 0xffd23d][color.index()])
        })
    }

    pub fn opaque(self) -> image::Rgba<u8> {
        let [red, green, blue] = self.0;
        image::Rgba([red, green, blue, u8::MAX])
    }
}

/// The colors of a theme's rock.
pub struct Palette {
    /// The rock's colors, from its dark inside to its lit edge.
    pub rock: [Tint; 6],
    /// The colors of the moss, snow or sand on top of the rock, from its surface down.
    pub cover: [Tint; 3],
    /// The light of what grows on it.
    pub glow: Tint,
}

impl Palette {
    pub fn of(theme: Theme) -> Self {
        let palette = |rock: [u32; 6], cover: [u32; 3], glow: u32| Self {
            rock: rock.map(Tint::hex),
            cover: cover.map(Tint::hex),
            glow: Tint::hex(glow),
        };
        match theme {
            Theme::Moss => palette(
                [0x110f1a, 0x1f1c29, 0x37313b, 0x574b4c, 0x7d6c60, 0xab977c],
                [0x9bd45f, 0x4a9447, 0x24573d],
                0x45d6c2,
            ),
            Theme::Frost => palette(
                [0x0d0e1e, 0x191c36, 0x2e3558, 0x485884, 0x6c88b4, 0xa5c8e8],
                [0xffffff, 0xcfe8fa, 0x8fb4de],
                0xb08cff,
            ),
            Theme::Ember => palette(
                [0x120b14, 0x22141f, 0x3f2430, 0x683a3c, 0x9a5a45, 0xd08c57],
                [0xffc878, 0xdd8348, 0x9a4a35],
                0xff8c2e,
            ),
            Theme::Fort => palette(
                [0x0e0d14, 0x1b1b26, 0x30313f, 0x4a4c5e, 0x6f7388, 0xa3a8bd],
                [0xd9dce8, 0x868ca3, 0x34364a],
                0xff6ad5,
            ),
        }
    }
}
