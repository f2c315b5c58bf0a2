"""Carry maps and cycles to the other backend, and through substitutions."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps.entries import determinant_of_entries, with_real_determinant
from cayleyviz.geometry.numbers import ONE, number, parts, squared_modulus
from cayleyviz.scalars.protocol import Bindings, Expr
from cayleyviz.scalars.tolerances import CONSISTENT
from cayleyviz.scalars.wide import Wide, fitting_floats

Figure = TypeVar("Figure", Matrix, Equation)
_CLOSE = round(1 / CONSISTENT)  # exact values take no floats


def rebuilt(figure: Figure, algebra: Algebra, values: Iterable[Any]) -> Figure:
    """The map or cycle of the same form in another algebra, with these values."""
    if isinstance(figure, Equation):
        return Equation(algebra, *values)
    return figure.map(lambda entry: Element(algebra, entry.terms)).form(tuple(values))


def exported(figure: Matrix | Equation) -> list[Any]:
    """List the values of a map or cycle as users' scalars."""
    return list(map(figure.algebra.scalars.export, figure.values))


def formulas_of(figure: Figure) -> list[Expr]:
    """List an exact figure's values, followed by the parts of a determinant that is not real."""
    det: Any = isinstance(figure, Matrix) and figure.det is None and determinant_of_entries(figure)
    return [*exported(figure), *map(figure.algebra.scalars.export, parts(det) if det else ())]


def to_numeric(figure: Figure, algebra: Algebra, values: Sequence[Any]) -> Figure:
    """Make the numeric twin of an exact figure, from the values of its `formulas_of`."""
    twin, det = rebuilt(figure, algebra, values[: len(figure.values)]), values[len(figure.values) :]
    if isinstance(twin, Matrix) and det:
        return with_real_determinant(twin, number(algebra, *det))
    return twin


def to_exact(figure: Figure, algebra: Algebra) -> tuple[Figure, Bindings]:
    """Read a numeric map or cycle as decimals, with a symbol for each array."""
    values, arrays = [], dict[Any, Any]()
    for x in figure.values:
        if isinstance(x, Wide) and not x.shape:
            x = Fraction(repr(float(x.mantissa))) * Fraction(2) ** x.exponent
        value, bound = algebra.backend.bind(fitting_floats(x, "an entry", relative=True))
        values.append(value)
        arrays.update(bound)
    exact = rebuilt(figure, algebra, values)
    if isinstance(exact, Equation):
        return _consistent_cycle(exact), arrays
    return exact if arrays else _consistent_map(exact), arrays


def _consistent_cycle(cycle: Equation) -> Equation:
    """Exact values must agree. Where Δ cancels, it is right, and m gives way in its last digits."""
    computed = Equation.of(cycle.algebra, cycle.values[:4])
    if cycle.k == 0 or abs(computed.delta - cycle.delta) * _CLOSE <= abs(cycle.delta):
        return computed
    return cycle._replace(m=cycle.m + (computed.delta - cycle.delta) / cycle.k)


def _consistent_map(g: Matrix) -> Matrix:
    """Likewise for the determinant, which must also be a scalar. There b or d gives way."""
    (a, b, c, d), computed = g.entries, g.determinant()
    det = computed[ONE] if abs(computed[ONE] - g.det) * _CLOSE <= abs(g.det) else g.det
    gap = computed.plus(-det).pruned()
    first, second = (abs(squared_modulus(x)) for x in (a, c))
    if not gap.terms or not (first or second):
        return g.carrying(computed[ONE])
    if first > second:
        return Matrix(a, b, c, d - (versor_inverse(a) * gap).star(), det=det)
    return Matrix(a, b + gap * versor_inverse(c.star()), c, d, det=det)


def substitution(plane: Any, arguments: tuple[Any, ...]) -> tuple[Any, Callable[[Any], Any] | None]:
    """Read what ``subs`` takes. Give the plane after it, and the function that makes it, if any."""
    pairs, backend = read_substitutions(arguments), algebra_of_plane(plane).backend
    if not backend.exact:
        return plane, None
    from cayleyviz.scalars.expressions import substituted

    def substitute(value: Expr) -> Any:
        return backend.settle(backend.real(substituted(value, pairs)))

    return type(plane)(backend.export(substitute(plane.sigma)), plane.backend), substitute
