"""The symbolic backend: exact coefficients, multiplied by a ``galgebra.Ga``."""

from typing import Any

import sympy

from cayleyviz.backends import quiet_import
from cayleyviz.backends.blades import Blade, Terms, blade_of, units_of
from cayleyviz.backends.metrics import Metric
from cayleyviz.backends.protocol import Product
from cayleyviz.kernels.evaluation import Derivation
from cayleyviz.scalars.exact import EXACT, Exacts
from cayleyviz.scalars.quotients import write


def make_ga(metric: Metric) -> Any:
    """Make a ``Ga`` that has not squared its pseudoscalar.

    That step prints a warning for a degenerate metric, fails for a complex one, and fills a table
    of 4^n entries for an oblique one.
    """
    # The trailing comma is how galgebra spells a list of one unit.
    names = ",".join(f"e{i}" for i in range(len(metric))) + ("," if len(metric) == 1 else "")
    return quiet_import.ga_class()(names, g=sympy.Matrix(metric), gsym=True)


def read_blades(ga: Any, expression: Any) -> Terms:
    """Split one of galgebra's expressions into the coefficients of its blades."""
    words = ga.indexes_to_blades_dict.inverse
    terms: Terms = {}
    for term in sympy.Add.make_args(expression):
        scalars, blades = term.args_cnc()
        blade = blade_of(words[blades[0]]) if blades else 0
        terms[blade] = terms.get(blade, 0) + EXACT.coerce(sympy.Mul(*scalars))
    return {blade: value for blade, value in terms.items() if value != 0}


class SymbolicBackend(Exacts):
    """See `Backend`."""

    prepare = staticmethod(Derivation)

    def products(self, metric: Metric) -> Product:
        ga = make_ga(metric)
        symbols = ga.indexes_to_blades_dict

        def product(left: Blade, right: Blade) -> Terms:
            first, second = units_of(left), units_of(right)
            if ga.is_ortho:
                return read_blades(ga, ga.mul.of_basis_blades(symbols[first], symbols[second]))
            pairs = zip(*ga.reduce_basis(first + second), strict=True)
            return {blade_of(word): self.coerce(value) for value, word in pairs if value != 0}

        return product


BACKEND = SymbolicBackend()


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
    return ga.mv(sympy.Add(*(write(x) * symbols[units_of(blade)] for blade, x in wedges.items())))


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
