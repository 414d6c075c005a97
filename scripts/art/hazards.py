"""Icicles, flame vents and beams."""

import numpy as np
from PIL import Image

from canvas import PALETTE, blank, drawn, layered, outlined, strip
from scenery import clouds, shaded

ICICLE = """
CwwwCCCccb CwwCCCccb. .wwCCCccb. .CwCCCcb.. .CwCCccb.. ..wCCcb... ..wCCcb... ..CwCcb...
..CwCb.... ...wCb.... ...wcb.... ...wc..... ...wc..... ....C.....
"""
VENT = "..gggggggggg.. .gmkyOkkOykmG. .gmkOokkoOkmG. gmmmmmmmmmmmGG mOOkkOOkkOOkkG mmGGGGGGGGGGGG"
BEAM = "mggggggggggggG mOOkkOOkkOOkkG .GmmmmmmmmmmG. ...GgwwwwmG... ....GmwwmG...."


def flames() -> list[Image.Image]:
    """Each is stretched to its vent's height."""
    down, across = np.mgrid[:64, :16]
    frames = []
    for seed in range(3):
        body = 1 - np.abs(across - 7.5) / (3.5 + 4.5 * np.sin(np.pi * (down + 6) / 84))
        heat = 3.2 * body + down / 60 + 0.5 * clouds(50 + seed, 64, 14, 7)[:, :16] + 0.3
        frames.append(shaded(heat, ["#00000000", *(PALETTE[shade] for shade in "doOy")]))
    return frames


def sheets() -> dict[str, Image.Image]:
    """An icicle and a beam's end hang from the top of a square, and a vent stands at its foot."""

    def square(text: str, is_hanging: bool) -> Image.Image:
        image = outlined(drawn(text))
        return layered(blank(16, 16), image, (16 - image.width) // 2, 0 if is_hanging else 16 - image.height)

    return {
        "icicle": strip([square(ICICLE, True)]),
        "vent": strip([square(VENT, False)]),
        "beam": strip([square(BEAM, True), square(" ".join(reversed(BEAM.split())), False)]),
        "flame": strip(flames()),
    }
