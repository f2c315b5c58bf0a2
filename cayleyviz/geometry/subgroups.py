"""One-parameter subgroups of SL(2, R), and the matrices of the other standard maps."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Blade, Scalar
from cayleyviz.backends.scalars import is_expression, read_real
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.geometry.matrices import E0, E1, ONE, Matrix
from cayleyviz.geometry.names import SUBGROUPS, VIEWS, read_name

_GENERATORS = {"A": [[1, 0], [0, -1]], "N": [[0, 1], [0, 0]], "K": [[0, 1], [-1, 0]]}


@dataclass(frozen=True)
class Generator:
    """The traceless real matrix X = [[p, q], [r, -p]], in the algebra of some plane."""

    algebra: Algebra
    p: Scalar
    q: Scalar
    r: Scalar

    @classmethod
    def read(cls, algebra: Algebra, subgroup: Any) -> Generator:
        """Read a subgroup's name or its generator."""
        backend = algebra.backend
        if isinstance(subgroup, str):
            subgroup = _GENERATORS[read_name(subgroup, SUBGROUPS, "subgroup")]
        entries = read_2x2(subgroup, "a generator")
        p, q, r, d = (read_real(backend, x) for x in entries)
        first, last = entries[0], entries[3]
        in_floats = isinstance(first, float) and isinstance(last, float)
        if not (math.isclose(first, -last, rel_tol=1e-12) if in_floats else backend.is_zero(p + d)):
            raise InvalidValueError(f"expected a generator of trace 0, got {describe(subgroup)}")
        if all(map(backend.is_zero, (p, q, r))):
            raise InvalidValueError("expected a generator, got the zero matrix")
        return cls(algebra, p, q, r)

    @cached_property
    def square(self) -> Scalar:
        """The δ in X² = δ I: positive, zero or negative for a conjugate of A, N or K."""
        p, q, r = map(self.algebra.backend.track, (self.p, self.q, self.r))
        return self.algebra.backend.settle(p * p + q * r)

    def combination(self, x: Scalar, y: Scalar) -> Matrix:
        """The tracked Clifford matrix of x I + y X."""
        track = self.algebra.backend.track
        x, y = track(x), track(y)
        p, q, r = (y * track(entry) for entry in (self.p, self.q, self.r))
        return Matrix.from_real(self.algebra, x + p, q, r, x - p)

    def exponential(self, t: Scalar) -> Matrix:
        """The Clifford matrix of exp(t X)."""
        backend, square = self.algebra.backend, self.square
        sign = backend.sign(square)
        if sign == 0:
            return self.combination(self.algebra.one, t).map(Element.settled)
        rate = backend.call("sqrt", -square if sign == -1 else square)
        even, odd = ("cos", "sin") if sign == -1 else ("cosh", "sinh")
        with np.errstate(all="ignore"):
            x, y = backend.call(even, rate * t), backend.call(odd, rate * t) / rate
            if not backend.is_zero(self.q * self.r):
                return self.combination(x, y).map(Element.settled)
            # A triangular X has exponentials on the diagonal, where cosh - sinh would cancel.
            a, d = (backend.call("exp", entry * t) for entry in (self.p, -self.p))
            b, c = (entry if backend.is_zero(entry) else entry * y for entry in (self.q, self.r))
            return Matrix.from_real(self.algebra, a, b, c, d).map(Element.pruned)


def _unit_diagonal(algebra: Algebra, unit: Blade, upper: Scalar, lower: Scalar) -> Matrix:
    """The matrix [[1, upper e], [lower e, 1]] for a unit e."""
    one = Element(algebra, {ONE: algebra.one})
    return Matrix(one, Element(algebra, {unit: upper}), Element(algebra, {unit: lower}), one)


def future_to_past_matrix(algebra: Algebra, tau: Scalar) -> Matrix:
    """The matrix that, in the hyperbolic plane, turns the future light cone into the past one."""
    return _unit_diagonal(algebra, E1, -tau, tau)


def cayley_matrix(algebra: Algebra, sigma: Scalar, view: str, scale: Scalar) -> Matrix:
    """The matrix of a view. σ² and 1 - σ² select the geometry, so σ may be a symbol."""
    view = read_name(view, VIEWS, "view")
    curved, flat = sigma**2, (1 - sigma**2) * scale
    matrix = partial(_unit_diagonal, algebra)
    if view == "direct":
        result = matrix(E1, 0, 0)
    elif view == "cayley":
        result = matrix(E1, -curved - flat, sigma - flat)
    else:
        result = matrix(E1, -curved - flat, sigma + flat) @ matrix(E0, curved, curved)
    return result.map(lambda entry: entry.map(partial(at_three_sigmas, sigma)).tidied().pruned())


def at_three_sigmas(sigma: Scalar, value: Scalar) -> Scalar:
    """For a symbolic σ, return the quadratic in σ that agrees with a value at -1, 0 and 1."""
    if not (is_expression(sigma) and sigma.is_Symbol and is_expression(value)):
        return value
    below, middle, above = (value.subs(sigma, number) for number in (-1, 0, 1))
    return middle + sigma * (above - below) / 2 + sigma**2 * ((above + below) / 2 - middle)
