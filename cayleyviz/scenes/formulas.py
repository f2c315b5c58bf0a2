"""The live page's formulas: derived by the symbolic backend, and printed as JavaScript by SymPy.

The page holds a point as ``(u² - σv², u, v, 1)`` up to a factor. Every Möbius map is linear in
these four, so each formula is a matrix, and a point may pass through infinity.
"""

from collections.abc import Sequence
from typing import Any

import sympy

from cayleyviz.backends.registry import SYMBOLIC
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.geometry.plane import Plane, generator_of

_SIGMA, _T, _U, _V, _SQUARE = sympy.symbols("sigma t u v square", real=True)
_RATE = sympy.Symbol("rate", positive=True)
_ENTRIES = sympy.symbols("a b c d", real=True)
_GENERATOR = sympy.symbols("p q r", real=True)
_COEFFICIENTS = sympy.symbols("k l n m", real=True)
#: A cycle's equation is its (k, l, n, m), times these, times the point's four numbers.
_WEIGHTS = sympy.diag(1, -2, -2, 1)


def formulas_script() -> str:
    """Write the statement that defines the page's ``FORMULAS``."""
    plane = Plane(_SIGMA, SYMBOLIC)
    a, b, c, d = _ENTRIES
    p, q, r = _GENERATOR
    generator = [[p, q], [r, -p]]
    field = plane.vector_field(generator, [_U, _V])
    cycle = _WEIGHTS * sympy.Matrix(plane.orbit_cycle(generator, [_U, _V]).coefficients)
    formulas = {
        "generators": {name: _entries_of(plane, name) for name in SUBGROUPS},
        "exponential": {
            "elliptic": _exponential(plane, square=-(_RATE**2)),
            "parabolic": _exponential(plane, square=0),
            "hyperbolic": _exponential(plane, square=_RATE**2),
        },
        "views": {geometry: _views(geometry) for geometry in GEOMETRIES},
        "map": _function([_SIGMA, *_ENTRIES], _matrix_of(plane.sl2([[a, b], [c, d]]))),
        "velocity": _function([_SIGMA, *_GENERATOR, _U, _V], field),
        "orbitCycle": _function([_SIGMA, *_GENERATOR], _linear_in_point(cycle)),
        "fixedOffAxis": _function([_SIGMA, *_GENERATOR], _fixed_off_axis(field)),
    }
    return f"const FORMULAS = {_printed(formulas)};"


def _entries_of(plane: Plane, subgroup: str) -> list[float]:
    """Give p, q and r of the generator [[p, q], [r, -p]] of A, N or K."""
    return [entry.real for entry in generator_of(plane, subgroup).entries()]


def _exponential(plane: Plane, square: Any) -> str:
    """Write the x and y of exp(t X) = x I + y X, which depend only on the number X²."""
    x, y = plane.subgroup([[0, 1], [square, 0]], _T).coefficients[0]
    return _function([_RATE, _T], [x, y])


def _views(geometry: str) -> dict[str, Any]:
    """Give the matrices that lead to each view from the direct plane, and back."""
    views = {}
    for view in VIEWS:
        g = Plane(geometry, SYMBOLIC).cayley(view)
        views[view] = {"to": _matrix_of(g), "from": _matrix_of(g.inverse())}
    return views


def _matrix_of(g: Moebius) -> Any:
    """Find how a map moves points: a cycle holds the image if its preimage holds the point."""
    preimage = sympy.Matrix(g.inverse()(g.plane.cycle(*_COEFFICIENTS)).coefficients)
    matrix = (_WEIGHTS * preimage.jacobian(_COEFFICIENTS) * _WEIGHTS.inv()).T
    return _without_factor(matrix).tolist()


def _linear_in_point(polynomials: Any) -> Any:
    """Write polynomials in u and v as a matrix that acts on the point's four numbers."""
    linear = polynomials.expand().subs(_U**2, _SQUARE + _SIGMA * _V**2).expand()
    variables = [_SQUARE, _U, _V]
    constants = linear.subs(dict.fromkeys(variables, 0))
    return _without_factor(linear.jacobian(variables).row_join(constants)).tolist()


def _fixed_off_axis(field: Sequence[Any]) -> list[Any]:
    """Solve for a field's zeros where v is not 0. In floats, those that are not real are NaN."""
    (u,) = sympy.solve(sympy.cancel(field[1] / _V), _U)
    _, _, r = _GENERATOR
    # The solutions run to infinity with 1/r, so take r as the factor of their four numbers.
    (height_squared,) = sympy.solve(sympy.expand(r**2 * field[0].subs(_U, u)), _V**2)
    points = []
    for side in (-1, 1):
        v = side * sympy.sqrt(sympy.cancel(r**2 * height_squared))
        points.append([sympy.cancel(r * (u**2 - _SIGMA * height_squared)), r * u, v, r])
    return points


def _without_factor(matrix: Any) -> Any:
    """Leave polynomials with no common factor."""
    matrix = matrix.applyfunc(sympy.cancel)
    scale = sympy.lcm_list([sympy.denom(x) for x in matrix])
    scale /= sympy.gcd_list([sympy.numer(x) for x in matrix])
    return (matrix * scale).applyfunc(sympy.cancel)


def _function(parameters: Sequence[Any], value: Any) -> str:
    """Write a JavaScript function that returns the value."""
    return f"({', '.join(map(str, parameters))}) => {_printed(value)}"


def _printed(value: Any, indent: str = "\n") -> str:
    """Write nested dictionaries, lists and expressions in JavaScript. A string is code already."""
    if isinstance(value, dict):
        inner = indent + "  "
        members = [f'{inner}"{key}": {_printed(entry, inner)},' for key, entry in value.items()]
        return "{" + "".join(members) + indent + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_printed, value))}]"
    return value if isinstance(value, str) else str(sympy.jscode(value))
