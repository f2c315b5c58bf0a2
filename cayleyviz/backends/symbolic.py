"""The symbolic backend: exact coefficients, multiplied by a ``galgebra.Ga``."""

from typing import Any

import sympy

from cayleyviz.backends.protocol import Blade, BladeProduct, Metric, Terms, blade_of, units_of
from cayleyviz.backends.quiet_import import ga_class
from cayleyviz.kernels.derivation import Derivation
from cayleyviz.scalars.exact import EXACT, Exacts


def make_ga(metric: Metric) -> Any:
    """Make a ``Ga`` that has not squared its pseudoscalar.

    That step prints a warning for a degenerate metric, fails for a complex one, and fills a table
    of 4^n entries for an oblique one.
    """
    # The trailing comma is how galgebra spells a list of one unit.
    names = ",".join(f"e{i}" for i in range(len(metric))) + ("," if len(metric) == 1 else "")
    return ga_class()(names, g=sympy.Matrix(metric), gsym=True)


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

    def products(self, metric: Metric) -> BladeProduct:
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
