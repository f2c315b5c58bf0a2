"""What a map does when it is repeated: its kind and its fixed points."""

from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps import group, second_forms
from cayleyviz.geometry.maps.composition import compose
from cayleyviz.geometry.maps.subgroups import velocity_at
from cayleyviz.geometry.numbers import (
    ONE,
    Point,
    Row,
    known_sigma,
    number,
    parts,
    sigma_of,
    squared_modulus,
    vector,
)
from cayleyviz.geometry.quadratics import real_roots, roots, square_roots
from cayleyviz.geometry.signs import required_sign
from cayleyviz.kernels.formulas import equality_formula
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import SWAMPED

_NOT_ISOLATED = "expected isolated fixed points, got a map that fixes a whole curve"


def is_identity(g: Matrix) -> bool:
    """Tell whether the map moves nothing."""
    return second_forms.are_same_maps(g, group.identity(g.algebra))


def kind(g: Matrix) -> str:
    """Classify by trace² / det: below 4, at 4, above 4, or not in [0, ∞) at all."""
    if group.is_odd(g):
        got = "one that reverses it and so has no trace; ask for the kind of g @ g"
        raise InvalidValueError(f"expected a map that keeps orientation, got {got}")
    if is_identity(g):
        return "identity"
    excess, imaginary, real = _trusted_invariants(g)
    if imaginary != 0:
        return "loxodromic"
    sign = required_sign(g.algebra.backend, excess)
    if sign == 1:
        return "hyperbolic"
    if sign == 0:
        return "parabolic"
    return "elliptic" if required_sign(g.algebra.backend, real) >= 0 else "loxodromic"


@equality_formula
def _invariants(g: Matrix) -> Sequence[Any]:
    """The parts of f = trace² / det - 4, the real part of f + 4, and the bound on f's error."""
    reciprocal = versor_inverse(group.determinant(g))
    _, _, _, discriminant = second_forms.fixed_point_equation(g)
    excess, imaginary = parts(discriminant * reciprocal)
    real = (group.squared_trace(g) * reciprocal)[ONE]
    error = excess.error if isinstance(excess, Rounded) else 0
    return excess, imaginary, real, error


def _trusted_invariants(g: Matrix) -> Row:
    """Refuse a map whose f is swamped by rounding, so that "f is zero" would mean nothing."""
    excess, imaginary, real, error = _invariants(g)
    if not g.algebra.scalars.exact:
        size = _size_of_number(sigma_of(g.algebra), excess, imaginary)
        if not error < SWAMPED * max(1.0, size):  # NaN fails too
            got = 'entries so large that it is lost to rounding; use backend="symbolic"'
            raise InvalidValueError(f"expected a map whose trace floats can tell, got {got}")
    return excess, imaginary, real


def _size_of_number(sigma: float, x: Any, y: Any) -> Any:
    """About how far x + ι y is from the numbers that have no inverse."""
    if sigma == -1:
        return abs(x) + abs(y)
    if sigma == 0:
        return abs(x)
    return abs(abs(x) - abs(y))  # it is two numbers, x ± y, and each has a verdict of its own


def fixed_points(g: Matrix) -> list[Point]:
    """List the finite fixed points, or raise if they are not isolated."""
    algebra = g.algebra
    sigma = known_sigma(algebra, "a list of fixed points")
    if group.is_odd(g):
        return _fixed_points_of_reversal(g, sigma)
    if is_identity(g):
        raise InvalidValueError(_NOT_ISOLATED)
    _trusted_invariants(g)
    values = _real_equations(g)
    first, second = values[:4], values[4:]
    if sigma == -1:
        return _complex_roots(algebra, first, second)
    if sigma == 0:
        return _dual_roots(algebra, first, second)
    return _double_roots(algebra, first, second)


