"""Trace whole orbits, as quotients of quadratics.

Up to a factor, exp(t X) for t > 0 runs over the pencil I + s Y for s from 0 to ∞, where Y is X
plus the multiple of I that makes it singular, if there is one; likewise for t < 0. So each half of
an orbit is a quotient of quadratics in s. The roots of its denominator tell the tracer where the
action is, however narrow it may be.

The tracer's parameter is x, with s = sinh |x|. The past has x < 0, and the future x ≥ 0.
"""

import warnings
from functools import partial
from typing import NamedTuple

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.backends.registry import NUMERIC, get_backend
from cayleyviz.errors import InvalidValueError, ToleranceWarning
from cayleyviz.geometry.conversions import exported, rebuilt
from cayleyviz.geometry.maps.composition import compose
from cayleyviz.geometry.maps.group import flow
from cayleyviz.geometry.maps.second_forms import image, orbit_denominator
from cayleyviz.geometry.maps.subgroups import Generator, velocity_at
from cayleyviz.geometry.numbers import (
    BLADES,
    E01,
    ONE,
    Row,
    coordinates,
    sigma_of,
    squared_modulus,
    vector,
)
from cayleyviz.geometry.points import has_symbols
from cayleyviz.kernels.formulas import formula
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import BUDGET, first_grid, trace_family
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Array, Coefficient
from cayleyviz.scalars.tolerances import CLOSED_ORBIT

#: With x up to this, a curve is within rounding of its limit.
_REACH = 40
#: Beyond this x, s² overflows.
_MAX_REACH = 340
#: How often a spiral is followed round, each way.
_MAX_TURNS = 1000
#: The steps that the tracer starts with.
_FIRST_STEPS = 32

#: Places on the axis of the two halves, and on that of (u, v, 1).
_PAST, _FUTURE = 0, 1
_DENOMINATOR = 2


class _Orbits(NamedTuple):
    """The orbits of several starts, as the points N D⁻¹ with N and D linear in s."""

    #: 2 D bar(D) (u, v, 1), indexed by orbit, half, power of s, and the three.
    quadratics: Array
    #: D, indexed by orbit, half, power of s, and blade.
    bottoms: Array
    #: The velocity at each start.
    velocities: Array


def trace_orbits(
    generator: Generator, view: Matrix, starts: Array, window: Window, tol: float
) -> list[Curve]:
    """Trace the orbit of each of (n, 2) starting points, as seen through a map."""
    if generator.sign is None:
        return _trace_spirals(generator, view, starts, window, tol)

    orbits = _orbits(generator, view, starts, delays=np.zeros(len(starts)))
    is_fixed = ~orbits.velocities.any(axis=1)
    if generator.sign == 0:
        # A conjugate of N may need a long time to get anywhere. Start the clock at the vertex
        # of the denominator, or the expanded forms would cancel just where the curve is seen.
        _, linear, square = orbits.quadratics[:, _FUTURE, :, _DENOMINATOR].T
        delays = np.divide(-linear, 2 * square, out=0 * square, where=square != 0)
        orbits = _orbits(generator, view, starts, delays)
    # A fixed point keeps only its constant terms.
    orbits.quadratics[is_fixed, :, 1:] = 0
    orbits.bottoms[is_fixed, :, 1:] = 0

    blades = [Element.unit(view.algebra, blade) for blade in BLADES]
    norms = np.array([float(squared_modulus.function(blade)) for blade in blades])
    grids = [_grid(quadratics, window) for quadratics in orbits.quadratics]
    curves = trace_family(partial(_points, orbits, norms), grids, window, tol, gapless=True)
    if generator.sign == -1:
        return [_closed(curve, tol) for curve in curves]
    return curves


def _orbits(generator: Generator, view: Matrix, starts: Array, delays: Array) -> _Orbits:
    one = view.algebra.one
    rate = generator.rate if generator.sign == 1 else 0 * one
    past = flow(generator.matrix, rate, -one)
    future = flow(generator.matrix, rate, one)
    values = _pencils.over(np.column_stack([starts, delays]), view, generator.matrix, past, future)

    halves = values[:, 2:].reshape(len(starts), 2, -1)
    return _Orbits(
        quadratics=halves[..., :9].reshape(-1, 2, 3, 3),
        bottoms=halves[..., 9:].reshape(-1, 2, 2, 4),
        velocities=values[:, :2],
    )


