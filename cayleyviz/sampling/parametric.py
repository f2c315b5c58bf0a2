"""Read a parametric curve however it is written: for arrays or for one number, real or complex."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError, wrong_type
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array


class Parametric:
    """A user's function, as one from n parameters to (n, 2) points. The first call decides how."""

    def __init__(self, f: Callable[[Any], Any]) -> None:
        if not callable(f):
            raise wrong_type("a function of t", f)
        self._f = f
        self._evaluate: Callable[[Array], Array] | None = None

    def __call__(self, t: Array) -> Array:
        if self._evaluate is not None:
            return as_points(self._evaluate(t))
        try:
            values, way = self._all_at_once(t), self._all_at_once
        except Exception:  # `math.cos` and `if` refuse arrays. A real fault will come again.
            values, way = self._one_by_one(t), self._one_by_one
        if values.shape != ((len(t),) if values.dtype.kind == "c" else (len(t), 2)):
            got = f"{values.dtype} of shape {values.shape} for {len(t)} values of t"
            raise InvalidValueError(f"expected a real pair (u, v) or a complex number, got {got}")
        self._evaluate = way
        return as_points(values)

    def _all_at_once(self, t: Array) -> Array:
        result = self._f(t.copy())
        if len(result) == 2:  # a lone number, such as a sum over all of t, fails here
            columns = [numeric_array(x) for x in result]
            result = np.column_stack([np.broadcast_to(x, t.shape) for x in columns])
            # The 1 in (t, 1) is a constant, but a norm or a sum over all of t only looks like one.
            for k in (k for k in (0, 1) if not columns[k].ndim):
                if any(self._f(t[[end]])[k] != columns[k] for end in (0, -1)):
                    raise InvalidValueError("expected a function that takes arrays")
        return numeric_array(result)

    def _one_by_one(self, t: Array) -> Array:
        results = {}
        for k, x in enumerate(t):
            try:
                results[k] = self._f(x)
            except (ArithmeticError, ValueError):  # how `math` says "undefined here"
                if self._evaluate is None and not results and k == len(t) - 1:
                    raise
        defined = numeric_array(list(results.values()))
        values = np.full((len(t), *defined.shape[1:]), np.nan, np.result_type(defined, float))
        values[list(results)] = defined
        return values


def as_points(values: Array) -> Array:
    """Split a row of numbers u + vj into (n, 2) points. Anything else stays as it is."""
    if values.ndim == 1:
        return np.column_stack([values.real, values.imag])
    if values.dtype.kind == "c":
        raise InvalidValueError("expected real points (u, v), got pairs of complex numbers")
    return values
