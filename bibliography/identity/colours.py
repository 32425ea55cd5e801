"""Turning any colour into accents that stay readable on the light and the dark pages.

Contrast is WCAG 2's: https://www.w3.org/TR/WCAG22/#dfn-contrast-ratio. Colours are `#rrggbb`.
"""

import colorsys
from functools import lru_cache
from typing import NamedTuple

DEFAULT_ACCENT = "#8c2f24"
# Level AA, for text of any size.
READABLE = 4.5
# From base.css: the papers and washes on which the accent is written.
LIGHT_GROUNDS = ("#fffefb", "#fbf8f2", "#f2ece0", "#e4efe2", "#f8edd2", "#f6e7e1")
DARK_GROUNDS = ("#22201d", "#1a1816", "#2b2824", "#22332a", "#382f1b", "#3b2722")

_STEPS = 200
# On a dark page, a tone that only just passes looks dim, and a fully saturated one glares.
_DARK_LIGHTNESS, _DARK_SATURATION = 0.68, 0.7


class Tones(NamedTuple):
    accent: str
    # A tint, on which the accent and the page's ink are both readable.
    wash: str


class Palette(NamedTuple):
    light: Tones
    dark: Tones


def luminance(colour: str) -> float:
    red, green, blue = (
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
        for part in _parts(colour)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


@lru_cache(maxsize=32)
def palette(colour: str) -> Palette:
    """Derive readable tones of the same hue. On light pages, a readable colour stays as it is."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*_parts(colour))
    light_wash = _from_hls(hue, 0.93, min(saturation, 0.5))
    dark_wash = _from_hls(hue, 0.17, min(saturation, 0.3))
    light = _first_readable(hue, lightness, saturation, 0, (*LIGHT_GROUNDS, light_wash))
    lightness, saturation = max(lightness, _DARK_LIGHTNESS), min(saturation, _DARK_SATURATION)
    dark = _first_readable(hue, lightness, saturation, 1, (*DARK_GROUNDS, dark_wash))
    return Palette(Tones(light, light_wash), Tones(dark, dark_wash))


def _first_readable(
    hue: float, lightness: float, saturation: float, end: int, grounds: tuple[str, ...]
) -> str:
    """Move a colour's lightness towards black (0) or white (1) until it reads on every ground."""
    steps = (lightness + (end - lightness) * step / _STEPS for step in range(_STEPS + 1))
    tones = (_from_hls(hue, each, saturation) for each in steps)
    return next(tone for tone in tones if all(contrast(tone, g) >= READABLE for g in grounds))


def _parts(colour: str) -> list[float]:
    return [part / 255 for part in bytes.fromhex(colour[1:])]


def _from_hls(hue: float, lightness: float, saturation: float) -> str:
    parts = colorsys.hls_to_rgb(hue, lightness, saturation)
    return "#" + bytes(round(255 * part) for part in parts).hex()
