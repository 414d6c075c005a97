"""Every sound effect, synthesised as mono 16-bit WAV."""

import wave
from pathlib import Path

import numpy as np

RATE = 22050


def clock(seconds: float) -> np.ndarray:
    return np.arange(round(seconds * RATE)) / RATE


def fading(sound: np.ndarray, speed: float, attack: float = 0.004) -> np.ndarray:
    """Starts and ends at zero, so that it does not click."""
    time = np.arange(len(sound)) / RATE
    return sound * np.exp(-time * speed) * np.minimum(time / attack, 1) * np.minimum(time[::-1] / 0.02, 1)


def glide(seconds: float, first: float, last: float, edge: float = 0.0) -> np.ndarray:
    """A tone that slides between two pitches. `edge` takes it from a sine towards a square."""
    phase = 2 * np.pi * np.cumsum(np.geomspace(first, last, len(clock(seconds)))) / RATE
    return np.tanh(np.sin(phase) * (1 + edge)) / np.tanh(1 + edge)


def rumble(seconds: float, cutoff: float) -> np.ndarray:
    """Noise without its high notes. It loops without a seam."""
    white = np.random.default_rng(round(cutoff)).normal(size=len(clock(seconds)))
    pitches = np.fft.rfftfreq(len(white), 1 / RATE)
    sound = np.fft.irfft(np.fft.rfft(white) / (1 + (pitches / cutoff) ** 2) * (pitches > 25), len(white))
    return sound / np.abs(sound).max()


def hertz(note: int) -> float:
    return 440 * 2 ** ((note - 69) / 12)


def mix_in(track: np.ndarray, sound: np.ndarray, at: float) -> None:
    """What runs past the end comes round to the start."""
    track[(np.arange(len(sound)) + round(at * RATE)) % len(track)] += sound


def chime(notes: list[int], step: float, ring: float = 0.4) -> np.ndarray:
    track = np.zeros(len(clock(step * len(notes) + ring)))
    for index, note in enumerate(notes):
        mix_in(track, fading(glide(ring, hertz(note), hertz(note), 1.0), 4 / ring), index * step)
    return track


def rotor() -> np.ndarray:
    time = clock(1.0)
    chop = np.exp(-(time * 14 % 1) * 5) * np.minimum(time * 14 % 1 * 12, 1)
    return rumble(1.0, 420) * (0.2 + chop) + 0.35 * np.sin(2 * np.pi * 70 * time) * chop


def samples(sound: np.ndarray) -> bytes:
    return (sound / np.abs(sound).max() * 26000).astype("<i2").tobytes()


def rounded(frames: bytes) -> bytes:
    """Keeps 10 of each sample's 16 bits, which takes 220 KB off the browser's download."""
    step = 64
    return (np.round(np.frombuffer(frames, "<i2") / step) * step).astype("<i2").tobytes()


def write_all(folder: Path) -> None:
    sounds = {
        "rotor": rotor(),
        "shot": fading(glide(0.12, 900, 240, 2) + 0.6 * rumble(0.12, 3000), 26),
        "enemy_shot": fading(glide(0.25, 330, 110, 3) + rumble(0.25, 900), 13),
        "warning": fading(glide(0.3, 500, 1100, 1), 3, 0.1),
        "hit": fading(glide(0.35, 240, 55, 5) + 1.2 * rumble(0.35, 2200), 10),
        "explosion": fading(1.6 * rumble(0.9, 500) + 0.6 * glide(0.9, 95, 30), 5.5),
        "crumble": fading(rumble(0.25, 1300) * (1 + glide(0.25, 45, 25, 4) / 2), 14),
        "bump": fading(glide(0.12, 130, 60) + 0.5 * rumble(0.12, 700), 28),
        "door": fading(rumble(0.6, 600) * (1 + glide(0.6, 22, 32) / 2) + 0.5 * glide(0.6, 75, 150, 2), 3, 0.05),
        "button": chime([64, 71], 0.07, 0.3),
        "rescue": chime([69, 74, 78, 81], 0.07),
        "heart": chime([76, 83, 88], 0.05),
        "refuel": fading(glide(0.1, 330, 520), 18),
        "low_fuel": chime([81, 77], 0.16, 0.15),
        "complete": chime([62, 66, 69, 74, 69, 74, 78], 0.11, 0.9),
        "wind": rumble(1.5, 1500) * (1 + 0.25 * np.sin(2 * np.pi * clock(1.5) / 0.75)),
        "take": fading(glide(0.35, 700, 180, 2) + 0.4 * rumble(0.35, 1800), 7),
        "put": fading(glide(0.45, 160, 880, 2) + 0.3 * rumble(0.45, 1700), 4, 0.02),
        "rattle": fading(rumble(0.75, 2600) * (1 + glide(0.75, 12, 28, 6)), 0.5, 0.3),
        "whoosh": fading(rumble(0.7, 1100) + 0.3 * glide(0.7, 420, 120, 2), 3, 0.04),
        "select": chime([79], 0.0, 0.06),
        "alarm": fading(np.concatenate([glide(0.2, 520, 880, 2), glide(0.2, 880, 600, 2)]), 1.5, 0.02),
    }
    for name, sound in sounds.items():
        with wave.open(str(folder / f"{name}.wav"), "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes(rounded(samples(sound)))
