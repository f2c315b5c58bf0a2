"""Norms and true inverses. No verdict here depends on the scale of an element or of a unit."""

from fractions import Fraction
from functools import reduce

import numpy as np

from cayleyviz.algebra.adjugate import exact_inverse
from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.element import Element
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.products import flatten, product, split, terms_of
from cayleyviz.algebra.quick_inverse import Method, flat_inverse, methods
from cayleyviz.backends.protocol import Array, Scalar
from cayleyviz.errors import InvalidValueError, NoInverseError
from cayleyviz.scalars.rounding import INPUT_ERROR, Rounded


@np.errstate(all="ignore")
def norm(x: Element) -> Scalar:
    """Return sqrt(x bar(x))."""
    return in_blocks(lambda x: Element(x.algebra, {0: _norm(x)}), x)[0]


def _norm(x: Element) -> Scalar:
    backend, scale = x.algebra.backend, unit_scale(x)
    x = x.tracked() * scale
    square = x * x.bar()
    if square.strays([0]):
        raise InvalidValueError("the norm needs x * bar(x) to be a scalar, but it has other grades")
    return backend.tidy(backend.call("sqrt", backend.settle(square[0])) / scale)


@np.errstate(all="ignore")
def normalized(x: Element) -> Element:
    """Divide by the root of the size of the scalar part of x ~x."""
    backend = x.algebra.backend
    x = x.tracked() * unit_scale(x)
    square = backend.settle(to_wedges(x * x.star())[0])
    if not np.ndim(square) and backend.is_zero(square):
        raise NoInverseError("expected an element whose x * ~x has a scalar part, got none")
    sign = backend.sign(square) if backend.exact else None
    root = backend.call("sqrt", sign * square if sign else abs(square))
    return quotient(x.tidied(), Element(x.algebra, {0: root}))


def quotient(x: Element, y: Element) -> Element:
    """Return x y⁻¹. Where y has no inverse an array gives NaN, and a single element raises."""
    y = y if y.shapes else y.pruned()
    if not y.terms:
        raise NoInverseError("expected an invertible divisor, got zero")
    with np.errstate(all="ignore"):
        if y.terms.keys() == {0}:
            divisor = y[0]
            if isinstance(divisor, np.ndarray):
                divisor = np.where(divisor == 0, np.nan, divisor)
            return x / (Fraction(divisor) if type(divisor) is int else divisor)
        if y.shapes:
            is_one = not x.shapes and x.terms == {0: 1}
            return in_blocks(
                lambda x, y: reciprocal(y) if is_one else product(x, reciprocal(y)), x, y
            )
        inverted = reciprocal(y)
    if any(isinstance(v, float | complex) and v != v for v in inverted.terms.values()):
        raise NoInverseError(
            f"expected an element that is invertible beyond rounding, got {brief(y)}"
        )
    return product(x, inverted)


def reciprocal(x: Element) -> Element:
    """Like `inverse` for an element that is not tracked, by the quickest way that is accurate."""
    if x.shapes:
        shape = np.broadcast_shapes(*x.shapes)
        rows = x.map(lambda value: np.broadcast_to(value, shape).ravel())
        result = _reciprocal_of_rows(rows, list(methods(split(x)[0])))
        return result.map(lambda value: value.reshape(shape))
    flat = flatten(x)
    quick = flat and flat_inverse(*flat)
    return Element(x.algebra, terms_of(quick)) if quick else inverse(x.tracked()).tidied()


def _reciprocal_of_rows(x: Element, ways: list[Method]) -> Element:
    """Try the first way, and hand the rows where it does not hold to the others."""
    if not ways:
        return inverse(x.tracked()).tidied()
    layout, width, method = ways[0]

    def attempt(x: Element) -> Element:
        numbers, holds = method(split(x)[1])
        if np.all(holds):
            return layout.element(numbers)
        if not np.any(holds):
            return _reciprocal_of_rows(x, ways[1:])
        result, failed = layout.element(numbers), np.flatnonzero(~holds)
        rest = _reciprocal_of_rows(x.map(lambda value: value[failed]), ways[1:])
        zero_or_nan = 0 * next(iter(rest.terms.values()))
        for blade in result.terms | rest.terms:
            column = result.terms[blade] = result[blade] + np.zeros(len(holds), zero_or_nan.dtype)
            column[failed] = rest.terms.get(blade, zero_or_nan)
        return result

    return in_blocks(attempt, x, width=width)


