"""Colours. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cayleyviz.scalars.protocol import Array

_HUES = {"A": (213, 94, 0), "N": (0, 158, 115), "K": (0, 114, 178), None: (170, 85, 140)}
_LUMINANCE = (0.3, 0.59, 0.11)  # of red, green and blue
#: The grade at which a shade is the hue itself, on light paper.
PLAIN_GRADE = 0.45


class Theme(NamedTuple):
    """The colours of all but the curves, for one colour of paper."""

    is_dark: bool
    paper: Array
    #: For the boundary and the light cone.
    ink: str
    #: For transversals.
    faint: str
    #: For the half-plane or disk.
    tint: Array

    @classmethod
    def on(cls, paper: Array) -> Theme:
        """Choose what can be read on paper of this red, green and blue."""
        if paper @ _LUMINANCE < 0.5:
            return cls(True, paper, ink="#dfe2e6", faint="#767d87", tint=0.9 * paper + 0.1)
        return cls(False, paper, ink="#30343a", faint="#a9afb7", tint=paper * [242, 243, 239] / 255)


WHITE = Theme.on(np.ones(3))


def hue(subgroup: str | None) -> Array:
    """A subgroup's colour as red, green and blue from 0 to 1."""
    return np.array([channel / 255 for channel in _HUES[subgroup]])


def shades(subgroup: str | None, grades: Array, theme: Theme = WHITE) -> Array:
    """Grade a hue from faint at 0 to strong at 1, which is dark on light paper and the reverse."""
    base = hue(subgroup)
    if theme.is_dark:
        stops = np.array([0.9 * base + 0.1, 0.7 * base + 0.3, 0.3 * base + 0.7])
    else:
        stops = np.array([0.62 * base + 0.38, base, 0.45 * base])
    channels = [np.interp(grades, [0, PLAIN_GRADE, 1], channel) for channel in stops.T]
    return np.column_stack(channels)


def graded(subgroup: str | None, count: int, theme: Theme = WHITE) -> Array:
    """One shade for each of so many curves."""
    grades = np.array([PLAIN_GRADE]) if count == 1 else np.linspace(0, 1, count)
    return shades(subgroup, grades, theme)
