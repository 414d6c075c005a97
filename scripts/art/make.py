#!/usr/bin/env python3
"""Makes everything in `assets/`, and the sprites. Needs `pip install pillow numpy fonttools`, and vorbis-tools."""

from pathlib import Path

import actors
import font
import hazards
import icon
import landmarks
import medals
import music
import props
import scenery
import sounds

ROOT = Path(__file__).resolve().parents[2]
ASSETS = ROOT / "assets"
SPRITES = ROOT / "crates/levels/assets/sprites"

if __name__ == "__main__":
    for module in (actors, props, scenery, hazards, landmarks, medals, font):
        for name, image in module.sheets().items():
            image.save(SPRITES / f"{name}.png", optimize=True)
    font.write_truetype(ASSETS / "font.ttf")
    icon.write_all(ASSETS)
    sounds.write_all(ASSETS / "sounds")
    music.write_all(ASSETS / "music")
