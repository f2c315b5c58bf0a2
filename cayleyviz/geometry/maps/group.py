"""The group of a plane's Möbius maps, as the textbook has it. A map is a `Matrix`.

One that keeps orientation is z ↦ (a z + b)/(c z + d) on the plane's own numbers. Its Clifford
matrix is [[a, b e0], [-c* e0, d*]].
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.geometry.numbers import (
    E0,
    E01,
    E1,
    ONE,
    Point,
    coordinates,
    nothing,
    sigma_of,
    vector,
)
from cayleyviz.kernels.formulas import formula, is_zero, point_formula
from cayleyviz.scalars.protocol import Coefficient


def matrix_of_numbers(a: Element, b: Element, c: Element, d: Element) -> Matrix:
    """The Clifford matrix of z ↦ (a z + b)/(c z + d)."""
    e0 = Element.unit(a.algebra, E0)
    return Matrix(a, b * e0, -(c.star() * e0), d.star())


def real_matrix(
    algebra: Algebra, a: Coefficient, b: Coefficient, c: Coefficient, d: Coefficient
) -> Matrix:
    """The Clifford matrix of z ↦ (a z + b)/(c z + d) for real a, b, c and d, with no products."""
    return Matrix(
        Element(algebra, {ONE: a}),
        Element(algebra, {E0: b}),
        Element(algebra, {E0: -c}),
        Element(algebra, {ONE: d}),
    )


def numbers_of(g: Matrix) -> list[Element]:
    """The a, b, c and d of z ↦ (a z + b)/(c z + d), with z* for z if g reverses orientation."""
    e0 = Element.unit(g.algebra, E0)
    if is_odd(g):
        g = g.map(lambda entry: -(entry * e0))
    a, b, c, d = g.entries
    return [a, -(b * e0), (c * e0).star(), d.star()]


def real_entries(g: Matrix) -> tuple[Any, ...]:
    """The real parts of a, b, c and d, for a map that keeps orientation."""
    a, b, c, d = g.entries
    return a[ONE], b[E0], -c[E0], d[ONE]


def translation(algebra: Algebra, u: Coefficient, v: Coefficient) -> Matrix:
    """The matrix that adds (u, v)."""
    one = Element.unit(algebra)
    return Matrix(one, vector(algebra, u, v), nothing(algebra), one, det=algebra.one)


@lru_cache(maxsize=16)
def identity(algebra: Algebra) -> Matrix:
    """The map that moves nothing."""
    return pruned(translation(algebra, 0, 0))


def reversals(g: Matrix) -> Iterator[bool]:
    """Tell of each term whether it belongs in a map that reverses orientation.

    That is a vector on the main diagonal, or an even term off it. In a map, all terms agree.
    """
    for entry, is_on_diagonal in zip(g.entries, (True, False, False, True), strict=True):
        for blade in entry.terms:
            is_vector = blade in (E0, E1)
            yield is_vector == is_on_diagonal


def is_odd(g: Matrix) -> bool:
    """Tell whether the vectors are on the main diagonal, so that the map reverses orientation."""
    return next(reversals(g))


def has_real_entries(g: Matrix) -> bool:
    """Tell whether e1 is absent, so that the map keeps the real axis."""
    return not any(E1 in entry.terms or E01 in entry.terms for entry in g.entries)


def is_real_matrix(g: Matrix) -> bool:
    """Tell whether this is z ↦ (a z + b)/(c z + d) with real a, b, c and d."""
    return has_real_entries(g) and not is_odd(g)


def fixes_infinity(g: Matrix) -> bool:
    """Tell whether c is zero, so that the map is affine."""
    _, _, c, _ = g.entries
    return all(map(is_zero, c.values))


def pruned(g: Matrix) -> Matrix:
    """Leave out the terms that are zero, so that no formula spends time or digits on them."""
    return g.map(Element.without_plain_zeros)


def determinant(g: Matrix) -> Element:
    """a d - b c: the carried one, which is real, or else that of the entries."""
    return g.determinant() if g.det is None else Element(g.algebra, {ONE: g.det})


determinant_of_entries = formula(Matrix.determinant)


@formula
def with_determinant(g: Matrix) -> Matrix:
    """Start carrying a determinant that is known to be real."""
    return g.carrying(g.determinant()[ONE])


@formula
def times_number(g: Matrix, z: Element, det: Coefficient) -> Matrix:
    """The same map with each of its numbers multiplied by z, which gives it this determinant."""
    a, b, c, d = g.entries
    return Matrix(z * a, z * b, z.star() * c, z.star() * d, det=det)


def real_multiples(g: Matrix) -> Iterator[Matrix]:
    """Yield a map's matrices of real determinant, up to a real factor: g, and ι g if ι² is ±1."""
    yield g
    sigma = sigma_of(g.algebra)
    if sigma**2 == 1:
        yield times_number(g, Element.unit(g.algebra, E01), sigma * g.det)


@formula
def flow(generator: Matrix, x: Coefficient, y: Coefficient) -> Matrix:
    """x I + y X, for real weights that make its determinant 1."""
    a, b, c, d = (entry * y for entry in generator.entries)
    return Matrix(a.plus(x), b, c, d.plus(x), det=generator.algebra.one)


def flow_of_numbers(generator: Matrix, x: Element, y: Element) -> Matrix:
    """x I + y X, for weights among the plane's own numbers that make its determinant 1."""
    p, b, c, _ = (y * z for z in numbers_of(generator))
    return pruned(matrix_of_numbers(x + p, b, c, x - p)).carrying(generator.algebra.one)


@formula
def inverse(g: Matrix) -> Matrix:
    """The map that undoes this one."""
    return g.adjugate()


@point_formula
def jacobian(g: Matrix, point: Point) -> tuple[Coefficient, ...]:
    """The Jacobian, row by row, from dw = det (D*)⁻¹ dx D⁻¹ with D = c x + d."""
    reciprocal = versor_inverse(g.ratio(vector(g.algebra, *point)).bottom)
    left = determinant(g) * reciprocal.star()
    by_u = left * Element.unit(g.algebra, E0) * reciprocal
    by_v = left * Element.unit(g.algebra, E1) * reciprocal
    return by_u[E0], by_v[E0], by_u[E1], by_v[E1]


@point_formula
def image_of_infinity(g: Matrix, unused: Point) -> Point:
    """The limit a c⁻¹ of the images of distant points. It takes a point to run as `image` does."""
    a, _, c, _ = g.entries
    return coordinates(a * versor_inverse(c))


def minors(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
    """Values that all vanish if two rows are proportional."""
    columns = zip(first, second, strict=True)
    return [a * d - b * c for (a, b), (c, d) in combinations(columns, 2)]


def map_differences(g: Matrix, h: Matrix) -> list[Coefficient]:
    """Values that all vanish if two maps of one orientation are the same."""
    return [value for z in minors(numbers_of(g), numbers_of(h)) for value in z.values]


def fixed_point_equation(g: Matrix) -> tuple[Element, Element, Element, Element]:
    """The coefficients of c z² + (d - a) z - b = 0, and its discriminant."""
    a, b, c, d = numbers_of(g)
    return c, d - a, -b, (d - a) * (d - a) + b * c * 4


def squared_trace(g: Matrix) -> Element:
    """(a + d)², which is the discriminant plus 4 det."""
    a, _, _, d = numbers_of(g)
    return (a + d) * (a + d)
