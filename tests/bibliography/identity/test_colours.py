import colorsys
import random
import re
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders

from bibliography.identity import colours
from escrutinio import environment


def css(name):
    return Path(finders.find(f"escrutinio/css/{name}.css")).read_text()


def tokens():
    light, dark = css("base").split("prefers-color-scheme: dark")
    return [dict(re.findall(r"--([\w-]+): (#\w{6});", part)) for part in (light, dark)]


@pytest.mark.parametrize(
    ("one", "other", "ratio"),
    [("#000000", "#ffffff", 21), ("#777777", "#ffffff", 4.48), ("#0000ff", "#ffffff", 8.59)],
)
def test_contrast_is_wcags(one, other, ratio):
    assert colours.contrast(one, other) == pytest.approx(ratio, abs=0.005)


def test_any_colour_is_readable_wherever_the_stylesheets_put_it():
    chance, themes = random.Random(23), tokens()
    corners = ["#ffff00", "#ffffff", "#000000", "#808080", "#0000ff", "#00ff00", "#00ffff"]
    for colour in [*corners, *(f"#{chance.getrandbits(24):06x}" for _ in range(500))]:
        for tones, theme in zip(colours.palette(colour), themes, strict=True):
            grounds = [v for name, v in theme.items() if re.search("paper|surface|wash|on-", name)]
            pairs = [(tones.accent, ground) for ground in (*grounds, tones.wash)]
            pairs += [(theme[text], tones.wash) for text in ("ink", "muted")]
            assert min(colours.contrast(*pair) for pair in pairs) >= 4.5, colour
            # A bar on its track.
            assert colours.contrast(tones.accent, theme["rule"]) >= 3, colour


def test_a_readable_colour_is_kept_and_another_keeps_its_hue():
    assert colours.palette("#173a6b").light.accent == "#173a6b"
    assert tokens()[0]["accent"] == colours.DEFAULT_ACCENT
    for tones in colours.palette("#ffff00"):
        hue = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(tones.accent[1:])))[0]
        assert hue == pytest.approx(1 / 6, abs=0.01)


@pytest.mark.parametrize(
    ("sheet", "selector"),
    [
        ("base", "\ndel"),
        ("components", ".notice.error"),
        ("components", ".notice.warning"),
        ("components", ".badge:is(.rejected"),
        ("forms", ".errorlist"),
        ("forms", "[aria-invalid"),
    ],
)
def test_what_warns_does_not_follow_the_accent(sheet, selector):
    rule = css(sheet).split(selector)[1].split("}")[0]
    assert re.search("--bad|--wait", rule)
    assert "--accent" not in rule


def test_a_colour_may_be_typed_loosely():
    assert [environment.colour(text) for text in (" #1A3 ", "11AA33")] == ["#11aa33"] * 2
    for text in ("blue", "#12345", "#112233;}"):
        with pytest.raises(ValueError, match="expected a colour"):
            environment.colour(text)
