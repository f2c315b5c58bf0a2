"""Formulas: plain arithmetic that is recorded once, and then run on either backend.

>>> import cayleyviz as cv
>>> from cayleyviz.algebra.multivector import element
>>> @formula
... def square(x):
...     return x * x
>>> e0, e1 = cv.Plane("hyperbolic").units
>>> square(element(2 * e0 + 3 * e1)).terms
{0: 5.0, 3: 0.0}

A formula takes and gives coefficients, tuples of them, and records. It may branch on the form of a
record, such as the blades of an element, but not on a value.
"""

import operator
from collections.abc import Callable
from functools import wraps
from itertools import islice
from typing import Any, Generic, ParamSpec, Protocol, TypeVar, cast

import numpy as np

from cayleyviz.scalars.protocol import Array, Bindings
from cayleyviz.scalars.rounding import Result

P = ParamSpec("P")
R = TypeVar("R")
Whole = TypeVar("Whole", bound="Record")

_MAX_FORMS = 256


class Record(Protocol):
    """An algebra, an element, a matrix or a cycle, seen as a row of coefficients."""

    @property
    def algebra(self) -> Any: ...
    @property
    def values(self) -> tuple[Any, ...]: ...
    @property
    def form(self) -> Callable[[Any], Any]:
        """Builds a like record from other values. Like records share one such function."""


def with_each(record: Whole, function: Callable[[Any], Any]) -> Whole:
    """Apply a function to every value of a record."""
    result: Whole = record.form(tuple(map(function, record.values)))
    return result


def _taken_apart(x: Any) -> tuple[Callable[[Any], Any], tuple[Any, ...]]:
    if hasattr(x, "form"):
        return x.form, x.values
    return (tuple, tuple(x)) if isinstance(x, tuple | list) else (_only, (x,))


_only = operator.itemgetter(0)


class Formula(Generic[P, R]):
    """A function whose first argument is a record, which tells the backend."""

    def __init__(self, function: Callable[P, R], result: Result) -> None:
        #: The arithmetic itself, for use inside other formulas.
        self.function = function
        self.result = result
        self.__doc__ = function.__doc__
        self._prepared: dict[tuple[Any, ...], tuple[Any, Callable[[Any], R]]] = {}

    def __call__(self, *arguments: P.args, **_: P.kwargs) -> R:
        (run, build), values = self._lookup(arguments)
        return build(run(values))

    def over(self, points: Array, *arguments: Any, arrays: Bindings | None = None) -> Array:
        """Run with each row of an array as the last argument, and give rows of results."""
        width = points.shape[-1]
        (run, _), values = self._lookup((*arguments, (0.0,) * width))
        rows: Array = run.over(points, values[:-width], arrays or {})
        return rows

    def vanishes(self, *arguments: P.args, **_: P.kwargs) -> bool:
        """Tell whether every result is zero."""
        (run, _build), values = self._lookup(arguments)
        return all(map(is_zero, run(values)))

    def _lookup(self, arguments: Any) -> tuple[tuple[Any, Callable[[Any], R]], tuple[Any, ...]]:
        forms: tuple[Any, ...] = ()
        values: tuple[Any, ...] = ()
        for x in arguments:
            if type(x) is tuple:
                forms, values = (*forms, len(x)), values + x
            elif form := getattr(x, "form", None):
                forms, values = (*forms, form), values + x.values
            else:
                forms, values = (*forms, None), (*values, x)
        if (prepared := self._prepared.get(forms)) is None:
            if len(self._prepared) > _MAX_FORMS:
                self._prepared.clear()
            prepared = self._prepared[forms] = self._prepare(arguments)
        return prepared, values

    def _prepare(self, arguments: Any) -> tuple[Any, Callable[[Any], R]]:
        parts, builders = list(map(_taken_apart, arguments)), []
        function: Callable[..., R] = self.function

        def flat(*values: Any) -> tuple[Any, ...]:
            supply = iter(values)
            result = function(*(form(tuple(islice(supply, len(own)))) for form, own in parts))
            build, results = _taken_apart(result)
            builders.append(build)
            return results

        sizes = [len(own) for _, own in parts]
        run = arguments[0].algebra.backend.prepare(flat, sum(sizes), sizes[-1], self.result)
        return run, builders[0]


def formula(function: Callable[P, R]) -> Formula[P, R]:
    """Decorate a function that gives values to store."""
    return Formula(function, Result.VALUES)


def point_formula(function: Callable[P, R]) -> Formula[P, R]:
    """Decorate a function whose last argument is a point, at which it may have a pole."""
    return Formula(function, Result.POINT)


def figure_formula(function: Callable[P, R]) -> Formula[P, R]:
    """Decorate a function that tells how figures lie to each other."""
    return Formula(function, Result.FIGURE)


def equality_formula(function: Callable[P, R]) -> Formula[P, R]:
    """Decorate a function whose values vanish if two things are the same."""
    return Formula(function, Result.EQUALITY)


def is_zero(value: object) -> bool:
    """Tell whether a formula's result is zero throughout. It needs no further thought."""
    return not value.any() if isinstance(value, np.ndarray) else value == 0


def stands_in_for(textbook: Callable[P, R]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Decorate a second form of a function, which only the numeric backend is to use."""

    def decorate(second_form: Callable[P, R]) -> Callable[P, R]:
        @wraps(second_form)
        def either(first: Record, *others: Any) -> Any:
            form: Callable[..., R] = textbook if first.algebra.scalars.exact else second_form
            return form(first, *others)

        return cast(Callable[P, R], either)

    return decorate
