"""A formula on exact values. For an array of points it derives expressions, and evaluates them."""

from collections.abc import Sequence
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from cayleyviz.kernels.evaluation import Evaluator
from cayleyviz.kernels.recording import Steps, Tape
from cayleyviz.kernels.rows import as_images
from cayleyviz.scalars import Array, Bindings, Expr, common_shape, exact, narrow
from cayleyviz.scalars.quotients import Exact, read, write


class Derivation:
    """The symbolic backend's form of a formula. See `Runnable`."""

    def __init__(self, formula: Steps, arity: int, _slack: float, width: int) -> None:
        tape, root = Tape(arity, fmpq()), partial(exact.EXACT.call, "sqrt")
        self._run = tape.function(formula(*tape.inputs), divide=exact.EXACT.divide, root=root)
        self._finish = exact.EXACT.tidy if width else exact.EXACT.settle
        self._evaluator = lru_cache(64)(lambda *values: Evaluator(list(map(write, self(values)))))

    def __call__(self, values: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(map(self._finish, self._run(*values)))

    def over(self, points: Array, values: Sequence[Any], arrays: Bindings) -> Array:
        return at_rows(self._evaluator(*values, *general_point(points)), points, arrays)


@cache
def _coordinate(position: int) -> Expr:
    return sympy.Dummy(f"x{position}", real=True)


def general_point(points: Array) -> list[Exact]:
    """Give the symbols that stand for the columns of an array in `at_rows`."""
    return [read(_coordinate(k)) for k in range(points.shape[-1])]


def at_rows(formulas: Evaluator, points: Array, arrays: Bindings) -> Array:
    """Evaluate formulas in the `general_point`, at each row of an array."""
    shape = common_shape(points.shape[:-1], *(array.shape for array in arrays.values()))
    columns = {_coordinate(k): points[..., k] for k in range(points.shape[-1])}
    values = formulas({**arrays, **columns})
    return as_images([np.broadcast_to(narrow(y), shape) for y in values], points)