@formula
def _pencils(view: Matrix, generator: Matrix, past: Matrix, future: Matrix, start: Row) -> Row:
    """One orbit's velocity; then for each half, its quadratics and its bottoms, as in `_Orbits`."""

    def pairing(first: Ratio, second: Ratio) -> list[Coefficient]:
        _, point, denominator = first.pairing(second)
        return [*coordinates(point), denominator[ONE]]

    u, v, delay = start
    x = vector(view.algebra, u, v)
    near = (view @ flow.function(generator, view.algebra.one, delay)).ratio(x)
    values = list(coordinates(velocity_at(generator, x)))
    for limit in (past, future):
        far = (view @ limit).ratio(x)
        values += pairing(near, near)
        values += [2 * value for value in pairing(near, far)]
        values += pairing(far, far)
        values += [near.bottom[blade] for blade in BLADES]
        values += [far.bottom[blade] for blade in BLADES]
    return values


def _points(orbits: _Orbits, norms: Array, which: Array, x: Array) -> Array:
    """Give the point at each x, on the orbit that `which` names for it."""
    s = np.sinh(abs(x))
    half = np.where(x >= 0, _FUTURE, _PAST)
    quadratics = orbits.quadratics[which, half].transpose(1, 2, 0)
    near, far = orbits.bottoms[which, half].transpose(1, 2, 0)

    constant, linear, square = quadratics[:, :_DENOMINATOR]
    u, v = constant + s * (linear + s * square)
    denominator = 2 * orbit_denominator(s, quadratics[:, _DENOMINATOR], near, far, norms)
    return np.column_stack([u / denominator, v / denominator])


def _grid(quadratics: Array, window: Window) -> Array:
    """Cover the whole range of x for one orbit, with a node at each root of the denominators."""
    # Coefficients of very different sizes put the action further out.
    sizes = np.log([*abs(quadratics[quadratics != 0]), abs(np.array(window)).max()])
    reach = min(_REACH + np.ptp(sizes), _MAX_REACH) if np.isfinite(sizes).all() else _REACH

    nodes = [*first_grid(-reach, reach, _FIRST_STEPS), 0.0]
    for direction, half in ((-1, _PAST), (1, _FUTURE)):
        denominator = quadratics[half, :, _DENOMINATOR]
        if np.isfinite(denominator).all():
            roots = np.roots(denominator[::-1])
            middle = roots.real.sum() / 2
            places = [*roots.real, *abs(roots), middle]
            nodes += [direction * np.arcsinh(s) for s in places if s > 0]
    return np.unique(np.clip(nodes, -reach, reach))


def _closed(curve: Curve, tol: float) -> Curve:
    """Join the last piece of a periodic orbit to the first, if the period ends in view."""
    if len(curve.pieces) < 2:
        return curve
    first, *between, last = curve.pieces
    if abs(last[-1] - first[0]).max() > CLOSED_ORBIT * tol:
        return curve
    return Curve([np.vstack([last, first[1:]]), *between])


def _trace_spirals(
    generator: Generator, view: Matrix, starts: Array, window: Window, tol: float
) -> list[Curve]:
    """Follow a loxodromic flow for as long as floats can tell its points from the fixed ones."""
    if has_symbols([*exported(generator.matrix), *exported(view)]):
        raise InvalidValueError("tracing an orbit needs a generator of numbers, got symbols")
    if sigma_of(view.algebra) != -1:
        raise InvalidValueError("expected the elliptic plane, for the orbits of a loxodromic flow")
    generator = Generator.of(_in_floats(generator.matrix))
    view = _in_floats(view)

    # The flow stretches by exp(2 t Re rate), and turns by the angle 2 t Im rate.
    rate = np.sqrt(generator.square[ONE] + 1j * generator.square[E01])
    duration = min(_REACH / 2 / rate.real, _MAX_TURNS * np.pi / abs(rate.imag))
    if duration * rate.real < _REACH / 4:
        warnings.warn(f"a spiral was cut after {_MAX_TURNS} turns", ToleranceWarning, stacklevel=4)

    def points(which: Array, t: Array) -> Array:
        return image.over(starts[which], compose(view, generator.exponential(t)))

    # Four steps a turn, and ever finer ones near the start, for fixed points that are close.
    quarter_turns = int(4 * duration * abs(rate.imag) / np.pi)
    even = np.linspace(0, duration, _FIRST_STEPS + quarter_turns)
    times = np.union1d(even, duration / 2.0 ** np.arange(_REACH))
    grid = np.union1d(-times, times)
    return trace_family(points, [grid] * len(starts), window, tol, 10 * BUDGET)


def _in_floats(g: Matrix) -> Matrix:
    """Take a matrix of the elliptic plane to the numeric backend."""
    algebra = g.algebra.with_metrics(lambda _: ((-1.0, 0), (0, -1.0)), get_backend(NUMERIC))
    return rebuilt(g, algebra, map(to_float, exported(g)))
