"""Turn a symbolic multivector, map, cycle or point into a function of numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.multivector import Multivector, element, wrap
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.registry import NUMERIC, SYMBOLIC, get_backend
from cayleyviz.errors import InvalidValueError, NoInverseError, wrong_type
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.conversions import Figure, expressions_of, to_numeric
from cayleyviz.geometry.cycle import Cycle, checked, equation_of, make_cycle
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps import entries
from cayleyviz.geometry.maps.composition import rescaled
from cayleyviz.geometry.moebius import Moebius, make_moebius, matrix_and_arrays
from cayleyviz.geometry.numbers import ONE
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


class _Recipe(NamedTuple):
    """An exact object taken apart into expressions, and how to build its numeric twin."""

    #: The entries of its metric, or its plane's σ.
    metric: list[Expr]
    coefficients: list[Expr]
    #: The arrays that some of its symbols already stand for.
    arrays: Bindings
    #: Takes the values of the metric and of the coefficients, and the shape of those.
    build: Callable[[list[Any], list[Any], Shape], Any]


@overload
def lambdify(symbols: Expr | Sequence[Expr], x: Multivector) -> Callable[..., Multivector]: ...
@overload
def lambdify(symbols: Expr | Sequence[Expr], x: Moebius) -> Callable[..., Moebius]: ...
@overload
def lambdify(symbols: Expr | Sequence[Expr], x: object) -> Callable[..., Any]: ...
def lambdify(symbols: Expr | Sequence[Expr], x: object) -> Callable[..., Any]:
    """Make a quick function that gives what ``subs`` and then ``.to("numeric")`` would.

    Parameters
    ----------
    symbols : sympy.Symbol or list of them
        The arguments of the function, in order.
    x : Multivector, Moebius, Cycle, sympy.Expr or list of sympy.Expr
        What to evaluate. A list is a point.

    Returns
    -------
    function
        It takes a number or an array for each symbol, and gives the numeric `x`, to 12 digits.
        Arrays broadcast, and give array coefficients, an array of maps, nested lists of cycles, or
        rows of points. A symbol of the metric takes one number. At a pole the function raises
        ``ZeroDivisionError``, or has NaN in an array.

    Raises
    ------
    TypeError
        If the symbols are not distinct SymPy symbols, or `x` is of another type.
    ValueError
        If `x` has a symbol that is not among them.

    Examples
    --------
    >>> import cayleyviz as cv, sympy
    >>> t = sympy.Symbol("t", real=True)
    >>> shift = cv.lambdify(t, cv.Plane("elliptic", backend="symbolic").subgroup("N", t**2))
    >>> shift(3)([0, 1])
    [9.0, 1.0]
    >>> cv.lambdify(t, [t, t**2])([1, 2])
    array([[1., 1.],
           [2., 4.]])
    """
    variables = _read_symbols(symbols)
    from cayleyviz.kernels.evaluation import Evaluator

    recipe = _recipe(x)
    evaluate_metric = Evaluator(recipe.metric)
    evaluate_coefficients = Evaluator(recipe.coefficients)
    evaluate_metric.check([*variables, *recipe.arrays])
    evaluate_coefficients.check([*variables, *recipe.arrays])

    def function(*arguments: Any) -> Any:
        if len(arguments) != len(variables):
            raise wrong_type(f"values for {variables}", arguments)
        given = [to_float(numeric_array(argument)) for argument in arguments]
        inputs = dict(zip(variables, given, strict=True)) | recipe.arrays
        shape = common_shape(*map(np.shape, inputs.values()))
        metric = evaluate_metric(inputs)
        values = evaluate_coefficients(inputs)
        if not shape and _has_nan(metric + values):
            raise NoInverseError(f"expected values where the result is finite, got {arguments}")
        return recipe.build(metric, [_tidied(value, shape) for value in values], shape)

    return function


def _read_symbols(symbols: Any) -> list[Expr]:
    listed = list(symbols) if isinstance(symbols, list | tuple) else [symbols]
    are_symbols = all(is_expression(symbol) and symbol.is_Symbol for symbol in listed)
    if not are_symbols or len(set(listed)) < len(listed):
        raise wrong_type("distinct SymPy symbols", symbols)
    return listed


def _has_nan(values: Sequence[Any]) -> bool:
    return any(np.isnan(narrow(value)) for value in values)


def _tidied(value: Any, shape: Shape) -> Any:
    """Drop an imaginary part that is zero, and give a constant the shape of the arguments."""
    if np.iscomplexobj(value) and not np.any(value.imag):
        value = value.real
    return value if np.shape(value) == shape else value + np.zeros(shape)


def _as_floats(values: list[Any], shape: Shape, what: str) -> list[Any]:
    """Leave the wide range. An array may then hold infinities, but one value may not."""
    if shape:
        return [narrow(value) for value in values]
    return [fitting_floats(value, what) for value in values]


def _recipe(x: object) -> _Recipe:
    if isinstance(x, Multivector):
        return _recipe_of_multivector(x.to(SYMBOLIC))
    if isinstance(x, Moebius):
        return _recipe_of_map(x.to(SYMBOLIC))
    if isinstance(x, Cycle):
        return _recipe_of_cycle(x.to(SYMBOLIC))
    return _recipe_of_scalars(x)


def _recipe_of_scalars(x: Any) -> _Recipe:
    from cayleyviz.scalars.expressions import to_expression

    is_point = isinstance(x, list | tuple) or (is_sympy_matrix(x) and 1 in x.shape)
    scalars = list(x) if is_point else [x]
    if not scalars or not all(map(is_number, scalars)):
        raise wrong_type("a multivector, a map, a cycle, a scalar or a list of scalars", x)

    def build(metric: list[Any], values: list[Any], shape: Shape) -> Any:
        values = _as_floats(values, shape, "a value")
        if not is_point:
            return values[0]
        if not shape:
            return values
        return as_images(values, points=np.zeros(1))  # any finite point: only NaN spoils a row

    return _Recipe([], list(map(to_expression, scalars)), {}, build)


def _recipe_of_multivector(x: Multivector) -> _Recipe:
    exact = element(x)
    terms = exact.map(exact.algebra.scalars.export).terms
    if not terms:
        terms = {ONE: 0}  # so that zero too takes the shape of the arguments

    def build(metric: list[Any], values: list[Any], shape: Shape) -> Multivector:
        algebra = _numeric_algebra(exact.algebra, metric)
        coefficients = _as_floats(values, shape, "a coefficient")
        return wrap(Element(algebra, dict(zip(terms, coefficients, strict=True))))

    rows = [row for factor in exact.algebra.factors for row in factor.metric]
    return _Recipe([entry for row in rows for entry in row], list(terms.values()), {}, build)


def _numeric_algebra(exact: Algebra, values: list[Any]) -> Algebra:
    """Put numbers for the entries of an algebra's metrics, row by row."""
    supply = iter(values)

    def filled(metric: Any) -> Any:
        return [[next(supply) for _ in row] for row in metric]

    return exact.with_metrics(filled, get_backend(NUMERIC))


