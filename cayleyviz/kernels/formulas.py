"""Formulas: plain arithmetic that is recorded once, and then run on either backend.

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
from dataclasses import dataclass
from functools import wraps
from itertools import islice
from typing import Any, Generic, ParamSpec, TypeVar, cast

from cayleyviz.kernels.records import Record
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.floats import FLOATS
from cayleyviz.scalars.protocol import Array, Bindings

P = ParamSpec("P")
R = TypeVar("R")

_MAX_FORMS = 256


def _taken_apart(x: Any) -> tuple[Callable[[Any], Any], tuple[Any, ...]]:
    if isinstance(x, Record):
        return x.form, x.values
    return (tuple, tuple(x)) if isinstance(x, tuple | list) else (operator.itemgetter(0), (x,))


class Formula(Generic[P, R]):
    """A function whose first argument is a record, which tells the backend."""

    def __init__(self, function: Callable[P, R], slack: float, at_point: bool) -> None:
        #: The arithmetic itself, for use inside other formulas.
        self.function = function
        self._slack, self._at_point = slack, at_point
        self._prepared: dict[tuple[Any, ...], tuple[Any, Callable[[Any], R]]] = {}

    def __call__(self, *arguments: P.args, **_: P.kwargs) -> R:
        (run, build), values = self._lookup(arguments)
        return build(run(values))

    def over(self, points: Array, *arguments: Any, arrays: Bindings | None = None) -> Array:
        """Run with each row of an array as the last argument, and give rows of results."""
        width = points.shape[-1]
        (run, _), values = self._lookup((*arguments, (0.0,) * width))
        return cast(Array, run.over(points, values[:-width], arrays or {}))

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
            elif isinstance(x, Record):
                forms, values = (*forms, x.form), values + x.values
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

        arity, width = sum(len(own) for _, own in parts), len(parts[-1][1]) * self._at_point
        return arguments[0].algebra.backend.prepare(flat, arity, self._slack, width), builders[0]


@dataclass(frozen=True)
class Kind:
    """A decorator of formulas, which says how far their inputs are taken to be off."""

    slack: float
    at_point: bool = False

    def __call__(self, function: Callable[P, R]) -> Formula[P, R]:
        return Formula(function, self.slack, self.at_point)


#: Gives values to store. One that cannot be told from zero becomes zero, here and below.
formula = Kind(tolerances.INPUT_ERROR)
#: Tells how figures lie to each other.
figure_formula = Kind(tolerances.FIGURE_ERROR)
#: Gives values that vanish if two things are the same.
equality_formula = Kind(tolerances.EQUALITY_ERROR)
#: Takes a point as its last argument. Its values stay as computed, and are all NaN at a pole.
point_formula = Kind(tolerances.INPUT_ERROR, at_point=True)
#: A formula's results are settled, so on either backend this plain test tells which are zero.
is_zero = FLOATS.is_zero


def stands_in_for(textbook: Callable[..., R]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Decorate a second form of a function, which only the numeric backend is to use."""

    def decorate(second_form: Callable[P, R]) -> Callable[P, R]:
        @wraps(second_form)
        def either(first: Record, *others: Any) -> Any:
            form: Callable[..., R] = textbook if first.algebra.scalars.exact else second_form
            return form(first, *others)

        return cast(Callable[P, R], either)

    return decorate
