"""Maps z ↦ (a z + b)/(c z + d) whose coefficients are complex, dual or double numbers.

The Clifford matrix of such a map is [[a, b e0], [-c* e0, d*]]. Its determinant a d - b c must be
real, which a common factor can bring about if any Clifford matrix gives the map at all.
"""

from collections.abc import Sequence
from typing import TypeAlias

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, is_zero, pack
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.numbers import E0, E01, ONE, known_sigma, number, unit
from cayleyviz.geometry.points import Point
from cayleyviz.scalars.rounding import Result

#: a, b, c, d and their determinant.
_Numbers: TypeAlias = Sequence[Element]


def numbers_of(g: Matrix) -> list[Element]:
    """The a, b, c and d of a map that keeps orientation."""
    e0 = unit(g.algebra, E0)
    return [g.a, -(g.b * e0), (g.c * e0).star(), g.d.star()]


@formula(Result.VALUES)
def _with_determinant(entries: Sequence[Element]) -> _Numbers:
    a, b, c, d = entries
    return [a, b, c, d, a * d - b * c]


@formula(Result.VALUES)
def _squared_modulus(z: Element) -> list[Scalar]:
    return [(z * z.star())[ONE]]


@formula(Result.VALUES)
def _clifford_matrix(numbers: _Numbers, modulus: Scalar) -> Matrix:
    """With ρ = ±|det|, the factor 1 + det* / ρ makes the determinant 2 (Re det + ρ)."""
    *entries, det = numbers
    one, e0 = unit(det.algebra, ONE), unit(det.algebra, E0)
    factor = one if modulus is None else one + det.star() / modulus
    a, b, c, d = (factor * entry for entry in entries)
    real = det[ONE] if modulus is None else 2 * (det[ONE] + modulus)
    return Matrix(a, b * e0, -(c.star() * e0), d.star(), real)


def _map_of(numbers: Packed, singular: str) -> Packed:
    det, backend = numbers.unpacked()[-1], numbers.backend
    (square,) = _squared_modulus(pack(det)).values
    if square == 0:
        raise InvalidValueError(singular)
    if backend.sign(square) == -1:
        raise InvalidValueError(
            "expected a map of the hyperbolic plane, got one that exchanges its spacelike and "
            "timelike directions: the determinant p + qj needs |q| < |p|"
        )
    modulus = None
    if not is_zero(det[E01]):
        if known_sigma(det.algebra, "a map with complex entries") == 0:
            modulus = det[ONE]
        else:
            modulus = backend.call("sqrt", square) * (backend.sign(det[ONE]) or 1)
    return group.rescaled(group.pruned(_clifford_matrix(numbers, pack(modulus))))


def complex_map(algebra: Algebra, entries: Sequence[Point], singular: str) -> Packed:
    """The map of four numbers, each given by its two parts."""
    return _map_of(_with_determinant(pack([number(algebra, *z) for z in entries])), singular)


def _to_zero_one_infinity(points: Sequence[Element | None]) -> _Numbers:
    """The cross-ratio (z - p)(q - r) / ((z - r)(q - p)), in which None is the point at infinity."""
    algebra = next(z for z in points if z is not None).algebra
    one, nothing = unit(algebra, ONE), Element(algebra, {})
    p, q, r = ((one, nothing) if z is None else (z, one) for z in points)
    qr, qp, pr = (x[0] * y[1] - x[1] * y[0] for x, y in ((q, r), (q, p), (p, r)))
    return [p[1] * qr, -(p[0] * qr), r[1] * qp, -(r[0] * qp), qr * qp * pr]


@formula(Result.VALUES)
def _through(triples: Sequence[Sequence[Element | None]]) -> _Numbers:
    """The map between two triples, each as seen from its first finite point."""

    def local(points: Sequence[Element | None]) -> list[Element | None]:
        origin = next(z for z in points if z is not None)
        return [
            None if z is None else Element(z.algebra, {}) if z is origin else z - origin
            for z in points
        ]

    (a, b, c, d, det), (p, q, r, s, det2) = (_to_zero_one_infinity(local(x)) for x in triples)
    return [s * a - q * c, s * b - q * d, p * c - r * a, p * d - r * b, det * det2]


def map_through(
    algebra: Algebra, sources: Sequence[Point | None], targets: Sequence[Point | None], problem: str
) -> Packed:
    """The map that takes three points to three points. None is the point at infinity."""
    if any(triple.count(None) > 1 for triple in (sources, targets)):
        raise InvalidValueError(problem)
    triples = [[z and number(algebra, *z) for z in triple] for triple in (sources, targets)]
    local = _map_of(_through(pack(triples)), problem)
    (u, v), end = (next(z for z in triple if z) for triple in (sources, targets))
    there, back = (group.pruned(pack(group.translation(algebra, *z))) for z in ((-u, -v), end))
    return group.pruned(group.compose(back, group.compose(local, there)))