def _recipe_of_map(x: Moebius) -> _Recipe:
    exact, arrays = matrix_and_arrays(x)

    def build(metric: list[Any], values: list[Any], shape: Shape) -> Moebius:
        plane, g = _numeric_figure(exact, metric, values)
        if not shape:
            return make_moebius(plane, entries.checked(g, given="a singular one"))
        is_infinite = np.isnan(narrow(sum(0 * value for value in values)))  # 0 · ∞ is NaN too
        is_invertible = abs(g.det) > 0
        is_no_map = is_infinite | ~is_invertible
        return make_moebius(plane, rescaled(with_each(g, lambda y: where(is_no_map, np.nan, y))))

    return _Recipe([x.plane.sigma], expressions_of(exact), arrays, build)


def _recipe_of_cycle(x: Cycle) -> _Recipe:
    exact = equation_of(x)

    def build(metric: list[Any], values: list[Any], shape: Shape) -> Any:
        return _cycles(*_numeric_figure(exact, metric, values))

    return _Recipe([x.plane.sigma], expressions_of(exact), {}, build)


def _numeric_figure(exact: Figure, metric: list[Any], values: list[Any]) -> tuple[Plane, Figure]:
    if any(np.iscomplexobj(narrow(value)) for value in values):
        raise InvalidValueError("expected values that keep the coefficients real")
    (sigma,) = metric
    plane = Plane(sigma)
    return plane, to_numeric(exact, algebra_of_plane(plane), values)


def _cycles(plane: Plane, equation: Equation) -> Any:
    """Make one cycle, or nested lists of them from an equation of arrays."""
    shape = np.shape(equation.k)
    if shape:
        rows = ([compact(array[i]) for array in equation.values] for i in range(shape[0]))
        return [_cycles(plane, equation.form(row)) for row in rows]
    if _has_nan(equation.values):
        raise NoInverseError("expected values where every cycle is finite")
    return make_cycle(plane, checked(equation))
