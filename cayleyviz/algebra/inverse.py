"""The norm and the true inverse of a tracked element."""

from functools import reduce

import numpy as np

from cayleyviz.algebra.adjugate import exact_inverse
from cayleyviz.algebra.element import Element
from cayleyviz.backends.protocol import Array, Blade, Scalar
from cayleyviz.backends.rounding import INPUT_ERROR, Rounded
from cayleyviz.errors import InvalidValueError


def norm(x: Element) -> Scalar:
    """Return sqrt(x bar(x))."""
    backend = x.algebra.backend
    scale = x.algebra.one if backend.exact else _unit_scale(x)
    x = x * scale
    square = x * x.bar()
    if square.strays([0]):
        raise InvalidValueError("the norm needs x * bar(x) to be a scalar, but it has other grades")
    return backend.tidy(backend.call("sqrt", backend.settle(square[0])) / scale)


def inverse(x: Element) -> Element:
    """Invert. Where that is impossible an exact backend raises, and a numeric one gives NaN."""
    if not x.terms:
        x = Element(x.algebra, {0: x[0]}).tracked()
    return exact_inverse(x) if x.algebra.scalars.exact else _numeric_inverse(x)


def _unit_scale(x: Element) -> Scalar:
    """Find the power of two that brings x to about unit size, so that its square stays in range."""
    sizes = (abs(value.value) * x.algebra.sizes[blade] for blade, value in x.terms.items())
    exponent = np.frexp(reduce(np.maximum, sizes, 0.0))[1]
    return np.ldexp(1.0, np.minimum(-exponent, 1000))


def _numeric_inverse(x: Element) -> Element:
    scale = _unit_scale(x)
    x = x.map(lambda value: value * scale)
    conjugate = x.bar()
    product = x * conjugate
    square = Rounded.given(product[0])
    others = (value for blade, value in product.terms.items() if blade)
    if any(np.any(abs(value.value) > value.error + square.error) for value in others):
        return _solve(x).map(lambda value: value * scale)
    return conjugate.map(lambda value: value / square * scale)


def _solve(x: Element) -> Element:
    """Solve x y = 1 as a linear system, over the blades that powers of x can reach."""
    values = x.map(lambda value: value.value)
    blades: list[Blade] = [0]
    position, columns = {0: 0}, []
    for blade in blades:
        columns.append((values * Element(x.algebra, {blade: 1.0})).terms)
        for reached in columns[-1].keys() - position.keys():
            position[reached] = len(blades)
            blades.append(reached)

    shape = np.broadcast_shapes(*map(np.shape, values.terms.values()))
    is_complex = any(map(np.iscomplexobj, values.terms.values()))
    matrix = np.zeros((*shape, len(blades), len(blades)), complex if is_complex else float)
    for j, column in enumerate(columns):
        for blade, value in column.items():
            matrix[..., position[blade], j] = value
    solution, error = _first_column_of_inverse(matrix)
    parts = (Rounded(solution[..., i][()], error[..., i][()]) for i in range(len(blades)))
    return Element.of(x.algebra, blades, parts)


def _first_column_of_inverse(matrix: Array) -> tuple[Array, Array]:
    """Give the column with Skeel's error bound, or NaN where the bound is as large."""
    # One singular matrix would fail the whole batch, so the identity stands in for it.
    usable = np.isfinite(np.linalg.slogdet(matrix).logabsdet)
    matrix = np.where(usable[..., None, None], matrix, np.eye(matrix.shape[-1]))
    inverted = np.linalg.inv(matrix)
    column = inverted[..., :1]
    error = INPUT_ERROR * (abs(inverted) @ (abs(matrix) @ abs(column)))
    usable &= 4 * error.max(axis=(-2, -1)) < abs(column).max(axis=(-2, -1))
    return np.where(usable[..., None], column[..., 0], np.nan), error[..., 0]
