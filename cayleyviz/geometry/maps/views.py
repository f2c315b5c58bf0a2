"""The Cayley transforms, which give a plane its views."""

from functools import lru_cache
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


def unit_diagonal(algebra: Algebra, unit: Blade, upper: Coefficient, lower: Coefficient) -> Matrix:
    """The matrix [[1, upper e], [lower e, 1]], where e is a unit."""
    one = Element.unit(algebra)
    return Matrix(one, Element(algebra, {unit: upper}), Element(algebra, {unit: lower}), one)


@lru_cache(maxsize=256)
def cayley(algebra: Algebra, view: str, scale: Coefficient) -> Matrix:
    """The map to a view. σ² and 1 - σ² select the geometry, so σ may be a symbol."""
    if view == "direct":
        return identity(algebra)
    sigma = sigma_of(algebra)
    curved = sigma**2  # 0 in the parabolic plane, and 1 in the others
    flat = (1 - sigma**2) * scale  # the scale in the parabolic plane, and 0 in the others
    if view == "cayley":
        result = unit_diagonal(algebra, E1, -curved - flat, sigma - flat)
    else:
        turn = unit_diagonal(algebra, E0, curved, curved)
        result = unit_diagonal(algebra, E1, -curved - flat, sigma + flat) @ turn
    return pruned(with_determinant(_at_three_sigmas(result)))


@formula
def _conjugate(view: Matrix, generator: Matrix) -> Matrix:
    product = view @ generator @ view.adjugate()
    return product.map(lambda entry: entry / view.det).carrying(None)


@lru_cache(maxsize=256)
def generator_in_view(view: Matrix, generator: Matrix) -> Matrix:
    """V X V⁻¹, the derivative of the view's operator at t = 0."""
    return pruned(_at_three_sigmas(_conjugate(view, generator)))


def _at_three_sigmas(matrix: Matrix) -> Matrix:
    """For a symbolic σ, take the quadratics in σ that agree with the entries at -1, 0 and 1."""
    sigma = sigma_of(matrix.algebra)
    if sigma in (-1, 0, 1):
        return matrix
    backend = matrix.algebra.backend
    symbol = backend.export(sigma)

    def quadratic(value: Coefficient) -> Any:
        expression = backend.export(value)
        below, middle, above = (backend.coerce(expression.subs(symbol, k)) for k in (-1, 0, 1))
        slope = (above - below) / 2
        bend = (above + below) / 2 - middle
        return backend.settle(middle + sigma * slope + sigma**2 * bend)

    return with_each(matrix, quadratic)
