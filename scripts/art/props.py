"""Pads, buttons, gates, pickups, shots and explosions."""

import math
import random

from PIL import Image, ImageDraw

from canvas import DOOR_COLORS, PALETTE, blank, drawn, layered, outlined, strip

# A shape for each door color, so that the puzzle can be solved without telling colors apart.
SYMBOLS = [
    "..333.. .33333. 33...33 33...33 33...33 .33333. ..333..",
    "...3... ...3... ..333.. ..333.. .33333. .33333. 3333333",
    "....... .33333. .33333. .33333. .33333. .33333. .......",
    "33...33 333.333 .33333. ..333.. .33333. 333.333 33...33",
]

HEART = """
..rrr..rrr.. .rpprrrrrrR. rpwprrrrrrRR rpprrrrrrrRR rrrrrrrrrrRR .rrrrrrrrRR.
..rrrrrrRR.. ...rrrrRR... ....rrRR.... .....RR.....
"""

PUMP = """
.wwwwww... gooooood.. gokkkkod.. gokCckodG. gokkkkod.G goooooodG.
gooowood.G goowwood.G gowwwwod.G gowwwwod.G goowwoodG. gooooood.. mddddddd.. GGGGGGGG..
"""


def emblems() -> list[Image.Image]:
    plate = "..222222222.. .23111111112. " + "2111111111112 " * 9 + ".21111111112. ..222222222.."
    return [
        outlined(layered(drawn(plate, color), drawn(symbol.replace("3", "w")), 3, 3))
        for symbol, color in zip(SYMBOLS, DOOR_COLORS)
    ]


def platform() -> Image.Image:
    stripes = "OOOkkk" * 9
    rows = ["k" + "g" * 46 + "k", "k" + "m" * 46 + "k"]
    rows += ["kG" + stripes[shift:][:44] + "Gk" for shift in range(3)]
    rows += ["k" + "G" * 46 + "k", "..kmGk" + "k" * 36 + "kmGk..", ".kmmGGk" + "." * 34 + "kmmGGk."]
    return strip([drawn(" ".join(rows))])


def fuel_pad() -> Image.Image:
    """Its landing lights off, then on."""

    def frame(lamp: str) -> Image.Image:
        image = layered(blank(48, 17), outlined(drawn(PUMP)), 0, 1)
        for x in (13, 44):
            image = layered(image, outlined(drawn(f"{lamp} GG")), x, 13)
        return image.crop((0, 0, 48, 16))

    return strip([frame("dd"), frame("yy")])


def buttons() -> Image.Image:
    """For each color: up, then pressed."""
    base = ["k" * 32, "kg" + "mmmmmmm" * 4 + "Gk", "km" + "GGG2GGG" * 4 + "Gk"]
    cap = ["...." + "k" * 24, "...k" + "3" * 24 + "k", "...k3" + "2" * 22 + "1k"]
    up = cap + ["...k" + "2" * 23 + "1k", "...k" + "1" * 24 + "k"] + base
    down = [".", "."] + cap[:2] + ["...k" + "3" * 23 + "2k"] + base
    return strip([drawn(" ".join(rows), color) for color in DOOR_COLORS for rows in (up, down)])


CELL = """
..gwwg.. wwwwwwgm yyyykyOo yyykkyOo yykkyyOo yykkkkOo yyyykkOo yyykkyOo yyykyyOo gggggggm
"""


def sockets() -> Image.Image:
    """For each color: empty, then with the cell in it."""
    prong = ["332", "221", "221", "221", "221", "221", "221"]
    rows = ["." * 22] * 3 + ["..." + side + "." * 10 + side + "..." for side in prong]
    rows += ["..g" + "3" * 16 + "m..", ".gm" + "2" * 16 + "GG.", "gm" + "G1GG" * 4 + "G1GG", "G" * 22]
    cradles = [outlined(drawn(" ".join(rows), color)) for color in DOOR_COLORS]
    return strip([frame for cradle in cradles for frame in (cradle, layered(cradle, cell(), 7, 0))])


def cell() -> Image.Image:
    return outlined(drawn(CELL))


