"""Rock, the plants and crystals on it, and the cave far behind. Textures tile both ways."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from canvas import blank, drawn, layered, strip


@dataclass
class Theme:
    name: str
    growth: dict[str, str]
    standing: list[str]
    hanging: list[str]
    far: list[str]
    near: list[str]


TUFTS = [
    "..3..... ..2..3.. 3.2..2.. 2.23.2.3 12121212",
    ".....3.. .3...2.. .2.3.2.. .1212.1.",
    "...3.... .3.2.3.. ..222... 3..2..3. .22222.. ...1.... ..121...",
    "..5555.. .556555. 55555655 .444444. ...gw... ...gw... ..gww...",
    ".....56. ....5555 .56..g.. 5555.g.. ..g..g.. ..g.gw..",
]
VINES = [
    "12122121 .2.12.2. .2..2... .3..21.. ...12... ....2... ....23.. ...32... ....2... ....3...",
    ".121121. ..2..2.. ..3..2.. .....3..",
    "..121... ...2.... ..12.... ...21... ...2.... ..32.... ...2.... ...23... ...2.... ...2.... ..565... ...5....",
]
CRYSTALS = [
    "...33... .332233. 33222221",
    ".....3.. .3..322. 322.2211",
    "..3..... ..32.... .332..3. .3221.32 33221321",
    "...6.... ..665... ..654... ..654..6 6.654.65 55654654 .4554544",
    "....6... ...65... 6..654.. 65.654.. 45455454",
]
ICICLES = [
    "23322321 .32.321. .32..2.. .3...2.. .3...... .3......",
    ".232321. ..3.32.. ....3...",
    ".233221. ..3321.. ..332... ..332... ...32... ...32... ...3.... ...3.... ...3....",
]
CINDERS = [
    "...22... .22211.. 2211151.",
    "......2. .22..211 2115.111",
    "..3..... ..2...3. 3.2..2.. .22.2... ..221... ..21....",
    "...6.... ...65... ..565... ..5654.. .45654.. .245542. 22111112",
    ".6...... .56..6.. 456.554. 24542542",
]
ROOTS = [
    "12211221 .21..21. .2...1.. .5...... .6......",
    ".112211. ..21.1.. ..2.....",
    ".122211. ..221... ..251... ...5.... ...5.... ........ ...6....",
]
FITTINGS = [
    "........ .33..33. .21..21.",
    "..3332.. ..2111.. ..3332.. ..2111.. ..3332..",
    "3..3..3. 2..2..2. 2222222. 2..2..2. 1..1..1.",
    "...66... ..5665.. ..4554.. ...21... ...21... ...21... ..3221..",
    ".333332. .256651. .245541. .211111.",
]
CHAINS = [
    "..3221.. ...3.... ..2.2... ...2.... ..2.2... ...2.... ..2.2... ...3.... ...2.2.. ....2...",
    "32222221 .1....1. .2....2. ..2222..",
    "3333332. .45554.. .45654.. .46564.. .45654.. .45554.. .45.54.. .4...4..",
]


def numbered(*colors: str) -> dict[str, str]:
    return {str(number): color for number, color in enumerate(colors, 1)}


THEMES = [
    Theme("moss", numbered("#24573d", "#4a9447", "#9bd45f", "#1d7a80", "#45d6c2", "#d6fff0"), TUFTS, VINES,
          ["#2b5560", "#254a57", "#20404e", "#1b3745"], ["#152a38", "#1a3340"]),
    Theme("frost", numbered("#5a7fb8", "#9cc7ec", "#eefaff", "#7248c4", "#b08cff", "#f3e6ff"), CRYSTALS, ICICLES,
          ["#34497e", "#2d4072", "#273765", "#212f58"], ["#192347", "#1f2b53"]),
    Theme("ember", numbered("#4a2630", "#7d4238", "#c27a4d", "#c2361f", "#ff8c2e", "#ffe98a"), CINDERS, ROOTS,
          ["#632f33", "#55282f", "#47222c", "#3b1d29"], ["#291523", "#351a27"]),
    Theme("fort", numbered("#30313f", "#5c6076", "#a3a8bd", "#6d2260", "#c03f9f", "#ffd0f2"), FITTINGS, CHAINS,
          ["#45405c", "#3b3751", "#322e46", "#29263b"], ["#1b1928", "#272438"]),
]

DITHER = np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) / 16 - 0.5


def clouds(seed: int, size: int, across: float, down: float) -> np.ndarray:
    """Smooth noise that tiles, with about so many features across and down, and a spread of 1."""
    waves = np.fft.fftfreq(size, 1 / size)
    falloff = 1 / (1 + (waves[None, :] / across) ** 2 + (waves[:, None] / down) ** 2) ** 2.2
    field = np.fft.ifft2(np.fft.fft2(np.random.default_rng(seed).normal(size=(size, size))) * falloff).real
    return (field - field.mean()) / field.std()


def shaded(levels: np.ndarray, colors: list[str]) -> Image.Image:
    ramp = np.array([list(bytes.fromhex((color[1:] + "ff")[:8])) for color in colors], np.uint8)
    return Image.fromarray(ramp[np.clip(levels, 0, len(colors) - 1).astype(int)])


def rock() -> Image.Image:
    """Boulders lit from above, as shades of grey that the game maps to a theme's colors."""
    size, rng = 192, np.random.default_rng(7)
    centres = [(x + rng.uniform(0, 15), y + rng.uniform(0, 11)) for x in range(0, size, 16) for y in range(0, size, 12)]
    centres = [centre for centre in centres if rng.random() < 0.8]
    y, x = np.mgrid[:size, :size].astype(float)
    x, y = x + clouds(1, size, 20, 20) * 0.8, y + clouds(2, size, 20, 20) * 0.6

    def wrapped(gap: np.ndarray) -> np.ndarray:
        return (gap + size / 2) % size - size / 2

    stone = np.argmin([wrapped(x - cx) ** 2 + (1.4 * wrapped(y - cy)) ** 2 for cx, cy in centres], axis=0)

    def other_stone(right: int, down: int) -> np.ndarray:
        return np.roll(stone, (-down, -right), (0, 1)) != stone

    shade = rng.choice([120, 140, 160], len(centres))[stone] + clouds(3, size, 40, 60) * 7
    shade = np.where(other_stone(0, 3) | other_stone(2, 0), shade - 34, shade)
    shade = np.where(other_stone(0, -1) | other_stone(-1, 0), shade + 48, shade)
    shade = np.where(other_stone(0, 1) | other_stone(1, 0), 36, shade)
    return strip([Image.fromarray(shade.astype(np.uint8)).convert("RGBA")])


