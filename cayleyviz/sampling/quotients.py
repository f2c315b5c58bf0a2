"""Trace curves whose two halves are quotients of quadratics in s, for s from 0 to ∞.

The roots of the denominators tell the tracer where the action is, however narrow it may be.
"""

import numpy as np

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import first_grid, trace_family
from cayleyviz.scalars import Array
from cayleyviz.scalars.tolerances import INPUT_ERROR

# s = sinh(x). With x up to 40, a curve is within rounding of its limit; beyond 340, s² overflows.
_REACH, _MAX_REACH = 40, 340


def trace_quotients(
    quadratics: Array, bottoms: Array, norms: Array, window: Window, tol: float, periodic: bool
) -> list[Curve]:
    """Trace curves from the coefficients of 2 N (u, v, 1), by [curve, half, power of s].

    The denominator N is also given factored, as Σ norms · bottoms², with bottoms linear in s.
    """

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
        denominator[abs(denominator) <= error] = np.nan
        return np.column_stack([u / (2 * denominator), v / (2 * denominator)])

    grids = [_grid(x, window) for x in quadratics]
    curves = trace_family(points, grids, window, tol, continuous=True)
    return [_closed(curve, tol) for curve in curves] if periodic else curves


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
