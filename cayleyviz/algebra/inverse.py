"""The inverse of any element.

An exact one is an adjugate over a scalar. A numeric one is first sought quickly, by a closed form
or by elimination, each with a check on its own accuracy. Both checks use Σ |x_b y_b b²| for
y = x⁻¹, the condition number of x's determinant. What they cannot vouch for is left to
`bounded_inverse`, which alone decides that there is none.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.elements import Element, Layout, layout_of
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.algebra.norms import is_scalar_only, unit_scale
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.products import Flat, flatten, has_table, product, split, table_of, terms_of
from cayleyviz.errors import NoInverseError
from cayleyviz.kernels.program import Program
from cayleyviz.scalars.protocol import Array, Coefficient
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import INPUT_ERROR, MAX_CONDITION
from cayleyviz.scalars.wide import where

#: The layout of the inverse, the numbers that a row needs, and a function from coefficients to
#: those of the inverse and to where they hold.
Method: TypeAlias = tuple[Layout, int, Callable[[Any], tuple[Any, Any]]]


@np.errstate(all="ignore")
def quotient(x: Element, y: Element) -> Element:
    """Return x y⁻¹. Where y has no inverse an array gives NaN, and a single element raises."""
    y = y if y.shapes else y.pruned()
    if not y.terms:
        raise NoInverseError("expected an invertible divisor, got zero")
    if y.terms.keys() == {0}:
        divisor: Coefficient = where(y[0] == 0, np.nan, y[0])
        return x / (Fraction(divisor) if type(divisor) is int else divisor)
    if y.shapes:
        if not x.shapes and x.terms == {0: 1}:
            return in_blocks(reciprocal, y)
        return in_blocks(lambda x, y: product(x, reciprocal(y)), x, y)
    inverted = reciprocal(y)
    if any(isinstance(v, float | complex) and v != v for v in inverted.terms.values()):
        raise NoInverseError(f"expected an element invertible beyond rounding, got {brief(y)}")
    return product(x, inverted)


def reciprocal(x: Element) -> Element:
    """Invert. Failing that, the symbolic backend raises, and the numeric one gives NaN."""
    if x.algebra.scalars.exact:
        return _exact_inverse(x)
    if x.shapes:
        shape = np.broadcast_shapes(*x.shapes)
        rows = x.map(lambda value: np.broadcast_to(value, shape).ravel())
        result = _reciprocal_of_rows(rows, _quick_methods(split(x)[0]))
        return result.map(lambda value: value.reshape(shape))
    flat = flatten(x)
    quick = flat and flat_inverse(*flat)
    return Element(x.algebra, terms_of(quick)) if quick else bounded_inverse(x.tracked()).tidied()


def _reciprocal_of_rows(x: Element, methods: list[Method]) -> Element:
    """Try the first method, and hand the rows where it does not hold to the others."""
    if not methods:
        return bounded_inverse(x.tracked()).tidied()
    (layout, width, method), *others = methods

    def attempt(x: Element) -> Element:
        numbers, holds = method(split(x)[1])
        if not np.any(holds):
            return _reciprocal_of_rows(x, others)
        result = layout(numbers)
        if (failed := np.flatnonzero(~holds)).size:
            rest = _reciprocal_of_rows(x.map(lambda value: value[failed]), others)
            zero_or_nan = 0 * rest.values[0]
            for b in result.terms | rest.terms:
                column = result.terms[b] = result[b] + np.zeros(len(holds), zero_or_nan.dtype)
                column[failed] = rest.terms.get(b, zero_or_nan)
        return result

    return in_blocks(attempt, x, width=width)


def _exact_inverse(x: Element) -> Element:
    adjugate = x.bar() if x.terms.keys() != {0} else Element.unit(x.algebra)
    square = x * adjugate
    divisor: Coefficient = square[0]
    if square.strays([0]):
        coefficients, adjugate = characteristic_polynomial(x.settled())
        divisor = -coefficients[-1]
    if (divisor := x.algebra.backend.settle(divisor)) == 0:
        raise NoInverseError("expected an invertible element, got zero or a zero divisor")
    return adjugate.map(partial(operator.mul, 1 / divisor))


def characteristic_polynomial(x: Element) -> tuple[list[Any], Element]:
    """Give c₁ … cₙ with xⁿ + Σ cₖ xⁿ⁻ᵏ = 0, and the adjugate B with x B = -cₙ, for an exact x.

    This is the Faddeev–LeVerrier recursion. The units in use have a faithful matrix representation
    in which the trace is the size times the scalar part. The identity is polynomial in the metric,
    so it holds for degenerate ones too.
    """
    size, term = x.algebra.matrix_size(x.terms), Element.unit(x.algebra)
    coefficients = []
    for k in range(1, size + 1):
        adjugate, raised = term, x * term
        coefficients.append(x.algebra.backend.settle(-to_wedges(raised)[0] * size / k))
        if k == size or not (term := raised.plus(coefficients[-1]).settled()).terms:
            break
    return coefficients, adjugate


def flat_inverse(layout: Layout, values: Any) -> Flat | None:
    """Invert a flat element, if that can be done quickly."""
    for result, _, method in _quick_methods(layout):
        numbers, holds = method(values.tolist() if layout.is_long else values)
        if holds:
            numbers = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
            return result, np.array(numbers) if result.is_long else numbers
    return None


@lru_cache(maxsize=256)
def _quick_methods(layout: Layout) -> list[Method]:
    methods = (prepare(layout) for prepare in (_closed_form, _elimination) if any(layout.blades))
    return list(filter(None, methods))


def _closed_form(layout: Layout) -> Method | None:
    """Use x bar(x) = s + w, where w² is a scalar: always, up to four dimensions."""
    algebra, ones = layout.algebra, layout([1.0] * len(layout.blades))
    if len(layout.blades) > 16 or not algebra.is_orthogonal:
        return None
    # The product is its own conjugate, so its other blades cancel.
    kept = [b for b in (ones * ones).terms if b and Element(algebra, {b: 1.0}).bar()[b] > 0]
    for a, b in combinations((Element(algebra, {blade: 1.0}) for blade in kept), 2):
        if any((a * b + b * a).terms.values()):
            return None

    def parts(x: Element) -> tuple[Element, Rounded]:
        square = x.tracked() * x.tracked().bar()
        s, w = Rounded.given(square[0]), layout_of(algebra, tuple(kept))(square[b] for b in kept)
        if not kept:
            return x.bar(), s
        other = Element(algebra, {0: s.value} | {b: -w[b].value for b in kept})
        return x.bar() * other, s * s - (w * w)[0]

    def formula(*values: Any) -> list[Any]:
        x = layout(values)
        adjugate, determinant = parts(x)
        y = adjugate / determinant.value
        condition = sum(abs(x[b] * algebra.sizes(b) ** 2 * y[b]) for b in layout.blades)
        checks = [abs(determinant.value), determinant.error, condition, sum(y.terms.values())]
        return [*split(y)[1], *checks]

    def invert(values: Sequence[Any]) -> tuple[Any, Any]:
        try:
            *numbers, size, error, condition, total = run(*values)
        except ArithmeticError:
            return [], False
        in_range = (size > 1e-100) & (size < 1e100) & (total - total == 0)
        is_accurate = error <= 32 * INPUT_ERROR * condition * size
        return numbers, in_range & is_accurate & (MAX_CONDITION * error < size)

    try:
        run = Program(formula, len(layout.blades)).unguarded
    except ZeroDivisionError:  # null units make the determinant vanish, whatever the coefficients
        return None
    return split(parts(ones)[0])[0], 0, invert


def _elimination(layout: Layout) -> Method | None:
    """Solve x y = 1 for a dense x, and ask for a residual as small as rounding, term by term."""
    algebra, reached = layout.algebra, {0}
    for blade in layout.blades:
        reached |= set() if blade in reached else {blade ^ other for other in reached}
        if len(reached) > 2 * len(layout.blades):
            return None
    result = layout_of(algebra, tuple(sorted(reached)))
    if not has_table(layout, result) or table_of(layout, result)[0].blades != result.blades:
        return None
    one = np.eye(len(reached), 1)
    traces = np.array([abs(to_wedges(Element(algebra, {b: 1.0}))[0]) for b in result.blades])
    merging = np.eye(len(reached))[table_of(layout, result)[3]]

    @np.errstate(all="ignore")
    def solve(values: Sequence[Any]) -> tuple[Any, Any]:
        _, places, weights, _ = table_of(layout, result)
        x = np.array(values).T
        matrix = x.take(places, axis=-1) * weights
        sizes = abs(matrix)
        if not algebra.is_orthogonal:
            matrix, sizes = matrix @ merging, sizes @ merging
        try:
            y = np.linalg.solve(matrix, one if x.ndim == 1 else one[None])
        except np.linalg.LinAlgError:
            return [], False
        terms = sizes @ abs(y)
        is_small = (abs(matrix @ y - one) <= 8 * INPUT_ERROR * terms) & (terms < np.inf)
        return y[..., 0].T, is_small.all(axis=(-2, -1)) & (terms[..., 0] @ traces < MAX_CONDITION)

    return result, merging.size, solve


def bounded_inverse(x: Element) -> Element:
    """Invert a tracked element. The result is NaN where rounding could make x singular."""
    x = x if x.terms else x.plus(0.0).tracked()
    scale = unit_scale(x)
    x = x * scale
    conjugate = x.bar()
    square = x * conjugate
    result = conjugate / Rounded.given(square[0]) if is_scalar_only(square) else _solve(x.tidied())
    return result.map(lambda value: value * scale)


def _solve(x: Element) -> Element:
    """Solve x y = 1 as a linear system, over the blades that powers of x can reach."""
    ones, blades = x.map(lambda _: 1.0), [0]
    position = {0: 0}
    for blade in blades:
        for reached in (ones * Element(x.algebra, {blade: 1.0})).terms.keys() - position.keys():
            position[reached] = len(blades)
            blades.append(reached)

    def solve(x: Element) -> Element:
        dtype = complex if any(map(np.iscomplexobj, x.terms.values())) else float
        matrix = np.zeros((*np.broadcast_shapes(*x.shapes), len(blades), len(blades)), dtype)
        # In an oblique metric an entry is a sum, which may cancel and so be less exact than x.
        bounds, x = np.zeros(matrix.shape), x.tracked()
        for j, blade in enumerate(blades):
            for reached, entry in (x * Element(x.algebra, {blade: 1.0})).terms.items():
                at = (..., position[reached], j)
                matrix[at], bounds[at] = entry.value, entry.error
        columns = np.concatenate(_first_column_of_inverse(matrix, bounds), axis=-1)
        return Element(x.algebra, dict(enumerate(np.moveaxis(columns, -1, 0))))

    # The values come first and their bounds after them, numbered like blades.
    found = in_blocks(solve, x, width=len(blades) ** 2)
    parts = (Rounded(found[i], found[len(blades) + i].real) for i in range(len(blades)))
    return layout_of(x.algebra, tuple(blades))(parts)


def _first_column_of_inverse(matrix: Array, bounds: Array) -> tuple[Array, Array]:
    """Give the column with Skeel's error bound, or NaN where the bound is as large."""
    # Measure each unknown in the size that powers of the matrix give it. That follows any
    # rescaling of the units, null ones too, so the pivots and the verdict do not.
    identity, entries = np.eye(matrix.shape[-1]), abs(matrix)
    sizes = identity[:, :1]
    for _ in range(len(identity).bit_length()):
        sizes = sizes + entries @ sizes
    sizes = np.ldexp(1.0, np.frexp(sizes + 1e-300)[1])
    matrix, bounds = (x * sizes.swapaxes(-1, -2) / sizes for x in (matrix, bounds))
    # One singular matrix would fail the whole batch, so the identity stands in for it.
    usable = np.isfinite(np.linalg.slogdet(matrix).logabsdet)
    matrix = np.where(usable[..., None, None], matrix, identity)
    inverted = np.linalg.inv(matrix)
    column = inverted[..., :1]
    error = abs(inverted) @ (bounds @ abs(column))
    usable &= 4 * error.max(axis=(-2, -1)) < abs(column).max(axis=(-2, -1))
    sizes = sizes[..., 0] / sizes[..., 0, :]
    return np.where(usable[..., None], column[..., 0] * sizes, np.nan), error[..., 0] * sizes
