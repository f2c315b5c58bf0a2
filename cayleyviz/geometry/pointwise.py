"""Run a formula at one point or at many, and give the result in the form of the points."""

import math
from typing import Any

from cayleyviz.algebra.formula import Formula, Packed, scalars
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.backends.protocol import Bindings, Scalar
from cayleyviz.errors import NoInverseError, describe
from cayleyviz.geometry.points import is_number, is_single, read_plane_points, read_point
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.wide import narrow


def at_point(formula: Formula, matrix: Packed, point: Any) -> list[Scalar]:
    """Run a formula of a matrix and one point. A lone pole is an error."""
    try:
        results = [*map(narrow, formula(matrix, scalars(*read_point(matrix.backend, point)))[1])]
    except NoInverseError:
        results = [math.nan]
    for x in results:
        if type(x) is float and x - x != 0:
            problem = "is finite" if x != x else "fits a float"
            raise NoInverseError(
                f"expected a point where the result {problem}, got {describe(point)}"
            )
    return results


def over_points(
    formula: Formula,
    matrix: Packed,
    points: Any,
    bindings: Bindings | None = None,
    shape: tuple[int, ...] = (),
) -> Any:
    """Give a list for a single point, and an array for many or for matrices of some shape."""
    if not shape and is_single(points):
        return at_point(formula, matrix, points)
    array = read_plane_points(complex(points) if is_number(points) else points)
    check_broadcast(shape, array.shape[:-1])
    return formula.over(array, matrix, bindings=bindings)


def in_the_form_of(points: Any, results: Any) -> Any:
    """Write (u, v) as u + vj if that is how the points came."""
    if isinstance(results, list):
        if not is_number(points):
            return results
        u, v = results
        if isinstance(u, float):
            return complex(u, v)
        import sympy

        return u + sympy.I * v
    is_written_so = is_number(points) or numeric_array(points).dtype.kind == "c"
    return results.view(complex)[..., 0] if is_written_so else results
