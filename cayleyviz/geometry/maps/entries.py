"""Make a map from a user's matrix, over the plane's units or its numbers, or from three points."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.multivector import meet
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import wrong_value
from cayleyviz.geometry import numbers
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.second_forms import compose, rescaled
from cayleyviz.geometry.numbers import E01, ONE, Point, number, parts, sigma_of, squared_modulus
from cayleyviz.geometry.points import has_complex, read_complex, read_reals
from cayleyviz.kernels.formulas import formula, is_zero
from cayleyviz.kernels.records import with_each
from cayleyviz.scalars.wide import where, without_rounding


def read_numbers(algebra: Algebra, given: list[Any], rows: Any) -> Matrix:
    """Read the map z ↦ (a z + b)/(c z + d) from the entries of a user's rows."""
    backend = algebra.backend
    if has_complex(given):
        entries = [read_complex(backend, x) for x in given]
        if not all(imaginary == 0 for _, imaginary in entries):
            return checked(group.matrix_of_numbers(*(number(algebra, *z) for z in entries)), rows)
        given = [real for real, _ in entries]
    g = group.real_matrix(algebra, *read_reals(backend, given))
    return checked(with_unrounded_determinant(g, given), rows)


def with_unrounded_determinant(g: Matrix, entries: Sequence[Any]) -> Matrix:
    """Start carrying the determinant of a real matrix, which in whole numbers cancels exactly."""
    g = group.with_determinant(g)
    if g.algebra.scalars.exact:
        return g
    det = without_rounding(lambda a, b, c, d: a * d - b * c, entries)
    return g if det is None else g.form((*g.values[:-1], det))


def read_units(plane: Any, rows: Any) -> Matrix:
    """Read the map x ↦ (a x + b)(c x + d)⁻¹."""
    g = matrix_of(plane, read_2x2(rows, "a matrix"))
    g = with_each(g, g.algebra.backend.real)
    if any(blade > E01 for entry in g.entries for blade in entry.terms):
        raise wrong_value("entries made of plane.units", rows)
    places = zip(g.entries, (0, 1, 1, 0), strict=True)
    if len({(blade.bit_count() + off) % 2 for entry, off in places for blade in entry.terms}) > 1:
        advice = "it must be even on one diagonal, and have vectors on the other"
        raise wrong_value("a matrix that maps the plane to itself", rows, advice)
    return checked(g, rows)


def matrix_of(plane: Any, entries: Sequence[Any]) -> Matrix:
    """Take four multivectors or scalars into the plane's algebra."""
    algebra = algebra_of_plane(plane)
    return Matrix(*(Element(algebra, x.pruned().terms) for x in meet(plane.units[0], *entries)[1:]))


determinant_of_entries = formula(Matrix.determinant)


def checked(g: Matrix, given: Any, wanted: str = "an invertible matrix", det: Any = None) -> Matrix:
    """Refuse a matrix that is no map. An exact one keeps a determinant that is not real."""
    backend, det = g.algebra.backend, det or (g.det is None and determinant_of_entries(g))
    if (square := squared_modulus(det) if det else g.det) == 0:
        raise wrong_value(wanted, given)
    sigma = det and det[E01] != 0 and numbers.known_sigma(g.algebra, "a map with complex entries")
    if sigma == 1 and backend.sign(square) == -1:
        advice = "the determinant p + qj needs |q| < |p|, or spacelike and timelike are exchanged"
        raise wrong_value("a map of the hyperbolic plane", given, advice)
    g = g if sigma and backend.exact else with_real_determinant(g, det)
    return rescaled(group.pruned(g), drift=128)  # a user's entries stay as they are, within reason


@np.errstate(all="ignore")
def with_real_determinant(g: Matrix, det: Element | None = None) -> Matrix:
    """With ρ = ±|det|, the factor 1 + det* / ρ makes the determinant 2 (Re det + ρ)."""
    if g.det is not None:
        return g
    det, backend = det or determinant_of_entries(g), g.algebra.backend
    x, y = parts(det)
    if is_zero(y):
        return g.carrying(x)
    side = backend.sign(x) or 1 if backend.exact else where(det[ONE] < 0, -1.0, 1.0)
    rho = backend.call("sqrt", squared_modulus(det)) * side if sigma_of(g.algebra) else x
    return group.times_number(g, number(g.algebra, 1 + x / rho, -y / rho), 2 * (x + rho))


def _cross_ratio(points: Sequence[Element]) -> tuple[Matrix, Element]:
    """The map (z - p)(q - r) / ((z - r)(q - p)) and its determinant, with the first finite point as
    the origin. An element with no terms is the point at infinity.
    """
    origin = next(z for z in points if z.terms)
    one, nothing = Element.unit(origin.algebra), Element(origin.algebra, {})
    far = one, nothing
    p, q, r = ((nothing if z is origin else z - origin, one) if z.terms else far for z in points)
    qr, qp, pr = (x[0] * y[1] - x[1] * y[0] for x, y in ((q, r), (q, p), (p, r)))
    return group.matrix_of_numbers(p[1] * qr, -(p[0] * qr), r[1] * qp, -(r[0] * qp)), qr * qp * pr


@formula
def _between(*points: Element) -> Matrix:
    return _cross_ratio(points[3:])[0].adjugate() @ _cross_ratio(points[:3])[0]


@formula
def _determinant_between(*points: Element) -> Element:
    return _cross_ratio(points[:3])[1] * _cross_ratio(points[3:])[1]


def map_through(algebra: Algebra, triples: Sequence[list[Point | None]], given: Any) -> Matrix:
    """The map that takes three points to three points. None is the point at infinity."""
    wanted = "two triples of points, in each of which no two coincide or are at distance zero"
    if any(triple.count(None) > 1 for triple in triples):
        raise wrong_value(wanted, given)
    points = [number(algebra, *z) if z else Element(algebra, {}) for row in triples for z in row]
    local = checked(_between(*points), given, wanted, _determinant_between(*points))
    (u, v), end = (next(z for z in triple if z) for triple in triples)
    there, back = (group.pruned(group.translation(algebra, *z)) for z in ((-u, -v), end))
    return group.pruned(compose(back, compose(local, there)))
