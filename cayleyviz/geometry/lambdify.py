"""Turn a symbolic multivector, map, cycle or point into a function of numbers."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar, overload

import numpy as np

from cayleyviz.algebra.elements import layout_of
from cayleyviz.algebra.multivector import Multivector, element, wrap
from cayleyviz.backends.registry import get_backend
from cayleyviz.errors import InvalidValueError, NoInverseError, wrong_type
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.conversions import formulas_of, to_numeric
from cayleyviz.geometry.cycle import Cycle, checked, equation_of, make_cycle
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps import entries, second_forms
from cayleyviz.geometry.moebius import Moebius, make_moebius, matrix_and_arrays
from cayleyviz.geometry.plane import Plane
from cayleyviz.kernels.records import with_each
from cayleyviz.kernels.rows import as_images
from cayleyviz.scalars.floats import common_shape, numeric_array, to_float
from cayleyviz.scalars.protocol import (
    Bindings,
    Expr,
    Shape,
    is_expression,
    is_number,
    is_sympy_matrix,
)
from cayleyviz.scalars.wide import compact, fitting_floats, narrow, where

Thing = TypeVar("Thing", Multivector, Moebius, Cycle)
#: Builds a numeric twin from the values of the metric and of the coefficients, and their shape.
_Builder: TypeAlias = Callable[[list[Any], list[Any], Shape], Any]


@overload
def lambdify(symbols: Expr | Sequence[Expr], x: Thing) -> Callable[..., Thing]: ...
@overload
def lambdify(symbols: Expr | Sequence[Expr], x: Sequence[Expr] | Expr) -> Callable[..., Any]: ...
def lambdify(symbols: Any, x: Any) -> Callable[..., Any]:
    """Make a function that gives what ``subs`` and then ``.to("numeric")`` would, to 12 digits.

    >>> t = sympy.Symbol("t", real=True)
    >>> shift = cv.lambdify(t, cv.Plane("elliptic", "symbolic").subgroup("N", t**2))
    >>> shift(3)([0, 1])
    [9.0, 1.0]

    `x` is a multivector, a map, a cycle, a scalar, or a point as a list of scalars. The function
    takes a value for each of the `symbols`, in order. Arrays broadcast, and give array
    coefficients, an array of maps, nested lists of cycles, or rows of points. A symbol of the
    metric takes one number. A pole raises ``ZeroDivisionError``, or in an array gives NaN.
    """
    listed: list[Any] = list(symbols) if isinstance(symbols, list | tuple) else [symbols]
    if not all(is_expression(s) and s.is_Symbol for s in listed) or len(set(listed)) < len(listed):
        raise wrong_type("distinct SymPy symbols", symbols)
    from cayleyviz.kernels.evaluation import Evaluator

    exact: Any = x.to("symbolic") if isinstance(x, Multivector | Moebius | Cycle) else x
    read = _of_figure if isinstance(x, Moebius | Cycle) else _of_scalars
    metric, values, build = _of_multivector(exact) if isinstance(x, Multivector) else read(exact)
    arrays: Bindings = matrix_and_arrays(exact)[1] if isinstance(x, Moebius) else {}
    evaluators = Evaluator(metric), Evaluator(values)
    for evaluator in evaluators:
        evaluator.check([*listed, *arrays])

    def function(*arguments: Any) -> Any:
        if len(arguments) != len(listed):
            raise wrong_type(f"values for {listed}", arguments)
        given = map(to_float, map(numeric_array, arguments))
        inputs = {**dict(zip(listed, given, strict=True)), **arrays}
        shape = common_shape(*map(np.shape, inputs.values()))
        metric, values = (evaluate(inputs) for evaluate in evaluators)
        if not shape and any(np.isnan(narrow(y)) for y in metric + values):
            raise NoInverseError(f"expected values where the result is finite, got {arguments}")
        values = [y.real if np.iscomplexobj(y) and not np.any(y.imag) else y for y in values]
        values = [y if np.shape(y) == shape else y + np.zeros(shape) for y in values]
        return build(metric, values, shape)

    return function


def _of_scalars(x: Any) -> tuple[list[Expr], list[Expr], _Builder]:
    from cayleyviz.scalars.expressions import to_expression

    is_point = isinstance(x, list | tuple) or (is_sympy_matrix(x) and 1 in x.shape)
    if not (entries := list(x) if is_point else [x]) or not all(map(is_number, entries)):
        raise wrong_type("a multivector, a map, a cycle, a scalar or a list of scalars", x)

    def build(_: list[Any], values: list[Any], shape: Shape) -> Any:
        values = [narrow(y) if shape else fitting_floats(y, "a value") for y in values]
        return (as_images(values, np.zeros(1)) if shape else values) if is_point else values[0]

    return [], list(map(to_expression, entries)), build


def _of_multivector(x: Multivector) -> tuple[list[Expr], list[Expr], _Builder]:
    whole, numeric = element(x), get_backend("numeric")
    terms = whole.map(whole.algebra.scalars.export).terms or {0: 0}

    def build(metrics: list[Any], values: list[Any], shape: Shape) -> Multivector:
        supply = iter(metrics)
        own = whole.algebra.with_metrics(lambda b: [[next(supply) for _ in y] for y in b], numeric)
        floats = (narrow(y) if shape else fitting_floats(y, "a coefficient") for y in values)
        return wrap(layout_of(own, tuple(terms))(floats))

    metrics = [y for factor in whole.algebra.factors for row in factor.metric for y in row]
    return metrics, list(terms.values()), build


def _of_figure(x: Moebius | Cycle) -> tuple[list[Expr], list[Expr], _Builder]:
    figure: Any = equation_of(x) if isinstance(x, Cycle) else matrix_and_arrays(x)[0]

    def build(sigma: list[Any], values: list[Any], shape: Shape) -> Any:
        if any(np.iscomplexobj(narrow(y)) for y in values):
            raise InvalidValueError("expected values that keep the coefficients real")
        plane = Plane(sigma[0])
        numeric = to_numeric(figure, algebra_of_plane(plane), values)
        if isinstance(x, Cycle):
            return _cycles(plane, numeric)
        if not shape:
            return make_moebius(plane, entries.checked(numeric, "a singular one"))
        is_singular = np.isnan(narrow(sum(0 * y for y in values))) | ~(abs(numeric.det) > 0)
        numeric = with_each(numeric, lambda y: where(is_singular, np.nan, y))
        return make_moebius(plane, second_forms.rescaled(numeric))

    return [x.plane.sigma], formulas_of(figure), build


def _cycles(plane: Plane, equation: Equation) -> Any:
    if shape := np.shape(equation.k):
        rows = ([compact(y[k]) for y in equation.values] for k in range(shape[0]))
        return [_cycles(plane, equation.form(row)) for row in rows]
    if any(np.isnan(narrow(y)) for y in equation.values):
        raise NoInverseError("expected values where every cycle is finite")
    return make_cycle(plane, checked(equation))