def _fixed_points_of_reversal(g: Matrix, sigma: int) -> list[Point]:
    """Those of a map that reverses orientation are among those of its square."""
    square = compose(g, g)
    is_reflection = sigma == -1 and is_identity(square)
    if is_reflection and g.algebra.backend.sign(square.entries[0][ONE]) == 1:
        return []  # the reflection in an empty circle
    return [point for point in fixed_points(square) if _displacement.vanishes(g, point)]


@equality_formula
def _displacement(g: Matrix, point: Point) -> Element:
    """a x + b - x (c x + d), which is zero at a fixed point."""
    return velocity_at(g, vector(g.algebra, *point))


@equality_formula
def _real_equations(g: Matrix) -> Row:
    """Split the equation of the fixed points in two, each as a, b, c and the discriminant.

    They hold the two parts of each number. A double number splits along the light cone instead.
    """
    pairs = [parts(z) for z in second_forms.fixed_point_equation(g)]
    if sigma_of(g.algebra) == 1:
        pairs = [(x + y, x - y) for x, y in pairs]
    first, second = zip(*pairs, strict=True)
    return (*first, *second)


def _complex_roots(algebra: Algebra, real: Row, imaginary: Row) -> list[Point]:
    a, b, c, discriminant = (number(algebra, x, y) for x, y in zip(real, imaginary, strict=True))
    return [parts(z) for z in roots(a, b, c, _complex_square_roots(discriminant))]


def _complex_square_roots(z: Element) -> list[Element]:
    """Find the larger part of each root first, so that nothing cancels."""
    algebra = z.algebra
    backend = algebra.backend
    x, y = parts(z)
    sign = required_sign(backend, x) if y == 0 else backend.sign(x)
    size = -x if sign == -1 else x
    if y == 0:
        pairs = [(larger, 0 * algebra.one) for larger in square_roots(backend, size)]
    else:
        square = (backend.call("sqrt", squared_modulus(z)) + size) / 2
        pairs = [(larger, y / (2 * larger)) for larger in square_roots(backend, square)]
    if sign == -1:  # then the imaginary part is the larger one
        return [number(algebra, smaller, larger) for larger, smaller in pairs]
    return [number(algebra, larger, smaller) for larger, smaller in pairs]


@equality_formula
def _polynomial(_: Algebra, coefficients: Row, u: Coefficient) -> Any:
    """Horner's rule, from the highest power down."""
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = total * u + coefficient
    return total


def _dual_roots(algebra: Algebra, real: Row, dual: Row) -> list[Point]:
    """The real part, a u² + b u + c = 0, fixes u. The dual part is then linear in v."""
    a, b, c, discriminant = real
    dual_a, dual_b, dual_c, _ = dual
    if _is_trivial(real):  # every vertical line slides along itself, and some may stand still
        dual_discriminant = _polynomial(algebra, (dual_b, -4 * dual_a * dual_c), dual_b)
        if real_roots(algebra, dual_a, dual_b, dual_c, dual_discriminant):
            raise InvalidValueError(_NOT_ISOLATED)
        return []

    points: list[Point] = []
    for u in real_roots(algebra, a, b, c, discriminant):
        value = _polynomial(algebra, (dual_a, dual_b, dual_c), u)
        if discriminant != 0:
            points.append((u, -value / (2 * a * u + b)))
        elif value == 0:  # any v will do
            raise InvalidValueError(_NOT_ISOLATED)
    return points


def _double_roots(algebra: Algebra, for_sum: Row, for_difference: Row) -> list[Point]:
    """u + v and u - v each solve an equation of their own."""
    sums = real_roots(algebra, *for_sum)
    differences = real_roots(algebra, *for_difference)
    is_one_free = _is_trivial(for_sum) or _is_trivial(for_difference)
    if is_one_free and (sums or differences):
        raise InvalidValueError(_NOT_ISOLATED)
    return [((p + q) / 2, (p - q) / 2) for p in sums for q in differences]


def _is_trivial(equation: Row) -> bool:
    """Tell whether every number solves it."""
    return all(x == 0 for x in equation)
