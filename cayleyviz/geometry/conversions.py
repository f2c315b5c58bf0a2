"""Carry maps and cycles to the other backend, and through substitutions."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend
from cayleyviz.geometry.base import BasePlane, algebra_of_plane
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps.entries import with_real_determinant
from cayleyviz.geometry.maps.group import determinant_of_entries
from cayleyviz.geometry.numbers import ONE, number, parts, squared_modulus
from cayleyviz.scalars.protocol import Bindings, Expr
from cayleyviz.scalars.tolerances import CONSISTENT
from cayleyviz.scalars.wide import Wide, fitting_floats

#: A map or a cycle, as formulas see it.
Figure = TypeVar("Figure", Matrix, Equation)


def rebuilt(figure: Figure, algebra: Algebra, values: Iterable[Any]) -> Figure:
    """The map or cycle of the same form in another algebra, with these values."""
    if isinstance(figure, Equation):
        return Equation(algebra, *values)
    in_that_algebra = figure.map(lambda entry: Element(algebra, entry.terms))
    return in_that_algebra.form(tuple(values))


def exported(figure: Matrix | Equation) -> list[Any]:
    """List the values of a map or cycle as users' scalars."""
    return list(map(figure.algebra.scalars.export, figure.values))


def expressions_of(figure: Matrix | Equation) -> list[Expr]:
    """List what must be evaluated to make an exact figure numeric.

    That is its values, followed by the two parts of a map's determinant if that is not real.
    """
    expressions = exported(figure)
    if isinstance(figure, Matrix) and figure.det is None:
        det = determinant_of_entries(figure)
        expressions += map(figure.algebra.scalars.export, parts(det))
    return expressions


def to_numeric(figure: Figure, algebra: Algebra, values: Sequence[Any]) -> Figure:
    """Make the numeric twin of an exact figure, from the values of its `expressions_of`."""
    count = len(figure.values)
    twin = rebuilt(figure, algebra, values[:count])
    if isinstance(twin, Matrix) and twin.det is None:
        return with_real_determinant(twin, number(algebra, *values[count:]))
    return twin


def to_exact(figure: Figure, algebra: Algebra) -> tuple[Figure, Bindings]:
    """Read a numeric map or cycle as decimals, with a symbol for each array."""
    values = []
    arrays: Bindings = {}
    for x in figure.values:
        if isinstance(x, Wide) and not x.shape:
            x = Fraction(repr(float(x.mantissa))) * Fraction(2) ** x.exponent
        value, bindings = algebra.backend.bind(fitting_floats(x, "an entry", relative=True))
        values.append(value)
        arrays.update(bindings)

    exact = rebuilt(figure, algebra, values)
    if isinstance(exact, Equation):
        return _consistent_cycle(exact), arrays
    if arrays:
        return exact, arrays
    return _consistent_map(exact), arrays


def _agrees_with(computed: Any, carried: Any) -> bool:
    """Compare two exact values. They take no floats, so the tolerance is written as an integer."""
    return bool(abs(computed - carried) * round(1 / CONSISTENT) <= abs(carried))


def _consistent_cycle(cycle: Equation) -> Equation:
    """Make Δ that of the coefficients exactly.

    Where it cancels, the carried Δ is the right one, and m gives way in its last digits.
    """
    computed = Equation.of(cycle.algebra, cycle.coefficients)
    if cycle.k == 0 or _agrees_with(computed.delta, cycle.delta):
        return computed
    return cycle._replace(m=cycle.m + (computed.delta - cycle.delta) / cycle.k)


def _consistent_map(g: Matrix) -> Matrix:
    """Make the determinant that of the entries exactly, and real.

    Where it cancels, the carried one is the right one, and b or d gives way in its last digits.
    """
    a, b, c, d = g.entries
    computed = g.determinant()
    det = computed[ONE] if _agrees_with(computed[ONE], g.det) else g.det
    gap = computed.plus(-det).pruned()
    size_a, size_c = abs(squared_modulus(a)), abs(squared_modulus(c))
    if not gap.terms or size_a == size_c == 0:
        return g.carrying(computed[ONE])
    if size_a > size_c:
        return Matrix(a, b, c, d - (versor_inverse(a) * gap).star(), det=det)
    return Matrix(a, b + gap * versor_inverse(c.star()), c, d, det=det)


def substitute(backend: Backend, value: Expr, pairs: Any) -> Any:
    """Substitute (old, new) pairs in an expression, and give the result as a real coefficient."""
    from cayleyviz.scalars.expressions import substituted

    return backend.settle(backend.real(substituted(value, pairs)))


def substitute_in_plane(plane: BasePlane, pairs: Any) -> BasePlane:
    """Substitute (old, new) pairs in the σ of a symbolic plane."""
    backend = algebra_of_plane(plane).backend
    return plane._replace(geometry=backend.export(substitute(backend, plane.sigma, pairs)))


def substitute_in_figure(figure: Figure, plane: BasePlane, pairs: Any) -> Figure:
    """Substitute (old, new) pairs in an exact map or cycle, which then belongs to `plane`."""
    algebra = algebra_of_plane(plane)
    values = [substitute(algebra.backend, value, pairs) for value in exported(figure)]
    return rebuilt(figure, algebra, values)
