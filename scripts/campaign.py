#!/usr/bin/env python3
"""Makes the campaign's levels and levels/index.json again: scripts/campaign.py PROGRAM [--model FILE]"""

import json
import math
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple


class Chapter(NamedTuple):
    name: str
    rooms: int
    colors: int
    difficulty: int
    theme: str


CHAPTERS = [
    Chapter("First Light", 3, 1, 2, "moss"),
    Chapter("Two Keys", 4, 2, 6, "moss"),
    Chapter("Cold Draft", 5, 2, 11, "frost"),
    Chapter("The Long Way Back", 5, 2, 17, "moss"),
    Chapter("Cinder Hall", 6, 2, 24, "ember"),
    Chapter("Crossed Wires", 6, 3, 31, "ember"),
    Chapter("Blue Ice", 7, 3, 39, "frost"),
    Chapter("Deep Roots", 8, 3, 47, "moss"),
    Chapter("The Furnace", 9, 3, 56, "ember"),
    Chapter("Four Winds", 10, 4, 65, "frost"),
    Chapter("Labyrinth", 12, 4, 74, "moss"),
    Chapter("Last Flight Out", 14, 4, 84, "ember"),
]
CANDIDATES = 40
# Medal times, as multiples of the expert autopilot's.
GOLD, SILVER = 1.4, 2.2
LEVELS = Path(__file__).resolve().parent.parent / "levels"


def run(*arguments: object) -> list[str]:
    command = [sys.argv[1], *map(str, arguments), *sys.argv[2:]]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()


def read(path: Path | str) -> Any:
    return json.loads(Path(path).read_text())


def nearest(chapter: Chapter, seed: int, folder: str) -> str:
    size = ["--rooms", chapter.rooms, "--colors", chapter.colors, "--difficulty", chapter.difficulty]
    files = run("generate", *size, "--seed", seed, "--count", CANDIDATES, "--out", folder)
    themed = [file for file in files if read(file)["theme"] == chapter.theme]
    verdicts = map(json.loads, run("check", "--json", *themed))
    return min(verdicts, key=lambda verdict: abs(verdict["difficulty"] - chapter.difficulty))["level"]


def listing(name: str, level: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        seconds = json.loads(run("playtest", level, "--json", "--out", folder)[0])["seconds"]
        level_id = read(next(Path(folder).iterdir()))["levels"][0]["id"]
    gold, silver = (5 * math.ceil(seconds * factor / 5) for factor in (GOLD, SILVER))
    return " " + json.dumps({"name": name, "id": level_id, "gold": gold, "silver": silver})


def main() -> None:
    lines = [listing("Tutorial", LEVELS / "tutorial.json")]
    for number, chapter in enumerate(CHAPTERS, 1):
        level = LEVELS / f"{number:02}.json"
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(nearest(chapter, 100 * number, folder), level)
        lines.append(listing(chapter.name, level))
    (LEVELS / "index.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
