"""Convert coefficients to and from a ``galgebra.mv.Mv``."""

from typing import Any

import sympy

from cayleyviz.backends.protocol import Metric, Terms, units_of
from cayleyviz.backends.symbolic import make_ga, read_blades
from cayleyviz.scalars.quotients import write


def make_algebra(metric: Metric, origin: dict[str, Any]) -> Any:
    """Build the ``Ga`` of a symmetric metric, and take the step that `make_ga` leaves out."""
    ga = make_ga(metric)
    ga.gsym, ga.cayleyviz = None, origin
    del ga.e_sq, ga.detg  # cached placeholders
    sign = 1 if ga.e_sq.is_number and ga.e_sq.is_positive else -1
    ga.sing_flg = ga.e_sq == 0
    ga.i = ga.e / sympy.sqrt(sign * ga.e_sq)
    ga.i_inv = sign * ga.i
    return ga


def to_native(ga: Any, wedges: Terms) -> Any:
    """Build an ``Mv`` from coefficients of wedge blades."""
    symbols = ga.indexes_to_blades_dict
    return ga.mv(
        sympy.Add(*(write(value) * symbols[units_of(blade)] for blade, value in wedges.items()))
    )


def origin_of(native: Any) -> dict[str, Any]:
    """Return what `make_algebra` was given, or the metric of the user's own ``Ga``."""
    # galgebra reads only the upper triangle of the matrix that it was given.
    g, size = native.Ga.g, range(native.Ga.n)
    rows = [[g[min(i, j), max(i, j)] for j in size] for i in size]
    return getattr(native.Ga, "cayleyviz", {"metric": rows})


def from_native(native: Any) -> Terms:
    """Undo `to_native`."""
    expression = sympy.S(native.obj)
    if not native.is_blade_rep:
        expression = native.Ga.base_to_blade_rep(expression)
    return read_blades(native.Ga, sympy.expand(expression))
