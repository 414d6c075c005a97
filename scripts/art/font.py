"""The game's pixel font: a TrueType file for menus, and a strip of glyphs for pictures."""

from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image

from canvas import blank, drawn, layered, outlined, strip

# Each line is a character, then its rows from the top. Capitals take 7 rows; two more hang below.
GLYPHS = r"""
! # # # # # . #
" #.# #.#
# .#.#. .#.#. ##### .#.#. ##### .#.#. .#.#.
$ ..#.. .#### #.#.. .###. ..#.# ####. ..#..
% ##..# ##..# ...#. ..#.. .#... #..## #..##
& .##.. #..#. #.#.. .#... #.#.# #..#. .##.#
' # #
( .# #. #. #. #. #. .#
) #. .# .# .# .# .# #.
* ... #.# .#. #.#
+ ..... ..#.. ..#.. ##### ..#.. ..#..
, .. .. .. .. .. .. .# #.
- .... .... .... ####
. . . . . . . #
/ ..# ..# .#. .#. .#. #.. #..
0 .###. #...# #..## #.#.# ##..# #...# .###.
1 ..#.. .##.. ..#.. ..#.. ..#.. ..#.. .###.
2 .###. #...# ....# ..##. .#... #.... #####
3 .###. #...# ....# ..##. ....# #...# .###.
4 ...#. ..##. .#.#. #..#. ##### ...#. ...#.
5 ##### #.... ####. ....# ....# #...# .###.
6 .###. #.... #.... ####. #...# #...# .###.
7 ##### ....# ...#. ...#. ..#.. ..#.. ..#..
8 .###. #...# #...# .###. #...# #...# .###.
9 .###. #...# #...# .#### ....# ....# .###.
: . . # . . . #
; .. .. .# .. .. .. .# #.
< ... ..# .#. #.. .#. ..#
= .... .... #### .... ####
> ... #.. .#. ..# .#. #..
? .###. #...# ....# ..##. ..#.. ..... ..#..
@ .###. #...# #.### #.#.# #.### #.... .###.
A .###. #...# #...# ##### #...# #...# #...#
B ####. #...# #...# ####. #...# #...# ####.
C .###. #...# #.... #.... #.... #...# .###.
D ####. #...# #...# #...# #...# #...# ####.
E ##### #.... #.... ####. #.... #.... #####
F ##### #.... #.... ####. #.... #.... #....
G .###. #...# #.... #.### #...# #...# .####
H #...# #...# #...# ##### #...# #...# #...#
I ### .#. .#. .#. .#. .#. ###
J ....# ....# ....# ....# #...# #...# .###.
K #...# #..#. #.#.. ##... #.#.. #..#. #...#
L #.... #.... #.... #.... #.... #.... #####
M #...# ##.## #.#.# #.#.# #...# #...# #...#
N #...# ##..# #.#.# #..## #...# #...# #...#
O .###. #...# #...# #...# #...# #...# .###.
P ####. #...# #...# ####. #.... #.... #....
Q .###. #...# #...# #...# #.#.# #..#. .##.#
R ####. #...# #...# ####. #..#. #...# #...#
S .###. #...# #.... .###. ....# #...# .###.
T ##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#..
U #...# #...# #...# #...# #...# #...# .###.
V #...# #...# #...# #...# .#.#. .#.#. ..#..
W #...# #...# #...# #.#.# #.#.# ##.## #...#
X #...# #...# .#.#. ..#.. .#.#. #...# #...#
Y #...# #...# .#.#. ..#.. ..#.. ..#.. ..#..
Z ##### ....# ...#. ..#.. .#... #.... #####
[ ## #. #. #. #. #. ##
\ #.. #.. .#. .#. .#. ..# ..#
] ## .# .# .# .# .# ##
^ .#. #.#
_ .... .... .... .... .... .... .... ####
` #. .#
a .... .... .##. ...# .### #..# .###
b #... #... ###. #..# #..# #..# ###.
c .... .... .### #... #... #... .###
d ...# ...# .### #..# #..# #..# .###
e .... .... .##. #..# #### #... .###
f ..## .#.. #### .#.. .#.. .#.. .#..
g .... .... .### #..# #..# #..# .### ...# .##.
h #... #... ###. #..# #..# #..# #..#
i # . # # # # #
j .# .. .# .# .# .# .# .# #.
k #... #... #..# #.#. ##.. #.#. #..#
l #. #. #. #. #. #. .#
m ..... ..... ####. #.#.# #.#.# #.#.# #.#.#
n .... .... ###. #..# #..# #..# #..#
o .... .... .##. #..# #..# #..# .##.
p .... .... ###. #..# #..# #..# ###. #... #...
q .... .... .### #..# #..# #..# .### ...# ...#
r .... .... #.## ##.. #... #... #...
s .... .... .### #... .##. ...# ###.
t .#. .#. ### .#. .#. .#. ..#
u .... .... #..# #..# #..# #..# .###
v ..... ..... #...# #...# .#.#. .#.#. ..#..
w ..... ..... #...# #...# #.#.# #.#.# .#.#.
x ..... ..... #...# .#.#. ..#.. .#.#. #...#
y .... .... #..# #..# #..# #..# .### ...# .##.
z .... .... #### ...# .##. #... ####
{ ..# .#. .#. #.. .#. .#. ..#
| # # # # # # #
} #.. .#. .#. ..# .#. .#. #..
~ ..... ..... .#... #.#.# ...#.
"""
ROWS: dict[str, list[str]] = {" ": [".."]} | {line[0]: line[2:].split() for line in GLYPHS.strip().splitlines()}

