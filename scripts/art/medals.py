"""Medals, and the pins that stand for them in lists: bronze, silver, gold, fewest moves, every plan, and not won."""

from PIL import Image, ImageDraw

from canvas import PALETTE, blank, drawn, layered, outlined, strip

CLOCK = "..11111.. .1..1..1. 1...1...1 1...1...1 1...111.1 1.......1 1.......1 .1.....1. ..11111.."
STAR = "....1.... ....1.... ...111... 111111111 .1111111. ..11111.. ..11111.. .111.111. .1.....1."
FORK = "111...111 11.....11 1.1...1.1 ...1.1... ....1.... ....1.... ....1.... ....1.... ...111..."
# The sign, then the dark, plain and light shades.
MEDALS = [
    (CLOCK, "#6e3c1c", "#c9803f", "#f2b98c"),
    (CLOCK, "#55607d", "#b9c6da", "#f4f8ff"),
    (CLOCK, "#9c6a12", "#ffd23d", "#fff7c2"),
    (STAR, "#7a1f63", "#ff6ad5", "#ffd0f2"),
    (FORK, "#14605f", "#45d6c2", "#d6fff0"),
    (".", "#232436", "#2c2e42", "#3d4159"),
]


def medal(sign: str, dark: str, plain: str, light: str) -> Image.Image:
    image = blank(21, 29)
    pen = ImageDraw.Draw(image)
    pen.polygon([(14, 0), (20, 0), (13, 11), (8, 9)], dark)
    pen.polygon([(0, 0), (6, 0), (12, 9), (7, 11)], light if sign == "." else PALETTE["w"])
    pen.ellipse((1, 10, 19, 28), dark)
    pen.ellipse((1, 9, 19, 27), plain, light)
    return outlined(layered(image, drawn(sign, {"1": dark}), 6, 14))


def pin(sign: str, dark: str, plain: str, light: str) -> Image.Image:
    disc = "..333.. .32222. 3221222 3221222 3221122 .22222. ..111.."
    small = {
        STAR: "...3... ...3... 3332222 .32222. ..222.. .22.22. .2...2.",
        FORK: "333.333 33...33 3.2.2.3 ..222.. ...2... ...2... ..222..",
    }
    return outlined(drawn(small.get(sign, disc), {"1": dark, "2": plain, "3": light}))


def sheets() -> dict[str, Image.Image]:
    return {"medal": strip([medal(*row) for row in MEDALS]), "pin": strip([pin(*row) for row in MEDALS])}
