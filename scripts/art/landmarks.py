"""Ten things to remember a room by. They stand on the floor, behind all that matters in play."""

import math
from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw

from canvas import blank, outlined, strip

Pen = ImageDraw.ImageDraw
STONE, PALE, DARK = "#77768a", "#b9b4a4", "#2c2a3c"
WOOD, RUST, LAMP = "#7a5538", "#96553a", "#f5dfa0"


def waterfall(pen: Pen) -> None:
    pen.polygon([(2, 52), (6, 22), (12, 3), (34, 1), (40, 24), (45, 52)], "#555a70")
    pen.ellipse((14, 5, 32, 17), DARK)
    pen.polygon([(17, 12), (29, 12), (32, 46), (14, 46)], "#5fa9bd")
    for x, top in [(18, 14), (21, 24), (24, 13), (27, 20), (17, 32), (29, 33), (24, 34)]:
        pen.line((x, top, x, top + 9), "#cdeef2")
    for x in range(9, 34, 6):
        pen.ellipse((x, 42 + x % 4, x + 8, 52), "#cdeef2")


def crystals(pen: Pen) -> None:
    for foot, tip, half in [(13, (3, 24), 5), (33, (44, 19), 5), (23, (21, 2), 7), (30, (33, 32), 4), (16, (13, 36), 4)]:
        shoulder = (tip[0] + (foot - tip[0]) * 0.2, tip[1] + 8)
        for side, shade in [(-half, "#b79be0"), (half, "#7a58b5")]:
            pen.polygon([(foot, 52), (foot + side * 0.7, 52), (shoulder[0] + side, shoulder[1]), tip], shade)


def wreck(pen: Pen) -> None:
    pen.polygon([(22, 36), (40, 12), (43, 14), (30, 46)], RUST)
    pen.polygon([(38, 14), (37, 4), (45, 12), (44, 17)], RUST)
    pen.ellipse((3, 31, 32, 56), RUST)
    pen.pieslice((6, 34, 26, 54), 170, 275, DARK)
    pen.line((16, 31, 14, 25), STONE, 2)
    pen.line((0, 30, 14, 24, 24, 12), STONE, 2)


def mushroom(pen: Pen) -> None:
    for x, top, half in [(20, 4, 19), (38, 30, 9)]:
        pen.polygon([(x - half / 6, top + 5), (x + half / 6, top + 5), (x + half / 3, 52), (x - half / 4, 52)], PALE)
        pen.chord((x - half, top, x + half, top + 1.7 * half), 180, 360, "#b8688f")
        for across, down in [(-0.5, 0.55), (0, 0.25), (0.45, 0.55)]:
            pen.circle((x + across * half, top + down * half), half / 8, "#eed9e2")


def skull(pen: Pen) -> None:
    for side in (-1, 1):
        pen.line([(23 + side * x, y) for x, y in [(11, 26), (19, 21), (21, 12), (17, 4)]], PALE, 3)
    pen.ellipse((8, 18, 38, 44), PALE)
    pen.rectangle((15, 40, 31, 52), PALE)
    for x in (13, 26):
        pen.ellipse((x, 29, x + 7, 36), DARK)
    pen.polygon([(23, 37), (21, 42), (25, 42)], DARK)
    for x in range(17, 31, 4):
        pen.line((x, 46, x, 52), DARK)


def statue(pen: Pen) -> None:
    pen.rectangle((7, 45, 39, 52), STONE)
    pen.polygon([(13, 46), (11, 8), (15, 2), (31, 2), (35, 8), (33, 46)], "#8a9488")
    for box in [(14, 14, 20, 17), (26, 14, 32, 17), (19, 29, 27, 29), (17, 35, 29, 36)]:
        pen.rectangle(box, DARK)


def tree(pen: Pen) -> None:
    def branch(x: float, y: float, angle: float, length: float) -> None:
        end = (x + length * math.sin(angle), y - length * math.cos(angle))
        pen.line((x, y, *end), WOOD, max(round(length / 3.5), 1))
        if length < 6:
            pen.circle(end, 2.4, "#c78f52")
        else:
            for turn in (-0.55, 0.5):
                branch(*end, angle + turn, 0.72 * length)

    branch(23, 52, 0, 16)


def arch(pen: Pen) -> None:
    pen.arc((4, 6, 42, 44), 180, 305, PALE, 8)
    for x, top in [(4, 25), (35, 30)]:
        pen.rectangle((x, top, x + 7, 52), PALE)
        pen.rectangle((x - 2, 46, x + 9, 52), STONE)
        pen.rectangle((x - 2, top, x + 9, top + 1), STONE)
        pen.line((x + 4, top + 4, x + 4, 43), STONE)


def hut(pen: Pen) -> None:
    pen.rectangle((32, 10, 36, 24), STONE)
    pen.rectangle((7, 28, 39, 52), WOOD)
    pen.polygon([(1, 30), (23, 10), (45, 30)], "#5d6478")
    pen.rectangle((12, 36, 20, 52), DARK)
    pen.rectangle((26, 35, 34, 42), LAMP)
    pen.line((30, 35, 30, 42), WOOD)


def wheel(pen: Pen) -> None:
    for step in range(12):
        angle = step * math.tau / 12
        first = 0 if step % 2 else 14
        pen.line([(23 + reach * math.cos(angle), 27 + reach * math.sin(angle)) for reach in (first, 22)], "#a08a55", 3)
    pen.ellipse((5, 9, 41, 45), None, "#a08a55", 4)
    pen.polygon([(23, 24), (12, 52), (34, 52)], STONE)
    pen.circle((23, 27), 4, PALE)


def lit(draw: Callable[[Pen], None]) -> Image.Image:
    """Light from the upper left, and some wear."""
    image = blank(46, 52)
    draw(ImageDraw.Draw(image))
    pixels = np.array(image).astype(float)
    solid = np.pad(pixels[..., 3] > 0, 2)
    light = 1 + 0.25 * ~solid[1:-3, 1:-3] - 0.28 * ~solid[2:-2, 4:]
    light -= 0.1 * (np.random.default_rng(1).random(light.shape) < 0.12)
    pixels[..., :3] *= light[..., None]
    return outlined(Image.fromarray(pixels.clip(0, 255).astype(np.uint8)))


def sheets() -> dict[str, Image.Image]:
    drawings = [waterfall, wreck, crystals, skull, mushroom, hut, tree, statue, wheel, arch]
    return {"landmark": strip([lit(draw) for draw in drawings])}
