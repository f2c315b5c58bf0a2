"""Adaptive tracing of parametric curves.

Every interval of the parameter is probed at its quarters and at one point off that grid. It is
drawn as a chord if the probes lie where uniform motion along the chord would put them. That one
test bounds the distance both ways, and no interval with a jump or a pole can pass it. Others are
halved until they pass, fall outside the window, or reach the resolution of floats, which is where
the curve breaks. All intervals of all curves are probed in one call.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cayleyviz.errors import ToleranceWarning, wrong_value
from cayleyviz.sampling.clipping import EDGE_PRECISION, join_chords
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.parametric import Parametric
from cayleyviz.scalars.floats import FLOATS, numeric_array
from cayleyviz.scalars.protocol import Array, is_integer

BUDGET = 200_000
#: Takes n numbers of curves and n parameters, and gives the (n, 2) points there.
Curves: TypeAlias = Callable[[Array, Array], Array]

_FIRST_INTERVALS = 64
_GOLDEN = (3 - 5**0.5) / 2  # spaces probes so that no periodic curve can hide between them
#: Where an interval is probed. The even steps come first, from its start to its end.
_FRACTIONS = np.array([0, 0.25, 0.5, 0.75, 1, _GOLDEN])
_START, _END = 0, 4
_COST_OF_HALVING = 6  # three new probes in each half

_FLAT = 0.4  # of the tolerance: the rest is for what lies between the probes
_FAINT = 1e-3  # of the tolerance: the least sign of a pole that is followed up
_NOISE = 1e-12  # of a coordinate: what rounding may do to its differences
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

    Parameters
    ----------
    f : callable
        Gives a pair ``(u, v)`` or a complex number for a parameter `t`; for n parameters it may
        also give an ``(n, 2)`` array. If it refuses arrays, it is called with one number at a
        time. It is undefined where it gives NaN, or raises as ``math.sqrt(-1)`` does.
    interval : (t0, t1)
        The finite range of `t`. It may run backwards.
    window : (umin, umax, vmin, vmax)
        The part of the plane to keep.
    tol : float
        The greatest distance between the curve and its pieces.
    budget : int
        At how many points `f` may be evaluated, after a first look at 384.

    Returns
    -------
    Curve
        Pieces of polyline, which break at poles, jumps and the window's edge.

    Raises
    ------
    TypeError
        If `f` cannot be called, or gives something other than numbers.
    ValueError
        If `f` gives no points, the interval or the window is empty or not finite, or `tol` or
        `budget` is not positive.

    Warns
    -----
    ToleranceWarning
        If the budget runs out. The result is then the best so far.

    Notes
    -----
    No sampler can see a feature that leaves no mark on any sample, such as a spike far narrower
    than 1/256 of the interval.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> curve = cv.trace(lambda t: (t, 1 / t), (-2, 3))
    >>> [piece[[0, -1]].round(3).tolist() for piece in curve.pieces]
    [[[-2.0, -0.5], [-0.333, -3.0]], [[0.333, 3.0], [3.0, 0.333]]]
    """
    source = Parametric(f)
    first, last = _read_interval(interval)
    if not is_integer(budget) or budget < 1:
        raise wrong_value("a positive integer budget", budget)
    direction = 1 if first < last else -1

    def points(_: Array, t: Array) -> Array:
        return source(direction * t)

    grid = first_grid(direction * first, direction * last)
    return trace_family(points, [grid], Window.read(window), tol, budget)[0]


def _read_interval(interval: object) -> tuple[float, float]:
    if interval is not None:
        ends = numeric_array(interval)
        if ends.shape == (2,) and ends[0] != ends[1]:
            return FLOATS.real(ends[0]), FLOATS.real(ends[1])
    raise wrong_value("an interval (t0, t1)", interval)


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


class _Intervals(NamedTuple):
    """n intervals of the parameter, each with m probes."""

    #: The number of each one's curve: (n,).
    which: Array
    #: The probes' parameters: (m, n).
    t: Array
    #: Their points, with NaN where the curve is undefined: (m, 2, n).
    points: Array


