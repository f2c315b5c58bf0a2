"""Read a parametric curve however it is written: for arrays or for one number, real or complex."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError, wrong_type
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array


class Parametric:
    """A user's function, as one from n parameters to (n, 2) points.

    The first call finds out whether the function takes arrays.
    """

    def __init__(self, f: Callable[[Any], Any]) -> None:
        if not callable(f):
            raise wrong_type("a function of t", f)
        self._f = f
        self._evaluate: Callable[[Array], Array] = self._first_call

    def __call__(self, t: Array) -> Array:
        return as_points(self._evaluate(t))

    def _first_call(self, t: Array) -> Array:
        try:
            values = self._all_at_once(t)
            self._evaluate = self._all_at_once
        except Exception:  # `math.cos` and `if` refuse arrays. A real fault will come again.
            values = self._one_by_one(t, must_be_defined_somewhere=True)
            self._evaluate = self._one_by_one
        expected = (len(t),) if np.iscomplexobj(values) else (len(t), 2)
        if values.shape != expected:
            got = f"{values.dtype} of shape {values.shape} for {len(t)} values of t"
            raise InvalidValueError(f"expected a real pair (u, v) or a complex number, got {got}")
        return values

    def _all_at_once(self, t: Array) -> Array:
        result = self._f(t.copy())
        if len(result) != 2:  # a lone number, such as a sum over all of t, raises here
            return numeric_array(result)
        columns = [numeric_array(coordinate) for coordinate in result]
        for axis, column in enumerate(columns):
            if column.ndim == 0:
                self._require_constant(axis, column, t)
        return np.column_stack([np.broadcast_to(column, t.shape) for column in columns])

    def _require_constant(self, axis: int, value: Array, t: Array) -> None:
        """The 1 in (t, 1) is a constant, but a norm or a sum over all of t only looks like one."""
        for end in (t[[0]], t[[-1]]):
            if self._f(end)[axis] != value:
                raise InvalidValueError("expected a function that takes arrays")

    def _one_by_one(self, t: Array, must_be_defined_somewhere: bool = False) -> Array:
        results = {}
        for k, parameter in enumerate(t):
            try:
                results[k] = self._f(parameter)
            except (ArithmeticError, ValueError):  # how `math` says "undefined here"
                all_failed = not results and k == len(t) - 1
                if all_failed and must_be_defined_somewhere:
                    raise
        defined = numeric_array(list(results.values()))
        values = np.full((len(t), *defined.shape[1:]), np.nan, np.result_type(defined, float))
        values[list(results)] = defined
        return values


def as_points(values: Array) -> Array:
    """Split a row of numbers u + vj into (n, 2) points. Real points stay as they are."""
    if values.ndim == 1:
        return np.column_stack([values.real, values.imag])
    if np.iscomplexobj(values):
        raise InvalidValueError("expected real points (u, v), got pairs of complex numbers")
    return values
