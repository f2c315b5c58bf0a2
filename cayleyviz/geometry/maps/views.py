"""The Cayley transforms, which give a plane its views, and the future-to-past map."""

from functools import lru_cache, partial

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, pack
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Blade, Scalar
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.numbers import E0, E1, ONE, sigma_of, unit
from cayleyviz.scalars.floats import is_expression
from cayleyviz.scalars.rounding import Result


def _unit_diagonal(algebra: Algebra, blade: Blade, upper: Scalar, lower: Scalar) -> Matrix:
    """The matrix [[1, upper e], [lower e, 1]] for a unit e."""
    one = unit(algebra, ONE)
    return Matrix(one, Element(algebra, {blade: upper}), Element(algebra, {blade: lower}), one)


def future_to_past(algebra: Algebra, tau: Scalar) -> Packed:
    """The map that, in the hyperbolic plane, turns the future light cone into the past one."""
    return group.with_determinant(pack(_unit_diagonal(algebra, E1, -tau, tau)))


@lru_cache(maxsize=256)
def cayley(algebra: Algebra, view: str, scale: Scalar) -> Packed:
    """The map to a view. σ² and 1 - σ² select the geometry, so σ may be a symbol."""
    if view == "direct":
        return group.identity(algebra)
    sigma, matrix = sigma_of(algebra), partial(_unit_diagonal, algebra)
    curved, flat = sigma**2, (1 - sigma**2) * scale
    if view == "cayley":
        result = matrix(E1, -curved - flat, sigma - flat)
    else:
        result = matrix(E1, -curved - flat, sigma + flat) @ matrix(E0, curved, curved)
    return group.pruned(group.with_determinant(_at_three_sigmas(pack(result))))


@formula(Result.VALUES)
def _conjugate(view: Matrix, generator: Matrix) -> Matrix:
    return (view @ generator @ view.adjugate()).map(lambda entry: entry / view.det)


@lru_cache(maxsize=256)
def generator_in_view(view: Packed, generator: Packed) -> Packed:
    """V X V⁻¹, the derivative of the view's operator at t = 0."""
    return group.pruned(_at_three_sigmas(_conjugate(view, generator)))


def _at_three_sigmas(matrix: Packed) -> Packed:
    """For a symbolic σ, take the quadratics in σ that agree with the entries at -1, 0 and 1."""
    sigma = sigma_of(matrix.algebra)
    if not (is_expression(sigma) and sigma.is_Symbol):
        return matrix

    def quadratic(value: Scalar) -> Scalar:
        below, middle, above = (value.subs(sigma, number) for number in (-1, 0, 1))
        slope, bend = (above - below) / 2, (above + below) / 2 - middle
        return matrix.backend.settle(middle + sigma * slope + sigma**2 * bend)

    return matrix.map(quadratic)
