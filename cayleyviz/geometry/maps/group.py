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
from cayleyviz.geometry.numbers import E0, E01, E1, ONE, Point, coordinates, sigma_of, vector
from cayleyviz.kernels.formulas import formula, is_zero, point_formula
from cayleyviz.scalars.protocol import Coefficient


def matrix_of_numbers(a: Element, b: Element, c: Element, d: Element) -> Matrix:
    """The Clifford matrix of z ↦ (a z + b)/(c z + d)."""
    e0 = Element.unit(a.algebra, E0)
    return Matrix(a, b * e0, -(c.star() * e0), d.star())


def real_matrix(algebra: Algebra, *entries: Coefficient) -> Matrix:
    """The same for real numbers, more quickly."""
    a, b, c, d = entries
    return Matrix(*(Element(algebra, x) for x in ({ONE: a}, {E0: b}, {E0: -c}, {ONE: d})))


def numbers_of(g: Matrix) -> list[Element]:
    """Undo `matrix_of_numbers`. A map that reverses orientation is such a map of z*."""
    e0 = Element.unit(g.algebra, E0)
    a, b, c, d = (g.map(lambda entry: -(entry * e0)) if is_odd(g) else g).entries
    return [a, -(b * e0), (c * e0).star(), d.star()]


def real_entries(g: Matrix) -> tuple[Any, ...]:
    """Undo `real_matrix`."""
    a, b, c, d = g.entries
    return a[ONE], b[E0], -c[E0], d[ONE]


def translation(algebra: Algebra, u: Coefficient, v: Coefficient) -> Matrix:
    """The matrix that adds (u, v)."""
    one = Element.unit(algebra)
    return Matrix(one, vector(algebra, u, v), Element(algebra, {}), one, det=algebra.one)


@lru_cache(maxsize=16)
def identity(algebra: Algebra) -> Matrix:
    """The map that moves nothing."""
    return pruned(translation(algebra, 0, 0))


def is_odd(g: Matrix) -> bool:
    """Tell whether the vectors are on the main diagonal, so that the map reverses orientation."""
    places = zip(g.entries, (0, 1, 1, 0), strict=True)
    return next((blade.bit_count() + off) % 2 == 1 for x, off in places for blade in x.terms)


def has_real_entries(g: Matrix) -> bool:
    """Tell whether e1 is absent, so that the map keeps the real axis."""
    return not any(blade & E1 for entry in g.entries for blade in entry.terms)


def fixes_infinity(g: Matrix) -> bool:
    """Tell whether the map is affine."""
    return all(map(is_zero, g.entries[2].values))


def pruned(g: Matrix) -> Matrix:
    """Leave out the terms that are zero, so that no formula spends time or digits on them."""
    return g.map(Element.without_plain_zeros)


def determinant(g: Matrix) -> Element:
    """a d - b c: the carried one, which is real, or else that of the entries."""
    return g.determinant() if g.det is None else Element(g.algebra, {ONE: g.det})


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
    if (sigma := sigma_of(g.algebra)) ** 2 == 1:
        yield times_number(g, Element.unit(g.algebra, E01), sigma * g.det)


@formula
def flow(generator: Matrix, x: Coefficient, y: Coefficient) -> Matrix:
    """x I + y X, for weights that make its determinant 1."""
    a, b, c, d = (entry * y for entry in generator.entries)
    return Matrix(a.plus(x), b, c, d.plus(x), det=generator.algebra.one)


@formula
def inverse(g: Matrix) -> Matrix:
    """The map that undoes this one."""
    return g.adjugate()


@point_formula
def jacobian(g: Matrix, point: Point) -> tuple[Coefficient, ...]:
    """The Jacobian, row by row, from dw = det (D*)⁻¹ dx D⁻¹ with D = c x + d."""
    reciprocal = versor_inverse(g.ratio(vector(g.algebra, *point)).bottom)
    left = determinant(g) * reciprocal.star()
    columns = [left * Element.unit(g.algebra, blade) * reciprocal for blade in (E0, E1)]
    return tuple(column[blade] for blade in (E0, E1) for column in columns)


@point_formula
def image_of_infinity(g: Matrix, _: Point) -> Point:
    """The limit a c⁻¹ of the images of distant points."""
    a, _b, c, _d = g.entries
    return coordinates(a * versor_inverse(c))


def minors(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
    """Values that all vanish if two rows are proportional."""
    return [a * d - b * c for (a, b), (c, d) in combinations(zip(first, second, strict=True), 2)]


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