def inverse(x: Element) -> Element:
    """Invert a tracked element. Failing that, an exact backend raises; a numeric one gives NaN."""
    if not x.terms:
        x = Element(x.algebra, {0: x[0]}).tracked()
    if x.algebra.scalars.exact:
        return exact_inverse(x)
    scale = unit_scale(x)
    x = x * scale
    conjugate = x.bar()
    square = x * conjugate
    result = conjugate / Rounded.given(square[0]) if is_scalar_only(square) else _solve(x.tidied())
    return result.map(lambda value: value * scale)


def is_scalar_only(x: Element) -> bool:
    """Tell whether every other term of a tracked numeric element is within its own error bound."""
    return not any(np.any(abs(v.value) > v.error) for blade, v in x.terms.items() if blade)


@np.errstate(all="ignore")
def unit_scale(x: Element) -> Scalar:
    """Find the power of two that brings x to about unit size, so that its square stays in range."""
    if x.algebra.scalars.exact:
        return x.algebra.one
    x = x.tidied()
    sizes = (abs(value) * x.algebra.sizes[blade] for blade, value in x.terms.items())
    exponent = np.frexp(reduce(np.maximum, sizes, 0.0))[1]
    # In a null basis a large coefficient may add nothing to the square. So measure that, by its
    # error bound, which nothing cancels, at two magnifications that cover the range of floats.
    for shift in [] if x.algebra.is_orthogonal else [960 - exponent, 480 - exponent]:
        shift = np.minimum(shift, 1000)
        large = (x * np.ldexp(1.0, shift)).tracked()
        square = Rounded.given(to_wedges(large * large)[0]).error / INPUT_ERROR
        is_known = (square > 0) & np.isfinite(square)
        exponent = np.where(is_known, np.frexp(square)[1] // 2 - shift, exponent)
    return np.ldexp(1.0, np.minimum(-exponent, 1000))


def _solve(x: Element) -> Element:
    """Solve x y = 1 as a linear system, over the blades that powers of x can reach."""
    ones, blades = x.map(lambda _: 1.0), [0]
    position = {0: 0}
    for blade in blades:
        for reached in (ones * Element(x.algebra, {blade: 1.0})).terms.keys() - position.keys():
            position[reached] = len(blades)
            blades.append(reached)

    def solve(x: Element) -> Element:
        dtype = complex if any(map(np.iscomplexobj, x.terms.values())) else float
        matrix = np.zeros((*np.broadcast_shapes(*x.shapes), len(blades), len(blades)), dtype)
        # In an oblique metric an entry is a sum, which may cancel and so be less exact than x.
        bounds, x = np.zeros(matrix.shape), x.tracked()
        for j, blade in enumerate(blades):
            for reached, entry in (x * Element(x.algebra, {blade: 1.0})).terms.items():
                at = (..., position[reached], j)
                matrix[at], bounds[at] = entry.value, entry.error
        columns = np.concatenate(_first_column_of_inverse(matrix, bounds), axis=-1)
        return Element(x.algebra, dict(enumerate(np.moveaxis(columns, -1, 0))))

    # The values come first and their bounds after them, numbered like blades.
    found = in_blocks(solve, x, width=len(blades) ** 2)
    parts = (Rounded(found[i], found[len(blades) + i].real) for i in range(len(blades)))
    return Element.of(x.algebra, blades, parts)


def _first_column_of_inverse(matrix: Array, bounds: Array) -> tuple[Array, Array]:
    """Give the column with Skeel's error bound, or NaN where the bound is as large."""
    # Measure each unknown in the size that powers of the matrix give it. That follows any
    # rescaling of the units, null ones too, so the pivots and the verdict do not.
    identity, entries = np.eye(matrix.shape[-1]), abs(matrix)
    sizes = identity[:, :1]
    for _ in range(len(identity).bit_length()):
        sizes = sizes + entries @ sizes
    sizes = np.ldexp(1.0, np.frexp(sizes + 1e-300)[1])
    matrix, bounds = (x * sizes.swapaxes(-1, -2) / sizes for x in (matrix, bounds))
    # One singular matrix would fail the whole batch, so the identity stands in for it.
    usable = np.isfinite(np.linalg.slogdet(matrix).logabsdet)
    matrix = np.where(usable[..., None, None], matrix, identity)
    inverted = np.linalg.inv(matrix)
    column = inverted[..., :1]
    error = abs(inverted) @ (bounds @ abs(column))
    usable &= 4 * error.max(axis=(-2, -1)) < abs(column).max(axis=(-2, -1))
    sizes = sizes[..., 0] / sizes[..., 0, :]
    return np.where(usable[..., None], column[..., 0] * sizes, np.nan), error[..., 0] * sizes
