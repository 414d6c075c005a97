"""A piece of music for each theme, which loops. `oggenc`, of vorbis-tools, compresses it."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sounds import RATE, clock, fading, glide, hertz, mix_in, rumble, samples


@dataclass
class Piece:
    """A bar has one chord and eight steps. A digit is a note of that chord, and a dot is a rest."""

    bar: float
    chords: list[list[int]]
    tunes: list[str]
    # How far the tune is above the chords, how sharp its tone is, and how fast it fades.
    lift: int
    edge: float
    fade: float
    bass: str = ""
    # `o` is a low drum, and `x` a rattle.
    drums: str = ""


PIECES = {
    "moss": Piece(
        4.0,
        [[50, 57, 65], [46, 53, 62], [53, 60, 69], [48, 55, 64], [50, 57, 65], [43, 58, 62], [46, 53, 65], [45, 57, 64]],
        ["2.1.0...", "..2.1.2.", "1...0.1.", "2.....1.", "2.1.0.1.", "2...1...", "0.1.2.1.", "2......."],
        12, 0.3, 4.5,
    ),
    "frost": Piece(
        4.5,
        [[52, 59, 66], [48, 59, 64], [55, 62, 66], [50, 57, 64], [52, 59, 67], [45, 60, 64], [48, 55, 66], [47, 59, 63]],
        ["2..1..2.", "012.....", "2..0..1.", "..12....", "2.21.0..", "1..2....", "012.21..", "2...1..."],
        24, 0.01, 3.0,
    ),
    "ember": Piece(
        3.0,
        [[48, 55, 63], [49, 56, 65], [48, 55, 63], [46, 53, 61], [44, 56, 60], [49, 56, 65], [46, 58, 61], [43, 55, 62]],
        ["0..1.2..", "2..1....", "0..1.21.", "2.....1.", "1..2.1..", "2..1.0..", "0.1.2.1.", "2..2...."],
        12, 1.5, 6.0, "0..0..0.", "o..o..o.",
    ),
    "fort": Piece(
        2.2,
        [[45, 57, 60], [45, 57, 60], [41, 57, 60], [44, 56, 59], [45, 57, 64], [50, 57, 65], [46, 58, 62], [40, 56, 59]],
        ["1.1.2.1.", "2...1.2.", "1.1.2...", "2.1.1...", "2.2.1.2.", "2...1...", "1.2.1.2.", "2.21...."],
        12, 3.0, 8.0, "0.000.00", "o.x.o.xx",
    ),
}


def played(piece: Piece) -> np.ndarray:
    """The second time through, the tune runs backwards."""
    bars = list(zip(piece.chords * 2, piece.tunes + [tune[::-1] for tune in piece.tunes]))
    track = np.zeros(len(clock(piece.bar * len(bars))))
    drums = {"o": 0.3 * fading(glide(0.3, 110, 42), 11), "x": 0.12 * fading(rumble(0.12, 5000), 30)}
    for index, (chord, tune) in enumerate(bars):
        for note in chord:
            held = sum(glide(piece.bar * 1.5, hertz(note) * off, hertz(note) * off) for off in (0.998, 1.002))
            mix_in(track, 0.09 * held * np.hanning(len(held)), (index - 1 / 8) * piece.bar)
        for step, (note, low, drum) in enumerate(zip(tune, piece.bass.ljust(8, "."), piece.drums.ljust(8, "."))):
            at = (index + step / 8) * piece.bar
            if note != ".":
                pitch = hertz(chord[int(note)] + piece.lift)
                pluck = fading(glide(1.2, pitch, pitch, piece.edge), piece.fade, 0.01)
                for echo in range(4):
                    mix_in(track, 0.2 * 0.42**echo * pluck, at + echo * 3 / 16 * piece.bar)
            if low != ".":
                pitch = hertz(chord[int(low)] - 12)
                mix_in(track, 0.16 * fading(glide(0.4, pitch, pitch, 2.5), 7), at)
            if drum != ".":
                mix_in(track, drums[drum], at)
    return track


def write_all(folder: Path) -> None:
    for name, piece in PIECES.items():
        options = ["--quiet", "--raw", "--raw-chan=1", f"--raw-rate={RATE}", "--quality=1", "--serial=1"]
        subprocess.run(["oggenc", *options, "-o", folder / f"{name}.ogg", "-"], input=samples(played(piece)), check=True)
