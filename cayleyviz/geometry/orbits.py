"""Trace whole orbits, out to their fixed points and through their poles.

Up to a factor, exp(t X) for t > 0 runs over the pencil I + s Y for s from 0 to ∞, where Y is X
plus the multiple of I that makes it singular, if there is one; likewise for t < 0. So each half of
an orbit is a quotient of quadratics in s. The backend derives their coefficients. Their roots then
tell the tracer where the action is, however narrow it may be in t.
"""

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.backends.protocol import Array, Scalar
from cayleyviz.backends.rounding import INPUT_ERROR, Rounded
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.matrices import E0, E01, E1, ONE, Matrix, vector
from cayleyviz.geometry.subgroups import Generator
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import first_grid, trace_family

# s = sinh(x). With x up to 40, a curve is within rounding of its limit; beyond 340, s² overflows.
_REACH, _MAX_REACH = 40, 340
_BLADES = (ONE, E0, E1, E01)


def trace_orbits(
    generator: Generator, view: Matrix, starts: Array, window: Window, tol: float
) -> list[Curve]:
    """Trace the orbit of each of (n, 2) starting points, as seen through a tracked matrix."""
    quadratics, bottoms = _pencils(generator, view, starts)
    grids = [_grid(orbit, window) for orbit in quadratics]
    blades = (Element(generator.algebra, {blade: generator.algebra.one}) for blade in _BLADES)
    norms = np.array([float((blade * blade.bar())[ONE]) for blade in blades])

    def points(which: Array, x: Array) -> Array:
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
        error = 4 * INPUT_ERROR * np.minimum(factored_terms, expanded_terms)
        denominator[Rounded(denominator, error).is_noise()] = np.nan
        return np.column_stack([u / (2 * denominator), v / (2 * denominator)])

    curves = trace_family(points, grids, window, tol, continuous=True)
    is_periodic = generator.algebra.backend.sign(generator.square) == -1
    return [_closed(curve, tol) for curve in curves] if is_periodic else curves


def _pencils(generator: Generator, view: Matrix, starts: Array) -> tuple[Array, Array]:
    """Return the coefficients of 2 D bar(D) (u, v, 1) and of D, by [orbit, half, power of s]."""
    algebra, backend = generator.algebra, generator.algebra.backend
    sign = backend.sign(generator.square)
    if sign is None:
        raise InvalidValueError("tracing an orbit needs a generator of numbers, got symbols")
    rate = backend.call("sqrt", generator.square) if sign > 0 else 0 * algebra.one

    def formula(u: Scalar, v: Scalar, shift: Scalar) -> list[Scalar]:
        x = vector(algebra, u, v)
        near = (view @ generator.combination(algebra.one, shift)).ratio(x)
        velocity = generator.combination(0, algebra.one).velocity(x)
        values = [velocity[E0], velocity[E1]]
        for direction in (-algebra.one, algebra.one):
            limit = generator.combination(rate, direction).map(Element.settled)
            far = (view @ limit.map(Element.tracked)).ratio(x)
            values += near.pairing(near)[1:]
            values += [2 * value for value in near.pairing(far)[1:]]
            values += far.pairing(far)[1:]
            values += [ratio.bottom[blade] for ratio in (near, far) for blade in _BLADES]
        return values

    evaluate = backend.vectorize(formula, 3, {})

    def coefficients(shift: Array) -> tuple[Array, Array, Array]:
        values = [np.broadcast_to(x.settled(), len(starts)) for x in evaluate(*starts.T, shift)]
        halves = np.array(values[2:]).T.reshape(len(starts), 2, -1)
        quadratics, bottoms = (
            halves[..., :9].reshape(-1, 2, 3, 3),
            halves[..., 9:].reshape(-1, 2, 2, 4),
        )
        return quadratics, bottoms, ~np.any(values[:2], axis=0)

    quadratics, bottoms, is_fixed = coefficients(np.zeros(len(starts)))
    if sign == 0:
        # A conjugate of N may need a long time to get anywhere. Start the clock at the vertex
        # of the denominator, or the expanded forms would cancel just where the curve is seen.
        _, linear, square = quadratics[:, 1, :, 2].T
        shift = np.divide(-linear, 2 * square, 0 * square, where=square != 0)
        quadratics, bottoms, _ = coefficients(shift)
    quadratics[is_fixed, :, 1:] = bottoms[is_fixed, :, 1:] = 0
    return quadratics, bottoms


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
