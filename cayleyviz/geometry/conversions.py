"""Carry maps and cycles to the other backend, and through substitutions."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, pack
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.operands import read_substitutions
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Bindings, Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.numbers import ONE, algebra_of_plane, unit
from cayleyviz.scalars.floats import is_expression, read_real
from cayleyviz.scalars.rounding import Result
from cayleyviz.scalars.wide import Wide, held, rounded

#: Decimals read from floats keep a carried quantity if they give it to this fraction.
_CLOSE = 1e-13


def moved_to(algebra: Algebra, thing: Packed, values: Sequence[Scalar]) -> Packed:
    """The map or cycle of the same form in another algebra, with these values."""
    old = thing.unpacked()
    if isinstance(old, Equation):
        return pack(Equation(algebra, *values))
    form = pack(old.map(lambda entry: Element(algebra, entry.terms))).form
    return Packed(form, tuple(values))


@formula(Result.POINT)
def _all_values(g: Matrix, _: Any) -> Matrix:
    return g


def to_numeric(thing: Packed, algebra: Algebra, bindings: Bindings) -> Packed:
    """Round an exact map or cycle."""
    if bindings:
        columns = np.moveaxis(_all_values.over(np.empty(0), thing, bindings=bindings), -1, 0)
        return moved_to(algebra, thing, list(columns))

    def convert(value: Scalar) -> Scalar:
        if is_expression(value) and value.is_Rational:
            return rounded(Fraction(value.p, value.q))
        return algebra.backend.coerce(value)

    return moved_to(algebra, thing, list(map(convert, thing.values)))


def to_exact(thing: Packed, algebra: Algebra) -> tuple[Packed, Bindings]:
    """Read a numeric map or cycle as decimals, with a placeholder for each array."""
    values, bindings = [], dict[Any, Any]()
    for x in thing.values:
        if isinstance(x, Wide) and not x.shape:
            x = Fraction(repr(float(x.mantissa))) * Fraction(2) ** x.exponent
        value, bound = algebra.backend.bind(held(x, "an entry", relative=True))
        values.append(value)
        bindings.update(bound)
    exact = moved_to(algebra, thing, values)
    if bindings:
        return exact, bindings
    mended = _consistent_cycle if isinstance(exact.unpacked(), Equation) else _consistent_map
    return pack(mended(exact.unpacked())).map(algebra.backend.settle), bindings


def _consistent_cycle(cycle: Equation) -> Equation:
    """Exact values must agree. Where Δ cancels, it is right, and m gives way in its last digits."""
    fresh = Equation.of(*cycle[:5])
    if cycle.k == 0 or abs(fresh.delta - cycle.delta) <= _CLOSE * abs(cycle.delta):
        return fresh
    return Equation.of(*cycle[:4], cycle.m + (fresh.delta - cycle.delta) / cycle.k)


def _consistent_map(g: Matrix) -> Matrix:
    """Likewise for the determinant, which must also be a scalar. There b or d gives way."""
    fresh = g.determinant()
    det = fresh[ONE] if abs(fresh[ONE] - g.det) <= _CLOSE * abs(g.det) else g.det
    gap = (fresh - unit(g.algebra, ONE) * det).pruned()
    sizes = [abs((x * x.bar())[ONE]) for x in (g.a, g.c)]
    if not gap.terms or not any(sizes):
        return g.carrying(fresh[ONE])
    if sizes[0] > sizes[1]:
        return Matrix(g.a, g.b, g.c, g.d - (versor_inverse(g.a) * gap).star(), det)
    return Matrix(g.a, g.b + gap * versor_inverse(g.c.star()), g.c, g.d, det)


def substitution(
    plane: Any, arguments: tuple[Any, ...]
) -> tuple[Any, Callable[[Scalar], Scalar] | None]:
    """Read what ``subs`` takes. Give the plane after it, and the function that makes it, if any."""
    pairs, backend = read_substitutions(arguments), algebra_of_plane(plane).backend
    if not backend.exact:
        return plane, None
    from cayleyviz.scalars import expressions

    def substitute(value: Scalar) -> Scalar:
        return backend.settle(read_real(backend, expressions.substituted(value, pairs)))

    return type(plane)(substitute(plane.sigma), plane.backend), substitute


def substituted(thing: Packed, algebra: Algebra, substitute: Callable[[Scalar], Scalar]) -> Packed:
    """Substitute into an exact map or cycle, whose σ has become that of this algebra."""
    values = list(map(substitute, thing.values))
    result = moved_to(algebra, thing, values)
    if isinstance(result.unpacked(), Equation):
        if all(x == 0 for x in values):
            raise InvalidValueError(
                "expected a substitution that leaves a cycle, got k = l = n = m = 0"
            )
        return result
    if values[-1] == 0:
        raise InvalidValueError("expected a substitution that leaves the matrix invertible")
    return group.pruned(result)
