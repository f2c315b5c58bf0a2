"""Trace whole orbits, as quotients of quadratics.

Up to a factor, exp(t X) for t > 0 runs over the pencil I + s Y for s from 0 to ∞, where Y is X
plus the multiple of I that makes it singular, if there is one; likewise for t < 0. So each half of
an orbit is a quotient of quadratics in s. The roots of its denominator tell the tracer where the
action is, however narrow it may be.
"""

import warnings
from functools import partial

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.backends.registry import get_backend
from cayleyviz.errors import InvalidValueError, ToleranceWarning
from cayleyviz.geometry.conversions import exported, rebuilt
from cayleyviz.geometry.maps.group import flow
from cayleyviz.geometry.maps.second_forms import compose, image
from cayleyviz.geometry.maps.subgroups import Generator, velocity_at
from cayleyviz.geometry.numbers import E0, E01, E1, ONE, Row, coordinates, squared_modulus, vector
from cayleyviz.kernels.formulas import formula
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import BUDGET, first_grid, trace_family
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Array, Coefficient

_BLADES = (ONE, E0, E1, E01)
# s = sinh(x). With x up to 40, a curve is within rounding of its limit; beyond 340, s² overflows.
_REACH, _MAX_REACH = 40, 340
_MAX_TURNS = 1000  # of a spiral, each way


def trace_orbits(
    generator: Generator, view: Matrix, starts: Array, window: Window, tol: float
) -> list[Curve]:
    """Trace the orbit of each of (n, 2) starting points, as seen through a map."""
    if generator.sign is None:
        return _spirals(generator, view, starts, window, tol)
    algebra = view.algebra
    rate = generator.rate if generator.sign > 0 else 0 * algebra.one
    limits = [flow(generator.matrix, rate, way * algebra.one) for way in (-1, 1)]

    def coefficients(shift: Array) -> tuple[Array, Array, Array]:
        values = _pencils.over(np.column_stack([starts, shift]), view, generator.matrix, *limits)
        halves = values[:, 2:].reshape(len(starts), 2, -1)
        quadratics, bottoms = halves[..., :9], halves[..., 9:]
        return quadratics.reshape(-1, 2, 3, 3), bottoms.reshape(-1, 2, 2, 4), values[:, :2]

    quadratics, bottoms, velocities = coefficients(np.zeros(len(starts)))
    if generator.sign == 0:
        # A conjugate of N may need a long time to get anywhere. Start the clock at the vertex
        # of the denominator, or the expanded forms would cancel just where the curve is seen.
        _, linear, square = quadratics[:, 1, :, 2].T
        shift = np.divide(-linear, 2 * square, 0 * square, where=square != 0)
        quadratics, bottoms, _ = coefficients(shift)
    is_fixed = ~velocities.any(axis=1)
    quadratics[is_fixed, :, 1:] = bottoms[is_fixed, :, 1:] = 0
    blades = (Element.unit(algebra, blade) for blade in _BLADES)
    norms = np.array([float(squared_modulus.function(blade)) for blade in blades])
    points = partial(_points, quadratics, bottoms, norms)
    grids = [_grid(x, window) for x in quadratics]
    curves = trace_family(points, grids, window, tol, gapless=True)
    return [_closed(curve, tol) for curve in curves] if generator.sign == -1 else curves


def _spirals(own: Generator, view: Matrix, starts: Array, box: Window, tol: float) -> list[Curve]:
    """Follow a loxodromic flow for as long as floats can tell its points from the fixed ones."""
    if any(getattr(x, "free_symbols", ()) for x in (*exported(own.matrix), *exported(view))):
        raise InvalidValueError("tracing an orbit needs a generator of numbers, got symbols")
    if view.algebra.factors[0].metric[1][1] != -1:
        raise InvalidValueError("expected the elliptic plane, for the orbits of a loxodromic flow")
    algebra = view.algebra.with_metrics(lambda _: ((-1.0, 0), (0, -1.0)), get_backend("numeric"))
    matrix, view = (rebuilt(x, algebra, map(to_float, exported(x))) for x in (own.matrix, view))
    rate = np.sqrt((own := Generator.of(matrix)).square[ONE] + 1j * own.square[E01])
    reach = min(_REACH / 2 / rate.real, _MAX_TURNS * np.pi / abs(rate.imag))
    if reach * rate.real < _REACH / 4:
        warnings.warn(f"a spiral was cut after {_MAX_TURNS} turns", ToleranceWarning, stacklevel=4)

    def points(which: Array, t: Array) -> Array:
        return image.over(starts[which], compose(view, own.exponential(t)))

    # Four steps a turn, and ever finer ones near the start, for fixed points that are close.
    steps = 4 * reach * abs(rate.imag) / np.pi
    times = np.union1d(np.linspace(0, reach, 32 + int(steps)), reach / 2.0 ** np.arange(_REACH))
    grid = np.union1d(-times, times)
    return trace_family(points, [grid] * len(starts), box, tol, 10 * BUDGET)


