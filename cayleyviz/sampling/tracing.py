"""Adaptive tracing of parametric curves.

Every interval of the parameter is probed at its quarters and at one point off that grid. It is
drawn as a chord if the probes lie where uniform motion along the chord would put them. That one
test bounds the distance both ways, and no interval with a jump or a pole can pass it. Others are
halved until they pass, fall outside the window, or reach the resolution of floats, which is where
the curve breaks. All intervals of all curves are probed in one call.
"""

import warnings
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cayleyviz.errors import ToleranceWarning, wrong_value
from cayleyviz.sampling.curves import EDGE_PRECISION, Curve, Window, join_chords
from cayleyviz.sampling.parametric import Parametric
from cayleyviz.scalars.floats import FLOATS, numeric_array
from cayleyviz.scalars.protocol import Array, is_integer

BUDGET = 200_000
#: From the numbers of some curves and their parameters, to their points.
Curves: TypeAlias = Callable[[Array, Array], Array]

_FIRST_INTERVALS = 64
_GOLDEN = (3 - 5**0.5) / 2  # spaces probes so that no periodic curve can hide between them
_FRACTIONS = np.array([0, 0.25, 0.5, 0.75, 1, _GOLDEN])
_FLAT = 0.4  # of the tolerance: the rest is for what lies between the probes
_FAINT = 1e-3  # of the tolerance: the least sign of a pole that is followed up
_FAR = 1e4  # times the size of the picture: a curve out here is on its way to a pole
_MAX_DEPTH = 200  # floats near 0 allow a thousand halvings
_MAX_SUSPECTS = 256  # more rough spots than this in one curve are noise, not poles


def trace(
    f: Callable[[Any], ArrayLike],
    interval: ArrayLike,
    window: ArrayLike = (-3, 3, -3, 3),
    tol: float = 1e-3,
    *,
    budget: int = BUDGET,
) -> Curve:
    """Sample a curve so that, inside the window, it and its drawing are within `tol` of each other.

    >>> curve = trace(lambda t: (t, 1 / t), (-2, 3))
    >>> [piece[[0, -1]].round(3).tolist() for piece in curve.pieces]
    [[[-2.0, -0.5], [-0.333, -3.0]], [[0.333, 3.0], [3.0, 0.333]]]

    `f` gives a pair ``(u, v)`` or a complex number for `t`; for n parameters it may also give an
    ``(n, 2)`` array. If it refuses arrays it is called with one number at a time. It is undefined
    where it gives NaN, or raises as ``math.sqrt(-1)`` does. `interval` is the finite range
    ``(t0, t1)``, and `window` is ``(umin, umax, vmin, vmax)``.

    After a first look at 384 points, `f` is evaluated at `budget` more at most. If they run out,
    the result is the best so far, with a `ToleranceWarning`. No sampler can see a feature that
    leaves no mark on any sample, such as a spike far narrower than 1/256 of the interval.
    """
    source = Parametric(f)
    ends = numeric_array(() if interval is None else interval)
    if ends.shape != (2,) or ends[0] == ends[1]:
        raise wrong_value("an interval (t0, t1)", interval)
    if not is_integer(budget) or budget < 1:
        raise wrong_value("a positive integer budget", budget)
    first, last = (FLOATS.real(end) for end in ends)
    direction = 1 if first < last else -1
    grid, box = first_grid(direction * first, direction * last), Window.read(window)
    return trace_family(lambda _, t: source(direction * t), [grid], box, tol, budget)[0]


def read_tolerance(tol: object) -> float:
    """Validate a tolerance."""
    value = FLOATS.real(tol)
    if value <= 0:
        raise wrong_value("a positive tolerance", tol)
    return value


def first_grid(first: float, last: float, count: int = _FIRST_INTERVALS) -> Array:
    """Cut a range into slightly uneven intervals."""
    steps = np.arange(count + 1.0)
    steps[1:-1] += (steps[1:-1] * _GOLDEN % 1 - 0.5) / 4
    return np.asarray(np.interp(steps, [0, count], [first, last]))


class _Verdict(NamedTuple):
    drawable: Array  # the chord is within the tolerance
    hidden: Array  # the curve stays out of the window
    rough: Array  # the probes hint at a pole or a corner too small to spoil the chord yet
    lost: Array  # undefined, or far away on both sides of a pole
    smooth: Array  # the chord is at least no line across a pole


