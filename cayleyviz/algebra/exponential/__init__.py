"""The exponential, and the principal logarithm and square root, of any numeric element.

A scalar plus a root of a scalar has a closed form. Anything else is scaled and summed as a series.
The number of steps depends on eigenvalues alone, so no choice or size of the units affects it.
"""

from functools import reduce
from typing import Any, cast

import numpy as np

from cayleyviz.algebra import exterior, norms
from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.quick_roots import quick_root
from cayleyviz.algebra.inverse import reciprocal
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.products import product
from cayleyviz.errors import InvalidValueError
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.rounding import Rounded

#: So many doublings, or halvings, raise the rounding error to the size of the result.
_MAX_STEPS = 50
_PRINCIPAL = "a principal {}, and so no eigenvalue of 0 or less"
_WANTED = {"log": _PRINCIPAL.format("logarithm"), "sqrt": _PRINCIPAL.format("square root")}
_WANTED |= {"exp": "an exponential that floats can hold"}


@np.errstate(all="ignore")
def function_of(name: str, x: Element) -> Element:
    """Apply exp, log or sqrt. Where there is no result an array gives NaN; one element raises."""
    if x.algebra.scalars.exact:
        from cayleyviz.algebra.exponential import closed_forms

        return cast(Element, getattr(closed_forms, name)(x))
    result = {"exp": _exp, "log": _log, "sqrt": _sqrt}[name](x)
    is_finite = reduce(np.logical_and, map(np.isfinite, result.terms.values()))
    if not x.shapes and not is_finite:
        raise InvalidValueError(f"expected an element with {_WANTED[name]}, got {brief(x)}")
    result = result if any(map(np.iscomplexobj, x.terms.values())) else result.map(np.real)
    return result if np.all(is_finite) else result.map(lambda v: np.where(is_finite, v, np.nan))


def to_rotor(x: Element) -> Element:
    """Give x (~x x)^(-1/2). The product is its own reverse, so its other grades are residue."""
    x = x * norms.unit_scale(x)
    square = exterior.of_grades(product(x.star(), x), lambda k: k % 4 < 2)
    try:
        return product(x, reciprocal(function_of("sqrt", square.tidied())))
    except InvalidValueError as error:
        raise InvalidValueError(f"to_rotor takes the root of ~x * x, and {error}") from None


def _exp(x: Element) -> Element:
    scalar, rest = _split(x)
    root = _root_of_square(rest)
    if root is not None:
        # Beyond 20, cosh and sinh are exponentials; the excess may cancel against the scalar.
        near = np.minimum(root.real, 20) + 1j * root.imag
        ratio = np.where(root == 0, 1, np.sinh(near) / root)
        size = np.exp(scalar + (root - near))
        return rest.map(lambda value: value * (size * ratio)).plus(size * np.cosh(near))
    squarings = np.maximum(np.ceil(np.log2(_radius(rest))), 0)
    squarings = np.where(squarings < _MAX_STEPS, squarings, np.nan)
    rest, result = rest / 2**squarings, Element(x.algebra, {0: 1.0})
    for k in range(17 + x.algebra.matrix_size(x.terms), 0, -1):
        result = (product(rest, result) / k).plus(1.0)
    result *= np.exp(scalar / 2**squarings)
    while np.any(squarings > 0):
        result, squarings = _where(squarings > 0, product(result, result), result), squarings - 1
    return result


def _log(x: Element) -> Element:
    scalar, rest = _split(x)
    root = _root_of_square(rest)
    if root is None or any(map(np.iscomplexobj, x.terms.values())):
        return _log_by_roots(x)
    # The eigenvalues are scalar ± root, and the root is real or imaginary.
    real, imaginary = root.real, abs(root.imag)
    positive = np.where(scalar - real > 2 * tolerances.INPUT_ERROR * real, scalar, np.nan)
    tanh = real / positive
    size = np.log(positive) + (np.log1p(tanh) + np.log1p(-tanh)) / 2
    size = np.where(imaginary, np.log(np.hypot(scalar, imaginary)), size)
    angle = np.where(imaginary, np.arctan2(imaginary, scalar), np.arctanh(tanh))
    is_tiny = abs(root) < 1e-8 * positive
    return (rest / np.where(is_tiny, positive, abs(root) / angle)).plus(size)