def masonry() -> Image.Image:
    """The fort's blocks, in the same greys as the rock."""
    size, rng = 192, np.random.default_rng(9)
    y, x = np.mgrid[:size, :size]
    x = (x + y // 12 % 2 * 12) % size
    across, down = x % 24, y % 12
    shade = rng.choice([115, 135, 155], (size // 12, size // 24))[y // 12, x // 24] + clouds(4, size, 40, 60) * 5
    shade = np.where((down == 0) | (across == 0), shade + 48, shade)
    shade = np.where((down == 3) & (across % 17 == 3), shade + 60, shade)
    shade = np.where((down == 11) | (across == 23), 36, shade)
    return strip([Image.fromarray(shade.astype(np.uint8)).convert("RGBA")])


def growth() -> Image.Image:
    """For each theme: three things that stand, two that stand and glow, and three that hang."""
    frames = []
    for theme in THEMES:
        for text in theme.standing:
            image = drawn(text, theme.growth)
            frames.append(layered(blank(8, 12), image, 0, 12 - image.height))
        frames += [layered(blank(8, 12), drawn(text, theme.growth), 0, 0) for text in theme.hanging]
    return strip(frames)


def backdrops() -> dict[str, Image.Image]:
    """Hazy depths, and dark columns before them."""
    size = 384
    dither = np.tile(DITHER, (size // 4, size // 4))
    far, near = [], []
    for index, theme in enumerate(THEMES):
        haze = clouds(10 + index, size, 3, 3) * 0.55 + dither * 0.35
        columns = clouds(20 + index, size, 13, 2.2) + clouds(23, size, 30, 30) * 0.1
        rocks = clouds(30 + index, size, 6, 1.6) + clouds(33, size, 26, 18) * 0.16 > 0.62
        if theme.name == "fort":
            y, x = np.mgrid[:size, :size]
            columns = 1.0 * (np.hypot(x % 64 - 32, np.minimum(y % 128 - 44, 0)) > 20) + (y % 128 > 108)
            bay, tier = x % 192, y % 96
            braces = (np.abs(np.abs(bay - 24) - np.abs(y % 48 - 24)) < 2) & (bay < 48)
            rocks = (bay < 6) | (np.abs(bay - 45) < 4) | braces | ((tier < 8) & (y % 192 < 96))
        far.append(shaded(1.3 + haze + (columns > 0.2) * 1.0, theme.far))
        lit = rocks & ~np.roll(rocks, (2, 3), (0, 1))
        near.append(shaded(rocks * 1 + lit, ["#00000000", *theme.near]))
    return {"far": strip(far), "near": strip(near)}


def sheets() -> dict[str, Image.Image]:
    return {"rock": rock(), "masonry": masonry(), "growth": growth(), **backdrops()}
