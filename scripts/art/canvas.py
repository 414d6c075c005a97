"""The shared palette, and pictures drawn as text."""

from PIL import Image, ImageColor

PALETTE: dict[str, str] = {
    "k": "#14101f", "G": "#3d4159", "m": "#687089", "g": "#a3adc2", "w": "#f4f1e8",
    "d": "#b8431f", "o": "#f27a26", "O": "#ffb457", "y": "#ffe98a",
    "b": "#1f5a8a", "c": "#4fb4e0", "C": "#c4f1ff",
    "R": "#8f1d3a", "r": "#f0384f", "p": "#ff9aa2",
    "V": "#35244d", "v": "#64407f", "u": "#9a6db5",
    "s": "#f2b98c", "h": "#5c3628", "T": "#6e4a32", "t": "#a87a4c", "a": "#d9b077",
}

# Dark, plain and light shades of each door color, in the order of the colors' numbers.
DOOR_COLORS: list[dict[str, str]] = [
    {"1": "#1b3f94", "2": "#3d8bff", "3": "#b0d8ff"},
    {"1": "#8f1d3a", "2": "#ff4a5c", "3": "#ffc0b8"},
    {"1": "#146b45", "2": "#3fd673", "3": "#c8ffc2"},
    {"1": "#9c6a12", "2": "#ffd23d", "3": "#fff7c2"},
]


def blank(width: int, height: int) -> Image.Image:
    return Image.new("RGBA", (width, height))


def drawn(text: str, colors: dict[str, str] | None = None) -> Image.Image:
    """One pixel for each character, with a dot for none. `colors` adds to the palette."""
    rows = text.split()
    palette = PALETTE | (colors or {})
    image = blank(max(map(len, rows)), len(rows))
    for y, row in enumerate(rows):
        for x, symbol in enumerate(row):
            if symbol != ".":
                image.putpixel((x, y), ImageColor.getcolor(palette[symbol], "RGBA"))
    return image


def layered(base: Image.Image, top: Image.Image, x: int, y: int) -> Image.Image:
    image = base.copy()
    image.alpha_composite(top, (x, y))
    return image


def outlined(image: Image.Image) -> Image.Image:
    """One pixel larger all round, with a dark line about the shape."""
    result = blank(image.width + 2, image.height + 2)
    for x, y in [(0, 1), (2, 1), (1, 0), (1, 2)]:
        result.paste(PALETTE["k"], (x, y), image)
    return layered(result, image, 1, 1)


def strip(frames: list[Image.Image]) -> Image.Image:
    """Frames side by side. Each has an empty pixel all round, so that none bleeds into the next."""
    width, height = max(f.width for f in frames) + 2, max(f.height for f in frames) + 2
    image = blank(width * len(frames), height)
    for index, frame in enumerate(frames):
        image.paste(frame, (index * width + 1, 1))
    return image
