"""Colours. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

import numpy as np

from cayleyviz.backends.protocol import Array

_HUES = {"A": (213, 94, 0), "N": (0, 158, 115), "K": (0, 114, 178), None: (170, 85, 140)}


def hue(subgroup: str | None) -> Array:
    """A subgroup's colour as red, green and blue from 0 to 1."""
    return np.array([channel / 255 for channel in _HUES[subgroup]])


def shades(subgroup: str | None, grades: Array) -> Array:
    """Grade a hue from a light tint at 0, through itself, to a dark shade at 1."""
    base = hue(subgroup)
    stops = np.array([0.62 * base + 0.38, base, 0.45 * base])
    return np.column_stack([np.interp(grades, [0, 0.45, 1], channel) for channel in stops.T])


def graded(subgroup: str | None, count: int) -> Array:
    """One shade for each of so many curves."""
    return shades(subgroup, np.linspace(0, 1, count) if count > 1 else np.full(count, 0.45))