class _Verdict(NamedTuple):
    """What the probes say of each interval."""

    drawable: Array  # the chord is within the tolerance
    hidden: Array  # the curve stays out of the window
    rough: Array  # the probes hint at a pole or a corner too small to spoil the chord yet
    lost: Array  # undefined, or far away on both sides of a pole
    smooth: Array  # the chord is at least no line across a pole
    tiny: Array  # the chord is shorter than the tolerance


@np.errstate(all="ignore")
def trace_family(
    f: Curves,
    grids: Sequence[Array],
    window: Window,
    tol: float,
    budget: int = BUDGET,
    gapless: bool = False,
) -> list[Curve]:
    """Trace curves together, each over an ascending grid of its parameter.

    If they are `gapless`, what looks like a jump is a lack of precision, and is reported.
    """
    tol = read_tolerance(tol)
    if not grids:
        return []
    count = len(grids)
    pending = _first_intervals(f, grids)
    far = _far_distance(pending, window)
    chords = []
    spent = np.zeros(count)
    is_complete = True

    for depth in range(_MAX_DEPTH + 1):
        probed = _probed(f, pending)
        which, t, points = probed
        verdict = _judge(points, window, tol, far)

        settled = verdict.drawable | verdict.hidden
        suspect = settled & verdict.rough
        is_noisy = np.bincount(which[suspect], minlength=count) > _MAX_SUSPECTS
        suspect &= ~is_noisy[which]
        indivisible = (t[_START + 1] <= t[_START]) | (t[_END - 1] >= t[_END])
        indivisible |= depth == _MAX_DEPTH
        split = (~settled | suspect) & ~verdict.lost & ~indivisible

        spent += _COST_OF_HALVING * np.bincount(which[split], minlength=count)
        abandoned = split & (spent > budget)[which]
        split &= ~abandoned
        if (abandoned & ~settled).any():
            is_complete = False

        good_enough = (abandoned & verdict.smooth) | (indivisible & verdict.tiny)
        draw = ~split & (verdict.drawable | good_enough)
        chords.append(_chords(probed, draw))
        if gapless:
            gap = indivisible & ~draw & ~settled & ~verdict.lost
            is_jump = np.isfinite(points[..., gap]).all(axis=(0, 1))  # and so no pole
            if is_jump.any():
                is_complete = False

        if not split.any():
            break
        pending = _halves(probed, split)

    if not is_complete:
        limits = f"{budget} evaluations and the precision of floats"
        message = f"a curve could not be traced to tol={tol:g} within {limits}"
        warnings.warn(message, ToleranceWarning, stacklevel=4)
    return _chained(chords, count, window, tol)


def _sample(f: Curves, which: Array, t: Array) -> Array:
    """Evaluate (m, n) parameters in one call, and give (m, 2, n) points."""
    points = np.asarray(f(np.tile(which, len(t)), t.flatten()), dtype=float)
    is_defined = np.isfinite(points).all(axis=1, keepdims=True)
    points = np.where(is_defined, points, np.nan)
    return points.reshape(*t.shape, 2).transpose(0, 2, 1)


def _first_intervals(f: Curves, grids: Sequence[Array]) -> _Intervals:
    """Probe the start, the middle and the end of each interval of the grids."""
    which = np.repeat(np.arange(len(grids)), [len(grid) - 1 for grid in grids])
    start = np.concatenate([grid[:-1] for grid in grids])
    end = np.concatenate([grid[1:] for grid in grids])
    t = np.array([start, start / 2 + end / 2, end])
    return _Intervals(which, t, _sample(f, which, t))


def _far_distance(first: _Intervals, window: Window) -> float:
    """Choose a distance that is vast beside both the window and the nearer part of the curves."""
    _, middles, _ = first.points
    distances = abs(middles - window.centre[:, None]).max(axis=0)
    defined = distances[np.isfinite(distances)]
    nearer_part = float(np.quantile(defined, 0.25)) if defined.size else 0
    return _FAR * max(window.size, nearer_part)


