"""The Cayley transforms, which give a plane its views."""

from functools import lru_cache, partial
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.blades import Blade
from cayleyviz.geometry.maps.group import identity, pruned, with_determinant
from cayleyviz.geometry.numbers import E0, E1, sigma_of
from cayleyviz.kernels.formulas import formula
from cayleyviz.kernels.records import with_each
from cayleyviz.scalars.protocol import Coefficient


def unit_diagonal(algebra: Algebra, e: Blade, upper: Coefficient, lower: Coefficient) -> Matrix:
    """The matrix [[1, upper e], [lower e, 1]] for a unit e."""
    one = Element.unit(algebra)
    return Matrix(one, Element(algebra, {e: upper}), Element(algebra, {e: lower}), one)


@lru_cache(maxsize=256)
def cayley(algebra: Algebra, view: str, scale: Coefficient) -> Matrix:
    """The map to a view. σ² and 1 - σ² select the geometry, so σ may be a symbol."""
    if view == "direct":
        return identity(algebra)
    sigma, matrix = sigma_of(algebra), partial(unit_diagonal, algebra)
    curved, flat = sigma**2, (1 - sigma**2) * scale
    if view == "cayley":
        result = matrix(E1, -curved - flat, sigma - flat)
    else:
        result = matrix(E1, -curved - flat, sigma + flat) @ matrix(E0, curved, curved)
    return pruned(with_determinant(_at_three_sigmas(result)))


@formula
def _conjugate(view: Matrix, generator: Matrix) -> Matrix:
    return (view @ generator @ view.adjugate()).map(lambda entry: entry / view.det).carrying(None)


@lru_cache(maxsize=256)
def generator_in_view(view: Matrix, generator: Matrix) -> Matrix:
    """V X V⁻¹, the derivative of the view's operator at t = 0."""
    return pruned(_at_three_sigmas(_conjugate(view, generator)))


def _at_three_sigmas(matrix: Matrix) -> Matrix:
    """For a symbolic σ, take the quadratics in σ that agree with the entries at -1, 0 and 1."""
    sigma, backend = sigma_of(matrix.algebra), matrix.algebra.backend
    if sigma in (-1, 0, 1):
        return matrix

    def quadratic(value: Coefficient) -> Any:
        expression, symbol = backend.export(value), backend.export(sigma)
        below, middle, above = (backend.coerce(expression.subs(symbol, k)) for k in (-1, 0, 1))
        slope, bend = (above - below) / 2, (above + below) / 2 - middle
        return backend.settle(middle + sigma * slope + sigma**2 * bend)

    return with_each(matrix, quadratic)
