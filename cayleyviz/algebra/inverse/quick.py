"""Quick numeric inverses, each with a check on its own accuracy.

They decide no pole. What they cannot vouch for is left to `careful`.
Both checks use Σ |x_b y_b b²| for y = x⁻¹, which is the condition number of x's determinant.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.elements import Element, Layout, layout_of
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.algebra.products import Flat, has_table, split, table_of
from cayleyviz.kernels.program import Program
from cayleyviz.scalars import Rounded
from cayleyviz.scalars.tolerances import INPUT_ERROR, MAX_CONDITION

#: The layout of the inverse, the numbers that a row needs, and a function from coefficients to
#: those of the inverse and to where they hold.
Method: TypeAlias = tuple[Layout, int, Callable[[Any], tuple[Any, Any]]]


def flat_inverse(layout: Layout, values: Any) -> Flat | None:
    """Invert a flat element, if that can be done quickly."""
    if not (method := quick_method(layout)):
        return None
    numbers, holds = method[2](values.tolist() if layout.is_long else values)
    numbers = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
    return (method[0], np.array(numbers) if method[0].is_long else numbers) if holds else None


@lru_cache(maxsize=256)
def quick_method(layout: Layout) -> Method | None:
    """Find the way that suits these blades, if there is one."""
    return _closed_form(layout) or _elimination(layout) if any(layout.blades) else None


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
        s, w = Rounded.given(square[0]), Element.of(algebra, kept, (square[b] for b in kept))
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

    run = Program(formula, len(layout.blades)).unguarded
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
