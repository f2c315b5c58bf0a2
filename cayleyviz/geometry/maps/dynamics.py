"""What a map does when it is repeated: its kind and its fixed points."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry import numbers, quadratics
from cayleyviz.geometry.maps import second_forms, subgroups
from cayleyviz.geometry.maps.group import determinant, identity, is_odd, squared_trace
from cayleyviz.geometry.numbers import ONE, Point, Row, number, parts, sigma_of
from cayleyviz.kernels.formulas import equality_formula
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.rounding import Rounded


@equality_formula
def _invariants(g: Matrix) -> Sequence[Any]:
    """The parts of f = trace² / det - 4, the real part of f + 4, and the bound on f's error."""
    reciprocal = versor_inverse(determinant(g))
    x, y = parts(second_forms.equation_by_trace(g)[3] * reciprocal)
    return x, y, (squared_trace(g) * reciprocal)[ONE], x.error if isinstance(x, Rounded) else 0


def _trusted_invariants(g: Matrix) -> Row:
    """Refuse a map whose f is swamped by rounding, so that "f is zero" would mean nothing."""
    x, y, real_part, error = _invariants(g)
    if not g.algebra.scalars.exact:
        # A double number is two numbers, x ± y, and each has a verdict of its own.
        sizes = abs(x) + abs(y), abs(x), abs(abs(x) - abs(y))
        if not error < tolerances.SWAMPED * max(1.0, sizes[int(sigma_of(g.algebra)) + 1]):
            got = 'entries so large that it is lost to rounding; use backend="symbolic"'
            raise InvalidValueError(f"expected a map whose trace floats can tell, got {got}")
    return x, y, real_part


def is_identity(g: Matrix) -> bool:
    """Tell whether the map moves nothing."""
    return second_forms.are_same_maps(g, identity(g.algebra))


def kind(g: Matrix) -> str:
    """Classify by trace² / det: below 4, at 4, above 4, or not in [0, ∞) at all."""
    if is_odd(g):
        got = "one that reverses it and so has no trace; ask for the kind of g @ g"
        raise InvalidValueError(f"expected a map that keeps orientation, got {got}")
    if is_identity(g):
        return "identity"
    (excess, imaginary, real_part), backend = _trusted_invariants(g), g.algebra.backend
    if imaginary != 0:
        return "loxodromic"
    if (sign := quadratics.required_sign(backend, excess)) >= 0:
        return "hyperbolic" if sign else "parabolic"
    return "elliptic" if quadratics.required_sign(backend, real_part) >= 0 else "loxodromic"


@equality_formula
def _components(g: Matrix) -> tuple[Coefficient, ...]:
    """Split the equation in two real ones. A double number splits along the light cone."""
    pairs = list(map(parts, second_forms.equation_by_trace(g)))
    if sigma_of(g.algebra) == 1:
        pairs = [(x + y, x - y) for x, y in pairs]
    return tuple(pair[k] for k in (0, 1) for pair in pairs)


@equality_formula
def _displacement(g: Matrix, point: Point) -> Element:
    return subgroups.velocity_at(g, numbers.vector(g.algebra, *point))


def fixed_points(g: Matrix) -> list[Point]:
    """List the finite fixed points, or raise if they are not isolated."""
    algebra, sigma = g.algebra, numbers.known_sigma(g.algebra, "a list of fixed points")
    if is_odd(g):
        square = second_forms.compose(g, g)
        is_reflection = sigma == -1 and is_identity(square)
        if is_reflection and algebra.backend.sign(square.entries[0][ONE]) == 1:
            return []  # the reflection in an empty circle
        return [x for x in fixed_points(square) if _displacement.vanishes(g, x)]
    if not is_identity(g):
        _trusted_invariants(g)
        solve, values = (_complex_roots, _dual_roots, _double_roots)[sigma + 1], _components(g)
        if (points := solve(algebra, values[:4], values[4:])) is not None:
            return points
    raise InvalidValueError("expected isolated fixed points, got a map that fixes a whole curve")


def _complex_roots(algebra: Algebra, real: Row, imaginary: Row) -> list[Point]:
    backend, zero = algebra.backend, 0 * algebra.one
    a, b, c, disc = (number(algebra, x, y) for x, y in zip(real, imaginary, strict=True))
    x, y = parts(disc)
    # The square root's larger part is found first, so that nothing cancels.
    is_left = (quadratics.required_sign(backend, x) if y == 0 else backend.sign(x)) == -1
    size = -x if is_left else x
    square = size if y == 0 else (backend.call("sqrt", numbers.squared_modulus(disc)) + size) / 2
    pairs = [(r, zero if y == 0 else y / (2 * r)) for r in quadratics.square_roots(backend, square)]
    radicals = [number(algebra, *(pair[::-1] if is_left else pair)) for pair in pairs]
    return [parts(z) for z in quadratics.roots(a, b, c, radicals)]


@equality_formula
def _polynomial(_: Algebra, coefficients: Row, u: Coefficient) -> Any:
    return reduce(lambda total, coefficient: total * u + coefficient, coefficients)


def _dual_roots(algebra: Algebra, real: Row, dual: Row) -> list[Point] | None:
    """The real part fixes u. The dual part is then linear in v."""
    if all(x == 0 for x in real):  # every vertical line slides along itself
        a, b, c = dual[:3]
        disc = _polynomial(algebra, (b, -4 * a * c), b)
        return None if quadratics.real_roots(algebra, a, b, c, disc) else []
    points: list[Point] = []
    for u in quadratics.real_roots(algebra, *real):
        value = _polynomial(algebra, dual[:3], u)
        if real[3] != 0:
            points.append((u, -value / (2 * real[0] * u + real[1])))
        elif value == 0:
            return None
    return points


def _double_roots(algebra: Algebra, *equations: Row) -> list[Point] | None:
    """u + v and u - v each solve an equation of their own."""
    sums, differences = (quadratics.real_roots(algebra, *equation) for equation in equations)
    if (sums or differences) and any(all(x == 0 for x in equation) for equation in equations):
        return None
    return [((p + q) / 2, (p - q) / 2) for p in sums for q in differences]