@formula
def _pencils(view: Matrix, generator: Matrix, past: Matrix, future: Matrix, start: Row) -> Row:
    """The velocity; then for each half, by power of s, those of 2 D bar(D) (u, v, 1) and of D."""

    def pairing(first: Ratio, second: Ratio) -> list[Coefficient]:
        _, point, one = first.pairing(second)
        return [*coordinates(point), one[ONE]]

    u, v, shift = start
    x = vector(view.algebra, u, v)
    near = (view @ flow.function(generator, view.algebra.one, shift)).ratio(x)
    values = [*coordinates(velocity_at(generator, x))]
    for far in ((view @ limit).ratio(x) for limit in (past, future)):
        values += [*pairing(near, near), *(2 * y for y in pairing(near, far)), *pairing(far, far)]
        values += [ratio.bottom[blade] for ratio in (near, far) for blade in _BLADES]
    return values


def _points(quadratics: Array, bottoms: Array, norms: Array, which: Array, x: Array) -> Array:
    """Evaluate 2 N (u, v, 1), given by [curve, half, power of s], with N = Σ norms · bottoms²."""
    s, half = np.sinh(abs(x)), (x >= 0).astype(int)
    constant, linear, square = quadratics[which, half].transpose(1, 2, 0)
    u, v, expanded = constant + s * (linear + s * square)
    expanded_terms = abs(constant[2]) + s * (abs(linear[2]) + s * abs(square[2]))
    # The expanded denominator cancels near a double root, the factored one along a light
    # cone. Each point takes the form that sums smaller terms.
    near, far = bottoms[which, half].transpose(1, 2, 0)
    bottom = near + s * far
    factored_terms = abs(norms) @ (abs(bottom) * (abs(near) + s * abs(far)))
    denominator = np.where(factored_terms < expanded_terms, norms @ bottom**2, expanded / 2)
    error = 4 * tolerances.INPUT_ERROR * np.minimum(factored_terms, expanded_terms)
    denominator[abs(denominator) <= error] = np.nan
    return np.column_stack([u / (2 * denominator), v / (2 * denominator)])


def _grid(quadratics: Array, window: Window) -> Array:
    """Cover the whole range of x, with a node at each root of the denominators."""
    sizes = np.log([*abs(quadratics[quadratics != 0]), abs(np.array(window)).max()])
    reach = min(_REACH + np.ptp(sizes), _MAX_REACH) if np.isfinite(sizes).all() else _REACH
    nodes = [*first_grid(-reach, reach, 32), 0.0]
    for direction, half in zip((-1, 1), quadratics, strict=True):
        denominator = half[::-1, 2]
        roots = np.roots(denominator) if np.isfinite(denominator).all() else np.empty(0)
        places = [*roots.real, *abs(roots), roots.real.sum() / 2]
        nodes += [direction * np.arcsinh(s) for s in places if s > 0]
    return np.unique(np.clip(nodes, -reach, reach))


def _closed(curve: Curve, tol: float) -> Curve:
    """Join the last piece of a periodic orbit to the first, if the period ends in view."""
    pieces = curve.pieces
    if len(pieces) < 2 or abs(pieces[-1][-1] - pieces[0][0]).max() > 1e-6 * tol:
        return curve
    return Curve([np.vstack([pieces[-1], pieces[0][1:]]), *pieces[1:-1]])
