"""The equations of the paper's claims about cycles in general.

A proof takes any cycles and any matrix. A measurement takes a K-orbit and its transversal.
"""

from collections.abc import Sequence

from cayleyviz.backends.registry import SYMBOLIC
from cayleyviz.checks.orbit_shapes import cycle_terms, k_orbit_cycle, k_transversal_cycle
from cayleyviz.checks.proof import Orbit, Sums, Term
from cayleyviz.geometry.cycles.equations import cycle_product


def image(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The library moves a cycle as the paper's law does."""
    cycle = _general(orbit, "k l n m", k_orbit_cycle(orbit))
    matrix = _general_matrix(orbit)
    computed = orbit.plane.sl2(matrix)(orbit.plane.cycle(*cycle)).coefficients
    claimed = _papers_image(matrix, cycle)
    return [[ours, -theirs] for ours, theirs in zip(computed, claimed, strict=True)]


def orthogonality(orbit: Orbit, u: Term, v: Term) -> Sums:
    """Maps keep the product of two cycles, and it is zero for a K-orbit and its transversal."""
    sigma = orbit.plane.sigma
    along, across = k_orbit_cycle(orbit), k_transversal_cycle(orbit)
    first = _general(orbit, "k l n m", along)
    second = _general(orbit, "K L N M", across)
    matrix = _general_matrix(orbit)
    before = cycle_product(sigma, first, second)
    after = cycle_product(sigma, _papers_image(matrix, first), _papers_image(matrix, second))
    sums = [[before, -after], [cycle_product(sigma, along, across)]]
    if sigma != 0:
        # Where two cycles meet, the product is -2 times that of their normals in the metric.
        k1, l1, n1, _ = first
        k2, l2, n2, _ = second
        horizontal = (k1 * u - l1) * (k2 * u - l2)
        vertical = (sigma * k1 * v + n1) * (sigma * k2 * v + n2)
        zero_where_they_meet = [-k2 * term for term in cycle_terms(orbit, first, u, v)]
        zero_where_they_meet += [-k1 * term for term in cycle_terms(orbit, second, u, v)]
        sums.append([before, 2 * horizontal, -2 * sigma * vertical, *zero_where_they_meet])
    return sums


def _general(orbit: Orbit, names: str, numbers: Sequence[Term]) -> Sequence[Term]:
    """Take free symbols for a proof, and these numbers for a measurement."""
    if orbit.plane.backend != SYMBOLIC:
        return numbers
    import sympy

    return tuple(sympy.symbols(names, real=True))


def _general_matrix(orbit: Orbit) -> list[list[Term]]:
    """Give a matrix of determinant 1."""
    a, b, c = _general(orbit, "a b c", (2, 3, 5))
    return [[a, b], [c, (1 + b * c) / a]]


def _papers_image(matrix: list[list[Term]], cycle: Sequence[Term]) -> list[Term]:
    """Move (k, l, n, m) by the paper's law."""
    (a, b), (c, d) = matrix
    k, l, n, m = cycle
    return [
        k * d**2 + 2 * l * c * d + m * c**2,
        k * b * d + l * (a * d + b * c) + m * a * c,
        n,
        k * b**2 + 2 * l * a * b + m * a**2,
    ]
