"""The program's icon: the helicopter in a cave."""

from pathlib import Path

from PIL import Image, ImageDraw

import actors

SIDE = 40
SIZES = [16, 24, 32, 48, 64, 128, 256]


def first_frame(sheet: Image.Image, frames: int) -> Image.Image:
    return sheet.crop((0, 0, sheet.width // frames, sheet.height))


def write_all(folder: Path) -> None:
    art = Image.new("RGBA", (SIDE, SIDE))
    ImageDraw.Draw(art).rounded_rectangle((0, 0, SIDE - 1, SIDE - 1), 7, "#1d2b3f", "#3f6b5a", 1)
    art.alpha_composite(first_frame(actors.helicopter(), 3), (3, 12))
    art.alpha_composite(first_frame(actors.rotor(), 4), (5, 12))
    large = art.resize((SIDE * 32, SIDE * 32), Image.Resampling.NEAREST)
    large.resize((64, 64), Image.Resampling.BOX).save(folder / "icon.png", optimize=True)
    sharp = large.resize((256, 256), Image.Resampling.BOX)
    sharp.save(folder / "icon.ico", sizes=[(size, size) for size in SIZES])
