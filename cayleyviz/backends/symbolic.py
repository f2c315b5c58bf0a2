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
    names = ",".join(f"e{i}" for i in range(len(metric)))
    if len(metric) == 1:
        names += ","  # how galgebra spells a list of one unit
    return quiet_import.ga_class()(names, g=sympy.Matrix(metric), gsym=True)


def read_blades(ga: Any, expression: Any) -> Terms:
    """Split one of galgebra's expressions into the coefficients of its blades."""
    units_of_symbol = ga.indexes_to_blades_dict.inverse
    terms: Terms = {}
    for term in sympy.Add.make_args(expression):
        scalars, symbols = term.args_cnc()  # a blade is a symbol that does not commute
        blade = blade_of(units_of_symbol[symbols[0]]) if symbols else 0
        terms[blade] = terms.get(blade, 0) + EXACT.coerce(sympy.Mul(*scalars))
    return {blade: value for blade, value in terms.items() if value != 0}


class SymbolicBackend(Exacts):
    """The `Backend` of exact coefficients and galgebra's products."""

    prepare = staticmethod(Derivation)

    def products(self, metric: Metric) -> Product:
        ga = make_ga(metric)
        symbols = ga.indexes_to_blades_dict

        def orthogonal_product(left: Blade, right: Blade) -> Terms:
            product = ga.mul.of_basis_blades(symbols[units_of(left)], symbols[units_of(right)])
            return read_blades(ga, product)

        def oblique_product(left: Blade, right: Blade) -> Terms:
            values, words = ga.reduce_basis(units_of(left) + units_of(right))
            pairs = zip(words, values, strict=True)
            return {blade_of(word): self.coerce(value) for word, value in pairs if value != 0}

        return orthogonal_product if ga.is_ortho else oblique_product


BACKEND = SymbolicBackend()


def make_algebra(metric: Metric, origin: dict[str, Any]) -> Any:
    """Build the ``Ga`` of a symmetric metric, and take the step that `make_ga` leaves out."""
    ga = make_ga(metric)
    ga.cayleyviz = origin
    ga.gsym = None
    del ga.e_sq, ga.detg  # cached placeholders
    # `e` is the pseudoscalar, and `i` its multiple that squares to ±1.
    sign = 1 if ga.e_sq.is_number and ga.e_sq.is_positive else -1
    ga.sing_flg = ga.e_sq == 0
    ga.i = ga.e / sympy.sqrt(sign * ga.e_sq)
    ga.i_inv = sign * ga.i
    return ga


def to_native(ga: Any, wedges: Terms) -> Any:
    """Build an ``Mv`` from coefficients of wedge blades."""
    symbols = ga.indexes_to_blades_dict
    terms = (write(value) * symbols[units_of(blade)] for blade, value in wedges.items())
    return ga.mv(sympy.Add(*terms))


def origin_of(native: Any) -> dict[str, Any]:
    """Return what `make_algebra` was given, or the metric of the user's own ``Ga``."""
    ga = native.Ga
    # galgebra reads only the upper triangle of the matrix that it was given.
    rows = [[ga.g[min(i, j), max(i, j)] for j in range(ga.n)] for i in range(ga.n)]
    return getattr(ga, "cayleyviz", {"metric": rows})


def from_native(native: Any) -> Terms:
    """Read an ``Mv`` as coefficients of wedge blades."""
    expression = sympy.S(native.obj)
    if not native.is_blade_rep:
        expression = native.Ga.base_to_blade_rep(expression)
    return read_blades(native.Ga, sympy.expand(expression))
