"""Both themes meet WCAG 2 AA: 4.5 to 1 for text, and 3 to 1 for the edge of a control."""

from typing import get_args

import pytest

from widgets.kit.palettes import PALETTES, Ground, Tone

pytestmark = pytest.mark.parametrize("palette", PALETTES.values(), ids=PALETTES)


def luminance(colour):
    channels = (value / 255 for value in bytes.fromhex(colour[1:]))
    red, green, blue = (each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(one, other):
    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def test_every_tone_reads_on_every_ground(palette):
    grounds = [*(getattr(palette, name) for name in get_args(Ground)), *map(palette.tint, get_args(Tone))]
    for tone in get_args(Tone):
        for ground in (*grounds, palette.on_accent):
            assert contrast(getattr(palette, tone), ground) >= 4.5, (tone, ground)


def test_the_edge_of_a_field_shows(palette):
    assert min(contrast(palette.outline, ground) for ground in (palette.panel, palette.field)) >= 3
