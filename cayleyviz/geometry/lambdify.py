"""Turn a symbolic multivector, map or cycle into a function of numbers."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.multivector import Multivector, element, wrap
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import Bindings, Metric, Scalar
from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe
from cayleyviz.geometry import cycle, moebius
from cayleyviz.geometry.conversions import moved_to
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.maps import entries, group
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.numbers import algebra_of_plane
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.floats import is_expression, numeric_array, to_float
from cayleyviz.scalars.wide import compact, held, narrow, where

Thing = TypeVar("Thing", Multivector, Moebius, Cycle)
#: The expressions in a thing, and the function that builds its numeric twin from their values.
_Parts: TypeAlias = tuple[list[Scalar], Callable[[Sequence[Scalar], tuple[int, ...]], Any]]


def lambdify(symbols: Scalar | Sequence[Scalar], x: Thing) -> Callable[..., Thing]:
    """Make a function from numbers or arrays to the numeric multivector, map or cycle.

    >>> import sympy, cayleyviz as cv
    >>> t = sympy.Symbol("t", real=True)
    >>> shift = cv.lambdify(t, cv.Plane("elliptic", "symbolic").subgroup("N", t**2))
    >>> shift(3)([0, 1])
    [9.0, 1.0]

    The function takes a value for each of the `symbols`, in order. Arrays broadcast, and give array
    coefficients, an array of maps, or nested lists of cycles. A symbol of the metric takes one
    number. A division by zero raises ``ZeroDivisionError``, or in an array gives NaN.
    """
    listed: list[Any] = list(symbols) if isinstance(symbols, list | tuple) else [symbols]
    if not all(is_expression(s) and s.is_Symbol for s in listed) or len(set(listed)) < len(listed):
        raise InvalidTypeError(f"expected distinct SymPy symbols, got {describe(symbols)}")
    if not isinstance(x, Multivector | Moebius | Cycle):
        raise InvalidTypeError(f"expected a multivector, a map or a cycle, got {describe(x)}")
    from cayleyviz.kernels.translation import translated

    exact: Any = x.to("symbolic")
    expressions, build = _of_multivector(exact) if isinstance(x, Multivector) else _of_figure(exact)
    bound: Bindings = moebius.opened(exact)[1] if isinstance(x, Moebius) else {}
    evaluate = translated([*listed, *bound], expressions)

    def function(*arguments: Any) -> Any:
        if len(arguments) != len(listed):
            raise InvalidTypeError(f"expected values for {listed}, got {describe(arguments)}")
        values = [*(to_float(numeric_array(value)) for value in arguments), *bound.values()]
        shape = check_broadcast(*map(np.shape, values))
        results = evaluate(*values)
        if not shape and any(np.isnan(narrow(y)) for y in results):
            raise NoInverseError(f"expected values where the result is finite, got {arguments}")
        return build(results, shape)

    return function


def _spread(value: Scalar, shape: tuple[int, ...]) -> Scalar:
    return value if np.shape(value) == shape else value + np.zeros(shape)


def _of_multivector(x: Multivector) -> _Parts:
    whole, numeric = element(x), get_backend("numeric")
    terms = whole.terms or {0: whole[0]}
    metrics = [y for factor in whole.algebra.factors for row in factor.metric for y in row]

    def build(values: Sequence[Scalar], shape: tuple[int, ...]) -> Multivector:
        supply = iter(values)

        def numbers(metric: Metric) -> Metric:
            return read_metric([[next(supply) for _ in row] for row in metric], numeric)

        algebra = whole.algebra.with_metrics(numbers, numeric)
        coefficients = (_spread(held(y, "a coefficient"), shape) for y in supply)
        return wrap(Element.of(algebra, list(terms), coefficients))

    return [*metrics, *terms.values()], build


def _of_figure(x: Moebius | Cycle) -> _Parts:
    packed = moebius.opened(x)[0] if isinstance(x, Moebius) else cycle.equation_of(x)

    def build(values: Sequence[Scalar], shape: tuple[int, ...]) -> Any:
        sigma, *rest = values
        if any(np.iscomplexobj(narrow(y)) for y in rest):
            raise InvalidValueError("expected values that keep the coefficients real")
        plane = Plane(sigma)
        numeric = moved_to(algebra_of_plane(plane), packed, [_spread(y, shape) for y in rest])
        if isinstance(x, Cycle):
            return _cycles(plane, numeric)
        if not shape:
            return moebius.make_moebius(plane, entries.invertible(numeric, "a singular one"))
        is_undefined = np.isnan(narrow(sum(0 * y for y in numeric.values)))
        is_singular = is_undefined | ~(abs(numeric.values[-1]) > 0)
        numeric = numeric.map(lambda y: where(is_singular, np.nan, y))
        return moebius.make_moebius(plane, group.rescaled(numeric))

    return [x.plane.sigma, *packed.values], build


def _cycles(plane: Plane, equation: Packed) -> Any:
    if shape := np.shape(equation.values[0]):
        rows = (
            Packed(equation.form, tuple(compact(y[k]) for y in equation.values))
            for k in range(shape[0])
        )
        return [_cycles(plane, row) for row in rows]
    if any(np.isnan(narrow(y)) for y in equation.values):
        raise NoInverseError("expected values where every cycle is finite")
    return cycle.make_cycle(plane, cycle.checked(equation))
