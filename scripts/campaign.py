#!/usr/bin/env python3
"""Chooses and tests the campaign's levels.

scripts/campaign.py PROGRAM choose N   lists candidates for level N, with simulated playtests
scripts/campaign.py PROGRAM write      measures the levels, and writes their figures to levels/campaign.json and their
                                       thumbnails to the sprites. It needs Pillow
scripts/campaign.py PROGRAM test       prints each level's figures, which docs/playing.md sums up, from seeds that `choose` never uses
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

from PIL import Image, ImageEnhance, ImageOps

from art.canvas import strip

INDEX = Path(__file__).resolve().parent.parent / "levels" / "campaign.json"
# Medal times, as multiples of the expert autopilot's.
GOLD, SILVER = 1.4, 2.2
THUMBNAIL = (64, 40)
CANDIDATES = 40
FLOWN = 6
CHOOSING_RUNS, TESTING_RUNS, NOVICE_RUNS = 4, 6, 3
FIRST_TESTING_SEED = 1000

Row = dict[str, Any]


def run(*arguments: object) -> list[Row]:
    command = [sys.argv[1], *map(str, arguments), "--json"]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(line) for line in lines.splitlines()]


def fly(code: str, skill: str, runs: int, seed: int) -> list[Row]:
    return run("playtest", code, "--skill", skill, "--checkpoints", "--runs", runs, "--seed", seed)


def wasted(flights: list[Row], depth: int) -> float:
    return mean(flight["moves"] - depth for flight in flights)


def choose(number: int) -> None:
    """Other seeds of the level's own code that give the same depth and plans."""
    level = json.loads(INDEX.read_text())[number - 1]
    seeds = range(100 * number, 100 * number + CANDIDATES)
    codes = [re.sub(r"^(RE3-\d+-\d+)-\d+", rf"\1-{seed}", level["code"]) for seed in seeds]
    alike = [row for row in run("check", *codes) if (row["depth"], row["plans"]) == (level["depth"], level["plans"])]
    for row in alike[:FLOWN]:
        flights = fly(row["level"], "puzzled", CHOOSING_RUNS, 1)
        seconds = mean(flight["seconds"] for flight in flights)
        print(f"{row['level']} resistance {row['resistance']:.1f} wasted {wasted(flights, row['depth']):.1f} seconds {seconds:.0f}")


def measured(level: Row) -> Row:
    verdict = run("check", level["code"])[0]
    with tempfile.TemporaryDirectory() as folder:
        seconds = run("playtest", level["code"], "--out", folder)[0]["seconds"]
        level_id = json.loads(next(Path(folder).iterdir()).read_text())["levels"][0]["id"]
    gold, silver = (5 * math.ceil(seconds * factor / 5) for factor in (GOLD, SILVER))
    return level | {"id": level_id, "gold": gold, "silver": silver, "depth": verdict["depth"], "plans": verdict["plans"]}


def thumbnail(level: Row) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.argv[1], "render", level["code"], "--out", f"{folder}/a.png"], check=True, capture_output=True)
        picture = Image.open(f"{folder}/a.png").convert("RGB")
    small = ImageOps.pad(picture, THUMBNAIL, Image.Resampling.LANCZOS, picture.getpixel((0, 0)))
    return ImageEnhance.Brightness(small).enhance(1.5)


def write() -> None:
    levels = json.loads(INDEX.read_text())
    sheet = strip([thumbnail(level) for level in levels]).quantize(128)
    sheet.save(INDEX.parent.parent / "crates/levels/assets/sprites/thumbnail.png", optimize=True)
    lines = [" " + json.dumps(measured(level)) for level in levels]
    INDEX.write_text("[\n" + ",\n".join(lines) + "\n]\n")


def test() -> None:
    print("| Level | Rooms | Depth | Plans | Resistance | Wasted moves | Novice finishes | Its deaths | Its minutes |")
    print("|---" * 9 + "|")
    for number, level in enumerate(json.loads(INDEX.read_text()), 1):
        verdict = run("check", level["code"])[0]
        puzzled = fly(level["code"], "puzzled", TESTING_RUNS, FIRST_TESTING_SEED)
        novice = fly(level["code"], "novice", NOVICE_RUNS, FIRST_TESTING_SEED)
        lost = sum(not flight["completed"] for flight in puzzled)
        cells = [
            f"{number}. {level['name']}",
            verdict["variables"]["rooms"],
            verdict["depth"],
            verdict["plans"],
            f"{verdict['resistance']:.1f}",
            f"{wasted(puzzled, verdict['depth']):.1f}" + (f" ({lost} gave up)" if lost else ""),
            f"{sum(flight['completed'] for flight in novice)} of {NOVICE_RUNS}",
            f"{mean(flight['deaths'] for flight in novice):.1f}",
            f"{mean(flight['seconds'] for flight in novice) / 60:.1f}",
        ]
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    match sys.argv[2:]:
        case ["choose", number]:
            choose(int(number))
        case ["write"]:
            write()
        case ["test"]:
            test()
        case _:
            sys.exit(__doc__)