def gates() -> Image.Image:
    tile = "33333332 32222221 32122121 32222221 32222221 32122121 32222221 21111111"
    return strip([drawn(tile, color) for color in DOOR_COLORS])


def jambs() -> Image.Image:
    """The housing that a gate slides into, lying on its back."""
    rows = ["." + "g" * 20 + ".", "gm" + "m" * 18 + "mG", "mG" + "G3222222222222223G" + "GG", "G" * 22]
    return strip([outlined(drawn(" ".join(rows), color)) for color in DOOR_COLORS])


def breakables() -> Image.Image:
    return strip([drawn(tile) for tile in (
        "haaaaath attttttT atthtttT attthttT atttthtT attthttT tTTTTTTT hhhhhhhh",
        "aathaaat ttThattT ttThattT TTThtTTT hhhhhhhh haaaaath httttTTh hTTTTThh",
        "haaathaa atttThat atttThtT tTTTThhh hhhhhaah aaathatT tttThtTT TTThhhhh",
    )])


def explosion() -> Image.Image:
    rng = random.Random(4)
    puffs = [(n * math.tau / 9 + rng.random() * 0.5, rng.uniform(0.6, 1.0)) for n in range(9)]
    shades = ["www", "Oyw", "oOy", "doO", "Gdo", "GmG", "GGG"]
    frames = []
    for age, shade in enumerate(shades):
        image = blank(40, 40)
        spread, size = 13 * (1 - 0.62 ** (age + 0.4)), [5, 7, 8, 7, 5.5, 4, 2][age]
        for symbol, share in zip(shade, (1.0, 0.72, 0.4)):
            for angle, reach in puffs + ([(0.0, 0.0)] if age < 4 else []):
                x = 20 + math.cos(angle) * spread * reach
                y = 20 + math.sin(angle) * spread * reach - (1 - share) * 2
                radius = size * share * (0.5 + reach / 2)
                ImageDraw.Draw(image).ellipse((x - radius, y - radius, x + radius, y + radius), PALETTE[symbol])
        frames.append(image)
    return strip(frames)


def puff() -> Image.Image:
    """White discs from large to small, for the game to tint."""
    frames = [blank(8, 8) for _ in range(4)]
    for inset, image in enumerate(frames):
        ImageDraw.Draw(image).ellipse((inset, inset, 7 - inset, 7 - inset), "#ffffff")
    return strip(frames)


def glow() -> Image.Image:
    image = blank(64, 64)
    for y in range(64):
        for x in range(64):
            strength = max(0.0, 1 - math.hypot(x - 31.5, y - 31.5) / 32) ** 2
            image.putpixel((x, y), (255, 255, 255, round(255 * strength)))
    return strip([image])


def sheets() -> dict[str, Image.Image]:
    spent = dict.fromkeys("rpw", PALETTE["G"]) | {"R": "#2a2c40"}
    drop = "...y... ...O... ..yOo.. ..yOo.. .yOOOo. yOOOOod yOOOOod OOOOood .ooodd."
    arrow = "ww..... wwww... .wwwww. .wwwwww .wwwww. wwww... ww....."
    chevron = " ".join(["ww.....", ".ww....", "..ww...", "...ww..", "....ww.", "...ww..", "..ww...", ".ww....", "ww....."])
    shots = ["........ .oOyyww. .oOyyww. ........", "k.kkkkk. Oygwwrrk odmggRRk k.kkkkk.", "..rrrr.. Rrppwwr. Rrppwwr. ..rrrr.."]
    return {
        "emblem": strip(emblems()),
        "platform": platform(),
        "fuel_pad": fuel_pad(),
        "button": buttons(),
        "socket": sockets(),
        "cell": strip([cell()]),
        "chevron": strip([outlined(drawn(chevron))]),
        "gate": gates(),
        "jamb": jambs(),
        "breakable": breakables(),
        "heart": strip([outlined(drawn(HEART)), outlined(drawn(HEART, spent))]),
        "fuel": strip([outlined(drawn(drop))]),
        "arrow": strip([outlined(drawn(arrow))]),
        "shot": strip([drawn(shot) for shot in shots]),
        "explosion": explosion(),
        "puff": puff(),
        "glow": glow(),
    }
