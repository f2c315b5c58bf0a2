"""Norms, and the size of an element. No verdict here depends on its scale or on that of a unit."""

from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError, NoInverseError
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.wide import where


@np.errstate(all="ignore")
def norm(x: Element) -> Element:
    """Return the scalar sqrt(x bar(x))."""
    backend, scale = x.algebra.backend, unit_scale(x)
    x = x.tracked() * scale
    square = x * x.bar()
    if square.strays([0]):
        raise InvalidValueError("the norm needs x * bar(x) to be a scalar, but it has other grades")
    return Element(x.algebra, {0: backend.call("sqrt", backend.settle(square[0])) / scale})


@np.errstate(all="ignore")
def magnitude(x: Element) -> Element:
    """Return the root of the size of the scalar part of x ~x."""
    backend, scale = x.algebra.backend, unit_scale(x)
    x = x.tracked() * scale
    square = backend.settle(to_wedges(x * x.star())[0])
    return Element(x.algebra, {0: root_of_size(backend, square) / scale})


@np.errstate(all="ignore")
def normalized(x: Element) -> Element:
    """Divide by the `magnitude`."""
    scale: Coefficient = unit_scale(x)
    if not isinstance(size := magnitude(x := x * scale)[0], np.ndarray) and size == 0:
        raise NoInverseError("expected an element whose x * ~x has a scalar part, got none")
    return x.map(lambda value: value / where(size == 0, np.nan, size))


def root_of_size(backend: Backend, value: Coefficient) -> Coefficient:
    """Return √|value|, with no absolute value in it if the sign is known."""
    sign = backend.sign(value) if backend.exact else None
    return backend.call("sqrt", sign * value if sign else backend.call("Abs", value))


def is_scalar_only(x: Element) -> bool:
    """Tell whether every other term of a tracked numeric element is within its own error bound."""
    return not any(np.any(abs(v.value) > v.error) for blade, v in x.terms.items() if blade)


@np.errstate(all="ignore")
def unit_scale(x: Element) -> Any:
    """Find the power of two that brings x to about unit size, so that its square stays in range."""
    if x.algebra.scalars.exact:
        return x.algebra.one
    x = x.tidied()
    sizes = (abs(value) * x.algebra.sizes(blade) for blade, value in x.terms.items())
    exponent = np.frexp(reduce(np.maximum, sizes, 0.0))[1]
    # In a null basis a large coefficient may add nothing to the square. So measure that, by its
    # error bound, which nothing cancels, at two magnifications that cover the range of floats.
    for shift in [] if x.algebra.is_orthogonal else [960 - exponent, 480 - exponent]:
        shift = np.minimum(shift, 1000)
        large = (x * np.ldexp(1.0, shift)).tracked()
        square = Rounded.given(to_wedges(large * large)[0]).error / tolerances.INPUT_ERROR
        is_known = (square > 0) & np.isfinite(square)
        exponent = np.where(is_known, np.frexp(square)[1] // 2 - shift, exponent)
    return np.ldexp(1.0, np.minimum(-exponent, 1000))