def _judge(points: Array, window: Window, tol: float, far: float) -> _Verdict:
    """Judge intervals from their (6, 2, n) probes, which lie at `_FRACTIONS`."""
    low, high = window.low[:, None], window.high[:, None]
    chord = points[4] - points[0]
    bend = abs(points - points[0] - _FRACTIONS[:, None, None] * chord).max(axis=0)
    least, most = points.min(axis=0) - 2 * bend, points.max(axis=0) + 2 * bend
    on_edge = ((least < low) & (low < most)) | ((least < high) & (high < most))
    blurred_edge = (on_edge & (bend > EDGE_PRECISION * tol)).any(axis=0)

    # On a smooth curve the fourth difference is far below the second; next to a pole it is not.
    steps = np.diff(points[:5], axis=0)
    second = np.diff(steps, axis=0)
    fourth = abs(second[0] - 2 * second[1] + second[2])
    floor = _FAINT * tol + 1e-12 * abs(points[2])
    rough = (fourth > np.maximum(abs(second).max(axis=0) / 4, floor)).any(axis=0)

    near = (abs(points - window.centre[:, None]).max(axis=1) < far).any(axis=0)
    monotone = (steps > 0).all(axis=0) | (steps < 0).all(axis=0)
    sweeps = monotone & (points.min(axis=0) < high) & (low < points.max(axis=0))
    drawable = (np.hypot(*bend) <= _FLAT * tol) & ~blurred_edge
    hidden, lost = ((most < low) | (high < least)).any(axis=0), ~near & ~sweeps.any(axis=0)
    smooth = np.hypot(*bend) <= np.maximum(np.hypot(*chord) / 4, _FLAT * tol)
    return _Verdict(drawable, hidden, rough, lost, smooth)


@np.errstate(all="ignore")
def trace_family(
    f: Curves, grids: Any, window: Window, tol: float, budget: int = BUDGET, gapless: bool = False
) -> list[Curve]:
    """Trace curves together, each over an ascending grid of its parameter.

    If they are `gapless`, what looks like a jump is a lack of precision, and is reported.
    """
    tol = read_tolerance(tol)
    if not grids:
        return []

    def sample(which: Array, t: Array) -> Array:
        points = np.asarray(f(np.tile(which, len(t)), t.flatten()), dtype=float)
        points = np.where(np.isfinite(points).all(axis=1, keepdims=True), points, np.nan)
        return points.reshape(*t.shape, 2).transpose(0, 2, 1)

    def per_curve(selected: Array) -> Array:
        return np.bincount(which[selected], minlength=len(grids))

    # The state is each open interval's curve, and its parameter and point at 0, 1/2 and 1.
    which = np.concatenate([np.full(len(grid) - 1, k) for k, grid in enumerate(grids)])
    t = np.hstack([[grid[:-1], grid[:-1] / 2 + grid[1:] / 2, grid[1:]] for grid in grids])
    known = sample(which, t)
    distances = abs(known[1] - window.centre[:, None]).max(axis=0)
    defined = distances[np.isfinite(distances)]
    far = _FAR * max(window.size, np.quantile(defined, 0.25) if defined.size else 0)

    drawn, spent, complete = [], np.zeros(len(grids)), True
    for depth in range(_MAX_DEPTH + 1):
        new_t = np.array([t[0] / 2 + t[1] / 2, t[1] / 2 + t[2] / 2, t[0] + _GOLDEN * (t[2] - t[0])])
        new = sample(which, new_t)
        points = np.array([known[0], new[0], known[1], new[1], known[2], new[2]])
        verdict = _judge(points, window, tol, far)
        settled = verdict.drawable | verdict.hidden
        suspect = settled & verdict.rough
        suspect &= (per_curve(suspect) <= _MAX_SUSPECTS)[which]
        atomic = (new_t[0] <= t[0]) | (new_t[1] >= t[2]) | (depth == _MAX_DEPTH)
        split = (~settled | suspect) & ~verdict.lost & ~atomic

        spent += 6 * per_curve(split)
        abandoned = split & (spent > budget)[which]
        complete &= not (abandoned & ~settled).any()
        split &= ~abandoned
        tiny = np.hypot(*(known[2] - known[0])) <= tol
        draw = ~split & (verdict.drawable | (abandoned & verdict.smooth) | (atomic & tiny))
        if gapless:
            is_gap = atomic & ~draw & ~settled & ~verdict.lost
            complete &= not np.isfinite(points[..., is_gap]).all(axis=(0, 1)).any()
        drawn.append((which[draw], t[::2, draw], known[::2, :, draw]))
        if not split.any():
            break
        which = np.tile(which[split], 2)
        five_t = np.array([t[0], new_t[0], t[1], new_t[1], t[2]])[:, split]
        t = np.hstack([five_t[:3], five_t[2:]])
        known = np.concatenate([points[:3, :, split], points[2:5, :, split]], axis=-1)
    if not complete:
        limits = f"{budget} evaluations and the precision of floats"
        message = f"a curve could not be traced to tol={tol:g} within {limits}"
        warnings.warn(message, ToleranceWarning, stacklevel=4)
    return _chained(drawn, len(grids), window, tol)


def _chained(drawn: list[Any], count: int, window: Window, tol: float) -> list[Curve]:
    which, times, chords = (np.concatenate(parts, axis=-1) for parts in zip(*drawn, strict=True))
    order = np.lexsort([times[0], which])
    which, times, chords = which[order], times[:, order], chords[..., order].transpose(2, 0, 1)
    follows = times[0] == np.roll(times[1], 1)
    bounds = np.searchsorted(which, np.arange(count + 1))
    follows[bounds[bounds < len(follows)]] = False
    return [join_chords(chords[a:b], follows[a:b], window, tol) for a, b in pairwise(bounds)]
