"""Make a map from a user's matrix, over the plane's units or its numbers, or from three points."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.multivector import meet
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import wrong_value
from cayleyviz.geometry.base import BasePlane, algebra_of_plane
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.composition import compose, rescaled
from cayleyviz.geometry.maps.second_forms import with_unrounded_determinant
from cayleyviz.geometry.numbers import (
    BLADES,
    E01,
    Point,
    known_sigma,
    nothing,
    number,
    parts,
    sigma_of,
    squared_modulus,
)
from cayleyviz.geometry.points import has_complex, read_complex, read_reals
from cayleyviz.geometry.signs import assumed_sign
from cayleyviz.kernels.formulas import formula, is_zero
from cayleyviz.kernels.records import with_each
from cayleyviz.scalars.wide import where

#: A user's entries stay as they are, unless the determinant is so many binary digits from 1.
_GIVEN_DRIFT = 128


def read_numbers(algebra: Algebra, given: list[Any], rows: object) -> Matrix:
    """Read the map z ↦ (a z + b)/(c z + d) from its four entries. An error quotes the `rows`."""
    backend = algebra.backend
    if has_complex(given):
        entries = [read_complex(backend, x) for x in given]
        if not all(imaginary == 0 for _, imaginary in entries):
            numbers = [number(algebra, *entry) for entry in entries]
            return checked(group.matrix_of_numbers(*numbers), rows)
        given = [real for real, _ in entries]
    g = group.real_matrix(algebra, *read_reals(backend, given))
    return checked(with_unrounded_determinant(g, given), rows)


def read_units(plane: BasePlane, rows: object) -> Matrix:
    """Read the map x ↦ (a x + b)(c x + d)⁻¹ from rows of multivectors."""
    g = matrix_of(plane, read_2x2(rows, "a matrix"))
    g = with_each(g, g.algebra.backend.real)
    if any(blade not in BLADES for entry in g.entries for blade in entry.terms):
        raise wrong_value("entries made of plane.units", rows)
    if len(set(group.reversals(g))) > 1:
        advice = "it must be even on one diagonal, and have vectors on the other"
        raise wrong_value("a matrix that maps the plane to itself", rows, advice)
    return checked(g, rows)


def matrix_of(plane: BasePlane, entries: Sequence[Any]) -> Matrix:
    """Take four multivectors or scalars into the plane's algebra."""
    algebra = algebra_of_plane(plane)
    e0, _ = plane.units
    _, *elements = meet(e0, *entries)  # which refuses another metric or backend
    return Matrix(*(Element(algebra, x.pruned().terms) for x in elements))


def checked(
    g: Matrix, given: object, wanted: str = "an invertible matrix", det: Element | None = None
) -> Matrix:
    """Refuse a matrix that is no map, with an error that quotes `given` and says what is `wanted`.

    For a matrix that carries no determinant, `det` may be a better one than its entries give.
    """
    if g.det is None:
        if det is None:
            det = group.determinant_of_entries(g)
        g = _with_checked_determinant(g, det, given, wanted)
    elif g.det == 0:
        raise wrong_value(wanted, given)
    return rescaled(group.pruned(g), _GIVEN_DRIFT)


def _with_checked_determinant(g: Matrix, det: Element, given: object, wanted: str) -> Matrix:
    backend = g.algebra.backend
    square = squared_modulus(det)
    if square == 0:
        raise wrong_value(wanted, given)
    if det[E01] != 0:
        sigma = known_sigma(g.algebra, "a map with complex entries")
        if sigma == 1 and backend.sign(square) == -1:
            advice = (
                "the determinant p + qj needs |q| < |p|, or spacelike and timelike are exchanged"
            )
            raise wrong_value("a map of the hyperbolic plane", given, advice)
        if sigma != 0 and backend.exact:
            return g  # a real determinant would put a square root into every entry
    return with_real_determinant(g, det)


@np.errstate(all="ignore")
def with_real_determinant(g: Matrix, det: Element | None = None) -> Matrix:
    """Give a multiple of the matrix that carries a real determinant.

    With ρ = ±|det|, the factor 1 + det* / ρ makes the determinant 2 (Re det + ρ). The sign of ρ is
    that of Re det, so that the sum does not cancel.
    """
    if g.det is not None:
        return g
    if det is None:
        det = group.determinant_of_entries(g)
    x: Any
    x, y = parts(det)
    if is_zero(y):
        return g.carrying(x)

    backend = g.algebra.backend
    if sigma_of(g.algebra) == 0:
        rho = x
    else:
        sign = assumed_sign(backend, x) if backend.exact else where(x < 0, -1.0, 1.0)
        rho = backend.call("sqrt", squared_modulus(det)) * sign
    return group.times_number(g, number(g.algebra, 1 + x / rho, -y / rho), 2 * (x + rho))


def map_through(
    algebra: Algebra, sources: list[Point | None], targets: list[Point | None], given: object
) -> Matrix:
    """The map that takes three points to three points. None is the point at infinity."""
    wanted = "two triples of points, in each of which no two coincide or are at distance zero"
    if sources.count(None) > 1 or targets.count(None) > 1:
        raise wrong_value(wanted, given)

    def as_number(point: Point | None) -> Element:
        return nothing(algebra) if point is None else number(algebra, *point)

    numbers = [as_number(point) for point in sources + targets]
    local = checked(_between(*numbers), given, wanted, _determinant_between(*numbers))

    # That map sees each triple from its first finite point, which keeps the digits of a small one.
    u, v = next(point for point in sources if point is not None)
    there = group.pruned(group.translation(algebra, -u, -v))
    u, v = next(point for point in targets if point is not None)
    back = group.pruned(group.translation(algebra, u, v))
    return group.pruned(compose(back, compose(local, there)))


@formula
def _between(*points: Element) -> Matrix:
    """The map from the first three points to the last three, by way of 0, 1 and ∞."""
    from_sources, _ = _cross_ratio(points[:3])
    from_targets, _ = _cross_ratio(points[3:])
    return from_targets.adjugate() @ from_sources


@formula
def _determinant_between(*points: Element) -> Element:
    """The determinant of `_between`, as a product in which nothing cancels."""
    _, of_sources = _cross_ratio(points[:3])
    _, of_targets = _cross_ratio(points[3:])
    return of_sources * of_targets


def _cross_ratio(points: Sequence[Element]) -> tuple[Matrix, Element]:
    """The map (z - p)(q - r) / ((z - r)(q - p)), and its determinant.

    An element with no terms is the point at infinity. The first finite point is the origin.
    """
    origin = next(z for z in points if z.terms)
    one, zero = Element.unit(origin.algebra), nothing(origin.algebra)

    def homogeneous(z: Element) -> Ratio:
        if not z.terms:
            return Ratio(one, zero)
        return Ratio(zero if z is origin else z - origin, one)

    def difference(x: Ratio, y: Ratio) -> Element:
        return x.top * y.bottom - x.bottom * y.top

    p, q, r = map(homogeneous, points)
    qr, qp, pr = difference(q, r), difference(q, p), difference(p, r)
    g = group.matrix_of_numbers(p.bottom * qr, -(p.top * qr), r.bottom * qp, -(r.top * qp))
    return g, qr * qp * pr
