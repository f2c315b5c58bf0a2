"""Trace many curves at once, each under its own map."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.geometry.maps import second_forms
from cayleyviz.geometry.moebius import Moebius, matrix_and_arrays
from cayleyviz.kernels.records import with_each
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import trace_family
from cayleyviz.scalars.protocol import Array

#: Takes the numbers of some curves and their parameters, and gives u and v there.
Sources: TypeAlias = Callable[[Array, Array], tuple[Array, Array]]


def trace_moved(
    maps: Moebius, sources: Sources, grid: Array, window: Window, tol: float
) -> list[Curve]:
    """Trace curve k of the sources under map k of an array, over the range of the grid."""
    matrix, arrays = matrix_and_arrays(maps)

    def points(which: Array, t: Array) -> Array:
        def chosen(value: Any) -> Any:
            return value[which] if isinstance(value, np.ndarray) else value

        rows = np.column_stack(sources(which, t))
        bindings = {symbol: array[which] for symbol, array in arrays.items()}
        return second_forms.image.over(rows, with_each(matrix, chosen), arrays=bindings)

    return trace_family(points, [grid] * maps.shape[0], window, tol)