def _log_by_roots(x: Element) -> Element:
    """Take square roots until x = s (1 + w) with a small w, and sum 2 atanh(w / (2 + w))."""
    power: Any = 1.0
    while True:
        scalar, rest = _split(x)
        small = rest / np.where(scalar == 0, 1, scalar)
        radius = _radius(small)
        is_far = (scalar == 0) | (radius > 0.5) | (abs(np.angle(scalar)) + 2 * radius >= np.pi)
        is_far |= np.isfinite(scalar) & np.isnan(radius)
        if not np.any(is_far):
            break
        x, power = _where(is_far, _iterated_sqrt(x), x), np.where(is_far, 2 * power, power)
    ratio = product(small, reciprocal(small.plus(2.0)))
    square, series = product(ratio, ratio), Element(x.algebra, {})
    for k in range(35 + 2 * x.algebra.matrix_size(x.terms), 0, -2):
        series = product(square, series).plus(2 / k)
    return product(ratio, series).plus(np.log(scalar)).map(lambda value: value * power)


def _sqrt(x: Element) -> Element:
    """Try the formula, and iterate where that fails."""
    root, shape = quick_root(x), np.broadcast_shapes(*x.shapes)
    if (failed := np.broadcast_to(np.isnan(sum(root.values[:2])), shape)).all():
        return in_blocks(_iterated_sqrt, x)
    if failed.any():
        rest = in_blocks(_iterated_sqrt, x.map(lambda y: np.broadcast_to(y, shape)[failed]))
        for blade in root.terms | rest.terms:
            root.terms[blade] = root[blade] + np.zeros(shape)
            root.terms[blade][failed] = rest[blade]
    return root


def _iterated_sqrt(x: Element) -> Element:
    """Iterate as Denman and Beavers do, which converges just where a principal root exists."""
    scale = norms.unit_scale(x)
    root: Element = x * scale
    inverted = Element(x.algebra, {0: 1.0})
    steps_left: Any = 3 + x.algebra.matrix_size(x.terms).bit_length()
    for _ in range(_MAX_STEPS):
        root, inverted = (root + reciprocal(inverted)) / 2, (inverted + reciprocal(root)) / 2
        # Once the eigenvalues are near, each step squares the error, in nilpotent parts too.
        one = product(root, inverted)
        steps_left -= (_radius(one.plus(-1.0)) <= 0.01) | np.isnan(one[0])
        if np.all(steps_left <= 0):
            break
    # Near the negative axis the first steps cancel. One of Newton's restores root² = x.
    root = (root + product(x * scale, reciprocal(root))) / 2
    divisor = np.where(steps_left <= 0, np.sqrt(scale), np.nan)
    return root / divisor


def _radius(x: Element) -> Any:
    """Bound the eigenvalues. By Atkinson's theorem, some power sum is half the largest term."""
    size = x.algebra.matrix_size(x.terms)
    power, radius = Element(x.algebra, {0: 1.0}), 0.0
    for k in range(1, size + 1):
        power = product(power, x)
        radius = np.maximum(radius, (2 * size * abs(exterior.to_wedges(power)[0])) ** (1 / k))
    return radius


def _root_of_square(x: Element) -> Any | None:
    """Return the complex root of x², if that is a scalar."""
    scale = norms.unit_scale(x)
    x = (x * scale).tracked()
    square = x * x
    if not norms.is_scalar_only(square):
        return None
    return np.sqrt(Rounded.given(square[0]).settled() + 0j) / scale


def _split(x: Element) -> tuple[Any, Element]:
    scalar = exterior.to_wedges(x)[0]
    rest = Element(x.algebra, {blade: value for blade, value in x.terms.items() if blade})
    return np.asarray(scalar)[()], rest.plus(-exterior.to_wedges(rest)[0])


def _where(condition: Any, x: Element, y: Element) -> Element:
    terms = {blade: np.where(condition, x[blade], y[blade]) for blade in x.terms | y.terms}
    return Element(x.algebra, terms).tidied()
