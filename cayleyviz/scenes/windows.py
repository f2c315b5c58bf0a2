"""Choose a window for a picture that was given none."""

import numpy as np

from cayleyviz.sampling.curves import Window
from cayleyviz.scalars.protocol import Array

#: How far a window reaches around something that has no size.
USUAL_REACH = 3
# Rounding can bend a line into a huge cycle, which must not decide the window.
_STRAIGHT = 1e-12


def window_of_view(geometry: str, view: str) -> Window:
    """The part of a view where the orbits are worth seeing."""
    if view == "direct":
        return Window(-3, 3, -0.4, 5.6)
    if geometry == "elliptic":
        return Window.square(1.15)
    if geometry == "hyperbolic":
        return Window.square(2.4)
    if view == "cayley":
        return Window(-2.5, 2.5, -1, 4)
    return Window(-2.5, 2.5, -3, 2)


def window_over_points(points: Array, margin: float, least: float = 0) -> Window:
    """Frame points, with a margin of this fraction of their span, or of the `least` length."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = (high - low).max()
    room = max(least, margin * span) if span > 0 else USUAL_REACH
    middle = (low + high) / 2
    half = np.maximum(high - low + 2 * room, span / 4) / 2  # never a sliver
    return Window.read(np.column_stack([middle - half, middle + half]).ravel())


@np.errstate(all="ignore")
def window_over_conics(conics: Array) -> Window:
    """Frame curved cycles, and the nearest point of each line. Rows are σ, k, l, n, m and Δ."""
    sigma, k, l, n, m, delta = conics.T
    slope = np.hypot(l, n)
    is_straight = abs(k / slope) * np.maximum(1, abs(m / slope)) < _STRAIGHT
    has_points = (delta >= 0) | (sigma == 1) | ((sigma == 0) & (n != 0))
    is_curved = ~is_straight & (k != 0) & has_points

    circle_room = 1.25 if len(conics) == 1 else 1.05
    centres, reach = _squares_around(conics[is_curved], circle_room)
    corners = np.vstack([centres - reach[:, None], centres + reach[:, None]])
    middle = corners.mean(axis=0) if len(corners) else np.zeros(2)
    feet = _nearest_points(conics[is_straight], middle)

    seen = np.vstack([corners, feet])
    if len(seen) == 0:
        return Window.square(float(USUAL_REACH))
    if not reach.any():  # there are only lines and points
        return window_over_points(seen, margin=0.1, least=USUAL_REACH)
    margin = 0.1 if len(feet) else 0  # keeps lines off the edge
    return window_over_points(seen, margin)


def _squares_around(conics: Array, circle_room: float) -> tuple[Array, Array]:
    """Give the middle and the half side of a square that shows each curved cycle well."""
    sigma, k, l, n, _, delta = conics.T
    radius = np.sqrt(abs(delta)) / abs(k)
    is_circle = sigma == -1
    is_parabola = (sigma == 0) & (n != 0)
    is_hyperbola = (sigma == 1) & (radius > 0)
    height = np.where(is_parabola, (n - delta / n) / 2, -sigma * n)  # of the focus or the centre
    reach = np.select(
        [is_circle, is_parabola, is_hyperbola],
        [circle_room * radius, 3 * abs(n / k), 3 * radius],
        default=np.maximum(USUAL_REACH, 2 * radius),  # a pair of lines
    )
    return np.column_stack([l / k, height / k]), reach


def _nearest_points(lines: Array, point: Array) -> Array:
    """Drop a perpendicular from a point to each line 2 l u + 2 n v = m."""
    _, _, l, n, m, _ = lines.T
    slope = np.hypot(l, n)
    normals = np.column_stack([l / slope, n / slope])
    distances = m / slope / 2 - normals @ point
    return np.asarray(point + normals * distances[:, None])
