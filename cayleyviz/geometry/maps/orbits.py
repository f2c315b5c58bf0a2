"""Derive whole orbits as quotients of quadratics, for `sampling.quotients` to trace.

Up to a factor, exp(t X) for t > 0 runs over the pencil I + s Y for s from 0 to ∞, where Y is X
plus the multiple of I that makes it singular, if there is one; likewise for t < 0. So each half of
an orbit is a quotient of quadratics in s.
"""

from collections.abc import Sequence

import numpy as np

from cayleyviz.algebra import Element, Matrix, Ratio
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps.group import flow
from cayleyviz.geometry.maps.subgroups import Generator, velocity_at
from cayleyviz.geometry.numbers import E0, E01, E1, ONE, coordinates, vector
from cayleyviz.kernels.formulas import formula
from cayleyviz.sampling import Curve, Window
from cayleyviz.sampling.quotients import trace_quotients
from cayleyviz.scalars import Array, Coefficient

_BLADES = (ONE, E0, E1, E01)


def trace_orbits(
    generator: Generator, view: Matrix, starts: Array, window: Window, tol: float
) -> list[Curve]:
    """Trace the orbit of each of (n, 2) starting points, as seen through a map."""
    if generator.sign is None:
        raise InvalidValueError("tracing an orbit needs a generator of numbers, got symbols")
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
    norms = np.array([float((blade * blade.bar())[ONE]) for blade in blades])
    return trace_quotients(quadratics, bottoms, norms, window, tol, generator.sign == -1)


@formula
def _pencils(
    view: Matrix, generator: Matrix, past: Matrix, future: Matrix, start: Sequence[Coefficient]
) -> list[Coefficient]:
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