def _probed(f: Curves, intervals: _Intervals) -> _Intervals:
    """Add probes to those at the start, the middle and the end, so as to have all `_FRACTIONS`."""

    def interleaved(old: Array, new: Array) -> Array:
        return np.array([old[0], new[0], old[1], new[1], old[2], new[2]])

    which, t, points = intervals
    start, middle, end = t
    new_t = np.array(
        [start / 2 + middle / 2, middle / 2 + end / 2, start + _GOLDEN * (end - start)]
    )
    new_points = _sample(f, which, new_t)
    return _Intervals(which, interleaved(t, new_t), interleaved(points, new_points))


def _halves(probed: _Intervals, chosen: Array) -> _Intervals:
    """Halve the chosen intervals. Each half inherits probes at its start, middle and end."""
    which, t, points = probed
    return _Intervals(
        np.tile(which[chosen], 2),
        np.concatenate([t[0:3, chosen], t[2:5, chosen]], axis=-1),
        np.concatenate([points[0:3, :, chosen], points[2:5, :, chosen]], axis=-1),
    )


def _chords(probed: _Intervals, chosen: Array) -> _Intervals:
    """Keep the chosen intervals, with only their two ends."""
    which, t, points = probed
    ends = np.s_[_START : _END + 1 : _END]
    return _Intervals(which[chosen], t[ends, chosen], points[ends, :, chosen])


def _judge(points: Array, window: Window, tol: float, far: float) -> _Verdict:
    """Judge intervals from their (6, 2, n) probes, which lie at `_FRACTIONS`."""
    low, high = window.low[:, None], window.high[:, None]
    lowest, highest = points.min(axis=0), points.max(axis=0)
    chord = points[_END] - points[_START]
    length = np.hypot(*chord)
    # How far the probes are from uniform motion along the chord: in u and in v, and in all.
    bend = abs(points - points[_START] - _FRACTIONS[:, None, None] * chord).max(axis=0)
    error = np.hypot(*bend)

    # A box that also holds the curve between the probes.
    box_low, box_high = lowest - 2 * bend, highest + 2 * bend
    on_edge = ((box_low < low) & (low < box_high)) | ((box_low < high) & (high < box_high))
    blurs_edge = (on_edge & (bend > EDGE_PRECISION * tol)).any(axis=0)

    # On a smooth curve the fourth difference is far below the second; next to a pole it is not.
    steps = np.diff(points[: _END + 1], axis=0)
    second = np.diff(steps, axis=0)
    fourth = abs(second[0] - 2 * second[1] + second[2])
    faintest = _FAINT * tol + _NOISE * abs(points[2])
    rough = (fourth > np.maximum(abs(second).max(axis=0) / 4, faintest)).any(axis=0)

    # A fast curve may sweep through the window between two probes that are both far away.
    near = (abs(points - window.centre[:, None]).max(axis=1) < far).any(axis=0)
    monotone = (steps > 0).all(axis=0) | (steps < 0).all(axis=0)
    sweeps = (monotone & (lowest < high) & (low < highest)).any(axis=0)

    return _Verdict(
        drawable=(error <= _FLAT * tol) & ~blurs_edge,
        hidden=((box_high < low) | (high < box_low)).any(axis=0),
        rough=rough,
        lost=~near & ~sweeps,
        smooth=error <= np.maximum(length / 4, _FLAT * tol),
        tiny=length <= tol,
    )


def _chained(batches: list[_Intervals], count: int, window: Window, tol: float) -> list[Curve]:
    """Sort chords by their curve and their parameter, and join each curve's into pieces."""
    which = np.concatenate([batch.which for batch in batches])
    start, end = np.concatenate([batch.t for batch in batches], axis=-1)
    points = np.concatenate([batch.points for batch in batches], axis=-1)

    order = np.lexsort([start, which])
    chords = points[..., order].transpose(2, 0, 1)
    follows = start[order] == np.roll(end[order], 1)
    bounds = np.searchsorted(which[order], np.arange(count + 1))
    follows[bounds[bounds < len(follows)]] = False  # a curve does not continue the one before it
    return [
        join_chords(chords[first:stop], follows[first:stop], window, tol)
        for first, stop in pairwise(bounds)
    ]