# The em is 10 pixels, so the font is sharp at sizes of 10, 20, 30 and so on.
UNIT, ASCENT, DESCENT = 100, 8, 2


def write_truetype(path: Path) -> None:
    names = {ord(character): f"uni{ord(character):04X}" for character in ROWS}
    glyphs, metrics = {".notdef": TTGlyphPen(None).glyph()}, {".notdef": (4 * UNIT, 0)}
    for character, rows in ROWS.items():
        pen = TTGlyphPen(None)
        dots = [(x, 6 - y) for y, row in enumerate(rows) for x, dot in enumerate(row) if dot == "#"]
        for x, y in dots:
            pen.moveTo((x * UNIT, y * UNIT))
            for right, up in [(0, 1), (1, 1), (1, 0)]:
                pen.lineTo(((x + right) * UNIT, (y + up) * UNIT))
            pen.closePath()
        glyphs[names[ord(character)]] = pen.glyph()
        metrics[names[ord(character)]] = ((len(rows[0]) + 1) * UNIT, min((x for x, _ in dots), default=0) * UNIT)
    font = FontBuilder((ASCENT + DESCENT) * UNIT)
    font.updateHead(created=3_850_000_000, modified=3_850_000_000)
    font.font.recalcTimestamp = False
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(names)
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(metrics)
    font.setupHorizontalHeader(ascent=ASCENT * UNIT, descent=-DESCENT * UNIT)
    font.setupNameTable({"familyName": "Rescue Elite", "styleName": "Regular"})
    font.setupOS2(sTypoAscender=ASCENT * UNIT, sTypoDescender=-DESCENT * UNIT)
    font.setupPost()
    font.save(path)


def glyph(character: str) -> Image.Image:
    return drawn(" ".join(ROWS[character]).replace("#", "w"))


def word(text: str, scale: int, shades: str) -> Image.Image:
    """Bold, slanted letters, with a shade for each of their seven rows."""
    rows = ["..".join(ROWS[character][y] for character in text) for y in range(7)]
    small = drawn(" ".join(row.replace("#", shade) for row, shade in zip(rows, shades)))
    large = small.resize((small.width * scale, 7 * scale), Image.Resampling.NEAREST)
    image = blank(large.width + 3 * scale, large.height + 2)
    for y in range(large.height):
        row = large.crop((0, y, large.width, y + 1))
        for bold in (0, scale - 1):
            image.paste("#5c1630", ((large.height - y) // 4 + bold, y + 2), row)
    for y in range(large.height):
        for bold in (0, scale - 1):
            image.alpha_composite(large.crop((0, y, large.width, y + 1)), ((large.height - y) // 4 + bold, y))
    return outlined(image)


def sheets() -> dict[str, Image.Image]:
    rescue, elite = word("RESCUE", 4, "yyOOood"), word("ELITE", 3, "wwwCCcc")
    logo = layered(blank(rescue.width, rescue.height + elite.height + 1), rescue, 0, 0)
    logo = layered(logo, elite, (rescue.width - elite.width) // 2, rescue.height + 1)
    return {"glyph": strip([glyph(chr(code)) for code in range(32, 127)]), "logo": strip([logo])}
