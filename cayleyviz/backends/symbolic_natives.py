"""Convert coefficients to and from a ``galgebra.mv.Mv``."""

import contextlib
import io
from typing import Any

import sympy

from cayleyviz.backends.expressions import to_exact
from cayleyviz.backends.ga import make_ga, read_blades
from cayleyviz.backends.protocol import Metric, Terms, units_of


def native_algebra(metric: Metric) -> Any:
    with contextlib.redirect_stdout(io.StringIO()):
        return make_ga(metric)


def to_native(algebra: Any, metric: Metric, wedges: Terms) -> Any:
    symbols = algebra.indexes_to_blades_dict
    terms = (value * symbols[units_of(blade)] for blade, value in wedges.items())
    return algebra.mv(sympy.Add(*terms))


def algebra_of_native(native: Any) -> tuple[Any, Metric]:
    # galgebra reads only the upper triangle of the matrix that it was given.
    g, size = native.Ga.g, range(native.Ga.n)
    rows = tuple(tuple(to_exact(g[min(i, j), max(i, j)]) for j in size) for i in size)
    return native.Ga, rows


def from_native(native: Any, metric: Metric) -> Terms:
    expression = sympy.S(native.obj)
    if not native.is_blade_rep:
        expression = native.Ga.base_to_blade_rep(expression)
    terms = read_blades(native.Ga, sympy.expand(expression))
    return {blade: to_exact(value) for blade, value in terms.items()}
