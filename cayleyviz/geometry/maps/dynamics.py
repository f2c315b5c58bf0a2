"""What a map does when it is repeated: its kind and its fixed points.

A map that keeps orientation is z ↦ (a z + b)/(c z + d) on the plane's own numbers, so its fixed
points solve c z² + (d - a) z - b = 0.
"""

from collections.abc import Sequence
from itertools import product

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, pack, scalars
from cayleyviz.algebra.matrices import Matrix, either_element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.equality import are_same_maps, as_a_whole
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.complex_entries import numbers_of
from cayleyviz.geometry.maps.subgroups import velocity_at
from cayleyviz.geometry.numbers import ONE, known_sigma, number, parts, sigma_of, unit, vector
from cayleyviz.geometry.points import Point
from cayleyviz.geometry.quadratics import ascending, real_roots, required_sign, roots, square_roots
from cayleyviz.scalars.rounding import Result
from cayleyviz.scalars.wide import held


def _quadratic(g: Matrix) -> list[Element]:
    """The coefficients of the fixed points' equation, its discriminant, and the squared trace."""
    a, b, c, d = map(as_a_whole, numbers_of(g))
    gap, squared_trace = d - a, (a + d) * (a + d)
    disc = either_element(
        gap * gap + b * c * 4, lambda: squared_trace - unit(g.algebra, ONE) * (4 * g.det)
    )
    return [c, gap, -b, disc, squared_trace]


@formula(Result.EQUALITY)
def _invariants(g: Matrix) -> list[Scalar]:
    *_, disc, squared_trace = _quadratic(g)
    return [*parts(disc), squared_trace[ONE]]


def _is_identity(g: Packed) -> bool:
    return are_same_maps(g, group.identity(g.algebra))


def kind(g: Packed) -> str:
    """Classify by trace² / det: below 4, at 4, above 4, or not in [0, ∞) at all."""
    if group.is_odd(g.unpacked()):
        raise InvalidValueError(
            "expected a map that keeps orientation, got one that reverses it and so has no trace; "
            "ask for the kind of g @ g"
        )
    if _is_identity(g):
        return "identity"
    disc, imaginary, squared_trace = _invariants(g).values
    if imaginary != 0:
        return "loxodromic"
    if disc == 0:
        return "parabolic"

    def is_positive(value: Scalar) -> bool:
        return required_sign(g.backend, value / g.values[-1]) >= 0

    if is_positive(disc):
        return "hyperbolic"
    return "elliptic" if is_positive(squared_trace) else "loxodromic"


@formula(Result.EQUALITY)
def _components(g: Matrix) -> list[list[Scalar]]:
    """Split the equation in two real ones. A double number splits along the light cone."""
    pairs = [parts(z) for z in _quadratic(g)[:4]]
    if sigma_of(g.algebra) == 1:
        pairs = [(x + y, x - y) for x, y in pairs]
    return [[pair[k] for pair in pairs] for k in (0, 1)]


@formula(Result.EQUALITY)
def _displacement(g: Matrix, point: Point) -> Element:
    return as_a_whole(velocity_at(g, as_a_whole(vector(g.algebra, *point))))


def fixed_points(g: Packed) -> list[Point]:
    """List the finite fixed points in ascending order, or raise if they are not isolated."""
    algebra, sigma = g.algebra, known_sigma(g.algebra, "a list of fixed points")
    if group.is_odd(g.unpacked()):
        square = group.compose(g, g)
        if sigma == -1 and g.backend.sign(g.values[-1]) == -1 and _is_identity(square):
            return []  # the reflection in an empty circle
        return [x for x in fixed_points(square) if _displacement.vanishes(g, scalars(*x))]
    solve = (_complex_roots, _dual_roots, _double_roots)[sigma + 1]
    points = None if _is_identity(g) else solve(algebra, *_components(g).unpacked())
    if points is None:
        raise InvalidValueError(
            "expected a map with isolated fixed points, got one that fixes a whole curve"
        )
    settle = g.backend.settle
    return ascending([(settle(held(u, "u") + 0), settle(held(v, "v") + 0)) for u, v in points])


@formula(Result.VALUES)
def _modulus(z: Element) -> list[Scalar]:
    x, y = parts(z)
    return [z.algebra.backend.call("sqrt", x * x + y * y)]


def _complex_roots(
    algebra: Algebra, real: Sequence[Scalar], imaginary: Sequence[Scalar]
) -> list[Point]:
    backend, zero = algebra.backend, 0 * algebra.one
    a, b, c, disc = (number(algebra, x, y) for x, y in zip(real, imaginary, strict=True))
    x, y = parts(disc)
    # The square root's larger part is found first, so that nothing cancels.
    is_left = (required_sign(backend, x) if y == 0 else backend.sign(x)) == -1
    size = -x if is_left else x
    square = size if y == 0 else (_modulus(pack(disc)).values[0] + size) / 2
    pairs = [(r, zero if y == 0 else y / (2 * r)) for r in square_roots(backend, square)]
    radicals = [number(algebra, *(pair[::-1] if is_left else pair)) for pair in pairs]
    return [parts(z) for z in roots(a, b, c, radicals)]


@formula(Result.EQUALITY)
def _value_and_slope(_: Algebra, values: Sequence[Scalar]) -> list[Scalar]:
    u, a, b, a1, b1, c1 = values
    return [(a1 * u + b1) * u + c1, 2 * a * u + b]


def _dual_roots(
    algebra: Algebra, real: Sequence[Scalar], dual: Sequence[Scalar]
) -> list[Point] | None:
    """The real part fixes u. The dual part is then linear in v."""
    if all(x == 0 for x in real):  # every vertical line slides along itself
        a, b, c = dual[:3]
        disc = -_value_and_slope(pack(algebra), scalars(b, a, b, 0 * a, -b, 4 * a * c)).values[0]
        return None if real_roots(algebra, a, b, c, disc) else []
    points = []
    for u in real_roots(algebra, *real):
        value, slope = _value_and_slope(pack(algebra), scalars(u, *real[:2], *dual[:3])).values
        if real[3] != 0:
            points.append((u, -value / slope))
        elif value == 0:
            return None
    return points


def _double_roots(algebra: Algebra, *equations: Sequence[Scalar]) -> list[Point] | None:
    """u + v and u - v each solve an equation of their own."""
    sums, differences = (real_roots(algebra, *equation) for equation in equations)
    if (sums or differences) and any(all(x == 0 for x in equation) for equation in equations):
        return None
    return [((p + q) / 2, (p - q) / 2) for p, q in product(sums, differences)]
