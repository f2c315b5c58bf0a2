"""Make a map from a user's matrix, over the plane's units or its numbers, or from three points."""

from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.multivector import meet
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.geometry.maps.group import (
    matrix_of_numbers,
    pruned,
    real_matrix,
    times_number,
    translation,
    with_determinant,
)
from cayleyviz.geometry.maps.second_forms import compose, rescaled
from cayleyviz.geometry.numbers import (
    E01,
    ONE,
    Point,
    algebra_of_plane,
    known_sigma,
    number,
    parts,
    sigma_of,
    squared_modulus,
    unit,
)
from cayleyviz.geometry.points import has_complex, read_complex, read_reals
from cayleyviz.kernels.formula import formula, is_zero, with_each
from cayleyviz.scalars.protocol import normal_form
from cayleyviz.scalars.wide import without_rounding


def read_numbers(algebra: Algebra, rows: Any) -> Matrix:
    """Read the map z ↦ (a z + b)/(c z + d)."""
    given, backend = read_2x2(rows, "a matrix"), algebra.backend
    if has_complex(given):
        entries = [read_complex(backend, x) for x in _with_half_turn(algebra, given)]
        if not all(imaginary == 0 for _, imaginary in entries):
            g = matrix_of_numbers(*(number(algebra, *z) for z in entries))
            return _checked(g, _determinant(g), _singular(rows))
        given = [real for real, _ in entries]
    values = read_reals(backend, given)
    g = with_unrounded_determinant(real_matrix(algebra, *values), given)
    return invertible(pruned(g) if 0 in values else g, rows)


def _with_half_turn(algebra: Algebra, entries: list[Any]) -> list[Any]:
    """Share out a factor exp(i t) of the determinant, so that it is real for every t."""
    if not algebra.scalars.exact or sigma_of(algebra) != -1:
        return entries
    import sympy

    a, b, c, d = entries = [normal_form(algebra.scalars, x) for x in entries]
    factors = sympy.Mul.make_args(sympy.factor_terms(a * d - b * c))
    turn = sympy.Mul(*(x for x in factors if isinstance(x, sympy.exp)))
    return [x / sympy.powdenest(sympy.sqrt(turn), force=True) for x in entries]


def with_unrounded_determinant(g: Matrix, entries: Sequence[Any]) -> Matrix:
    """Start carrying the determinant of a real matrix, which in whole numbers cancels exactly."""
    g = with_determinant(g)
    if g.algebra.scalars.exact:
        return g
    det = without_rounding(lambda a, b, c, d: a * d - b * c, entries)
    return g if det is None else g.form((*g.values[:-1], det))


def read_units(plane: Any, rows: Any) -> Matrix:
    """Read the map x ↦ (a x + b)(c x + d)⁻¹."""
    g = matrix_of(plane, read_2x2(rows, "a matrix"))
    g = with_each(g, g.algebra.backend.real)
    if any(blade > E01 for entry in g.entries for blade in entry.terms):
        raise InvalidValueError(f"expected entries made of plane.units, got {describe(rows)}")
    parities = {
        (blade.bit_count() + off_diagonal) % 2
        for entry, off_diagonal in zip(g.entries, (0, 1, 1, 0), strict=True)
        for blade in entry.terms
    }
    if len(parities) > 1:
        raise InvalidValueError(
            "expected a matrix that maps the plane to itself (even on one diagonal, and vectors on "
            f"the other), got {describe(rows)}"
        )
    return _checked(g, _determinant(g), _singular(rows))


def matrix_of(plane: Any, entries: Sequence[Any]) -> Matrix:
    """Take four multivectors or scalars into the plane's algebra."""
    algebra = algebra_of_plane(plane)
    return Matrix(*(Element(algebra, x.pruned().terms) for x in meet(plane.units[0], *entries)[1:]))


def invertible(g: Matrix, given: Any) -> Matrix:
    """Refuse a matrix whose carried determinant is zero."""
    if is_zero(g.det):
        raise InvalidValueError(_singular(given))
    return rescaled(g, drift=128)  # a user's own entries stay as they are, within reason


def _singular(given: Any) -> str:
    return f"expected an invertible matrix, got {describe(given)}"


_determinant = formula(Matrix.determinant)


def _checked(g: Matrix, det: Element, singular: str) -> Matrix:
    """Refuse a matrix that is no map. An exact one keeps a determinant that is not real."""
    backend, square = g.algebra.backend, squared_modulus(det)
    if square == 0:
        raise InvalidValueError(singular)
    sigma = det[E01] != 0 and known_sigma(g.algebra, "a map with complex entries")
    if sigma == 1 and backend.sign(square) == -1:
        raise InvalidValueError(
            "expected a map of the hyperbolic plane, got one that exchanges its spacelike and "
            "timelike directions: the determinant p + qj needs |q| < |p|"
        )
    if sigma and backend.exact:
        return pruned(g)
    return rescaled(pruned(with_real_determinant(g, det)), drift=128)


def checked(g: Matrix, singular: str) -> Matrix:
    """Refuse an exact matrix that has become singular."""
    if g.det == 0:
        raise InvalidValueError(singular)
    return pruned(g) if g.det is not None else _checked(g, _determinant(g), singular)


def with_real_determinant(g: Matrix, det: Element | None = None) -> Matrix:
    """With ρ = ±|det|, the factor 1 + det* / ρ makes the determinant 2 (Re det + ρ)."""
    if g.det is not None:
        return g
    det, backend = det or _determinant(g), g.algebra.backend
    x, y = parts(det)
    if y == 0:
        return g.carrying(x)
    square = squared_modulus(det)
    modulus = backend.call("sqrt", square) * (backend.sign(x) or 1) if sigma_of(g.algebra) else x
    return times_number(g, number(g.algebra, 1 + x / modulus, -y / modulus), 2 * (x + modulus))


def _cross_ratio(points: Sequence[Element]) -> tuple[Matrix, Element]:
    """The map (z - p)(q - r) / ((z - r)(q - p)) and its determinant, with the first finite point as
    the origin. An element with no terms is the point at infinity.
    """
    origin = next(z for z in points if z.terms)
    one, nothing = unit(origin.algebra, ONE), Element(origin.algebra, {})
    p, q, r = (
        (nothing if z is origin else z - origin, one) if z.terms else (one, nothing) for z in points
    )
    qr, qp, pr = (x[0] * y[1] - x[1] * y[0] for x, y in ((q, r), (q, p), (p, r)))
    return matrix_of_numbers(p[1] * qr, -(p[0] * qr), r[1] * qp, -(r[0] * qp)), qr * qp * pr


@formula
def _between(*points: Element) -> Matrix:
    return _cross_ratio(points[3:])[0].adjugate() @ _cross_ratio(points[:3])[0]


@formula
def _determinant_between(*points: Element) -> Element:
    return _cross_ratio(points[:3])[1] * _cross_ratio(points[3:])[1]


def map_through(
    algebra: Algebra, sources: Sequence[Point | None], targets: Sequence[Point | None], problem: str
) -> Matrix:
    """The map that takes three points to three points. None is the point at infinity."""
    if any(triple.count(None) > 1 for triple in (sources, targets)):
        raise InvalidValueError(problem)
    points = [number(algebra, *z) if z else Element(algebra, {}) for z in (*sources, *targets)]
    local = _checked(_between(*points), _determinant_between(*points), problem)
    (u, v), end = (next(z for z in triple if z) for triple in (sources, targets))
    there, back = (pruned(translation(algebra, *z)) for z in ((-u, -v), end))
    return pruned(compose(back, compose(local, there)))
