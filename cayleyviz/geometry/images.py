"""Trace the images of curves under Möbius maps."""

from collections.abc import Callable, Sequence

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.backends.protocol import Array, Backend, Scalar
from cayleyviz.geometry.matrices import Matrix
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import trace_family


def trace_images(
    backend: Backend,
    matrix_at: Callable[[Scalar], Matrix],
    parameters: Array,
    source: Callable[[Array, Array], Sequence[Array]],
    grid: Array,
    window: Window,
    tol: float,
) -> list[Curve]:
    """Trace curve k, ``source(k, x)`` for x in the grid's range, under the map of parameter k.

    A symbolic backend derives one formula for the whole family.
    """

    def formula(parameter: Scalar, u: Scalar, v: Scalar) -> list[Scalar]:
        return matrix_at(parameter).map(Element.tracked).image(u, v)

    evaluate = backend.vectorize(formula, 3, {})

    def points(which: Array, x: Array) -> Array:
        return np.column_stack([z.value for z in evaluate(parameters[which], *source(which, x))])

    return trace_family(points, [grid] * len(parameters), window, tol)
